import { printable } from '../base/printable.js';
import { type Instant, NEVER } from '../base/time.js';
import {
  type Action,
  acceptsOrders,
  isInSession,
  isMatching,
  isPreOpenPhase,
  permitsIn,
  type State,
} from '../base/vocabulary.js';
import type { MessageBody } from '../protocol/message.js';
import {
  type Answer,
  answerFor,
  answerForExpired,
  answerForSpread,
  answerForUnlisted,
  inDoubt,
  type Permission,
} from './answers.js';
import { inferenceBehind, inferenceBehindExpiry, unlessInferred } from './inferences.js';
import { permissionsOf, stopIn } from './permissions.js';
import type { Named } from './symbols.js';

/** The contract, spread or class that a question is about. If empty, it means the whole product. */
export type Part = Omit<Named, 'product'>;

/** An answer, and the instant from which it may no longer hold. */
export interface TimedAnswer {
  readonly answer: Answer;
  readonly until: Instant;
}

const PROJECTED = "This year's holidays are projected.";

/** A class's halt interrupts whatever phase its product is in. */
function haltedIn(permission: Permission, note: string): Permission {
  if (!permission.phase) return permission;
  const state = isInSession(permission.state) ? 'suspended' : permission.state;
  const cause = printable(note);
  return {
    ...permission,
    state,
    cause,
    phase: null,
    permits: permitsIn(null),
    cancelInDoubt: true,
  };
}

/**
 * Answers orders from one product's status. The client passes it a message, and the look-ups pass a
 * status that they have worked out, so their answers cannot differ.
 */
export class OrderGate<Body extends MessageBody = MessageBody> {
  /** A stop takes effect on time even if its message is late. An opening waits for its message. */
  private readonly stopsAt: Instant;
  private readonly ordersUntil: Instant;
  /** When each listed contract closes for the last time: `NEVER` unless it expires today. */
  private readonly contractsUntil = new Map<string, Instant>();
  private readonly permissions: readonly Permission[];

  constructor(readonly message: Body) {
    const { state, next, expiring, contracts } = message;
    // An added session can end in a pre-open, which takes orders but matches none.
    const endsInPreOpen = isMatching(state) && next?.state === 'pre-open';
    this.stopsAt = endsInPreOpen ? Date.parse(next.at) : stopIn(message);
    this.permissions = permissionsOf(message);
    this.ordersUntil =
      this.permissions.findLast(({ permits }) => acceptsOrders(permits))?.until ?? -NEVER;
    for (const contract of contracts) this.contractsUntil.set(contract, NEVER);
    if (expiring) {
      const closesAt = expiring.closed ? -NEVER : Date.parse(expiring.closesAt);
      this.contractsUntil.set(expiring.contract, closesAt);
    }
  }

  lists(contract: string): boolean {
    return this.contractsUntil.has(contract);
  }

  stateAt(now: Instant, { contract, farContract, class: code }: Part = {}): State {
    if (now >= Math.min(this.closeOf(contract), this.closeOf(farContract))) return 'closed';
    const state = (now >= this.stopsAt && this.message.next?.state) || this.message.state;
    return isInSession(state) && now >= this.haltOf(code).from ? 'suspended' : state;
  }

  /** What the product permits, or one class of it. */
  permissionAt(now: Instant, code?: string): Permission | undefined {
    const permission = this.permissions.find(({ until }) => now < until);
    if (!permission || code === undefined) return permission;
    const { from, note } = this.haltOf(code);
    const own = { ...permission, product: code };
    return now >= from ? haltedIn(own, note) : { ...own, until: Math.min(own.until, from) };
  }

  /** The instant from which orders are refused, or minus infinity if they are refused already. */
  ordersStopAt(contract: string | undefined): Instant {
    return Math.min(this.ordersUntil, this.closeOf(contract));
  }

  answerAt(now: Instant, action: Action, part: Part = {}): TimedAnswer {
    const { product, classes } = this.message;
    const { contract, farContract, class: code } = part;
    if (code !== undefined && classes?.includes(code) === false) {
      const why = `${code} is not a class of ${product} that is known to be listed.`;
      return { answer: inDoubt(action, why, 'not-listed'), until: NEVER };
    }
    // A spread trades only while both of its legs do.
    const closed = [contract, farContract].find((leg) => now >= this.closeOf(leg));
    if (closed !== undefined) {
      const refusal = this.refusalOf(closed, action, now);
      const why =
        refusal.code === 'expired' ? inferenceBehindExpiry(this.message, closed) : undefined;
      return { answer: unlessInferred(refusal, why), until: NEVER };
    }
    const permission = this.permissionAt(now, code);
    if (!permission) {
      const why = `${product}'s phase has ended, and no message has come.`;
      return { answer: inDoubt(action, why), until: NEVER };
    }
    const closesAt = Math.min(this.closeOf(contract), this.closeOf(farContract));
    return {
      answer: this.answerUnder(permission, action, part),
      until: Math.min(permission.until, closesAt),
    };
  }

  private answerUnder(permission: Permission, action: Action, part: Part): Answer {
    const { message } = this;
    const outright = answerFor(action, permission);
    const isBarred = outright.ok && part.farContract && isPreOpenPhase(permission.phase);
    const answer = isBarred ? answerForSpread(action, permission) : outright;
    if (message.projected)
      return { ...answer, certain: false, reason: `${answer.reason} ${PROJECTED}` };
    return unlessInferred(
      answer,
      inferenceBehind(message, permission, { action, ok: answer.ok }, part),
    );
  }

  private haltOf(code: string | undefined): { from: Instant; note: string } {
    const halt = this.message.classHalts?.find((known) => known.class === code);
    return { from: halt ? Date.parse(halt.from) : NEVER, note: halt?.note ?? '' };
  }

  private refusalOf(contract: string, action: Action, now: Instant): Answer {
    const { product, contracts, contractsBasis, expiring } = this.message;
    if (contract !== expiring?.contract)
      return answerForUnlisted(action, product, contract, contracts, contractsBasis);
    // A contract whose whole day is lost has closed before the time that was planned.
    const closesAt = Date.parse(expiring.closesAt);
    return answerForExpired(product, contract, closesAt <= now ? closesAt : undefined);
  }

  private closeOf(contract: string | undefined): Instant {
    return contract === undefined ? NEVER : (this.contractsUntil.get(contract) ?? -NEVER);
  }
}
