import { messageOf } from '../core/base/errors.js';
import { calendarDayOf, type Instant, yearOf } from '../core/base/time.js';
import type { Action, State } from '../core/base/vocabulary.js';
import { type Answer, inDoubt, no, type Order } from '../core/orders/answers.js';
import { instrumentKeysOf } from '../core/orders/instrument-keys.js';
import { type InstrumentName, namedIn } from '../core/orders/instrument-names.js';
import type { TimedAnswer } from '../core/orders/order-gate.js';
import { actionIn } from '../core/orders/order-names.js';
import { RememberedOrders } from '../core/orders/remembered-orders.js';
import type { Named } from '../core/orders/symbols.js';
import { listingsIn } from './listings.js';
import type { ProductView } from './product-view.js';
import type { Sequences } from './sequences.js';
import type { ServiceTime } from './service-time.js';

/** An answer, with the time for which it holds and the view that it came from. */
interface Given extends TimedAnswer {
  readonly from: Instant;
  readonly view: ProductView;
  readonly shape: Shape;
}

/** What an order must share with an earlier one to mean the same, beyond the cache's own fields. */
interface Shape {
  readonly prototype: unknown;
  readonly keys: readonly string[];
  /** The other keys that bear on the instrument, with their values. */
  readonly others: readonly (readonly [key: string, value: unknown])[];
}

const fieldsOf = (name: InstrumentName): unknown =>
  typeof name === 'string' ? { product: name } : name;

const CACHED_BY = ['symbol', 'product', 'contract', 'right', 'strike'];

/** An object among the values could be changed in place, so such an order has no shape. */
function shapeOf(order: Order): Shape | undefined {
  const others = instrumentKeysOf(order)
    .filter(({ key }) => !CACHED_BY.includes(key))
    .map(({ key }) => [key, Reflect.get(order, key)] as const);
  if (others.some(([, value]) => typeof value === 'object' && value !== null)) return undefined;
  return { prototype: Object.getPrototypeOf(order), keys: Object.keys(order), others };
}

function hasShape(order: Order, { prototype, keys, others }: Shape): boolean {
  let count = 0;
  for (const key in order) if (key !== keys[count++]) return false;
  if (count !== keys.length) return false;
  for (let index = 0; index < others.length; index++) {
    const other = others[index];
    if (other && Reflect.get(order, other[0]) !== other[1]) return false;
  }
  return Object.getPrototypeOf(order) === prototype;
}

/** Answers questions from the messages held, at a moment on the client's monotonic clock. */
export class Answers {
  /**
   * Cached answers. Any message can change what a symbol such as `HK.HSImain` means, so they are
   * valid only until the next message.
   */
  private readonly given = new RememberedOrders<Given>();
  private givenAtRevision = 0;

  constructor(
    private readonly sequences: Sequences,
    private readonly time: ServiceTime,
    /** The client follows every product, so it can tell when a product is not published at all. */
    private readonly followsAll: boolean,
    /** Decides the year of a symbol until the service's time is known. */
    private readonly startedAt: Instant,
  ) {}

  /**
   * The cached answer for the same order. The caller checks that it has not expired, since passing
   * the time as an argument would allocate.
   */
  lastGiven(order: Order): Given | undefined {
    const isCurrent = order && this.givenAtRevision === this.sequences.revision;
    const given = isCurrent ? this.given.get(order) : undefined;
    return given && !given.view.inDoubt && hasShape(order, given.shape) ? given : undefined;
  }

  check(order: Order, nowMs: number): Answer {
    let action: Action | undefined;
    try {
      action = actionIn(order);
      const named = this.namedIn([order], nowMs);
      const view = this.trusted(named.product, nowMs);
      if (!view) return inDoubt(action, this.whyUnknown(named.product, nowMs));
      const from = this.time.at(nowMs);
      const { answer, until } = view.answerAt(from, action, named);
      const shape = shapeOf(order);
      if (shape) this.remember(order, { answer: Object.freeze(answer), from, until, view, shape });
      return answer;
    } catch (error) {
      // The Exchange may know a symbol that we cannot read, so the answer is uncertain.
      return action ? inDoubt(action, messageOf(error)) : no('unknown', messageOf(error));
    }
  }

  acceptsOrders(product: InstrumentName, contract: string | undefined, nowMs: number): boolean {
    const view = typeof product === 'string' && this.sequences.views.get(product);
    if (!view) return this.acceptsNamed(product, contract, nowMs);
    const isTaken =
      !view.inDoubt &&
      nowMs < this.time.trustedUntilMs &&
      this.time.at(nowMs) < view.ordersStopAt(contract);
    if (isTaken || contract === undefined || view.lists(contract)) return isTaken;
    // The contract may be a listed one in another spelling.
    return this.acceptsNamed(product, contract, nowMs);
  }

  state(id: InstrumentName, nowMs: number): State | 'unknown' {
    const named = this.named(id, nowMs);
    return this.trusted(named.product, nowMs)?.stateAt(this.time.at(nowMs), named) ?? 'unknown';
  }

  /** What an id or a symbol names. If the text cannot be read, `product` is empty. */
  named(product: InstrumentName, nowMs: number): Named {
    if (typeof product === 'string' && this.sequences.views.has(product)) return { product };
    try {
      return this.namedIn([fieldsOf(product)], nowMs);
    } catch {
      return { product: '' };
    }
  }

  private remember(order: Order, given: Given): void {
    if (this.givenAtRevision !== this.sequences.revision) this.given.clear();
    this.givenAtRevision = this.sequences.revision;
    this.given.set(order, given);
  }

  private whyUnknown(product: string, nowMs: number): string {
    const { sequences } = this;
    if (this.followsAll && nowMs < this.time.trustedUntilMs && !sequences.hasHeardOf(product))
      return `The service publishes no product ${product}.`;
    return sequences.follows(product)
      ? `The state of ${product} is unknown.`
      : `This client does not follow ${product}.`;
  }

  private acceptsNamed(name: InstrumentName, contract: string | undefined, nowMs: number): boolean {
    try {
      const named = this.namedIn([fieldsOf(name), { contract }], nowMs);
      const view = this.trusted(named.product, nowMs);
      return (['limit', 'auction'] as const).some(
        (action) => view?.answerAt(this.time.at(nowMs), action, named).answer.ok,
      );
    } catch {
      return false;
    }
  }

  private trusted(product: string, nowMs: number): ProductView | undefined {
    const view = this.sequences.views.get(product);
    return nowMs < this.time.trustedUntilMs && !view?.inDoubt ? view : undefined;
  }

  private namedIn(given: readonly unknown[], nowMs: number): Named {
    const thisYear = yearOf(calendarDayOf(this.time.at(nowMs) || this.startedAt));
    return namedIn(given, listingsIn(this.sequences.views, thisYear));
  }
}
