import { NotListedError, UnknownProductError } from '../base/errors.js';
import { nearest } from '../base/nearest.js';
import { formatInstant, type Instant, sessionDayOf } from '../base/time.js';
import type { Action } from '../base/vocabulary.js';
import type { Status } from '../engine/status.js';
import { type Answer, inDoubt, no, type Order } from '../orders/answers.js';
import { OrderGate } from '../orders/order-gate.js';
import { actionIn, namedIn } from '../orders/order-names.js';
import { doubtsOn } from '../rulebook/doubts.js';
import type { Product, Rulebook } from '../rulebook/rulebook.js';
import {
  instantOf,
  optionsIn,
  type ScheduleOptions,
  type WeatherOptions,
  type When,
} from './arguments.js';
import { plannedStatusAt } from './history.js';
import { dayForSymbols, listedAt, listedContract, listingsOn, namedOn } from './instruments.js';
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

interface Question {
  readonly action: Action;
  readonly contract: string | undefined;
  readonly at: Instant;
}

const answerFrom = (status: Status, { at, action, contract }: Question): Answer =>
  new OrderGate(status).answerAt(at, action, contract).answer;

/** On a day in doubt, an answer that hangs on the doubtful change is not given as if it were known. */
function withDoubts(answer: Answer, product: Product, question: Question): Answer {
  const doubt = doubtsOn(product, sessionDayOf(question.at)).at(-1);
  if (!doubt) return answer;
  const inFairWeather = (reading: Product): boolean =>
    answerFrom(plannedStatusAt(reading, question.at), question).ok;
  const other = product.doubt?.otherReading;
  if (other && inFairWeather(other) !== inFairWeather(product))
    return inDoubt(question.action, `${doubt.text}.`);
  const mayBeGone = doubt.between[1] === product.facts.goneBy;
  return mayBeGone && answer.ok
    ? { ...answer, certain: false, reason: `${answer.reason} ${doubt.text}.` }
    : answer;
}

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
    id: string,
    when: When,
    contractOrOptions?: string | ScheduleOptions,
  ): ProductState => {
    const at = instantOf(when);
    const day = sessionDayOf(at);
    const options = optionsIn(contractOrOptions);
    const named = namedOn(this.#rulebook, dayForSymbols(at), id, options?.contract);
    const product = listedAt(this.#rulebook, named.product, at);
    const contract =
      named.contract === undefined ? undefined : listedContract(product, named.contract, day).id;
    const status = this.#statusAt(product, at, options);
    const { expiring } = status;
    const doubts = doubtsOn(product, day);
    return {
      product: product.id,
      ...(contract && { contract }),
      at: formatInstant(at),
      state: status.state,
      session: status.session,
      sessionDate: status.sessionDate,
      tradeDate: status.tradeDate,
      acceptsOrders: status.acceptsOrders,
      matching: status.matching,
      // The statechart's own list is shared with later answers.
      weather: [...status.weather],
      reason: status.reason,
      rule: status.rule,
      next: status.next,
      expiring,
      permits: status.permits,
      phase: status.phase,
      cancelInDoubt: status.cancelInDoubt,
      ...(doubts.length > 0 && { doubts }),
      ...(expiring?.closed && expiring.contract === contract && EXPIRED),
    };
  };

  /**
   * Whether the Exchange takes an order at that instant, and why.
   * @example checkOrder({ symbol: 'HSIZ6', action: 'limit' }, Date.parse('2026-12-21T09:11+08:00')).code; // 'phase'
   */
  readonly checkOrder = (
    order: Order,
    when: When = Date.now(),
    options?: ScheduleOptions,
  ): Answer => {
    const rulebook = this.#rulebook;
    const at = instantOf(when);
    const action = actionIn(order);
    const [symbol, given] = [order.symbol, order.product].map(
      (text) => (typeof text === 'string' && rulebook.idOf(text)) || text,
    );
    const { product: id, contract } = namedIn(
      { symbol, product: given, contract: order.contract ?? options?.contract },
      listingsOn(rulebook, dayForSymbols(at)),
      (known) => rulebook.ids.includes(known),
    );
    if (!rulebook.ids.includes(id))
      throw new UnknownProductError(`${symbol ?? given}`, nearest(id, rulebook.ids));
    try {
      const product = listedAt(rulebook, id, at);
      const question = { action, contract, at };
      const answer = answerFrom(this.#statusAt(product, at, options), question);
      return withDoubts(answer, product, question);
    } catch (error) {
      if (error instanceof NotListedError) return no('not-listed', error.message);
      throw error;
    }
  };
}
