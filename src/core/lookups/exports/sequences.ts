import { type Day, type Instant, startOfSessionDay } from '../../base/time.js';
import { appliesTo, timeOf } from '../../engine/inputs/kinds.js';
import type { InputLog } from '../../engine/inputs/log.js';
import { isRoutine } from '../../protocol/input.js';
import type { Product } from '../../rulebook/rulebook.js';

/** iCal's SEQUENCE has 31 bits, and seconds from here fit them until 2080. */
const EPOCH: Instant = Date.UTC(2012, 0, 1);

/**
 * A calendar program takes a moved event only if its SEQUENCE has risen. No instance remembers what
 * it has served, so a date's number is the arrival of the last input that could have moved its
 * events.
 */
export function sequencesUnder(log: InputLog, product: Product): (day: Day) => number {
  const arrivals = log
    .all()
    .map((input) => ({
      origin: log.originOf(input) ?? input,
      arrival: Date.parse(input.receivedAt),
    }))
    .filter(({ origin }) => !isRoutine(origin) && appliesTo(origin, product))
    .map(({ origin, arrival }) => ({
      from: timeOf(origin),
      second: Math.floor((arrival - EPOCH) / 1000),
    }));
  return (day) =>
    arrivals
      .filter(({ from }) => from < startOfSessionDay(day + 1))
      .reduce((sequence, { second }) => Math.max(sequence + 1, second), 0);
}
