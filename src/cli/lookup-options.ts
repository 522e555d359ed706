import { type Day, dayOf, formatDay } from '../base/time.js';
import { dayAsked } from '../files/dates-asked.js';
import { Lookups } from '../lookups/lookups.js';
import { FAIR_WEATHER } from '../lookups/past.js';
import type { ScheduleOptions } from '../lookups/results.js';
import { WARNINGS_RECORDED_TO } from '../rulebook/data/recorded-past.js';
import type { Rulebook } from '../rulebook/rulebook.js';
import type { RulebookOptions } from './options.js';

export interface LookupOptions extends RulebookOptions, ScheduleOptions {
  readonly json?: true;
}

export interface ExportOptions extends LookupOptions {
  readonly format: 'table' | 'json' | 'csv' | 'ics';
}

export const NO_LIVE_WEATHER = `This is the rulebook and the storms recorded to ${WARNINGS_RECORDED_TO}. It knows no live weather: for that, use "hkfe watch".`;

export const dateAsked = (text: string | undefined): string =>
  formatDay(dayAsked(text, Date.now()));

/** For questions from a date on. The record and the machines are loaded only if they can matter. */
export async function lookupsFrom(
  day: Day,
  rulebook: Rulebook,
  { weatherRules }: LookupOptions,
): Promise<Lookups> {
  const isPastTheRecord = day > dayOf(WARNINGS_RECORDED_TO) && weatherRules !== 'suspend';
  return new Lookups(
    rulebook,
    isPastTheRecord ? () => FAIR_WEATHER : (await import('../lookups/record.js')).recordedPast,
  );
}
