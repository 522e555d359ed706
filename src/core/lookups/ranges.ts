import { shown } from '../base/arguments.js';
import { BadInputError } from '../base/errors.js';
import { type Day, type DayRange, formatDay, MINUTE_MS, startOfSessionDay } from '../base/time.js';
import type { Schedule } from './results.js';
import { scheduleOf } from './schedule.js';
import type { Tradable } from './tradable.js';

/** A bar includes its start and excludes its end. */
export interface Bar {
  readonly start: Date;
  readonly end: Date;
}

export const daysIn = ({ from, to }: DayRange): Day[] =>
  Array.from({ length: to - from + 1 }, (_, index) => from + index);

export const tradingDaysIn = (tradable: Tradable, range: DayRange): string[] =>
  daysIn(range)
    .filter((day) => tradable.edgesOn(day).length > 0)
    .map(formatDay);

function* barsOf(tradable: Tradable, { from, to }: DayRange, lengthMs: number): Generator<Bar> {
  for (let day = from; day <= to; day++) {
    const [edges, dayStart] = [tradable.edgesOn(day), startOfSessionDay(day)];
    for (let index = 0; index < edges.length; index += 2) {
      const [opens = 0, closes = 0] = [edges[index], edges[index + 1]];
      for (let start = opens; start < closes; start += lengthMs)
        yield {
          start: new Date(dayStart + start),
          end: new Date(dayStart + Math.min(start + lengthMs, closes)),
        };
    }
  }
}

/** Not a generator itself, so that a bad length is refused at the call and not at the first bar. */
export function barsIn(tradable: Tradable, range: DayRange, minutes: number): Generator<Bar> {
  if (Number.isInteger(minutes) && minutes > 0) return barsOf(tradable, range, minutes * MINUTE_MS);
  throw new BadInputError(
    `A bar's length must be a whole number of minutes above 0, not ${shown(minutes)}.`,
  );
}

function deepFrozen<T>(value: T): T {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  for (const part of Object.values(value)) deepFrozen(part);
  return Object.freeze(value);
}

export const schedulesIn = (tradable: Tradable, range: DayRange): Schedule[] =>
  daysIn(range).map((day) => deepFrozen(scheduleOf(tradable, day)));
