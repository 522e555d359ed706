import { BadInputError } from '../../base/errors.js';
import { quote } from '../../base/printable.js';
import { calendarDayOf, DAY_MS, type Day, formatDay, instantAt } from '../../base/time.js';
import { type DateOrder, parseDay, parseInstant } from '../dates.js';

export interface Holiday {
  readonly day: Day;
  readonly name: string;
}

const LONGEST_RUN_DAYS = 31;
const PART_OF_A_DAY =
  /half.?day|early.?clos|(morning|afternoon) only|no (afternoon|morning|night|after.?hours)|\beve\b|半日|半天|[上下]午|除夕|前夕|平安夜/i;
/** How calendars mark a day that is noted and is not a day off. */
export const OBSERVANCE = /^(observance|假日節慶|节假日庆典)/i;
const ELSEWHERE =
  /singapore|japan|taiwan|korea|malaysia|australia|maca[ou]|mainland|\bchina\b|united (states|kingdom)|london|new york|新加坡|日本|[台臺]灣|澳門|內地|[美英韓]國/i;

export const notOurs = (place: string): BadInputError =>
  new BadInputError(
    `It is for ${quote(place)}. List only Hong Kong's general holidays; to shut some products, use "closures".`,
  );

/** For a title or a heading. */
export function requireHongKong(text: string): void {
  const [place] = /hong ?kong|香港/i.test(text) ? [] : (ELSEWHERE.exec(text) ?? []);
  if (place) throw notOurs(place);
}

export function requireWholeDay(text: string): void {
  if (PART_OF_A_DAY.test(text.replace(/[上下]午 ?12:00.*/, '')))
    throw new BadInputError(
      `${quote(text)} is not a whole day. List only holidays: the usual eves are known already.`,
    );
}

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
export function holidaysFrom(first: Day, last: Day, name: string): Holiday[] {
  if (last < first)
    throw new BadInputError(`It ends (${formatDay(last)}) before it begins (${formatDay(first)}).`);
  if (last - first >= LONGEST_RUN_DAYS)
    throw new BadInputError(
      `It runs for ${last - first + 1} days, and the limit for one holiday is ${LONGEST_RUN_DAYS}.`,
    );
  requireWholeDay(name);
  return Array.from({ length: last - first + 1 }, (_, index) => ({
    day: first + index,
    name: name.trim() || 'An added day',
  }));
}
