import { NotListedError } from '../../core/base/errors.js';
import {
  calendarDayOf,
  type Instant,
  MINUTE_MS,
  NEVER,
  sessionDayOf,
  startOfSessionDay,
} from '../../core/base/time.js';
import { type Action, isInSession, isPreOpenPhase } from '../../core/base/vocabulary.js';
import { answerOrder } from '../../core/lookups/order-answers.js';
import type { Answer } from '../../core/orders/answers.js';
import type { Named } from '../../core/orders/symbols.js';
import type { Product, Rulebook } from '../../core/rulebook/rulebook.js';
import type { OwnNames } from '../files/own-names.js';
import { type Placing, placeInstrument } from './instruments.js';
import type { LoggedInstrument } from './logs/log-entry.js';
import type { MarketRecord } from './market-record.js';

/** What `check` answers for an order, judging by one message, between `from` and `until`. */
export interface Ruling {
  readonly answer: Answer;
  /** The contract is in a pre-open or a session, and so its orders may be matched. */
  readonly mayMatch: boolean;
  readonly isPreOpen: boolean;
  /** The market is held, or is between sessions, and the rule is to send a cancel all the same. */
  readonly cancelInDoubt: boolean;
  /** When the message went out. */
  readonly toldAt: Instant;
  readonly from: Instant;
  readonly until: Instant;
}

const MOST_PLACINGS_KEPT = 20_000;

function keyOf({
  symbol,
  id,
  contract,
  date,
  right,
  strike,
  kind,
  exchange,
}: LoggedInstrument): string {
  const isPlain = (id ?? contract ?? date ?? right ?? strike ?? kind ?? exchange) === undefined;
  return isPlain
    ? (symbol ?? '')
    : [symbol, id, contract, date, right, strike, kind, exchange].join('\0');
}

/** Asks the code behind `check` about a log's orders. Each answer is kept for as long as it holds. */
export class Rulings {
  private readonly placings = new Map<
    number,
    Map<string, { placing: Placing; from: Instant; until: Instant }>
  >();
  private placingCount = 0;
  /** Each placing has a `Named` of its own, so days that are interleaved do not displace each other. */
  private readonly latest = new WeakMap<Named, Partial<Record<Action, Ruling>>>();

  constructor(
    private readonly rulebook: Rulebook,
    private readonly market: MarketRecord,
    private readonly own: OwnNames,
  ) {}

  place(logged: LoggedInstrument, at: Instant): Placing {
    // A symbol's year can change at midnight, and what is listed with the session date.
    const period = sessionDayOf(at) + calendarDayOf(at);
    const key = keyOf(logged);
    const known = this.placings.get(period)?.get(key);
    if (known && known.from <= at && at < known.until) return known.placing;
    if (!known && ++this.placingCount > MOST_PLACINGS_KEPT) {
      this.placings.clear();
      this.placingCount = 1;
    }
    // A part of a text keeps the whole of it in memory, and a clone does not.
    const copy = structuredClone(logged);
    const placing = placeInstrument(copy, at, this.rulebook, this.own);
    // A name such as "current" moves on to the next month at a close, which is on a minute.
    const isRolling = placing.kind === 'ours' && placing.isRolling;
    const from = isRolling ? at - (at % MINUTE_MS) : -NEVER;
    const ofPeriod = this.placings.get(period) ?? new Map();
    ofPeriod.set(keyOf(copy), { placing, from, until: isRolling ? from + MINUTE_MS : NEVER });
    this.placings.set(period, ofPeriod);
    return placing;
  }

  /** Rules by the message that was the latest at `at`. */
  on(named: Named, action: Action, at: Instant): Ruling {
    const byAction = this.latest.get(named) ?? {};
    const known = byAction[action];
    if (known && known.from <= at && at < known.until) return known;
    const ruling = this.asHeard(named, action, at, at);
    byAction[action] = ruling;
    this.latest.set(named, byAction);
    return ruling;
  }

  /** Rules by the message that was the latest at `heardAt`, as a gateway that is behind would. */
  asHeard(named: Named, action: Action, at: Instant, heardAt: Instant): Ruling {
    const day = sessionDayOf(heardAt);
    let facts = {
      mayMatch: false,
      isPreOpen: false,
      cancelInDoubt: false,
      toldAt: startOfSessionDay(day),
    };
    let nextAt = startOfSessionDay(day + 1);
    const gateOf = (product: Product) => {
      const messages = this.market.messagesOn(day, product);
      const index = Math.max(
        0,
        messages.findLastIndex(({ from }) => from <= heardAt),
      );
      const { gate, from } = messages[index] ?? {};
      if (!gate || !from) throw new NotListedError(`${product.id} is not listed yet.`);
      const permission = gate.permissionAt(at, named.class);
      facts = {
        mayMatch: isInSession(gate.stateAt(at, named)),
        isPreOpen: isPreOpenPhase(permission?.phase ?? null),
        cancelInDoubt: Boolean(permission?.cancelInDoubt) || permission?.phase === 'cancel-only',
        toldAt: from,
      };
      nextAt = messages[index + 1]?.from ?? nextAt;
      return gate;
    };
    const { answer, until } = answerOrder(this.rulebook, { action, named, at }, gateOf);
    return { answer, ...facts, from: at, until: Math.min(until, nextAt) };
  }
}
