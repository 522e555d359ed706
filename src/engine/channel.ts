import { formatInstant, type Instant, NEVER } from '../base/time.js';
import type { Message } from '../protocol/message.js';
import type { ProductRun } from './product-run.js';
import { isNews, listedOf, type Outlooks, sameWeather } from './status.js';

export interface Envelope {
  readonly epoch: string;
  readonly drill: boolean;
}

/**
 * How far new inputs put what was published in doubt: not at all, only if the state turns out to
 * differ (a late input), or in any case (a withdrawn one, or one that rewrote the day).
 */
export type Doubt = 'none' | 'late' | 'rewritten';

/** The session that a message leaves running or held. One of the first release names only a running one. */
function leftOpenBy(last: Message | undefined): NonNullable<Message['concerns']> | null {
  if (!last || last.state === 'closed' || last.state === 'lunch') return null;
  if (last.state === 'after-hours') return last.state;
  return last.concerns ?? (last.session === 'special' ? 'day' : last.session);
}

/** The last word on a product that is no longer run, unless its last message says as much. */
export function farewell(last: Message, at: Instant): Message | undefined {
  if (last.state === 'closed' && last.next === null) return undefined;
  return {
    ...last,
    seq: last.seq + 1,
    at: formatInstant(at),
    state: 'closed',
    previous: last.state,
    session: null,
    acceptsOrders: false,
    matching: false,
    reason: 'correction',
    next: null,
    resumesAt: null,
    expiring: null,
    contracts: [],
    permits: [],
    phase: null,
    nextPhase: null,
    cancelInDoubt: false,
    concerns: leftOpenBy(last),
    lastTradingDays: undefined,
  };
}

/** One product's run, and the numbered messages that tell of it. */
export class Channel {
  doubt: Doubt = 'none';
  /** When there may next be something to tell. */
  dueAt: Instant = NEVER;
  private lastAt: Instant;

  constructor(
    public run: ProductRun,
    private readonly envelope: Envelope,
    public last: Message | undefined,
  ) {
    this.lastAt = last ? Date.parse(last.at) : -NEVER;
  }

  /** Brings the run up to `now`, and returns a message if anything has changed since the last. */
  settle(now: Instant, outlooks: Outlooks): Message | undefined {
    const { run, last, doubt } = this;
    this.doubt = 'none';
    run.advanceTo(now);
    this.dueAt = run.due.at;
    if (run.hasEnded) return undefined;

    const status = outlooks.of(run, now);
    const listed = listedOf(run, now);
    if (listed.expiring?.closed === false) {
      this.dueAt = Math.min(this.dueAt, Date.parse(listed.expiring.closesAt));
    }
    if (last && !isNews(last, status, listed)) return undefined;

    const stateChanged =
      last?.state !== status.state ||
      (last.phase !== undefined && last.phase?.name !== status.phase?.name);
    const tookEffectEarlier = !last || stateChanged || !sameWeather(last, status);
    const at = tookEffectEarlier && run.changedAt > this.lastAt ? run.changedAt : now;
    const corrects = last && (doubt === 'rewritten' || (doubt === 'late' && stateChanged));
    this.lastAt = at;
    this.last = {
      v: 1,
      epoch: this.envelope.epoch,
      seq: (last?.seq ?? 0) + 1,
      product: run.product.id,
      at: formatInstant(at),
      state: status.state,
      previous: last?.state ?? null,
      session: status.session,
      sessionDate: status.sessionDate,
      tradeDate: status.tradeDate,
      acceptsOrders: status.acceptsOrders,
      matching: status.matching,
      weather: status.weather,
      reason: corrects ? 'correction' : status.reason,
      rule: status.rule,
      next: status.next,
      resumesAt: status.resumesAt,
      expiring: listed.expiring,
      contracts: listed.contracts,
      drill: this.envelope.drill,
      permits: status.permits,
      phase: status.phase,
      nextPhase: status.nextPhase,
      cancelInDoubt: status.cancelInDoubt,
      concerns: status.session ? status.concerns : (leftOpenBy(last) ?? status.concerns),
      contractsBasis: listed.contractsBasis,
    };
    if (listed.lastTradingDays) this.last.lastTradingDays = listed.lastTradingDays;
    if (status.note !== undefined) this.last.note = status.note;
    return this.last;
  }
}
