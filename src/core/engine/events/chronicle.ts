import { formatInstant, type Instant, MINUTE_MS, NEVER } from '../../base/time.js';
import type { Happening } from '../../protocol/session-event.js';
import type { Run } from '../run.js';
import { type Follower, Stepper, type StepperOptions } from '../stepper.js';
import { happeningsIn } from './happenings.js';
import type { Told } from './told.js';

export const USUAL_WARN_BEFORE_MS = 5 * MINUTE_MS;

export interface ChronicleOptions extends StepperOptions {
  readonly warnBeforeMs?: number | undefined;
  /** What has been told up to `startAt`, by product. A product that is missing has no past. */
  readonly told?: Readonly<Record<string, Told>> | undefined;
}

interface Entry extends Follower {
  told: Told | undefined;
}

/**
 * Steps the statecharts, and gives the events of each instant. It takes every input at the time of
 * its arrival and skips no step, so it gives the same events however late it is run.
 */
export class Chronicle extends Stepper<Entry> {
  constructor(private readonly options: ChronicleOptions) {
    super(options);
  }

  /** What a chronicle that starts at `now` needs in order to go on from this one. */
  get told(): Record<string, Told> {
    const entries = [...this.followers].flatMap(([{ id }, { told }]) => (told ? [[id, told]] : []));
    return { ...this.options.told, ...Object.fromEntries(entries) };
  }

  step(): Happening[] {
    return this.advanceTo(this.dueAt).flatMap((entry) => this.settle(entry));
  }

  protected admit(run: Run): Entry {
    return { run, dueAt: this.now, correction: 'none', told: this.options.told?.[run.product.id] };
  }

  private settle(entry: Entry): Happening[] {
    const { now, options } = this;
    const { run, told: before } = entry;
    const sight = {
      run,
      now,
      warnBeforeMs: options.warnBeforeMs ?? USUAL_WARN_BEFORE_MS,
      corrects: entry.correction !== 'none',
    };
    const { happenings, told, dueAt } = happeningsIn(sight, before ?? { lastAt: -NEVER });
    entry.correction = 'none';
    entry.dueAt = dueAt;
    // What is so at a first start has not happened, though a close may still be warned of.
    entry.told = before ? told : { ...told, lastAt: now };
    return before ? happenings : happenings.filter(({ type }) => type === 'closing-soon');
  }
}

export const gapBetween = (from: Instant, at: Instant): Happening => ({
  id: `gap:${formatInstant(from)}:${formatInstant(at)}`,
  type: 'gap',
  product: null,
  session: null,
  at: formatInstant(at),
  sessionDate: null,
  tradeDate: null,
  reason: 'correction',
  from: formatInstant(from),
});
