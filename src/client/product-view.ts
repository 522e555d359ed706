import { type Instant, NEVER } from '../base/time.js';
import { type Action, acceptsOrders, type State } from '../base/vocabulary.js';
import { type Answer, answerFor, hasExpired, inDoubt, isNotListed } from '../orders/answers.js';
import { type Stretch, stopIn, stretchesOf } from '../orders/permissions.js';
import type { Message } from '../protocol/message.js';

/** An answer, and the time for which it holds. */
export interface Given {
  readonly answer: Answer;
  readonly from: Instant;
  readonly until: Instant;
}

/** What a client holds for one product, with its times parsed so that a query need not. */
export class ProductView {
  /** A later message is known to exist, or this one may have been replaced. */
  inDoubt = false;
  private readonly stopsAt: Instant;
  private readonly ordersUntil: Instant;
  /** When each listed contract has its last close, which is never unless that is today. */
  private readonly contractsUntil: Record<string, Instant> = Object.setPrototypeOf({}, null);
  private readonly stretches: readonly Stretch[];
  /** By contract and action. Each answer is made once, so that a yes allocates nothing. */
  private readonly given = new Map<string | undefined, Map<Action, Given>>();

  constructor(readonly message: Message) {
    const { expiring, contracts } = message;
    // A stop is applied on time whether or not its message has come. An opening never is.
    this.stopsAt = stopIn(message);
    this.stretches = stretchesOf(message);
    this.ordersUntil =
      this.stretches.findLast(({ permits }) => acceptsOrders(permits))?.until ?? -NEVER;
    for (const contract of contracts) this.contractsUntil[contract] = NEVER;
    if (expiring) {
      this.contractsUntil[expiring.contract] = expiring.closed
        ? -NEVER
        : Date.parse(expiring.closesAt);
    }
  }

  lists(contract: string): boolean {
    return contract in this.contractsUntil;
  }

  stateAt(now: Instant, contract?: string): State {
    if (now >= this.closeOf(contract)) return 'closed';
    return (now >= this.stopsAt && this.message.next?.state) || this.message.state;
  }

  stretchAt(now: Instant): Stretch | undefined {
    return this.stretches.find(({ until }) => now < until);
  }

  /** The instant from which orders are refused, which is in the infinite past if they are now. */
  ordersStopAt(contract: string | undefined): Instant {
    return Math.min(this.ordersUntil, this.closeOf(contract));
  }

  answerAt(now: Instant, action: Action, contract: string | undefined): Answer {
    const { product, contracts, contractsBasis } = this.message;
    const closesAt = this.closeOf(contract);
    if (contract !== undefined && now >= closesAt) {
      if (!this.lists(contract))
        return isNotListed(action, product, contract, contracts, contractsBasis);
      return hasExpired(product, contract, closesAt > 0 ? closesAt : undefined);
    }
    const stretch = this.stretchAt(now);
    if (!stretch) return inDoubt(action, `${product}'s phase has ended, and no message has come.`);
    const answer = Object.freeze(answerFor(action, stretch));
    const given = this.given.get(contract) ?? new Map<Action, Given>();
    this.given.set(
      contract,
      given.set(action, { answer, from: now, until: Math.min(stretch.until, closesAt) }),
    );
    return answer;
  }

  lastGiven(action: Action, contract: string | undefined): Given | undefined {
    return this.given.get(contract)?.get(action);
  }

  private closeOf(contract: string | undefined): Instant {
    return contract === undefined ? NEVER : (this.contractsUntil[contract] ?? -NEVER);
  }
}
