import { BadInputError, NotListedError, OutsideCoverageError } from '../../core/base/errors.js';
import { type Instant, sessionDayOf, startOfSessionDay } from '../../core/base/time.js';
import { isInSession } from '../../core/base/vocabulary.js';
import { answerOrder } from '../../core/lookups/order-answers.js';
import type { Answer } from '../../core/orders/answers.js';
import { tidied } from '../../core/orders/contract-names.js';
import { RememberedOrders } from '../../core/orders/remembered-orders.js';
import { spellingOf } from '../../core/orders/symbol-forms.js';
import type { Named } from '../../core/orders/symbols.js';
import { namedAt } from '../../core/rulebook/naming.js';
import type { Product, Rulebook } from '../../core/rulebook/rulebook.js';
import type { LoggedOrder } from './logs/log-entry.js';
import type { MarketRecord } from './market-record.js';

/** What `check` answers for an order, judging by one message, between `from` and `until`. */
export interface Ruling {
  readonly named: Named;
  readonly answer: Answer;
  /** The contract is in a pre-open or a session, and so its orders may be matched. */
  readonly mayMatch: boolean;
  /** The market is held, or is between sessions, and the rule is to send a cancel all the same. */
  readonly cancelInDoubt: boolean;
  /** When the message went out. */
  readonly toldAt: Instant;
  readonly from: Instant;
  readonly until: Instant;
}

/** The error for an order that names nothing in the rulebook. It holds for the session date. */
interface Unplaced extends Pick<Ruling, 'from' | 'until'> {
  readonly error: BadInputError;
  /** The order looks like one for HKFE. If it does not, it is counted as another market's. */
  readonly seemsOurs: boolean;
}

/**
 * Asks the code behind `check` about a log's orders. Each answer is kept for as long as it holds.
 */
export class Rulings {
  private readonly latest = new RememberedOrders<Ruling | Unplaced>();

  constructor(
    private readonly rulebook: Rulebook,
    private readonly market: MarketRecord,
  ) {}

  /** Rules on an order by the message that was the latest at `at`. */
  on(order: LoggedOrder, at: Instant): Ruling | Unplaced {
    const known = this.latest.get(order);
    if (known && known.from <= at && at < known.until) return known;
    const ruling = this.afresh(order, at);
    this.latest.set(order, ruling);
    return ruling;
  }

  /** Rules by the message that was the latest at `heardAt`, as a gateway that is behind would. */
  asHeard(named: Named, { action }: LoggedOrder, at: Instant, heardAt: Instant): Ruling {
    const day = sessionDayOf(heardAt);
    let facts = { mayMatch: false, cancelInDoubt: false, toldAt: startOfSessionDay(day) };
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
        cancelInDoubt: Boolean(permission?.cancelInDoubt) || permission?.phase === 'cancel-only',
        toldAt: from,
      };
      nextAt = messages[index + 1]?.from ?? nextAt;
      return gate;
    };
    const { answer, until } = answerOrder(this.rulebook, { action, named, at }, gateOf);
    return { named, answer, ...facts, from: at, until: Math.min(until, nextAt) };
  }

  private bearsOurMark(symbol: string): boolean {
    const root =
      spellingOf(symbol)?.root ?? /^(?:HK\.)?([A-Z]{2}[A-Z\d])(?=.*\d)/.exec(symbol)?.[1];
    return /^HKEX\|F|HKFE/.test(symbol) || this.rulebook.ids.includes(root ?? symbol);
  }

  private afresh(order: LoggedOrder, at: Instant): Ruling | Unplaced {
    try {
      return this.asHeard(namedAt(this.rulebook, at, order), order, at, at);
    } catch (error) {
      if (!(error instanceof BadInputError)) throw error;
      const day = sessionDayOf(at);
      const seemsOurs =
        error instanceof OutsideCoverageError || this.bearsOurMark(tidied(order.symbol));
      return { error, seemsOurs, from: startOfSessionDay(day), until: startOfSessionDay(day + 1) };
    }
  }
}
