import { z } from 'zod';
import { type Day, type DayRange, formatDay, formatInstant } from '../base/time.js';
import { isMatching, SESSION_NAMES } from '../base/vocabulary.js';
import { timestamp } from '../protocol/message.js';
import { tradeDayOf } from '../rulebook/timetable.js';
import type { Tradable } from './tradable.js';

/** A session that traded, from its first trading to its last. It includes `start` and excludes `end`. */
export const sessionRowSchema = z.object({
  product: z.string(),
  sessionDate: z.iso.date(),
  tradeDate: z.iso.date(),
  session: z.enum(SESSION_NAMES),
  start: timestamp,
  end: timestamp,
});

export type SessionRow = z.infer<typeof sessionRowSchema>;

function rowsOn(tradable: Tradable, day: Day): SessionRow[] {
  const { product } = tradable;
  const rows: SessionRow[] = [];
  for (const { state, session, start, end } of tradable.spansOn(day)) {
    if (!isMatching(state) || !session) continue;
    const last = rows.at(-1);
    // A session that goes on after a halt or a storm is still one session.
    const resumed = last?.session === session && session !== 'special' ? rows.pop() : undefined;
    rows.push({
      product: product.id,
      sessionDate: formatDay(day),
      tradeDate: formatDay(tradeDayOf(product.days.timetable(day), state === 'after-hours')),
      session,
      start: resumed?.start ?? formatInstant(start),
      end: formatInstant(end),
    });
  }
  return rows;
}

/** By product and then by time, worked out a day at a time. */
export function* sessionRowsIn(
  tradables: readonly Tradable[],
  range: DayRange,
): Generator<SessionRow> {
  for (const tradable of tradables) {
    for (let day = range.from; day <= range.to; day++)
      if (tradable.isListedOn(day)) yield* rowsOn(tradable, day);
  }
}
