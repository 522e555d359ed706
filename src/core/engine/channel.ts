import { formatInstant, type Instant, NEVER } from '../base/time.js';
import { type Message, messageSchema } from '../protocol/message.js';
import { isNews, sameList } from './news.js';
import { dueAt, type Run } from './run.js';
import { type Status, statusOf } from './status.js';
import type { Correction, Follower } from './stepper.js';

export interface Envelope {
  readonly epoch: string;
  readonly drill: boolean;
}

const FIELDS = Object.keys(messageSchema.shape) as (keyof Message)[];

/** Builds the message for a status. It has the schema's fields, in the schema's order. */
function messageFor(
  status: Status,
  { epoch, drill }: Envelope,
  at: Instant,
  last: Message | undefined,
): Message {
  const values: Message = {
    ...status,
    v: 1,
    epoch,
    seq: (last?.seq ?? 0) + 1,
    at: formatInstant(at),
    previous: last?.state ?? null,
    drill,
    concerns: status.session ? status.concerns : (unclosedSessionIn(last) ?? status.concerns),
  };
  const message: Partial<Record<keyof Message, unknown>> = {};
  for (const field of FIELDS) if (values[field] !== undefined) message[field] = values[field];
  return message as Message;
}

/**
 * The session that a message shows as running or suspended. A message of the first release has no
 * `concerns`, and so names only a running session.
 */
function unclosedSessionIn(last: Message | undefined): NonNullable<Message['concerns']> | null {
  if (!last || last.state === 'closed' || last.state === 'lunch') return null;
  if (last.state === 'after-hours') return last.state;
  return last.concerns ?? (last.session === 'special' ? 'day' : last.session);
}

/**
 * The final `closed` message for a product that is no longer run. There is none if its last message
 * already says that it is closed with no change to come.
 */
export function farewell(last: Message, at: Instant): Message | undefined {
  if (last.state === 'closed' && last.next === null) return undefined;
  const closed: Status = {
    product: last.product,
    state: 'closed',
    session: null,
    sessionDate: last.sessionDate,
    tradeDate: last.tradeDate,
    acceptsOrders: false,
    matching: false,
    weather: last.weather,
    reason: 'correction',
    rule: last.rule,
    note: last.note,
    next: null,
    resumesAt: null,
    expiring: null,
    contracts: [],
    permits: [],
    phase: null,
    nextPhase: null,
    cancelInDoubt: false,
    concerns: null,
    contractsBasis: last.contractsBasis ?? 'inferred',
    permitsBasis: last.permitsBasis ?? 'inferred',
    expiryBasis: last.expiryBasis ?? 'inferred',
    lastTradingDays: undefined,
    classes: undefined,
    classHalts: undefined,
    projected: undefined,
  };
  return messageFor(closed, last, at, last);
}

/**
 * Whether the state or the phase differs. A message of the first release has no phase to compare.
 */
const changesState = (last: Message, status: Status): boolean =>
  last.state !== status.state ||
  (last.phase !== undefined && last.phase?.name !== status.phase?.name);

/** One product's run, and the numbered messages that tell of it. */
export class Channel implements Follower {
  correction: Correction = 'none';
  dueAt: Instant = NEVER;
  private lastAt: Instant;

  constructor(
    public run: Run,
    private readonly envelope: Envelope,
    public last: Message | undefined,
  ) {
    this.lastAt = last ? Date.parse(last.at) : -NEVER;
  }

  /** Reads the run, which has reached `now`, and returns a message if anything has changed. */
  settle(now: Instant): Message | undefined {
    const { run, last, correction } = this;
    this.correction = 'none';
    this.dueAt = dueAt(run);
    const hasEnded = run.snapshot.context.deadline === NEVER;
    if (hasEnded) return undefined;

    const status = statusOf(run, now);
    if (status.expiring?.closed === false)
      this.dueAt = Math.min(this.dueAt, Date.parse(status.expiring.closesAt));
    if (last && !isNews(last, status)) return undefined;

    const stateChanged = !last || changesState(last, status);
    const tookEffectEarlier = stateChanged || !sameList(last.weather, status.weather);
    const corrects = correction === 'always' || (correction === 'if-state-differs' && stateChanged);
    this.lastAt = tookEffectEarlier && run.changedAt > this.lastAt ? run.changedAt : now;
    this.last = messageFor(status, this.envelope, this.lastAt, last);
    if (last && corrects) this.last.reason = 'correction';
    return this.last;
  }
}
