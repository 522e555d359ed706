import { type Day, dayFrom, weekdayOf } from '../base/time.js';

/** Easter Sunday in the Gregorian calendar, by the computus. */
export function easterOf(year: number): Day {
  const golden = year % 19;
  const century = Math.floor(year / 100);
  const skippedLeapDays = century - Math.floor(century / 4);
  const moonShift = Math.floor((8 * century + 13) / 25);
  const fullMoon = (19 * golden + 15 + skippedLeapDays - moonShift) % 30;
  const isPutBack = fullMoon === 29 || (fullMoon === 28 && golden > 10);
  const paschal = dayFrom(year, 3, 21) + fullMoon - (isPutBack ? 1 : 0);
  return paschal + 7 - weekdayOf(paschal);
}
