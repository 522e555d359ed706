import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import {
  calendarDayOf,
  DAY_MS,
  type Day,
  FRIDAY,
  formatDay,
  instantAt,
  isWeekend,
  weekdayOf,
} from '../../../core/base/time.js';
import { type DateOrder, parseDay, parseInstant } from '../../../core/text/read-dates.js';
import { refuse } from '../../files/place.js';

export interface Holiday {
  readonly day: Day;
  readonly name: string;
}

/** A date of a user's list, which may yet turn out to be no holiday. */
export interface ListedDay extends Holiday {
  readonly place: string;
  /** The words that say that only part of the day is closed, quoted for use in an error. */
  readonly partOfDay: string | undefined;
  /** It was written as one of a run of days, and not by itself. */
  readonly isInRun: boolean;
}

const LONGEST_RUN_DAYS = 31;
const PART_OF_A_DAY =
  /half.?day|early.?clos|(morning|afternoon) only|no (afternoon|morning|night|after.?hours)|\beve\b|半日|半天|[上下]午|除夕|前夕|平安夜/i;
/** How calendars mark a day that is noted and is not a day off. */
export const OBSERVANCE = /^(observance|假日節慶|节假日庆典)/i;
const ELSEWHERE =
  /singapore|japan|taiwan|korea|malaysia|australia|maca[ou]|mainland|\bchina\b|united (states|kingdom)|london|new york|新加坡|日本|[台臺]灣|澳門|內地|[美英韓]國/i;

export const notOurs = (region: string): BadInputError =>
  new BadInputError(
    `It is for ${quote(region)}. List only Hong Kong's general holidays; to shut some products, use "closures".`,
  );

/** Refuses a title or a heading that names another region and not Hong Kong. */
export function requireHongKong(text: string): void {
  const [region] = /hong ?kong|香港/i.test(text) ? [] : (ELSEWHERE.exec(text) ?? []);
  if (region) throw notOurs(region);
}

export const saysPartOfDay = (text: string): boolean =>
  PART_OF_A_DAY.test(text.replace(/[上下]午 ?12:00.*/, ''));

export const hasTimeOfDay = (text: string): boolean => /\dT\d|\d:\d\d/.test(text);

/** A program may write a date as its midnight, in Hong Kong or in UTC. */
export function dayWritten(text: string, order?: DateOrder): Day {
  if (!hasTimeOfDay(text)) return parseDay(text, order);
  const at = parseInstant(text, { order });
  if (at === instantAt(calendarDayOf(at), 0) || (at % DAY_MS === 0 && /Z$|\+00:?00$/.test(text)))
    return calendarDayOf(at);
  throw new BadInputError(`${quote(text)} is not a midnight. A holiday must be an all-day event.`);
}

/** The holidays from one date to another, inclusive. */
export function holidaysFrom(
  first: Day,
  last: Day,
  {
    name,
    place,
    partOfDay,
  }: Pick<ListedDay, 'name' | 'place'> & { partOfDay?: string | undefined },
): ListedDay[] {
  if (last < first)
    throw new BadInputError(`It ends (${formatDay(last)}) before it begins (${formatDay(first)}).`);
  if (last - first >= LONGEST_RUN_DAYS)
    throw new BadInputError(
      `It runs for ${last - first + 1} days, and the limit for one holiday is ${LONGEST_RUN_DAYS}.`,
    );
  return Array.from({ length: last - first + 1 }, (_, index) => ({
    day: first + index,
    name: name.trim() || 'An added day',
    place,
    partOfDay: partOfDay ?? (saysPartOfDay(name) ? quote(name) : undefined),
    isInRun: last > first,
  }));
}

/** Hong Kong has never had holidays on five weekdays in a row. */
const MOST_WEEKDAYS_IN_A_ROW = 4;

/**
 * Refuses a list of trading days. Only its long runs of weekdays tell it from a list of holidays.
 */
export function requireNoWorkingDays(days: readonly ListedDay[]): void {
  const weekdays = days
    .filter(({ day, isInRun }) => !isInRun && !isWeekend(day))
    .sort((a, b) => a.day - b.day);
  let run: ListedDay[] = [];
  for (const listed of weekdays) {
    const last = run.at(-1)?.day;
    if (listed.day === last) continue;
    const follows =
      last !== undefined && listed.day - last === (weekdayOf(last) === FRIDAY ? 3 : 1);
    run = follows ? [...run, listed] : [listed];
    if (run.length > MOST_WEEKDAYS_IN_A_ROW)
      refuse(
        listed.place,
        `This is the fifth weekday in a row, so these look like trading days, on which the market is open, and not holidays. If they are all holidays, write them as a run: ${formatDay(run[0]?.day ?? 0)} to ${formatDay(listed.day)}.`,
      );
  }
}
