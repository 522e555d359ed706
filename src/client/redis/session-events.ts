import type { Redis } from 'ioredis';
import { CursorGoneError } from '../../core/base/errors.js';
import { CURSOR_FIELD } from '../../core/protocol/redis-keys.js';
import { EVENTS_IN_A_PAGE, type EventPage, eventIn } from '../../core/protocol/session-event.js';
import { fieldOf } from './connection.js';

/**
 * The next events after a cursor, or with none, the present cursor. It gives `undefined` if there is
 * no present cursor yet. Each entry names the one before it, which shows that none was lost between.
 * @throws CursorGoneError
 */
export async function readEvents(
  redis: Redis,
  keys: { readonly events: string; readonly meta: string },
  after: string | undefined,
): Promise<EventPage | undefined> {
  const present = await redis.hget(keys.meta, CURSOR_FIELD);
  if (after === undefined || after === present)
    return present === null ? undefined : { events: [], cursor: present };
  const entries = await redis.xrange(keys.events, `(${after}`, '+', 'COUNT', EVENTS_IN_A_PAGE);
  const broken = entries.findIndex(
    ([, fields], index) => fieldOf(fields, 'after') !== (entries[index - 1]?.[0] ?? after),
  );
  const unbroken = broken < 0 ? entries : entries.slice(0, broken);
  const cursor = unbroken.at(-1)?.[0];
  if (cursor === undefined) throw new CursorGoneError(after);
  const events = unbroken.map(([id, fields]) =>
    eventIn(fieldOf(fields, 'event'), `${keys.events} entry ${id}`),
  );
  return { events, cursor };
}
