import { messageOf } from '../base/errors.js';
import { calendarDayOf, type Instant, yearOf } from '../base/time.js';
import type { State } from '../base/vocabulary.js';
import { type Answer, inDoubt, no, type Order } from '../orders/answers.js';
import { actionIn, type Named, namedIn } from '../orders/order-names.js';
import type { Given, ProductView } from './product-view.js';
import type { Sequences } from './sequences.js';
import type { ServiceTime } from './service-time.js';

const MOST_SYMBOLS = 50_000;
const LOOKS_LIKE_AN_ID = /^[A-Z]{2}[A-Z\d](-OPT|-WEEKLY)?$/;

const isSymbolAlone = (order: Order): order is Order & { symbol: string } =>
  order.symbol !== undefined && order.product === undefined && order.contract === undefined;

/** What the messages held say at a moment on the client's monotonic clock. */
export class Answers {
  /** The symbols read so far. One such as `HK.HSImain` can change its meaning with any message. */
  private readonly symbols = new Map<string, Named>();
  private readAt = 0;

  constructor(
    private readonly sequences: Sequences,
    private readonly time: ServiceTime,
    /** It hears of every product, and so can tell one that does not exist. */
    private readonly followsAll: boolean,
    /** For the year of a symbol, until the service's time is known. */
    private readonly startedAt: Instant,
  ) {}

  /** What the same order was last told. It takes no time, since passing one would allocate. */
  lastGiven(order: Order): Given | undefined {
    const named = order?.symbol === undefined ? order : this.symbolIn(order);
    const view = this.sequences.views.get(named?.product ?? '');
    return view && !view.inDoubt ? view.lastGiven(order.action, named?.contract) : undefined;
  }

  check(order: Order, nowMs: number): Answer {
    try {
      const action = actionIn(order);
      const { product, contract } = this.isPlain(order) ? order : this.namedIn(order, nowMs);
      if (isSymbolAlone(order)) this.remember(order.symbol, { product, contract });
      const view = this.trusted(product, nowMs);
      if (view) return view.give(this.time.at(nowMs), action, contract);
      const { sequences } = this;
      if (this.followsAll && nowMs < this.time.trustedUntilMs && !sequences.hasHeardOf(product)) {
        return no('unknown', `The service publishes no product ${product}.`);
      }
      return inDoubt(
        action,
        sequences.follows(product)
          ? `The state of ${product} is unknown.`
          : `This client does not follow ${product}.`,
      );
    } catch (error) {
      return no('unknown', messageOf(error));
    }
  }

  acceptsOrders(product: string, contract: string | undefined, nowMs: number): boolean {
    const view = this.sequences.views.get(product);
    if (!view || (contract !== undefined && !view.lists(contract)))
      return this.acceptsNamed(product, contract, nowMs);
    return (
      !view.inDoubt &&
      nowMs < this.time.trustedUntilMs &&
      this.time.at(nowMs) < view.ordersStopAt(contract)
    );
  }

  state(id: string, nowMs: number): State | 'unknown' {
    const { product, contract } = this.named(id, nowMs);
    return this.trusted(product, nowMs)?.stateAt(this.time.at(nowMs), contract) ?? 'unknown';
  }

  /** What an id or a symbol names. One that cannot be read names nothing. */
  named(product: string, nowMs: number): Named {
    if (this.sequences.views.has(product)) return { product, contract: undefined };
    try {
      return this.namedIn({ product }, nowMs);
    } catch {
      return { product: '', contract: undefined };
    }
  }

  private symbolIn(order: Order): Named | undefined {
    return isSymbolAlone(order) && this.readAt === this.sequences.revision
      ? this.symbols.get(order.symbol)
      : undefined;
  }

  private remember(symbol: string, named: Named): void {
    if (this.readAt !== this.sequences.revision || this.symbols.size >= MOST_SYMBOLS)
      this.symbols.clear();
    this.readAt = this.sequences.revision;
    this.symbols.set(symbol, named);
  }

  private acceptsNamed(product: string, contract: string | undefined, nowMs: number): boolean {
    return (['limit', 'auction'] as const).some(
      (action) => this.check({ product, contract, action }, nowMs).ok,
    );
  }

  /** It is in the service's own words, so nothing needs reading. */
  private isPlain(order: Order): order is Order & Named {
    const view = order.symbol === undefined && this.sequences.views.get(order.product ?? '');
    return Boolean(view && (order.contract === undefined || view.lists(order.contract)));
  }

  private trusted(product: string, nowMs: number): ProductView | undefined {
    const view = this.sequences.views.get(product);
    return nowMs < this.time.trustedUntilMs && !view?.inDoubt ? view : undefined;
  }

  private namedIn(order: Omit<Order, 'action'>, nowMs: number): Named {
    const { views } = this.sequences;
    const latest = (product: string) => views.get(product)?.message;
    const listings = {
      thisYear: yearOf(calendarDayOf(this.time.at(nowMs) || this.startedAt)),
      mainContract: (product: string) =>
        latest(product)?.contracts.find((id) => id !== latest(product)?.expiring?.contract) ?? '',
      isLastTradingDay: (product: string, date: string) =>
        latest(product)?.lastTradingDays?.includes(date) ?? false,
    };
    return namedIn(order, listings, (id) => views.has(id) || LOOKS_LIKE_AN_ID.test(id));
  }
}
