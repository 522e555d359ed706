import { z } from 'zod';
import {
  BadInputError,
  CursorGoneError,
  rootCauseOf,
  UnreachableError,
} from '../core/base/errors.js';
import type { Host } from '../core/base/host.js';
import { routeUrl } from '../core/base/service-url.js';
import { decode } from '../core/protocol/message.js';
import {
  DRILL_HEADER,
  type EventPage,
  readableEventSchema,
} from '../core/protocol/session-event.js';

/** It is well under a proxy's usual limit, and bounds the time lost to a dead connection. */
const WAIT_SECONDS = 5;
const TIMEOUT_MS = WAIT_SECONDS * 1000 + 3000;

const pageSchema = z.object({ events: z.array(readableEventSchema), cursor: z.string() });

/** Asks a service for session events, each request waiting a while for the next. */
export function httpEvents(url: string, host: Host, request: typeof fetch) {
  const requests = new Set<AbortController>();

  async function ask(after: string | undefined) {
    const route = routeUrl(url, '/v1/session-events');
    if (after !== undefined) route.search = `after=${after}&wait=${WAIT_SECONDS}`;
    const asking = new AbortController();
    const cancelTimeout = host.after(TIMEOUT_MS, () => asking.abort());
    requests.add(asking);
    try {
      const response = await request(route, { signal: asking.signal });
      return { status: response.status, headers: response.headers, text: await response.text() };
    } catch (error) {
      throw new UnreachableError(`Cannot reach the service at ${url}: ${rootCauseOf(error)}`);
    } finally {
      requests.delete(asking);
      cancelTimeout();
    }
  }

  return {
    async read(after: string | undefined, isDrill: boolean): Promise<EventPage | undefined> {
      const { status, headers, text } = await ask(after);
      if (status === 404) return undefined;
      if (status === 410) throw new CursorGoneError(`${after}`);
      const answered = `The service at ${url} answered ${status} for its session events.`;
      if (status === 429 || status >= 500) throw new UnreachableError(answered);
      const page = decode(pageSchema, text);
      if (!page) throw new Error(`${answered} That cannot be read: ${text.slice(0, 200)}`);
      if ((headers.get(DRILL_HEADER) === 'true') === isDrill) return page;
      throw new BadInputError(`The service at ${url} is ${isDrill ? 'not ' : ''}a drill.`);
    },
    close(): void {
      for (const asking of requests) asking.abort();
    },
  };
}
