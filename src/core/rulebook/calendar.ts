import { OutsideCoverageError } from '../base/errors.js';
import {
  type Day,
  dayFrom,
  dayOf,
  type Instant,
  instantAt,
  isWeekend,
  SUNDAY,
  weekdayOf,
  yearOf,
} from '../base/time.js';
import {
  FIRST_COVERED_DATE,
  HONG_KONG_HOLIDAYS,
  LAST_COVERED_YEAR,
  LUNAR_NEW_YEARS_DAYS,
} from './data/hong-kong-holidays.js';
import { holidaysByOrdinance, lunarNewYearOf } from './ordinance.js';

export interface CalendarFacts {
  readonly holidays: ReadonlyMap<Day, string>;
  readonly lunarNewYears: readonly Day[];
  /** Every year up to this one has its gazetted holidays. */
  readonly lastYear: number;
  /**
   * Present if the calendar is extended with projected holidays. It lists any gazetted years that
   * come after a projected year.
   */
  readonly projection?: { readonly gazettedYears: readonly number[] } | undefined;
}

export const LAST_PROJECTED_YEAR = 2049;

const daysListedIn = (list: string): Day[] => list.trim().split(/\s+/).map(dayOf);

export const builtInCalendar = (): CalendarFacts => ({
  holidays: new Map(
    Object.entries(HONG_KONG_HOLIDAYS).flatMap(([name, list]) =>
      daysListedIn(list).map((day) => [day, name] as const),
    ),
  ),
  lunarNewYears: daysListedIn(LUNAR_NEW_YEARS_DAYS),
  lastYear: LAST_COVERED_YEAR,
});

/** A holiday on a Sunday gives the Monday off. */
const observed = (day: Day): Day => (weekdayOf(day) === SUNDAY ? day + 1 : day);

const isNewYearHoliday = (day: Day): boolean => day === observed(dayFrom(yearOf(day), 1, 1));

export const isNewYearsEve = (day: Day): boolean => yearOf(day + 1) !== yearOf(day);

/** Hong Kong's business days and eves, and how far they are known. */
export class Calendar {
  readonly firstDay: Day = dayOf(FIRST_COVERED_DATE);
  readonly lastDay: Day;
  /** Midnight after the last day. No night session runs past it, since that day is 31 December. */
  readonly endsAt: Instant;
  private readonly eves = new Map<Day, string>();
  private readonly lastGazettedDay: Day;
  private readonly projections = new Map<number, ReadonlyMap<Day, string>>();

  constructor(readonly facts: CalendarFacts) {
    const lastYear = Math.max(facts.lastYear, facts.projection ? LAST_PROJECTED_YEAR : 0);
    this.lastGazettedDay = dayFrom(facts.lastYear, 12, 31);
    this.lastDay = dayFrom(lastYear, 12, 31);
    this.endsAt = instantAt(this.lastDay + 1, 0);
    const lunarNewYears = [...facts.lunarNewYears];
    for (let year = yearOf(this.firstDay); year <= lastYear; year++) {
      this.eves.set(dayFrom(year, 12, 24), 'Christmas Eve');
      this.eves.set(dayFrom(year, 12, 31), "New Year's Eve");
      const projected = this.isProjected(dayFrom(year, 1, 1)) && lunarNewYearOf(year);
      if (projected) lunarNewYears.push(projected);
    }
    for (const day of lunarNewYears) this.eves.set(day - 1, "Lunar New Year's Eve");
  }

  /**
   * Whether a day's year has no gazetted list here, so that its holidays are worked out from the
   * General Holidays Ordinance's rules alone.
   */
  isProjected(day: Day): boolean {
    return (
      day > this.lastGazettedDay && !this.facts.projection?.gazettedYears.includes(yearOf(day))
    );
  }

  /** @throws OutsideCoverageError */
  requireCovered(day: Day): void {
    if (day < this.firstDay || day > this.lastDay) {
      throw new OutsideCoverageError(day, this.firstDay, this.lastDay);
    }
  }

  holidayOn(day: Day): string | undefined {
    return (
      this.facts.holidays.get(day) ??
      (this.isProjected(day) ? this.projectionOf(yearOf(day)).get(day) : undefined)
    );
  }

  eveOn(day: Day): string | undefined {
    return this.eves.get(day);
  }

  /** For a projected day this is a best guess, which the caller must mark as one. */
  isBusinessDay(day: Day): boolean {
    return !isWeekend(day) && this.holidayOn(day) === undefined;
  }

  /** A day on which holiday-trading products trade: any weekday but the New Year holiday. */
  isHolidayTradingDay(day: Day): boolean {
    return this.isBusinessDay(day) || !(isWeekend(day) || isNewYearHoliday(day));
  }

  private projectionOf(year: number): ReadonlyMap<Day, string> {
    const holidays = this.projections.get(year) ?? holidaysByOrdinance(year);
    this.projections.set(year, holidays);
    return holidays;
  }
}
