import { Redis } from 'ioredis';
import { BadInputError, UnreachableError } from '../../core/base/errors.js';
import { explained } from './advice.js';
import { redisAddress, redisOptions } from './url.js';

const FIRST_CONNECTION_MS = 5000;

const isOfSelect = (error: Error): boolean =>
  (error as { command?: { name: string } }).command?.name === 'select';

/** Connects once or fails with the cause. After that the connection repairs itself for good. */
export async function openRedis(url: string, enableReadyCheck = true): Promise<Redis> {
  const options = { ...redisOptions(url), enableReadyCheck };
  const redis = new Redis(options);
  let firstError: Error | undefined;
  redis.on('error', (error: Error) => {
    firstError ??= error;
    // ioredis goes on in database 0 when it cannot select another.
    if (isOfSelect(error)) redis.stream.destroy();
  });
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error('no answer')), FIRST_CONNECTION_MS);
  });
  try {
    await Promise.race([redis.connect(), timeout]);
    if (firstError && isOfSelect(firstError)) throw firstError;
    return redis;
  } catch (error) {
    redis.disconnect();
    // ioredis asks for INFO to see that the data is loaded, and some servers have removed it.
    if (enableReadyCheck && /unknown command .info/i.test(`${firstError}`))
      return openRedis(url, false);
    if (firstError && isOfSelect(firstError)) {
      throw new BadInputError(
        `Redis at ${redisAddress(url)} refuses database ${options.db}: ${firstError.message}`,
      );
    }
    throw new UnreachableError(
      `Cannot reach Redis at ${redisAddress(url)}: ${explained(firstError ?? error, url)}`,
    );
  } finally {
    clearTimeout(timer);
  }
}

/** One connection for commands and one for subscriptions. */
export async function openRedisPair(url: string): Promise<[Redis, Redis]> {
  const commands = await openRedis(url);
  try {
    return [commands, await openRedis(url)];
  } catch (error) {
    commands.disconnect();
    throw error;
  }
}

/**
 * Subscribes now and on each reconnection. ioredis's own resubscription forgets the channels if the
 * connection is cut while it runs.
 */
export async function keepSubscribed(
  subscriber: Redis,
  subscribe: () => Promise<unknown>,
): Promise<void> {
  subscriber.on('ready', () => subscribe().catch(() => reconnect(subscriber)));
  await subscribe();
}

/** A dead socket can look healthy for minutes, so one that has gone quiet is replaced. */
export function reconnect(redis: Redis): void {
  if (redis.status === 'ready') redis.stream.destroy();
}

/** The value of one field in a stream entry's flat list. */
export const fieldOf = (fields: readonly string[], name: string): string | undefined =>
  fields.find((_, index) => index % 2 === 1 && fields[index - 1] === name);

/** Redis gives its time as seconds and microseconds. */
export const millisecondsIn = ([seconds, microseconds]: readonly (number | string)[]): number =>
  Number(seconds) * 1000 + Number(microseconds) / 1000;

/** Wraps an error that comes just after connecting, such as a right that the user lacks. */
export const cannotUse = (url: string, error: unknown): Error =>
  error instanceof BadInputError || error instanceof UnreachableError
    ? error
    : new UnreachableError(`Cannot use Redis at ${redisAddress(url)}: ${explained(error, url)}`);
