import { type Instant, NEVER } from '../base/time.js';
import { type Action, acceptsOrders, isMatching, type State } from '../base/vocabulary.js';
import type { MessageBody } from '../protocol/message.js';
import {
  type Answer,
  answerFor,
  hasExpired,
  inDoubt,
  isNotListed,
  type Permission,
} from './answers.js';
import { permissionsOf, stopIn } from './permissions.js';

/**
 * Answers orders from one product's status. The client asks it about a message, and the look-ups
 * about a status that they have worked out, so the two cannot differ.
 */
export class OrderGate<Body extends MessageBody = MessageBody> {
  /** A stop is applied on time whether or not its message has come. An opening never is. */
  private readonly stopsAt: Instant;
  private readonly ordersUntil: Instant;
  /** When each listed contract has its last close, which is never unless that is today. */
  private readonly contractsUntil: Record<string, Instant> = Object.setPrototypeOf({}, null);
  private readonly permissions: readonly Permission[];

  constructor(readonly message: Body) {
    const { state, next, expiring, contracts } = message;
    // An added session can end in a pre-open, which takes orders but matches none.
    const endsInPreOpen = isMatching(state) && next?.state === 'pre-open';
    this.stopsAt = endsInPreOpen ? Date.parse(next.at) : stopIn(message);
    this.permissions = permissionsOf(message);
    this.ordersUntil =
      this.permissions.findLast(({ permits }) => acceptsOrders(permits))?.until ?? -NEVER;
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

  permissionAt(now: Instant): Permission | undefined {
    return this.permissions.find(({ until }) => now < until);
  }

  /** The instant from which orders are refused, which is in the infinite past if they are now. */
  ordersStopAt(contract: string | undefined): Instant {
    return Math.min(this.ordersUntil, this.closeOf(contract));
  }

  /** The answer, and the instant from which it may no longer hold. */
  answerAt(
    now: Instant,
    action: Action,
    contract: string | undefined,
  ): { answer: Answer; until: Instant } {
    const closesAt = this.closeOf(contract);
    if (contract !== undefined && now >= closesAt)
      return { answer: this.refusalOf(contract, action, now), until: now };
    const permission = this.permissionAt(now);
    if (permission)
      return { answer: answerFor(action, permission), until: Math.min(permission.until, closesAt) };
    const why = `${this.message.product}'s phase has ended, and no message has come.`;
    return { answer: inDoubt(action, why), until: now };
  }

  private refusalOf(contract: string, action: Action, now: Instant): Answer {
    const { product, contracts, contractsBasis, expiring } = this.message;
    if (contract !== expiring?.contract)
      return isNotListed(action, product, contract, contracts, contractsBasis);
    // A contract whose whole day is lost has closed before the time that was planned.
    const closesAt = Date.parse(expiring.closesAt);
    return hasExpired(product, contract, closesAt <= now ? closesAt : undefined);
  }

  private closeOf(contract: string | undefined): Instant {
    return contract === undefined ? NEVER : (this.contractsUntil[contract] ?? -NEVER);
  }
}
