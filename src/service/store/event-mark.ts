import { z } from 'zod';
import { toldSchema } from '../../core/engine/events/told.js';
import { decode } from '../../core/protocol/message.js';

/** An ordinary day has about 730 session events, so this is about six months of them. */
export const EVENTS_KEPT = 100_000;

/** How far the session events have got. It is stored with each batch of them, in one write. */
const eventMarkSchema = z.object({
  v: z.literal(1),
  /** That of the last event, or before any, one that stands for the beginning. */
  cursor: z.string(),
  /** Every event up to this instant is stored. */
  at: z.number(),
  told: z.record(z.string(), toldSchema),
});

export type EventMark = z.infer<typeof eventMarkSchema>;

/** @throws Error if it cannot be read, since to begin afresh would miss or repeat events. */
export function eventMarkIn(json: string, place: string): EventMark {
  const mark = decode(eventMarkSchema, json);
  if (mark) return mark;
  throw new Error(`${place} cannot be read.`);
}

export const compareCursors = (a: string, b: string): number => {
  const [[aMs = 0, aCount = 0], [bMs = 0, bCount = 0]] = [partsOf(a), partsOf(b)];
  return aMs - bMs || aCount - bCount;
};

const partsOf = (cursor: string): number[] => cursor.split('-').map(Number);

/**
 * Makes the cursors of one batch, which follow `last`. The random part keeps a store that has lost
 * its latest events from giving one of their cursors to another event.
 */
export function cursorsAfter(
  last: string | undefined,
  nowMs: number,
  randomId: string,
): (index: number) => string {
  const ms = Math.max(Math.floor(nowMs), (partsOf(last ?? '0-0')[0] ?? 0) + 1);
  const random = Number.parseInt(randomId.replace(/\W/g, '').slice(0, 5), 36);
  return (index) => `${ms}-${random * 10_000 + index}`;
}
