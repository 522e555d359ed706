import { type Day, dayFrom, dayOf, SUNDAY, weekdayOf } from '../base/time.js';
import { LUNAR_DATES } from './data/lunar-dates.js';
import { easterOf } from './easter.js';

type Festival = readonly [day: Day, name: string];

const lunarDaysOf = (year: number): Day[] =>
  LUNAR_DATES[year]?.split(' ').map((date) => dayOf(`${year}-${date}`)) ?? [];

export const lunarNewYearOf = (year: number): Day | undefined => lunarDaysOf(year)[0];

function lunarFestivalsOf(year: number): Festival[] {
  const [newYear, chingMing = 0, buddha = 0, tuenNg = 0, midAutumn = 0, chungYeung = 0] =
    lunarDaysOf(year);
  if (newYear === undefined) return [];
  return [
    ...[0, 1, 2].map((days): Festival => [newYear + days, 'Lunar New Year']),
    [chingMing, 'Ching Ming Festival'],
    [buddha, "Buddha's Birthday"],
    [tuenNg, 'Tuen Ng Festival'],
    // The holiday is the day after the festival.
    [midAutumn + 1, 'Mid-Autumn Festival'],
    [chungYeung, 'Chung Yeung Festival'],
  ];
}

function festivalsOf(year: number): Festival[] {
  const easter = easterOf(year);
  const christmas = dayFrom(year, 12, 25);
  return [
    [dayFrom(year, 1, 1), "New Year's Day"],
    ...[-2, -1, 1].map((days): Festival => [easter + days, 'Easter']),
    [dayFrom(year, 5, 1), 'Labour Day'],
    [dayFrom(year, 7, 1), 'HKSAR Establishment Day'],
    [dayFrom(year, 10, 1), 'National Day'],
    [christmas, 'Christmas'],
    [christmas + 1, 'Christmas'],
    ...lunarFestivalsOf(year),
  ];
}

/**
 * A year's general holidays by the rules of the General Holidays Ordinance (Cap. 149). One that
 * falls on a Sunday or on another holiday moves to the next day that is neither. One on a Saturday
 * stays.
 */
export function holidaysByOrdinance(year: number): Map<Day, string> {
  const holidays = new Map<Day, string>();
  const isTaken = (day: Day): boolean => weekdayOf(day) === SUNDAY || holidays.has(day);
  const displaced: Festival[] = [];
  for (const [day, name] of festivalsOf(year)) {
    if (isTaken(day)) displaced.push([day, name]);
    else holidays.set(day, name);
  }
  for (const [day, name] of displaced) {
    let inLieu = day;
    while (isTaken(inLieu)) inLieu++;
    holidays.set(inLieu, name);
  }
  return holidays;
}
