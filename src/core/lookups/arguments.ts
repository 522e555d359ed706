import { DateTime } from 'luxon';
import { type Parameters, parameterMeantBy, shown } from '../base/arguments.js';
import { BadInputError } from '../base/errors.js';
import { calendarDayOf, type Day, type Instant } from '../base/time.js';
import { WEATHER_RULES, type WeatherRules } from '../base/vocabulary.js';
import { dayAsked } from '../text/dates-asked.js';
import { parseInstant } from '../text/read-dates.js';

/**
 * A Luxon `DateTime`, described by its shape so that a caller needs neither our copy of Luxon nor
 * its types.
 */
export interface LuxonDateTime {
  readonly isValid: boolean;
  toMillis(): number;
}

/**
 * A `Date`, a Luxon `DateTime`, epoch milliseconds, or text such as `2026-12-21 09:15`, which is
 * Hong Kong time unless it has an offset.
 */
export type When = Date | LuxonDateTime | number | string;

/** A date such as `2026-12-21` or `today`, or an instant that stands for its date in Hong Kong. */
export type OnDate = When;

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
  if (typeof when === 'string') return parseInstant(when);
  if (when instanceof Date) return when.getTime();
  return DateTime.isDateTime(when) ? when.toMillis() : undefined;
}

export function instantOf(when: When): Instant {
  const at = millisecondsIn(when);
  if (typeof at === 'number' && Math.abs(at) < LATEST_INSTANT) return at;
  throw new BadInputError(
    `Expected a Date or epoch milliseconds, a Luxon DateTime, or text such as 2026-12-21 09:15, not ${at === undefined ? shown(when) : String(when)}.`,
  );
}

/**
 * Whether a value is a date with no time. A number such as 20261221 counts, since databases store
 * dates that way and no one would mean it as epoch milliseconds.
 */
export const isDateAlone = (on: OnDate | undefined): boolean =>
  typeof on === 'string'
    ? !/\d:\d\d/.test(on)
    : typeof on === 'number' && /^20\d{6}$/.test(`${on}`);

/** The Hong Kong date that a value stands for. The default is today. */
export const dayIn = (on: OnDate | undefined): Day =>
  isDateAlone(on) ? dayAsked(`${on}`, Date.now()) : calendarDayOf(instantOf(on ?? Date.now()));

/** Like `dayIn`, but a missing date goes to `instantOf`, which refuses it. */
export const requiredDayIn = (on: OnDate): Day => dayIn(on ?? instantOf(on));

const OPTIONS: Parameters = {
  keys: {
    contract: 'month contractmonth expiry',
    weatherRules: 'regime rules weather weatherrule',
    fairWeather: 'fair',
  },
};

/**
 * Checks a look-up's options. An unknown key is ignored unless it looks meant for a real option,
 * since ignoring that would give the wrong answer.
 */
export function requireSound(options: ScheduleOptions): void {
  if (typeof options !== 'object') throw new BadInputError('Give a contract as { contract }.');
  const { weatherRules, fairWeather } = options;
  for (const key in options) {
    if (!Object.hasOwn(OPTIONS.keys, key) && parameterMeantBy(key, OPTIONS))
      throw new BadInputError(
        `Unknown option "${key}". The options are contract, weatherRules and fairWeather.`,
      );
  }
  if (typeof (fairWeather ?? false) !== 'boolean')
    throw new BadInputError(`"fairWeather" must be true or false, not ${shown(fairWeather)}.`);
  if (!WEATHER_RULES.includes(weatherRules ?? 'auto'))
    throw new BadInputError(
      `"weatherRules" must be one of ${WEATHER_RULES.join(', ')}, not ${shown(weatherRules)}.`,
    );
}

/** Some look-ups take a contract in place of their options. */
export const optionsIn = (
  given: string | ScheduleOptions | undefined,
): ScheduleOptions | undefined =>
  typeof given === 'string' || typeof given === 'number'
    ? { contract: given }
    : (given ?? undefined);
