import { BadInputError } from '../../core/base/errors.js';
import {
  calendarDayOf,
  DAY_MS,
  type DayRange,
  formatDay,
  formatDayAndClock,
  type Instant,
  instantAt,
  NEVER,
  sessionDayOf,
} from '../../core/base/time.js';
import type { Calendar } from '../../core/rulebook/calendar.js';
import { plural } from '../../core/text/phrases.js';
import type { ScenarioPart } from './scenario.js';

/** When things happen in a scenario, earliest first. */
export function timesIn({
  episodes = [],
  inputs = [],
  expectations = [],
  lesserTimes = [],
}: ScenarioPart): Instant[] {
  const times = [
    ...episodes.flatMap(({ from, until }) => (until === NEVER ? [from] : [from, until - 1])),
    ...inputs.map(({ at }) => Date.parse(at)),
    ...expectations.map(({ at }) => at),
  ];
  return (times.length > 0 ? times : [...lesserTimes]).sort((a, b) => a - b);
}

/** Drops a table's warnings that lie outside the calendar. To drop them all is an error. */
export function withinCalendar(part: ScenarioPart, calendar: Calendar): ScenarioPart {
  const begins = instantAt(calendar.firstDay, 0);
  const all = part.episodes ?? [];
  const episodes = all.filter(({ from, until }) => until > begins && from < calendar.endsAt);
  if (episodes.length === all.length) return part;
  if (all[0] && episodes.length + (part.inputs?.length ?? 0) === 0) {
    calendar.requireCovered(calendarDayOf(all[0].from));
  }
  const covered = `${formatDay(calendar.firstDay)} to ${formatDay(calendar.lastDay)}`;
  const notice = `Skipped ${plural(all.length - episodes.length, 'warning')} outside the calendar's coverage, ${covered}.`;
  return { ...part, episodes, notices: [...(part.notices ?? []), notice] };
}

/** The dates that a scenario states, or else those that it touches. */
function ownRange(part: ScenarioPart): Partial<DayRange> {
  const times = timesIn(part);
  const [first, last] = [times[0], times.at(-1)];
  if (first === undefined || last === undefined) return { from: part.from, to: part.to };
  // Where no date is stated, a warning in the small hours touches the night and the next morning.
  const lastDay = part.from === undefined ? calendarDayOf(last) : sessionDayOf(last);
  const from = part.from ?? sessionDayOf(first);
  return { from, to: part.to ?? Math.max(from, lastDay) };
}

/** The dates to run. If the caller left out the first or the last, the scenario supplies it. */
export function rangeOf(
  part: ScenarioPart,
  asked: Partial<DayRange>,
  calendar: Calendar,
): DayRange {
  const own = ownRange(part);
  const someDay = asked.from ?? asked.to ?? own.from ?? own.to;
  if (someDay === undefined) {
    throw new BadInputError('The scenario has no warnings and no dates. Give --from and --to.');
  }
  const from = asked.from ?? Math.min(own.from ?? someDay, someDay);
  const ownTo = own.to ?? from;
  const to = asked.to ?? (asked.from === undefined ? ownTo : Math.max(ownTo, from));
  calendar.requireCovered(from);
  calendar.requireCovered(to);
  if (to >= from) return { from, to };
  throw new BadInputError(
    `The drill ends (${formatDay(to)}) before it begins (${formatDay(from)}).`,
  );
}

/** Notices about warnings that last over a week, which more likely have a misread date. */
export const overlongWarnings = ({ episodes = [] }: ScenarioPart): string[] =>
  episodes
    .filter(({ from, until }) => until !== NEVER && until - from > 7 * DAY_MS)
    .slice(0, 3)
    .map(
      ({ signal, from, until }) =>
        `Check the dates: ${signal} runs from ${formatDayAndClock(from)} to ${formatDayAndClock(until)}.`,
    );
