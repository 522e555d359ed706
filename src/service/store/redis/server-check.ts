import type { Redis } from 'ioredis';
import { fieldOf } from '../../../client/redis/connection.js';
import { BadInputError, UnreachableError } from '../../../core/base/errors.js';

/** Exclusive stream ranges came in 6.2. */
const OLDEST_VERSION = '6.2';

/** The fields of INFO, or for a user who is denied that, the few that HELLO gives. */
export type Server = Readonly<Record<string, string | undefined>>;

export async function serverOf(redis: Redis): Promise<Server> {
  const info = await redis.info().catch(() => undefined);
  if (info)
    return Object.fromEntries([...info.matchAll(/^(\w+):(\S+)/gm)].map(([, ...pair]) => pair));
  const hello = ((await redis.call('HELLO').catch(() => [])) ?? []) as string[];
  const [version, mode, role] = ['version', 'mode', 'role'].map((name) => fieldOf(hello, name));
  return { redis_version: version, redis_mode: mode, role };
}

export function requireUsable(server: Server, address: string, writes: boolean): void {
  const { redis_version: version, redis_mode, server_mode = redis_mode, role = 'master' } = server;
  const refuse = (what: string): never => {
    throw new BadInputError(`Redis at ${address} is ${what}`);
  };
  if (server_mode === 'cluster')
    refuse('a Cluster, which is not supported. Give a single master, or Sentinels.');
  if (server_mode === 'sentinel')
    refuse('a Sentinel. Give it as redis+sentinel://host:port/master.');
  if (writes && role !== 'master')
    refuse("a replica, which takes no writes. Give its master's address, or the Sentinels'.");
  if (version && version.localeCompare(OLDEST_VERSION, 'en', { numeric: true }) < 0)
    throw new UnreachableError(
      `Redis ${version} is too old: ${OLDEST_VERSION} or later is needed.`,
    );
}

export const evictionAdvice = ({
  maxmemory_policy: policy = 'noeviction',
}: Server): string | false =>
  // A volatile policy evicts only keys that expire. Our only such key is the lease, and losing it
  // just causes a takeover.
  policy !== 'noeviction' &&
  !policy.startsWith('volatile-') &&
  `Redis may evict the input log (${policy}). Set maxmemory-policy noeviction.`;

export const persistenceAdvice = ({ aof_enabled }: Server): string | false =>
  aof_enabled === '0' &&
  'Redis keeps no append-only file, so inputs are not durable. Set appendonly yes and appendfsync always.';

/** The settings that can lose a warning. */
export const adviceOnSettings = (server: Server): string[] =>
  [evictionAdvice(server), persistenceAdvice(server)].filter((advice) => advice !== false);
