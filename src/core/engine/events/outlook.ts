import { isOverForTheDay, runningSessionOf } from '../../../../machines/selectors.js';
import { type Instant, NEVER } from '../../base/time.js';
import type { SessionName } from '../../base/vocabulary.js';
import { asIfWarningsEnded } from '../look-ahead.js';
import { ahead, type Run, withinSight } from '../run.js';

/* What is left of a session date, found by running the statechart ahead. */

/** The first session that may still trade today, if every warning ended now and no input came. */
function firstSessionLeft(
  from: Run,
  counts: (name: SessionName) => boolean,
): SessionName | undefined {
  const { day } = from.snapshot.context.timetable;
  const cleared = asIfWarningsEnded({ ...from, agenda: [], unread: undefined }, from.lastEventAt);
  const later = ahead(cleared);
  for (let run: Run | undefined = cleared; run; run = later.next().value) {
    const { snapshot } = run;
    if (isOverForTheDay(snapshot) || snapshot.context.timetable.day !== day) break;
    const name = runningSessionOf(snapshot)?.name;
    if (name && counts(name)) return name;
  }
  return undefined;
}

/** Whether a session of today's is running, or is held and may go on. */
export function isUnfinished(name: SessionName, run: Run): boolean {
  const running = runningSessionOf(run.snapshot);
  if (running || name === 'special') return running?.name === name;
  return firstSessionLeft(run, () => true) === name;
}

export function hasDaySessionLeft(run: Run): boolean {
  const name = firstSessionLeft(run, (some) => some !== 'special');
  return name !== undefined && name !== 'after-hours';
}

/** When the running session is next over for good. A stop that it may come back from is no close. */
export function firmCloseOf(name: SessionName, from: Run): Instant {
  if (runningSessionOf(from.snapshot)?.name !== name) return NEVER;
  for (const run of ahead(withinSight(from))) {
    if (runningSessionOf(run.snapshot)?.name !== name)
      return isUnfinished(name, run) ? NEVER : run.lastEventAt;
  }
  return NEVER;
}
