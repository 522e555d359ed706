import { shown } from '../base/arguments.js';
import { BadInputError, NotListedError } from '../base/errors.js';
import {
  type Day,
  formatDay,
  type Instant,
  sessionDayOf,
  startOfSessionDay,
} from '../base/time.js';
import type { Calendar } from '../rulebook/calendar.js';
import type { Tradable } from './tradable.js';

export const LATER = 1;
export const EARLIER = -1;
export type Direction = typeof LATER | typeof EARLIER;

/**
 * Throws an error that says why a search ran out of days: an expiry, the start or end of the
 * product's listing, or the end of the calendar.
 */
function ranOut(
  { name, product, contract }: Tradable,
  direction: Direction,
  calendar: Calendar,
): never {
  const { firstDay, lastDay } = product.days;
  if (direction === EARLIER) {
    if (!contract && !product.facts.listed) calendar.requireCovered(firstDay - 1);
    const first = contract
      ? 'it was not listed'
      : `its first trading day is ${formatDay(firstDay)}`;
    throw new NotListedError(`${name} has no earlier session: ${first}.`);
  }
  if (contract && contract.lastTradingDay <= lastDay) {
    throw new NotListedError(
      `${name} has no later session: its last trading day is ${formatDay(contract.lastTradingDay)}.`,
    );
  }
  calendar.requireCovered(lastDay + 1);
  throw new NotListedError(
    `${product.id} does not trade again: it was withdrawn by ${formatDay(lastDay + 1)}.`,
  );
}

/** Calls `find` on each day in turn, and returns its first result. */
function search<T>(
  tradable: Tradable,
  from: Day,
  direction: Direction,
  calendar: Calendar,
  find: (day: Day) => T | undefined,
): T {
  const { firstDay, lastDay } = tradable.product.days;
  const last = Math.min(lastDay, tradable.contract?.lastTradingDay ?? lastDay);
  for (let day = from; direction === LATER ? day <= last : day >= firstDay; day += direction) {
    const found = find(day);
    if (found !== undefined) return found;
  }
  return ranOut(tradable, direction, calendar);
}

export interface EdgeWanted {
  readonly edge: 'start' | 'end';
  readonly direction: Direction;
  readonly at: Instant;
}

/** The nearest start or end of matching that is strictly later, or strictly earlier. */
export function nearestEdge(
  tradable: Tradable,
  { edge, direction, at }: EdgeWanted,
  calendar: Calendar,
): Instant {
  return search(tradable, sessionDayOf(at), direction, calendar, (day) => {
    const beyond = tradable
      .edgesOn(day)
      .filter((_, index) => index % 2 === (edge === 'start' ? 0 : 1))
      .map((offset) => startOfSessionDay(day) + offset)
      .filter((instant) => (instant - at) * direction > 0);
    return beyond.at(direction === LATER ? 0 : -1);
  });
}

/**
 * The date `count` trading days away. With 0, it is the date itself if that has trading, and
 * otherwise the next date that does.
 */
export function tradingDayFrom(
  tradable: Tradable,
  from: Day,
  count: number,
  calendar: Calendar,
): Day {
  if (!Number.isSafeInteger(count))
    throw new BadInputError(
      `Expected a whole number of days, not ${typeof count === 'string' ? 'text' : shown(count)}.`,
    );
  let left = Math.max(1, Math.abs(count));
  return search(tradable, from + Math.sign(count), count < 0 ? EARLIER : LATER, calendar, (day) =>
    tradable.edgesOn(day).length > 0 && --left === 0 ? day : undefined,
  );
}
