import type { Sourced } from '../base/basis.js';
import { type Day, type Instant, NEVER, sessionDayOf } from '../base/time.js';
import type { WeatherRules } from '../base/vocabulary.js';
import { InputLog } from '../engine/inputs/log.js';
import { advancedTo, type Rules, runsFrom } from '../engine/run.js';
import { type Status, statusOf } from '../engine/status.js';
import type { Product } from '../rulebook/rulebook.js';
import type { Remark } from '../rulebook/timetable.js';

/** What the look-ups know beyond the rulebook: the recorded storms, or a service's own inputs. */
export interface History {
  /** No input from before this instant is still to come. */
  knownUntil(): Instant;
  /** The inputs that a session date is run on, and the rules for running them. */
  inputsFor(day: Day): { readonly log: InputLog; readonly rules: Rules };
  /** False for a date that simply follows its timetable. */
  disturbs(day: Day, product: Product): boolean;
  /** The sources of a date's inputs, if those come from the recorded storms and closures. */
  sourcesOn?(day: Day): readonly Sourced[] | undefined;
  /** A remark for a date that may have had warnings which this history does not know of. */
  caveatOn?(day: Day): Remark | undefined;
}

/**
 * Gives a history under some weather rules. With `undefined`, the history uses its default rules.
 */
export type HistoryUnder = (weatherRules: WeatherRules | undefined) => History;

export const NO_INPUTS = { log: new InputLog(), rules: { weatherRules: 'auto' } } as const;

export const FAIR_WEATHER: History = {
  knownUntil: () => NEVER,
  inputsFor: () => NO_INPUTS,
  disturbs: () => false,
};

/** A product's status in fair weather. */
export function plannedStatusAt(product: Product, at: Instant): Status {
  const start = runsFrom(sessionDayOf(at), NO_INPUTS.log, NO_INPUTS.rules);
  return statusOf(advancedTo(start(product), at), at);
}
