import { DateTime, FixedOffsetZone } from 'luxon';
import { DAY_MS, type Day } from '../base/time.js';

/**
 * Luxon fills in whatever is left out from its global `Settings`, which a host program may change.
 */
export const ENGLISH = {
  locale: 'en-US',
  numberingSystem: 'latn',
  outputCalendar: 'gregory',
} as const;

/** A `Day` counts whole days from 1970, so its year, month and date are those of UTC. */
export const dateOf = (day: Day): DateTime =>
  DateTime.fromMillis(day * DAY_MS, { zone: FixedOffsetZone.utcInstance, ...ENGLISH });

/** `Wed 2019-07-31`. */
export const formatWeekdayAndDay = (day: Day): string => dateOf(day).toFormat('ccc yyyy-MM-dd');

/** `Wed 31`. */
export const formatWeekdayAndDayOfMonth = (day: Day): string => dateOf(day).toFormat('ccc dd');

/** `July 2019`. */
export const formatMonthAndYear = (day: Day): string => dateOf(day).toFormat('LLLL y');
