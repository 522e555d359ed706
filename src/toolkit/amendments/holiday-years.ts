import { BadInputError } from '../../core/base/errors.js';
import { type Day, dayFrom, MONDAY, monthOf, weekdayOf, yearOf } from '../../core/base/time.js';
import { type CalendarFacts, LAST_PROJECTED_YEAR } from '../../core/rulebook/calendar.js';
import type { Holiday } from './holidays/holiday.js';

/** A year has 17 general holidays. At least this many remain if a list leaves out Saturdays. */
const FEWEST_HOLIDAYS = 12;

const FIRST_DAY = /^lunar new year.?s day|first day of (the )?lunar new year|年初一/i;
const SECOND_DAY = /second day of (the )?lunar new year|年初二/i;

/** The 1823 list leaves out a Lunar New Year's Day that falls on a Sunday. */
function lunarNewYearIn(holidays: readonly Holiday[]): Day | undefined {
  const second = holidays.find(({ name }) => SECOND_DAY.test(name));
  return holidays.find(({ name }) => FIRST_DAY.test(name))?.day ?? (second && second.day - 1);
}

/**
 * Finds Lunar New Year's Day in a list that may not name it. Its three holidays are the only ones
 * from 21 January to 23 February. If the list has just a Monday and a Tuesday there, the first
 * holiday was a Saturday that the list leaves out.
 */
export function lunarNewYearAmong(holidays: readonly Holiday[], year: number): Day | undefined {
  const days = holidays
    .map(({ day }) => day)
    .filter((day) => day >= dayFrom(year, 1, 21) && day <= dayFrom(year, 2, 23));
  const [first, last] = [Math.min(...days), Math.max(...days)];
  if (days.length < 2 || last - first > 3) return lunarNewYearIn(holidays);
  return (
    lunarNewYearIn(holidays) ??
    (weekdayOf(first) === MONDAY && last === first + 1 ? first - 2 : first)
  );
}

export const withHolidays = (
  calendar: CalendarFacts,
  added: readonly Holiday[],
): CalendarFacts => ({
  ...calendar,
  holidays: new Map([...added.map(({ day, name }) => [day, name] as const), ...calendar.holidays]),
});

/**
 * Adds a year's holidays. A whole year's list replaces any projection of that year, and extends the
 * calendar if the year is the next one. A partial list only adds its holidays, whether the year is
 * projected or gazetted.
 */
export function withYear(
  calendar: CalendarFacts,
  year: number,
  holidays: readonly Holiday[],
  lunarNewYear: Day | undefined = lunarNewYearIn(holidays),
): CalendarFacts {
  const { lastYear, projection } = calendar;
  const isWhole =
    holidays.length >= FEWEST_HOLIDAYS && holidays.some(({ day }) => monthOf(day) % 12 === 11);
  const isProjected = projection !== undefined && year <= LAST_PROJECTED_YEAR;
  if (year <= lastYear || (isProjected && !isWhole)) return withHolidays(calendar, holidays);
  if (year > lastYear + 1 && !isProjected) {
    throw new BadInputError(
      `The holidays of ${lastYear + 1} must be added before those of ${year}.`,
    );
  }
  if (!isWhole) {
    throw new BadInputError(
      `${year} has only ${holidays.length} holidays here, which cannot be the whole year. Expected about 17, up to Christmas.`,
    );
  }
  if (lunarNewYear === undefined || yearOf(lunarNewYear) !== year) {
    throw new BadInputError(
      `${year} has no holiday named "Lunar New Year's Day", so its eve is unknown. Name it so, or give lunarNewYear.`,
    );
  }
  const lunarNewYears = [...calendar.lunarNewYears, lunarNewYear];
  const added = { ...withHolidays(calendar, holidays), lunarNewYears };
  return projection && year > lastYear + 1
    ? { ...added, projection: { gazettedYears: [...projection.gazettedYears, year] } }
    : { ...added, lastYear: year };
}
