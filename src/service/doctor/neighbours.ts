import type { Redis } from 'ioredis';
import { millisecondsIn } from '../../client/redis/connection.js';
import { sleep, systemHost } from '../../core/base/host.js';
import { decode, heartbeatSchema } from '../../core/protocol/message.js';
import {
  differenceIn,
  PRESENCE_MS,
  presenceSchema,
  type Settings,
} from '../../core/protocol/presence.js';
import { plural } from '../../core/text/phrases.js';
import type { StoreKeys } from '../store/redis/keys.js';
import { checkpointSchema } from '../store/store.js';
import { type Diagnosis, note, ok, unless } from './diagnosis.js';

/** Longer than the gap between heartbeats. */
const LISTEN_MS = 1500;

/** A server's databases all share its channels, so a heartbeat may come from another database. */
export async function checkDeployments(
  [redis, subscriber]: [Redis, Redis],
  keys: StoreKeys,
): Promise<Diagnosis> {
  const epochs = new Set<string | undefined>();
  subscriber.on('message', (_, json) => epochs.add(decode(heartbeatSchema, json)?.epoch));
  await subscriber.subscribe(keys.heartbeat);
  const [before] = await redis.hmget(keys.meta, 'epoch');
  await sleep(systemHost, LISTEN_MS);
  const [after, db] = await redis.hmget(keys.meta, 'epoch', 'db');
  // A database that was copied has the epoch of the one that it was copied from.
  const own = db && Number(db) !== redis.options.db ? [] : [before, after];
  return unless(
    'other deployments',
    [...epochs].some((epoch) => !own.includes(epoch)) &&
      'Another deployment publishes on these channels, from another database. Give each its own --prefix.',
    'None publishes on these channels.',
  );
}

export async function checkInstances(
  redis: Redis,
  keys: StoreKeys,
  settings: Settings,
): Promise<Diagnosis> {
  const check = 'other instances';
  const now = millisecondsIn(await redis.time());
  const running = Object.values(await redis.hgetall(keys.instances)).flatMap((entry) => {
    const [, seenAt, json] = /^(\d+) (.*)$/.exec(entry) ?? [];
    return (Math.abs(now - Number(seenAt)) <= PRESENCE_MS && decode(presenceSchema, json)) || [];
  });
  if (running.length > 0) {
    const difference = running.map((other) => differenceIn(settings, other.settings)).find(Boolean);
    return unless(
      check,
      difference &&
        `One is unlike this: it has different ${difference}. Give every instance the same, or a takeover may change the states.`,
      `${plural(running.length, 'instance')} running, with the same settings.`,
    );
  }
  const checkpoint = decode(checkpointSchema, (await redis.get(keys.checkpoint)) ?? undefined);
  const difference = differenceIn(settings, { ...settings, ...checkpoint });
  return difference
    ? note(check, `None says that it is running. The last leader had different ${difference}.`)
    : ok(check, 'None says that it is running.');
}
