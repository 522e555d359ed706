import { sessionDayOf } from '../../core/base/time.js';
import { PRESENT_MS } from '../../core/engine/inputs/retention.js';
import { type Present, runsAt } from '../../core/engine/kept-runs.js';
import { statusOf } from '../../core/engine/status.js';
import { plannedStatusAt } from '../../core/lookups/history.js';
import { StatusLookups } from '../../core/lookups/status-lookups.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { instantAsked } from '../../core/text/dates-asked.js';

/** A caller may give the time by its own clock, and still mean the present. */
export function isAboutPresent(time: unknown, { now }: Present): boolean {
  const at = typeof time === 'string' ? instantAsked(time, now) : now;
  return Math.abs(at - now) <= PRESENT_MS && sessionDayOf(at) === sessionDayOf(now);
}

/** The status look-ups over the runs that an instance keeps anyway. They do not replay the day. */
export const presentLookups = (rulebook: Rulebook, present: Present): StatusLookups =>
  new StatusLookups(rulebook, (product, at, weather) => {
    const weatherRules = weather?.weatherRules ?? present.rules.weatherRules;
    const rules = { ...present.rules, weatherRules };
    const [run] = weather?.fairWeather
      ? []
      : runsAt(at, { ...present, products: [product], rules });
    return run ? statusOf(run, at, Math.max(at, present.now)) : plannedStatusAt(product, at);
  });
