import { DateTime } from 'luxon';
import { BadInputError } from '../base/errors.js';
import { calendarDayOf, type Day, type Instant } from '../base/time.js';
import { WEATHER_RULES, type WeatherRules } from '../base/vocabulary.js';
import { parseDay } from '../files/dates.js';

/** A Luxon `DateTime`, told by its shape, so that a caller needs neither our copy of Luxon nor its types. */
export interface LuxonDateTime {
  readonly isValid: boolean;
  toMillis(): number;
}

/** A `Date`, a Luxon `DateTime`, or epoch milliseconds. */
export type When = Date | LuxonDateTime | number;

/** A date as `YYYY-MM-DD`, or an instant that stands for its date in Hong Kong. */
export type OnDate = When | string;

export interface WeatherOptions {
  /** What the recorded warnings do to the hours. By default, what they did on their dates. */
  readonly weatherRules?: WeatherRules | undefined;
  /** The plan, without the recorded storms. */
  readonly fairWeather?: boolean | undefined;
}

export interface ScheduleOptions extends WeatherOptions {
  /** One contract's sessions, which end early on its last trading day. */
  readonly contract?: string | undefined;
}

/** The furthest instant from 1970 whose date has four digits, give or take. */
const LATEST_INSTANT = 2.5e14;

function millisecondsIn(when: When): unknown {
  if (typeof when === 'number') return when;
  if (when instanceof Date) return when.getTime();
  return DateTime.isDateTime(when) ? when.toMillis() : undefined;
}

export function instantOf(when: When): Instant {
  const at = millisecondsIn(when);
  if (typeof at === 'number' && Math.abs(at) < LATEST_INSTANT) return at;
  throw new BadInputError(
    `Expected a Date or epoch milliseconds, or a Luxon DateTime, not ${String(when)}.`,
  );
}

export const dayIn = (on: OnDate): Day =>
  typeof on === 'string' ? parseDay(on) : calendarDayOf(instantOf(on));

/** Some look-ups take a contract in place of their options. */
export const optionsIn = (
  given: string | ScheduleOptions | undefined,
): ScheduleOptions | undefined => (typeof given === 'string' ? { contract: given } : given);

const MISSPELT = /^(regime|rules|weather[_-]?(rules?)?|fair[_-]?weather)$/i;

/** Other keys are let pass, but one that was meant to shut a market must not be. */
export function requireSound(options: WeatherOptions): void {
  const { weatherRules, fairWeather } = options;
  for (const key in options) {
    if (key !== 'weatherRules' && key !== 'fairWeather' && MISSPELT.test(key))
      throw new BadInputError(
        `Unknown option "${key}". The options are contract, weatherRules and fairWeather.`,
      );
  }
  if (typeof fairWeather === 'string')
    throw new BadInputError('"fairWeather" must be true or false, and not text.');
  if (weatherRules !== undefined && !WEATHER_RULES.includes(weatherRules))
    throw new BadInputError(
      `"weatherRules" must be one of ${WEATHER_RULES.join(', ')}, not ${JSON.stringify(weatherRules)}.`,
    );
}
