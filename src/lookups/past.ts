import type { Sourced } from '../base/basis.js';
import type { Day } from '../base/time.js';
import type { WeatherRules } from '../base/vocabulary.js';
import type { Rules } from '../engine/actual-day.js';
import type { Change } from '../engine/day-spans.js';
import type { InputLog } from '../engine/inputs/log.js';
import type { Product } from '../rulebook/rulebook.js';
import type { Remark } from '../rulebook/timetable.js';

/** The inputs that bear on a session date, and the rules under which to run them. */
export interface Happenings {
  readonly log: InputLog;
  readonly rules: Rules;
  /** How they are known, if they are from the record. */
  readonly sources: readonly Sourced[];
  /** Runs the machine, which a question about a fair day then need not load. */
  changesOf(product: Product, day: Day): Change[];
}

/** What the look-ups know beyond the rulebook. */
export interface Past {
  /** Nothing for a date that simply follows its timetable. */
  on(day: Day, product: Product): Happenings | undefined;
  /** Why something may have happened that is not known. */
  caveatOn?(day: Day): Remark | undefined;
}

/** With no rules given, those that are usual for that past. */
export type PastUnder = (weatherRules: WeatherRules | undefined) => Past;

export const FAIR_WEATHER: Past = { on: () => undefined };
