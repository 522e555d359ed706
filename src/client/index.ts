import { filter, firstValueFrom, of, timeout } from 'rxjs';
import { BadInputError } from '../core/base/errors.js';
import { productsNamedBy } from '../core/orders/symbols.js';
import { prefixFor } from '../core/protocol/redis-keys.js';
import { httpTransport } from './http-transport.js';
import { Market } from './market.js';

export { BadInputError, CursorGoneError, UnreachableError } from '../core/base/errors.js';
export type { Action, PhaseName, State } from '../core/base/vocabulary.js';
export type { Answer, Order } from '../core/orders/answers.js';
export type { Heartbeat, Message } from '../core/protocol/message.js';
export type { SessionEvent } from '../core/protocol/session-event.js';
export { fixStatuses, type TradingSessionStatus, toFix } from './fix.js';
export type { Market };

export interface ConnectOptions {
  /** `redis://`, `rediss://`, or either with `+sentinel`. */
  readonly redis?: string | undefined;
  /** The service's HTTP address, in place of Redis. */
  readonly url?: string | undefined;
  /** Every product by default. */
  readonly products?: readonly string[] | undefined;
  /** Follows a drill, and never the live market. Without it, a drill is never believed. */
  readonly drill?: boolean | undefined;
  /** The service's `--prefix`, if it has one. */
  readonly prefix?: string | undefined;
  /** Every state is unknown while the weather feed has been silent for longer, or is off. */
  readonly maxFeedAgeSeconds?: number | undefined;
}

/** How long to wait for a first heartbeat: as long as a change of leader can take. */
const FIRST_HEARTBEAT_MS = 3000;

async function started(market: Market): Promise<Market> {
  try {
    await market.start();
    const heard = market.heartbeat$.pipe(
      filter(Boolean),
      timeout({ first: FIRST_HEARTBEAT_MS, with: () => of(null) }),
    );
    await firstValueFrom(heard);
    return market;
  } catch (error) {
    market.close();
    throw error;
  }
}

/**
 * Connects a gateway. Resolves once the states are known, or with every state `unknown` if no
 * service is publishing yet. Rejects if the address cannot be reached.
 *
 * @example
 * const market = await connect({ redis: 'redis://localhost', products: ['HSI'] });
 * if (market.check({ symbol: 'HSIZ6', action: 'limit' }).ok) send(order);
 */
export async function connect(options: ConnectOptions): Promise<Market> {
  const { redis, url, products, drill, maxFeedAgeSeconds } = options;
  const prefix = prefixFor(options.prefix, drill);
  if (maxFeedAgeSeconds !== undefined && !(maxFeedAgeSeconds > 0))
    throw new BadInputError('"maxFeedAgeSeconds" must be a number above 0.');
  if (products && !Array.isArray(products))
    throw new BadInputError('"products" must be a list of ids.');
  const wanted = products?.length ? [...new Set(products.flatMap(productsNamedBy))] : undefined;
  const settings = { products: wanted, drill, maxFeedAgeSeconds };
  if (!redis) {
    if (!url) throw new BadInputError('connect needs "redis" or "url".');
    return started(new Market(httpTransport(url), settings));
  }
  // These are loaded only now, so that a gateway on HTTP never loads ioredis.
  const { cannotUse, openRedisPair } = await import('./redis/connection.js');
  const { redisTransport } = await import('./redis-transport.js');
  const transport = redisTransport(await openRedisPair(redis), prefix, wanted);
  return started(new Market(transport, settings)).catch((error) => {
    throw cannotUse(redis, error);
  });
}
