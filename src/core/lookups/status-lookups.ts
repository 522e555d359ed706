import { formatInstant, type Instant, sessionDayOf } from '../base/time.js';
import { isPreOpenPhase } from '../base/vocabulary.js';
import type { Status } from '../engine/status.js';
import type { Answer, Order } from '../orders/answers.js';
import type { InstrumentName } from '../orders/instrument-names.js';
import { OrderGate } from '../orders/order-gate.js';
import { actionIn } from '../orders/order-names.js';
import { doubtsOn } from '../rulebook/doubts.js';
import { namedAt, narrowestIn } from '../rulebook/naming.js';
import { namesOf, type Product, type Rulebook } from '../rulebook/rulebook.js';
import {
  instantOf,
  optionsIn,
  type ScheduleOptions,
  type WeatherOptions,
  type When,
} from './arguments.js';
import { listedAt, listedContract } from './instruments.js';
import { answerOrder } from './order-answers.js';
import type { ProductState } from './results.js';

/** Brings a product's run to an instant, and gives the engine's status for it. */
export type StatusAt = (
  product: Product,
  at: Instant,
  weather: WeatherOptions | undefined,
) => Status;

/** What differs for a contract that has had its last close, while its product trades on. */
const EXPIRED = {
  state: 'closed',
  session: null,
  acceptsOrders: false,
  matching: false,
  next: null,
  permits: [],
  phase: null,
  cancelInDoubt: false,
} as const;

/** A spread takes no order in a pre-open, and no rule says whether one can be cancelled then. */
const spreadInPreOpen = ({ permits, cancelInDoubt }: Status) => ({
  acceptsOrders: false,
  permits: [],
  cancelInDoubt: cancelInDoubt || permits.includes('cancel'),
});

/** The look-ups that need only a product's status, and so no calendar of its other days. */
export class StatusLookups {
  readonly #rulebook: Rulebook;
  readonly #statusAt: StatusAt;

  constructor(rulebook: Rulebook, statusAt: StatusAt) {
    this.#rulebook = rulebook;
    this.#statusAt = statusAt;
  }

  /** @example stateAt('HSI', new Date('2020-08-19T10:00+08:00')).state; // 'suspended' */
  readonly stateAt = (
    id: InstrumentName,
    when: When,
    contractOrOptions?: string | ScheduleOptions,
  ): ProductState => {
    const at = instantOf(when);
    const day = sessionDayOf(at);
    const options = optionsIn(contractOrOptions);
    const named = namedAt(this.#rulebook, at, id, options);
    const product = listedAt(this.#rulebook, narrowestIn(this.#rulebook, named), at);
    const [contract, farContract] = [named.contract, named.farContract].map((leg) =>
      leg === undefined ? leg : listedContract(product, leg, day).id,
    );
    const status = this.#statusAt(product, at, options);
    const { expiring } = status;
    const doubts = doubtsOn(product, day);
    return {
      ...namesOf(product),
      ...(contract && { contract }),
      ...(farContract && { farContract }),
      at: formatInstant(at),
      state: status.state,
      session: status.session,
      sessionDate: status.sessionDate,
      tradeDate: status.tradeDate,
      acceptsOrders: status.acceptsOrders,
      matching: status.matching,
      // Copied, because the statechart's own list is shared with later answers.
      weather: [...status.weather],
      reason: status.reason,
      rule: status.rule,
      next: status.next,
      expiring,
      permits: status.permits,
      phase: status.phase,
      cancelInDoubt: status.cancelInDoubt,
      ...(status.classHalts?.length && { classHalts: status.classHalts }),
      ...(doubts.length > 0 && { doubts }),
      ...(farContract && isPreOpenPhase(status.phase?.name ?? null) && spreadInPreOpen(status)),
      ...(expiring?.closed && expiring.contract === contract && EXPIRED),
    };
  };

  /**
   * Whether the Exchange takes an order at that instant, and why.
   * @example checkOrder({ symbol: 'HSIZ6', action: 'limit' }, Date.parse('2026-12-21T09:11+08:00')).code; // 'phase'
   */
  readonly checkOrder = (order: Order, when?: When, given?: ScheduleOptions): Answer => {
    const rulebook = this.#rulebook;
    const at = instantOf(when ?? Date.now());
    const action = actionIn(order);
    const options = optionsIn(given);
    const named = namedAt(rulebook, at, order, options);
    const gateOf = (product: Product) => new OrderGate(this.#statusAt(product, at, options));
    return answerOrder(rulebook, { action, named, at }, gateOf).answer;
  };
}
