import { type Day, dayOf, formatDay, type Instant, sessionDayOf } from '../base/time.js';
import { UNTIMED_NIGHT_HALTS } from './data/recorded-past.js';
import type { Product } from './rulebook.js';

/**
 * A change or a halt that is known only to lie between two dates, whose range includes the day
 * asked about.
 */
export interface Doubt {
  readonly text: string;
  readonly between: readonly [earliest: string, latest: string];
}

const doubt = (what: string, earliest: string, latest: string, assumed: string): Doubt => ({
  text: `This day is in doubt. ${what} came at some time from ${earliest} to ${latest}, and ${assumed}`,
  between: [earliest, latest],
});

const shapeOf = ({ days, contracts }: Product, day: Day): string =>
  JSON.stringify([
    days.timetable(day).sessions,
    contracts.expiringOn(day) && contracts.lastDayClose(day),
  ]);

function haltOn({ id }: Product, day: Day): Doubt | undefined {
  const halt = UNTIMED_NIGHT_HALTS.find(
    ({ products, sessionDate }) => products.includes(id) && dayOf(sessionDate) === day,
  );
  if (!halt) return undefined;
  return {
    text: `This night is in doubt. By ${halt.source}, ${id} was halted from an unknown minute to the end of after-hours trading, and the whole session is shown`,
    between: [halt.sessionDate, formatDay(day + 1)],
  };
}

/** A halt that may have begun by that instant. It casts no doubt on the day session before it. */
export function possibleHaltAt(product: Product, at: Instant): Doubt | undefined {
  const day = sessionDayOf(at);
  const halt = haltOn(product, day);
  if (!halt) return undefined;
  const night = product.days.timetable(day).sessions.find(({ name }) => name === 'after-hours');
  return night && night.start <= at && at < night.end ? halt : undefined;
}

/**
 * The doubts about a day. A change of uncertain date is included only if it would alter this day.
 */
export function doubtsOn(product: Product, day: Day): Doubt[] {
  const { steps = [], otherReading = product } = product.doubt ?? {};
  const doubts = new Map<string, Doubt>();
  for (const { notBefore = '', from, source } of steps) {
    const isBetween = dayOf(notBefore) <= day && day < dayOf(from);
    if (isBetween && shapeOf(product, day) !== shapeOf(otherReading, day)) {
      doubts.set(source, doubt(source, notBefore, from, 'the earlier hours are shown'));
    }
  }
  const { lastSeen, goneBy } = product.facts;
  if (lastSeen && goneBy && day > dayOf(lastSeen)) {
    doubts.set(
      goneBy,
      doubt(`${product.id}'s withdrawal`, lastSeen, goneBy, 'it is shown as listed'),
    );
  }
  const halt = haltOn(product, day);
  return [...(halt ? [halt] : []), ...doubts.values()];
}
