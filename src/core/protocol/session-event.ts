import { z } from 'zod';
import { shown } from '../base/arguments.js';
import { BadInputError } from '../base/errors.js';
import { REASONS, SESSION_NAMES } from '../base/vocabulary.js';
import { decode, timestamp } from './message.js';

export const EVENT_TYPES = [
  'pre-open-began',
  'session-opened',
  'closing-soon',
  'session-closed',
  'halted',
  'resumed',
  'day-ended',
  'contract-expired',
  'gap',
] as const;

/** A cursor is the id of its event's entry in the Redis stream, and has that form in any store. */
export function requireCursor(cursor: unknown): void {
  if (typeof cursor !== 'string' || !/^\d{1,15}-\d{1,15}$/.test(cursor))
    throw new BadInputError(`${shown(cursor)} is not a cursor. Give the "cursor" of an event.`);
}

export const sessionEventSchema = z
  .object({
    v: z.literal(1),
    id: z.string().describe('Made from what happened, and so the same from any instance or drill'),
    cursor: z.string().describe('Save it, and ask for the events after it'),
    type: z.enum(EVENT_TYPES),
    product: z.string().nullable().describe('Null in a gap, which is about every product'),
    session: z.enum(SESSION_NAMES).nullable(),
    at: timestamp.describe('When it happened'),
    sessionDate: z.iso.date().nullable(),
    tradeDate: z.iso.date().nullable().describe("The date that the session's trades carry"),
    reason: z.enum(REASONS),
    late: z.boolean().describe('It went out over five seconds after `at`'),
    closesAt: timestamp.optional().describe('In closing-soon'),
    contract: z.string().optional().describe('In contract-expired'),
    class: z.string().optional().describe('In halted and resumed, for one class of stock futures'),
    from: timestamp.optional().describe('In a gap: the events from then until `at` are not given'),
  })
  .describe('Something that happened to a product, to be acted on once');

export type SessionEvent = z.infer<typeof sessionEventSchema>;

/** What an event says, without when and where it was published. */
export type Happening = Omit<SessionEvent, 'v' | 'cursor' | 'late'>;

export const eventPageSchema = z.object({
  events: z.array(sessionEventSchema).readonly(),
  cursor: z.string().describe('The `after` of the next request'),
});

export type EventPage = z.infer<typeof eventPageSchema>;

/** Marks a reply with a drill's events, which are otherwise just like the live market's. */
export const DRILL_HEADER = 'hkfe-drill';

/** A page is small, so that a publish never waits long behind one. */
export const EVENTS_IN_A_PAGE = 250;

const LATE_AFTER_MS = 5000;

export function published({ id, ...rest }: Happening, cursor: string, now: number): SessionEvent {
  return { v: 1, id, cursor, ...rest, late: now - Date.parse(rest.at) > LATE_AFTER_MS };
}

/** A later release may add types, and a reader must be able to pass over them. */
export const readableEventSchema = sessionEventSchema.extend({
  type: z.string() as unknown as typeof sessionEventSchema.shape.type,
});

/** @throws Error if it cannot be read, since to skip it would be to miss an event. */
export function eventIn(json: string | undefined, place: string): SessionEvent {
  const event = decode(readableEventSchema, json);
  if (event) return event;
  throw new Error(`The session event at ${place} cannot be read.`);
}
