import { BadInputError, UnreachableError } from '../core/base/errors.js';
import { type Host, sleep } from '../core/base/host.js';
import type { Heartbeat } from '../core/protocol/message.js';
import type { EventPage, SessionEvent } from '../core/protocol/session-event.js';

/** How long a reader rests when there is nothing new, or the store does not answer. */
const REST_MS = 100;

/** What a reader of session events needs from its market. */
export interface EventSource {
  read(after: string | undefined): Promise<EventPage | undefined>;
  follows(product: string): boolean;
  heartbeat(): Heartbeat | null;
  isClosed(): boolean;
  readonly host: Host;
}

/** The next page, however many tries that takes. It gives `undefined` once the market is closed. */
export async function pageAfter(
  after: string | undefined,
  source: EventSource,
): Promise<EventPage | undefined> {
  const before = source.heartbeat();
  for (; !source.isClosed(); await sleep(source.host, REST_MS)) {
    const heard = source.heartbeat();
    try {
      const page = await source.read(after);
      if (page) return page;
    } catch (error) {
      if (error instanceof UnreachableError) continue;
      throw error;
    }
    // A leader that stores events has a cursor before its first heartbeat.
    if (heard && heard !== before)
      throw new BadInputError('The service has no session events. They need version 1.2.');
  }
  return undefined;
}

export async function* eventsFrom(
  first: Promise<EventPage | undefined>,
  source: EventSource,
): AsyncGenerator<SessionEvent, void> {
  for (let page = await first; page; page = await pageAfter(page.cursor, source)) {
    for (const event of page.events) {
      if (source.isClosed()) return;
      if (event.product === null || source.follows(event.product)) yield event;
    }
    if (page.events.length === 0) await sleep(source.host, REST_MS);
  }
}
