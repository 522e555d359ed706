import { plural } from '../../core/text/phrases.js';
import type { AuditOptions } from './options.js';
import type { Summary } from './result.js';

/** Why an audit cannot pass, even with no finding. Each is a clause. */
export function shortfallsOf(
  { lines, orders, coverage }: Pick<Summary, 'lines' | 'orders' | 'coverage'>,
  { requireCoverage }: AuditOptions,
): string[] {
  const stops = coverage.filter(({ kind }) => kind === 'stop');
  const noneTested = stops.length > 0 && !stops.some(({ tested }) => tested);
  const required = coverage.filter((reaction) => reaction.required);
  const untested = required.filter(({ tested }) => !tested).length;
  return [
    lines.notJudged > 0 && `${plural(lines.notJudged, 'line')} could not be read or judged`,
    orders === 0 && "the logs hold none of the gateway's own orders that could be judged",
    noneTested && "none of the scenario's stops was tested",
    requireCoverage &&
      !noneTested &&
      untested > 0 &&
      `${untested} of the scenario's ${required.length} stops and reopenings ${untested === 1 ? 'was' : 'were'} not tested`,
  ].filter((clause) => typeof clause === 'string');
}
