import { DAY_MS, formatInstant } from '../../core/base/time.js';
import type { Input } from '../../core/protocol/input.js';
import { movedExpectation } from './expectations.js';
import type { ScenarioPart } from './scenario.js';

/** The same events at the same times of day, a number of days later. */
export function moved(part: ScenarioPart, days: number): ScenarioPart {
  if (days === 0) return part;
  const ms = days * DAY_MS;
  const later = (time: string): string => formatInstant(Date.parse(time) + ms);
  const plus = (value: number | undefined, step: number) => value && value + step;
  const movedInput = (input: Input): Input => ({
    ...input,
    at: later(input.at),
    receivedAt: later(input.receivedAt),
    ...('until' in input && input.until && { until: later(input.until) }),
  });
  return {
    ...part,
    from: plus(part.from, days),
    to: plus(part.to, days),
    startAt: plus(part.startAt, ms),
    episodes: part.episodes?.map(({ signal, from, until }) => ({
      signal,
      from: from + ms,
      until: until + ms,
    })),
    lesserTimes: part.lesserTimes?.map((at) => at + ms),
    inputs: part.inputs?.map(movedInput),
    expectations: part.expectations?.map((expectation) => movedExpectation(expectation, days)),
  };
}
