import type { Redis } from 'ioredis';
import { millisecondsIn } from '../../client/redis/connection.js';
import { messageOf } from '../../core/base/errors.js';
import { CLOCK_TOLERANCE_MS, describeSkew } from '../clocks/agreed-clock.js';
import type { StoreKeys } from '../store/redis/keys.js';
import { evictionAdvice, persistenceAdvice, type Server } from '../store/redis/server-check.js';
import { type Diagnosis, note, ok, problem, unless } from './diagnosis.js';

const MEGABYTE = 1024 * 1024;
/** As docs/operations.md states it. */
const MEGABYTES_NEEDED = 250;
const MOST_USED = 0.8;

function checkMemory({ maxmemory, used_memory }: Server): Diagnosis {
  const [most = 0, used = 0] = [maxmemory, used_memory].map((bytes) => Number(bytes) / MEGABYTE);
  const usage = `It uses ${Math.ceil(used)} MB, ${most > 0 ? `of ${Math.ceil(most)} MB` : 'with no limit'}.`;
  const wanted = Math.ceil(Math.max(MEGABYTES_NEEDED, used / MOST_USED));
  return unless(
    'Redis memory',
    most > 0 && most < wanted && `${usage} Raise maxmemory to ${wanted}mb or more.`,
    usage,
  );
}

async function checkPersistence(redis: Redis, server: Server): Promise<Diagnosis> {
  const check = 'Redis persistence';
  const advice = persistenceAdvice(server);
  if (advice) return problem(check, advice);
  if (server.aof_last_write_status === 'err')
    return problem(check, 'It cannot write its append-only file. Mend its disk.');
  const reply = await redis.config('GET', 'appendfsync').catch(() => []);
  const sync = (reply as string[])[1];
  if (!sync)
    return ok(
      check,
      'It keeps an append-only file. This user may not read appendfsync, which should be always.',
    );
  return unless(
    check,
    sync !== 'always' &&
      `With appendfsync ${sync}, a crash can lose an acknowledged input. Set appendfsync always.`,
    'It syncs an append-only file on every write.',
  );
}

export async function checkSettings(redis: Redis, server: Server): Promise<Diagnosis[]> {
  if (!server.maxmemory_policy)
    return [
      note(
        'Redis settings',
        'This user may not run INFO, so persistence, eviction and memory are unchecked. Add +info.',
      ),
    ];
  return [
    await checkPersistence(redis, server),
    unless('Redis eviction', evictionAdvice(server), 'It cannot evict the input log.'),
    checkMemory(server),
  ];
}

/** One example of each thing that the service does, with the key or channel that it does it to. */
const commandsOn = (keys: StoreKeys): string[][] =>
  [
    `set ${keys.lease} x`,
    `get ${keys.checkpoint}`,
    `pttl ${keys.lease}`,
    `pexpire ${keys.lease} 1`,
    `del ${keys.lease}`,
    `exists ${keys.snapshot}`,
    `hset ${keys.meta} x x`,
    `hget ${keys.inputIds} x`,
    `hmget ${keys.meta} x`,
    `hgetall ${keys.instances}`,
    `hvals ${keys.snapshot}`,
    `hlen ${keys.inputIds}`,
    `hdel ${keys.instances} x`,
    `hincrby ${keys.meta} x 1`,
    `xadd ${keys.inputs} * x x`,
    `xlen ${keys.inputs}`,
    `xrange ${keys.inputs} - +`,
    `xrevrange ${keys.changes} + -`,
    `xtrim ${keys.changes} maxlen 1`,
    `publish ${keys.state('HSI')} x`,
    `publish ${keys.heartbeat} x`,
    `subscribe ${keys.wake}`,
    'evalsha x 0',
    'multi',
    'exec',
    'time',
  ].map((command) => command.split(' '));

/** Asks whether each command would be allowed, and runs none. */
const WOULD_BE_REFUSED = `
if not redis.acl_check_cmd then return false end
local refused = {}
for index, command in ipairs(cjson.decode(ARGV[1])) do
  if not redis.acl_check_cmd(unpack(command)) then refused[#refused + 1] = index - 1 end
end
return refused`;

export async function checkRights(redis: Redis, keys: StoreKeys): Promise<Diagnosis> {
  const check = 'Redis rights';
  const mend = "Give it the service's line of deploy/redis.acl, with this deployment's prefix.";
  const commands = commandsOn(keys);
  try {
    const refused = (await redis.eval(WOULD_BE_REFUSED, 0, JSON.stringify(commands))) as
      | number[]
      | null;
    if (!refused)
      return note(check, 'Before Redis 7, rights cannot be checked without using them.');
    const names = refused.map((index) => commands[index]?.slice(0, 2).join(' '));
    const more = names.length > 4 ? `, and ${names.length - 4} more` : '';
    return unless(
      check,
      names.length > 0 && `Its ACL user may not ${names.slice(0, 4).join(', ')}${more}. ${mend}`,
      'Its user may do all that the service does.',
    );
  } catch (error) {
    return problem(check, `Its ACL user may not run scripts (${messageOf(error)}). ${mend}`);
  }
}

export async function checkClock(redis: Redis): Promise<Diagnosis> {
  const askedAt = Date.now();
  const storeAt = millisecondsIn(await redis.time());
  const skewMs = (askedAt + Date.now()) / 2 - storeAt;
  const skew = `This machine's clock is ${describeSkew(skewMs)}.`;
  return unless(
    'clock',
    Math.abs(skewMs) > CLOCK_TOLERANCE_MS && `${skew} Put this machine and Redis's on NTP.`,
    `It is within ${CLOCK_TOLERANCE_MS / 1000} s of Redis's.`,
  );
}

/**
 * Redis's clock breaks a tie between two instances' clocks, so Redis must not share a machine with
 * either.
 */
export function checkHost({ stream: { localAddress, remoteAddress } }: Redis): Diagnosis {
  const check = 'Redis host';
  if (localAddress !== remoteAddress && !remoteAddress?.startsWith('127.'))
    return ok(check, "It is reached at another address than this machine's.");
  return note(
    check,
    'It is on this machine, and shares its clock. If that is wrong, the two outvote an instance whose clock is right. With instances on other machines, give Redis a machine of its own.',
  );
}
