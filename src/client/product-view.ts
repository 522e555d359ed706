import type { Instant } from '../base/time.js';
import type { Action } from '../base/vocabulary.js';
import type { Answer } from '../orders/answers.js';
import { OrderGate } from '../orders/order-gate.js';
import type { Message } from '../protocol/message.js';

/** An answer, and the time for which it holds. */
export interface Given {
  readonly answer: Answer;
  readonly from: Instant;
  readonly until: Instant;
}

/** What a client holds for one product. */
export class ProductView extends OrderGate<Message> {
  /** A later message is known to exist, or this one may have been replaced. */
  inDoubt = false;
  /** By contract and action. A gateway asks the same of every order, so each answer is made once. */
  private readonly given = new Map<string | undefined, Map<Action, Given>>();

  give(now: Instant, action: Action, contract: string | undefined): Answer {
    const { answer, until } = this.answerAt(now, action, contract);
    if (until <= now) return answer;
    const given = this.given.get(contract) ?? new Map<Action, Given>();
    given.set(action, { answer: Object.freeze(answer), from: now, until });
    this.given.set(contract, given);
    return answer;
  }

  lastGiven(action: Action, contract: string | undefined): Given | undefined {
    return this.given.get(contract)?.get(action);
  }
}
