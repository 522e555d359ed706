import { calendarDayOf, type Day, formatDay, formatInstant } from '../../base/time.js';
import { differenceIn } from '../../protocol/presence.js';
import { STORE_FORMAT } from '../../store/store.js';
import type { Runtime } from '../runtime.js';

export const CALENDAR_NOTICE_DAYS = 90;

/** What is done now and then: the checkpoint, and the turn of the date. */
export class Housekeeping {
  private today: Day | undefined;
  private checkpointed = '';

  constructor(private readonly runtime: Runtime) {}

  /** Once a day: lets old inputs go, and looks at how much calendar is left. */
  noteDate(): void {
    const { clock, inputs, rulebook, logger, drill } = this.runtime;
    const today = calendarDayOf(clock.now());
    if (today === this.today) return;
    if (today < (this.today ?? today)) inputs.distrust();
    this.today = today;
    inputs.compact();
    const { lastDay } = rulebook.calendar;
    if (drill || today > lastDay || lastDay - today > CALENDAR_NOTICE_DAYS) return;
    logger.warn(
      `The calendar ends on ${formatDay(lastDay)}, in ${lastDay - today} days. Add the next year's holidays with --amendments.`,
    );
  }

  async checkpoint(term: string): Promise<void> {
    const { store, inputs, settings, clock } = this.runtime;
    const { position, lastId } = inputs;
    const mark = `${term} ${position} ${this.today}`;
    if (mark === this.checkpointed) return;
    const takenAt = formatInstant(clock.now());
    const checkpoint = {
      v: STORE_FORMAT,
      takenAt,
      position,
      lastId,
      inputs: inputs.log.all(),
      ...settings,
    } as const;
    if (await store.writeCheckpoint(term, checkpoint)) this.checkpointed = mark;
  }

  /** Whether the last leader's messages were made under other settings. */
  async rulesHaveChanged(): Promise<boolean> {
    const { store, settings } = this.runtime;
    const last = { ...settings, ...(await store.readCheckpoint()) };
    return differenceIn(settings, last) !== undefined;
  }
}
