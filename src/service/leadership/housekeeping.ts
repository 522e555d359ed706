import { calendarDayOf, type Day, formatDay, formatInstant } from '../../core/base/time.js';
import { differenceIn } from '../../core/protocol/presence.js';
import { presentOf, type Runtime } from '../runtime.js';
import { CHECKPOINT_EDITION, STORE_FORMAT } from '../store/store.js';

export const CALENDAR_NOTICE_DAYS = 90;
/**
 * The least time between checkpoints. A restart reads from the log whatever came after the last.
 */
const CHECKPOINT_EVERY_MS = 2000;

/**
 * Periodic chores: advancing the kept runs, saving the checkpoint, and checking the calendar daily.
 */
export class Housekeeping {
  private today: Day | undefined;
  private checkpointed: { term: string; log: string; atMs: number } | undefined;

  constructor(private readonly runtime: Runtime) {}

  /** Once a day: looks at how much calendar is left. */
  noteDate(): void {
    const { clock, rulebook, logger, drill } = this.runtime;
    const today = calendarDayOf(clock.now());
    if (today === this.today) return;
    this.today = today;
    const { lastDay } = rulebook.calendar;
    if (drill || today > lastDay || lastDay - today > CALENDAR_NOTICE_DAYS) return;
    logger.warn(
      `The calendar ends on ${formatDay(lastDay)}, in ${lastDay - today} days. Add the next year's holidays with --amendments.`,
    );
  }

  keepRunsUp(): void {
    try {
      this.runtime.keptRuns.bringUp(presentOf(this.runtime));
    } catch {
      // An input that the engine fails on will end the next term, which reports it.
    }
  }

  async checkpoint(term: string): Promise<void> {
    const { store, inputs, settings, clock, host } = this.runtime;
    const { bookmark, log } = inputs;
    const last = this.checkpointed;
    const now = { term, log: `${bookmark.position} ${this.today}`, atMs: host.monotonicMs() };
    if (term === last?.term && (now.log === last.log || now.atMs - last.atMs < CHECKPOINT_EVERY_MS))
      return;
    const checkpoint = {
      v: STORE_FORMAT,
      edition: CHECKPOINT_EDITION,
      takenAt: formatInstant(clock.now()),
      ...bookmark,
      inputs: log.all(),
      floors: log.tracks.floors,
      ...settings,
    } as const;
    if (await store.writeCheckpoint(term, checkpoint)) this.checkpointed = now;
  }

  /** Whether the last leader's messages were made under other settings. */
  async rulesHaveChanged(): Promise<boolean> {
    const { store, settings } = this.runtime;
    const last = { ...settings, ...(await store.readCheckpoint()) };
    return differenceIn(settings, last) !== undefined;
  }
}
