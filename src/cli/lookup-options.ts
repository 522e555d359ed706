import { type Day, formatDay } from '../core/base/time.js';
import type { ScheduleOptions } from '../core/lookups/arguments.js';
import { Lookups } from '../core/lookups/lookups.js';
import { RECORD, recordedHistory } from '../core/lookups/recorded-history.js';
import { WARNINGS_RECORDED_TO } from '../core/rulebook/data/recorded-past.js';
import type { Rulebook } from '../core/rulebook/rulebook.js';
import { dayAsked } from '../core/text/dates-asked.js';
import type { RulebookOptions } from './options.js';

export interface LookupOptions extends RulebookOptions, ScheduleOptions {
  readonly json?: true;
}

export interface ExportOptions extends LookupOptions {
  readonly format: 'table' | 'json' | 'csv' | 'ics';
}

export const NOT_LIVE = `This is the rulebook and the storms recorded to ${WARNINGS_RECORDED_TO}. It knows no live weather and no halt: for those, give a running service's --url.`;

export const dateAsked = (text: string | undefined): string =>
  formatDay(dayAsked(text, Date.now()));

export const recordedLookups = (rulebook: Rulebook): Lookups =>
  new Lookups(rulebook, recordedHistory);

/**
 * Each date's iCal SEQUENCE: 1 for a recorded storm day, so that its events replace the planned
 * ones, and otherwise 0.
 */
export const recordedSequences =
  ({ fairWeather }: LookupOptions) =>
  (day: Day): number =>
    !fairWeather && RECORD.days.has(day) ? 1 : 0;
