import {
  type Day,
  dayFrom,
  dayOf,
  isWeekend,
  MONDAY,
  onOrAfter,
  SUNDAY,
  THURSDAY,
  weekdayOf,
  yearOf,
} from '../base/time.js';
import { type Country, FOREIGN_HOLIDAYS, PROJECTED_FROM } from './data/foreign-holidays.js';
import { easterOf } from './easter.js';

/** Past this year the rules still give dates, but only as a guess. */
const LAST_YEAR_BY_RULE = 2049;

const mondayFrom = (year: number, month: number, date: number): Day =>
  onOrAfter(MONDAY, dayFrom(year, month, date));

const nextWeekday = (day: Day): Day => (isWeekend(day) ? onOrAfter(MONDAY, day) : day);

function nearestWeekday(day: Day): Day {
  if (!isWeekend(day)) return day;
  return weekdayOf(day) === SUNDAY ? day + 1 : day - 1;
}

function englishBankHolidays(year: number): Day[] {
  const easter = easterOf(year);
  const christmas = nextWeekday(dayFrom(year, 12, 25));
  return [
    nextWeekday(dayFrom(year, 1, 1)),
    easter - 2,
    easter + 1,
    mondayFrom(year, 5, 1),
    mondayFrom(year, 5, 25),
    mondayFrom(year, 8, 25),
    christmas,
    nextWeekday(christmas + 1),
  ];
}

function federalHolidays(year: number): Day[] {
  const observed = (month: number, date: number): Day => nearestWeekday(dayFrom(year, month, date));
  return [
    observed(1, 1),
    mondayFrom(year, 1, 15),
    mondayFrom(year, 2, 15),
    mondayFrom(year, 5, 25),
    observed(6, 19),
    observed(7, 4),
    mondayFrom(year, 9, 1),
    mondayFrom(year, 10, 8),
    observed(11, 11),
    onOrAfter(THURSDAY, dayFrom(year, 11, 22)),
    observed(12, 25),
    // A New Year's Day on a Saturday is kept on the last day of the year before.
    nearestWeekday(dayFrom(year + 1, 1, 1)),
  ];
}

/**
 * Holidays that are fixed by law. A year's list, if there is one, is used instead, since it has the
 * one-off holidays too.
 */
const RULES: Readonly<Partial<Record<Country, (year: number) => Day[]>>> = {
  england: englishBankHolidays,
  'united-states': federalHolidays,
};

function holidaysIn(country: Country, year: number): Day[] {
  const lists: Readonly<Record<number, string>> = FOREIGN_HOLIDAYS[country];
  const listed = lists[year]
    ?.split(' ')
    .map((date) => dayOf(`${year}-${date.slice(0, 2)}-${date.slice(2)}`));
  return listed ?? RULES[country]?.(year) ?? [];
}

const holidaysByYear = new Map<string, ReadonlySet<Day>>();

export function isForeignHoliday(country: Country, day: Day): boolean {
  const year = yearOf(day);
  const key = `${country} ${year}`;
  let days = holidaysByYear.get(key);
  if (!days) {
    days = new Set(holidaysIn(country, year));
    holidaysByYear.set(key, days);
  }
  return days.has(day);
}

/** Whether that year's holidays are announced or fixed by rule, and so are no projection. */
export function knowsForeignYear(country: Country, day: Day): boolean {
  const year = yearOf(day);
  if (country in RULES) return year <= LAST_YEAR_BY_RULE;
  return year in FOREIGN_HOLIDAYS[country] && year < (PROJECTED_FROM[country] ?? Infinity);
}
