import { cannotUse, openRedisPair } from '../../client/redis/connection.js';
import { redisAddress } from '../../client/redis/url.js';
import type { Settings } from '../../core/protocol/presence.js';
import { storeKeys } from '../store/redis/keys.js';
import { requireUsable, serverOf } from '../store/redis/server-check.js';
import { requireKnownFormat } from '../store/store.js';
import { attempt, type Diagnosis, ok } from './diagnosis.js';
import { checkDeployments, checkInstances } from './neighbours.js';
import { checkClock, checkHost, checkRights, checkSettings } from './redis-checks.js';

/** Runs every check that needs Redis. None of them writes. */
export async function checkRedis(
  url: string,
  prefix: string,
  settings: Settings | undefined,
): Promise<Diagnosis[]> {
  const pair = await openRedisPair(url);
  const [redis] = pair;
  const keys = storeKeys(prefix);
  const tried = (check: string, run: () => Promise<Diagnosis | Diagnosis[]>) =>
    attempt(check, () => run().catch((error) => Promise.reject(cannotUse(url, error))));
  try {
    const server = await serverOf(redis);
    requireUsable(server, redisAddress(url), true);
    requireKnownFormat(await redis.hget(keys.meta, 'v').catch(() => null), 'Its data');
    const diagnoses = await Promise.all([
      tried('Redis settings', () => checkSettings(redis, server)),
      tried('Redis rights', () => checkRights(redis, keys)),
      tried('clock', () => checkClock(redis)),
      checkHost(redis),
      tried('other deployments', () => checkDeployments(pair, keys)),
      settings ? tried('other instances', () => checkInstances(redis, keys, settings)) : [],
    ]);
    const version = server.redis_version ?? 'of an unknown version';
    return [
      ok('Redis', `${redisAddress(url)} is a master, Redis ${version}.`),
      ...diagnoses.flat(),
    ];
  } finally {
    for (const connection of pair) connection.disconnect();
  }
}
