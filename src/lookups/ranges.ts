import { BadInputError } from '../base/errors.js';
import { type Day, type DayRange, formatDay, MINUTE_MS, startOfSessionDay } from '../base/time.js';
import type { IntervalTable } from './interval-table.js';
import type { Bar, Schedule } from './results.js';
import { scheduleOf } from './schedule.js';
import type { Tradable } from './tradable.js';

/** Each can hold thousands of schedules, so only a few are kept. */
const TABLES_WITH_SCHEDULES = 4;

export const daysIn = ({ from, to }: DayRange): Day[] =>
  Array.from({ length: to - from + 1 }, (_, index) => from + index);

const dateTexts = new Map<Day, string>();

export function tradingDaysIn(tradable: Tradable, { from, to }: DayRange): string[] {
  const dates: string[] = [];
  for (let day = from; day <= to; day++) {
    if (tradable.edgesOn(day).length === 0) continue;
    let date = dateTexts.get(day);
    if (date === undefined) {
      date = formatDay(day);
      dateTexts.set(day, date);
    }
    dates.push(date);
  }
  return dates;
}

function* barsOf(tradable: Tradable, { from, to }: DayRange, lengthMs: number): Generator<Bar> {
  for (let day = from; day <= to; day++) {
    const [edges, turn] = [tradable.edgesOn(day), startOfSessionDay(day)];
    for (let index = 0; index < edges.length; index += 2) {
      const [opens = 0, closes = 0] = [edges[index], edges[index + 1]];
      for (let start = opens; start < closes; start += lengthMs)
        yield {
          start: new Date(turn + start),
          end: new Date(turn + Math.min(start + lengthMs, closes)),
        };
    }
  }
}

/** It checks at the call, and not at the first bar. */
export function barsIn(tradable: Tradable, range: DayRange, minutes: number): Generator<Bar> {
  if (Number.isInteger(minutes) && minutes > 0) return barsOf(tradable, range, minutes * MINUTE_MS);
  throw new BadInputError(
    `A bar's length must be a whole number of minutes above 0, not ${String(minutes)}.`,
  );
}

function deepFrozen<T>(value: T): T {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  for (const part of Object.values(value)) deepFrozen(part);
  return Object.freeze(value);
}

/** Keeps the schedules of the products last asked about. They are frozen, since callers share them. */
export class ScheduleShelf {
  private readonly kept = new Map<IntervalTable, Map<Day, Schedule>>();

  schedulesIn(tradable: Tradable, range: DayRange): Schedule[] {
    const known = tradable.contract ? new Map<Day, Schedule>() : this.shelfOf(tradable.table);
    const schedules: Schedule[] = [];
    for (let day = range.from; day <= range.to; day++) {
      let schedule = known.get(day);
      if (!schedule) {
        schedule = deepFrozen(scheduleOf(tradable, day));
        known.set(day, schedule);
      }
      schedules.push(schedule);
    }
    return schedules;
  }

  private shelfOf(table: IntervalTable): Map<Day, Schedule> {
    const shelf = this.kept.get(table) ?? new Map<Day, Schedule>();
    this.kept.delete(table);
    this.kept.set(table, shelf);
    const [oldest] = this.kept.keys();
    if (oldest && this.kept.size > TABLES_WITH_SCHEDULES) this.kept.delete(oldest);
    return shelf;
  }
}
