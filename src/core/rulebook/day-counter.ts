import { type Day, firstDayOf, isWeekend, type Month, weekdayOf } from '../base/time.js';
import type { Calendar } from './calendar.js';
import type { Country } from './data/foreign-holidays.js';
import { isForeignHoliday, knowsForeignYear } from './foreign-calendars.js';

export type DayTest = (day: Day) => boolean;

/**
 * The calendars in which an expiry rule can count days. `guessed` is set whenever one of them is
 * asked about a year whose holidays are not known.
 */
export class DayCounter {
  guessed = false;

  constructor(
    private readonly calendar: Calendar,
    private readonly tradesOnHolidays: DayTest,
  ) {}

  /** A Hong Kong business day. */
  readonly business: DayTest = (day) => {
    this.guessed ||= this.calendar.isProjected(day);
    return this.calendar.isBusinessDay(day);
  };

  /** A day on which the product trades, which takes in holidays once it has holiday trading. */
  readonly trading: DayTest = (day) =>
    this.business(day) || (this.tradesOnHolidays(day) && this.calendar.isHolidayTradingDay(day));

  /** A day on which another market is open. */
  openIn(country: Country): DayTest {
    return (day) => {
      this.guessed ||= !knowsForeignYear(country, day);
      return !isWeekend(day) && !isForeignHoliday(country, day);
    };
  }
}

/** Moves `count` days on from `day`, or back if negative, counting only days that pass the test. */
export function shift(day: Day, count: number, passes: DayTest): Day {
  let found = day;
  for (let left = Math.abs(count); left > 0; ) {
    found += Math.sign(count);
    if (passes(found)) left--;
  }
  return found;
}

export const backTo = (day: Day, ...tests: DayTest[]): Day =>
  shift(day + 1, -1, (candidate) => tests.every((passes) => passes(candidate)));

export const forwardTo = (day: Day, passes: DayTest): Day => shift(day - 1, 1, passes);

/**
 * Counts back through a month's days that pass the test: 1 is the last, 2 the one before, and so
 * on.
 */
export const fromEndOf = (month: Month, count: number, passes: DayTest): Day =>
  shift(firstDayOf(month + 1), -count, passes);

export const onWeekday =
  (weekday: number): DayTest =>
  (day) =>
    weekdayOf(day) === weekday;

export const third = (weekday: number, month: Month): Day =>
  shift(firstDayOf(month) - 1, 3, onWeekday(weekday));
