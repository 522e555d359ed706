import { formatInstant, type Instant, NEVER, sessionDayOf } from '../../core/base/time.js';
import type { Change, Stretch } from './changes.js';
import type { Judged } from './judge.js';
import type { LogClock } from './log-clock.js';
import type { OrderEntry } from './logs/log-entry.js';

/** What a log shows of one stop or reopening. Times are the market's. */
export interface Reaction {
  readonly kind: 'stop' | 'reopening';
  readonly at: string;
  readonly cause: string;
  readonly products: readonly string[];
  /** The log has a decision that the change bore on. */
  readonly tested: boolean;
  /** False if the log has no order for these products, and has some for others that the cause hit. */
  readonly required: boolean;
  /** Before a stop, the last order that was sent. Before a reopening, the last that was refused. */
  readonly lastBefore: string | null;
  /** After a stop, the first order that was refused. After a reopening, the first that was sent. */
  readonly firstAfter: string | null;
  /** From the change to `firstAfter`, in the log's own seconds. */
  readonly reactionSeconds: number | null;
  readonly cancelsSent: number;
  readonly cancelsRefused: number;
}

const timeOrNull = (at: Instant): string | null => (Number.isFinite(at) ? formatInstant(at) : null);

/** Gathers the decisions around one change. Their order makes no difference. */
class Watch {
  isTested = false;
  hasOrders = false;
  private lastBefore = -NEVER;
  private firstAfter = { at: NEVER, loggedAt: NEVER };
  private readonly cancels = { sent: 0, refused: 0 };

  constructor(readonly changes: readonly [Change, ...Change[]]) {}

  note(
    { action, event, at: loggedAt }: OrderEntry,
    { at, finding }: Judged,
    stretches: readonly Stretch[],
  ): void {
    const [{ kind, at: changedAt }] = this.changes;
    const followsChange = (event === 'refused') === (kind === 'stop');
    this.hasOrders = true;
    if (at < changedAt && action !== 'cancel' && !followsChange)
      this.lastBefore = Math.max(this.lastBefore, at);
    if (!stretches.some(({ start, end }) => start <= at && at < end)) return;
    // An order that the allowance excuses shows nothing either way.
    this.isTested ||= followsChange || action === 'cancel' || finding !== undefined;
    if (action === 'cancel') this.cancels[event === 'sent' ? 'sent' : 'refused']++;
    else if (followsChange && loggedAt < this.firstAfter.loggedAt)
      this.firstAfter = { at, loggedAt };
  }

  reaction(clock: LogClock, required: boolean): Reaction {
    const [{ kind, at, cause }] = this.changes;
    const { firstAfter } = this;
    const reactionMs = Math.max(0, firstAfter.loggedAt - clock.loggedTime(at));
    return {
      kind,
      at: formatInstant(at),
      cause,
      products: this.changes.map(({ id }) => id),
      tested: this.isTested,
      required,
      lastBefore: timeOrNull(this.lastBefore),
      firstAfter: timeOrNull(firstAfter.at),
      reactionSeconds: Number.isFinite(reactionMs) ? reactionMs / 1000 : null,
      cancelsSent: this.cancels.sent,
      cancelsRefused: this.cancels.refused,
    };
  }
}

/** Which of a scenario's stops and reopenings a gateway's decisions have tested. */
export class Coverage {
  private readonly watches: Watch[];
  private readonly byProduct = new Map<string, { watch: Watch; change: Change }[]>();

  constructor(
    changes: readonly [Change, ...Change[]][],
    private readonly clock: LogClock,
  ) {
    this.watches = changes.map((alike) => new Watch(alike));
    for (const watch of this.watches)
      for (const change of watch.changes)
        this.byProduct.set(change.id, [
          ...(this.byProduct.get(change.id) ?? []),
          { watch, change },
        ]);
  }

  note(entry: OrderEntry, judged: Judged): void {
    for (const named of judged.named) {
      // A class has changes of its own only if an input names it.
      const own = this.byProduct.get(named.class ?? '') ?? this.byProduct.get(named.product);
      for (const { watch, change } of own ?? []) watch.note(entry, judged, change.stretches);
    }
  }

  /** One storm stops products at different times, and a gateway need not trade them all. */
  get reactions(): Reaction[] {
    const episodesOf = ({ changes }: Watch): string[] =>
      changes.flatMap(({ cause, stretches }) =>
        stretches.map(({ start }) => `${sessionDayOf(start)} ${cause}`),
      );
    const met = new Set(this.watches.filter(({ hasOrders }) => hasOrders).flatMap(episodesOf));
    return this.watches.map((watch) =>
      watch.reaction(this.clock, watch.hasOrders || !episodesOf(watch).some((one) => met.has(one))),
    );
  }
}
