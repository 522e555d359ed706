import type { RedisOptions } from 'ioredis';
import { BadInputError } from '../../core/base/errors.js';
import { TLS_PARAMETERS, tlsOptions } from './tls.js';

const URL_FORM =
  /^redis(?<tls>s)?(?<sentinel>\+sentinel)?:\/\/(?:(?<user>[^:/]*)(?::(?<password>.*))?@)?(?<hosts>[^/?@]+)(?<path>\/[^?]*)?(?:\?(?<query>.*))?$/;

/** No offline queue and no resending: a command that seemed to fail must never run later. */
const STRICT = {
  lazyConnect: true,
  enableOfflineQueue: false,
  autoResendUnfulfilledCommands: false,
  autoResubscribe: false,
  maxRetriesPerRequest: 0,
  connectTimeout: 2000,
  commandTimeout: 1500,
  // A socket that takes commands and answers none is dead, however healthy it looks.
  socketTimeout: 3000,
  disconnectTimeout: 200,
  retryStrategy: (attempt) => Math.min(50 * attempt, 500),
  // A master that Sentinel has demoted answers READONLY.
  reconnectOnError: (error) => error.message.includes('READONLY'),
} satisfies RedisOptions;

function hostAndPort(address: string, defaultPort: number): { host: string; port: number } {
  const { hostname, port } = new URL(`redis://${address}`);
  return { host: hostname.replace(/^\[|\]$/g, ''), port: port ? Number(port) : defaultPort };
}

const decoded = (text: string | undefined): string | undefined =>
  text ? decodeURIComponent(text) : undefined;

const SENTINEL_PARAMETERS = ['sentinelUsername', 'sentinelPassword'];

/**
 * Refuses unknown parameters. Ignoring one, such as `?db=3`, could join another deployment's data.
 */
function requireKnown(parameters: URLSearchParams, known: readonly string[]): void {
  const stray = [...parameters.keys()].find((name) => !known.includes(name));
  if (stray === undefined) return;
  if (TLS_PARAMETERS.includes(stray))
    throw new BadInputError(
      `The parameter "${stray}" is for TLS, so the Redis URL must begin rediss.`,
    );
  const name = /^\w{1,20}$/.test(stray) && parameters.get(stray) ? `"${stray}"` : 'that it has';
  throw new BadInputError(
    `The Redis URL cannot take the parameter ${name}. A database goes in the path, as in redis://host/3.`,
  );
}

/** The path is `/db`, or for Sentinel `/master/db`. */
function masterAndDbIn(
  path: string,
  isSentinel: boolean,
): { master: string | undefined; db: number } | undefined {
  const steps = path.split('/').filter(Boolean);
  const master = isSentinel ? steps.shift() : undefined;
  const [db = '0', ...rest] = steps;
  if (!/^\d{1,9}$/.test(db) || rest.length > 0 || (isSentinel && !master)) return undefined;
  return { master, db: Number(db) };
}

function optionsIn(url: string) {
  const {
    tls,
    sentinel,
    user,
    password,
    hosts,
    path = '',
    query,
  } = URL_FORM.exec(url)?.groups ?? {};
  const target = masterAndDbIn(path, Boolean(sentinel));
  if (!hosts || !target || /#/.test(hosts + path) || (!sentinel && hosts.includes(',')))
    return undefined;
  const parameters = new URLSearchParams(query);
  requireKnown(parameters, [
    ...(sentinel ? SENTINEL_PARAMETERS : []),
    ...(tls ? TLS_PARAMETERS : []),
  ]);
  const common = {
    ...STRICT,
    db: target.db,
    username: decoded(user),
    password: decoded(password),
    tls: tls
      ? tlsOptions(parameters, sentinel ? undefined : hostAndPort(hosts, 0).host)
      : undefined,
  };
  if (!sentinel) return { ...common, ...hostAndPort(hosts, 6379) };
  return {
    ...common,
    name: target.master,
    sentinels: hosts.split(',').map((address) => hostAndPort(address, 26379)),
    sentinelUsername: parameters.get('sentinelUsername') ?? undefined,
    sentinelPassword: parameters.get('sentinelPassword') ?? undefined,
    sentinelTLS: common.tls,
    enableTLSForSentinelMode: Boolean(tls),
    sentinelCommandTimeout: 1000,
    sentinelRetryStrategy: STRICT.retryStrategy,
    // By default ioredis waits a minute to rejoin a Sentinel, and misses any failover meanwhile.
    sentinelReconnectStrategy: () => 200,
    // Without this a hung master goes unnoticed.
    failoverDetector: true,
  };
}

/** Reads `redis://`, `rediss://` and their `+sentinel` forms. An error never repeats the URL. */
export function redisOptions(url: string): NonNullable<ReturnType<typeof optionsIn>> {
  try {
    const options = optionsIn(url);
    if (options) return options;
  } catch (error) {
    if (error instanceof BadInputError) throw error;
    // A bad port or escape falls through to the same advice.
  }
  throw new BadInputError(
    'The Redis URL must look like redis://[user:password@]host[:port][/db], or redis+sentinel://host:port,host:port/master; use rediss for TLS.',
  );
}

/** The address alone, which is safe to log. */
export const redisAddress = (url: string): string => URL_FORM.exec(url)?.groups?.hosts ?? 'Redis';
