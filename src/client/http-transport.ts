import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { z } from 'zod';
import { rootCauseOf, UnreachableError } from '../core/base/errors.js';
import { type Host, systemHost } from '../core/base/host.js';
import { routeUrl } from '../core/base/service-url.js';
import {
  decode,
  type Gaps,
  heartbeatSchema,
  type Message,
  messageSchema,
} from '../core/protocol/message.js';
import { httpEvents } from './http-events.js';
import { type Listener, missedBefore, type Transport } from './transport.js';

const RETRY_MS = 500;
const TIMEOUT_MS = 3000;

const messagesSchema = z.array(messageSchema);

/** Follows the service's server-sent events, for when it runs without Redis. */
export function httpTransport(
  url: string,
  host: Host = systemHost,
  request: typeof fetch = (...args) => fetch(...args),
): Transport {
  const [events, states, time] = [
    routeUrl(url, '/v1/events'),
    routeUrl(url, '/v1/states'),
    routeUrl(url, '/v1/time'),
  ];
  const sessionEvents = httpEvents(url, host, request);
  let connection = new AbortController();
  let lastEventId = '';
  let cancelRetry = (): void => {};
  let closed = false;

  async function read<T>(route: URL, schema: z.ZodType<T>, ifNoRoute?: T): Promise<T> {
    const reading = new AbortController();
    const cancelTimeout = host.after(TIMEOUT_MS, () => reading.abort());
    try {
      const response = await request(route, { signal: reading.signal });
      const body = await response.json();
      return response.status === 404 && ifNoRoute ? ifNoRoute : schema.parse(body);
    } finally {
      cancelTimeout();
    }
  }

  /** A service of the first release lacks this route. Only its event stream can then fill a gap. */
  function readMissed({ epoch, lastHeld }: Gaps): Promise<Message[]> {
    const route = routeUrl(url, '/v1/changes');
    route.searchParams.set('epoch', epoch);
    route.searchParams.set('after', [...lastHeld].map((pair) => pair.join(':')).join(','));
    return read(route, messagesSchema, []);
  }

  async function open(): Promise<AsyncIterable<string>> {
    connection = new AbortController();
    const cancelTimeout = host.after(TIMEOUT_MS, () => connection.abort());
    try {
      const headers = lastEventId ? { 'last-event-id': lastEventId } : undefined;
      const { ok, status, body } = await request(events, {
        headers,
        signal: connection.signal,
      });
      if (!ok || !body) throw new Error(`it answered ${status}`);
      return body.pipeThrough(new TextDecoderStream()) as unknown as AsyncIterable<string>;
    } catch (error) {
      throw new UnreachableError(`Cannot reach the service at ${url}: ${rootCauseOf(error)}`);
    } finally {
      cancelTimeout();
    }
  }

  function dispatch({ id, event, data }: EventSourceMessage, listener: Listener): void {
    lastEventId = id ?? lastEventId;
    if (event === 'heartbeat') {
      const heartbeat = decode(heartbeatSchema, data);
      if (heartbeat) listener.heartbeat(heartbeat);
      return;
    }
    const message = decode(messageSchema, data);
    if (message) listener.message(message);
    else listener.unreadable(undefined);
  }

  async function follow(stream: Promise<AsyncIterable<string>>, listener: Listener): Promise<void> {
    // Each connection has its own parser, so that half an event is dropped with it.
    const parser = createParser({ onEvent: (event) => dispatch(event, listener) });
    try {
      const texts = await stream;
      listener.resumed();
      for await (const text of texts) parser.feed(text);
    } catch {
      // The client learns that the stream is down from the missing heartbeats.
    }
    if (!closed) cancelRetry = host.after(RETRY_MS, () => follow(open(), listener));
  }

  return {
    async listen(listener) {
      const stream = open();
      await stream;
      void follow(stream, listener);
    },
    async catchUp(held) {
      const snapshot = await read(states, messagesSchema);
      const missed = await missedBefore(snapshot, held, readMissed);
      return { epoch: snapshot[0]?.epoch, snapshot, missed };
    },
    storeTime: async () => (await read(time, z.object({ storeAt: z.number() }))).storeAt,
    events: sessionEvents.read,
    reconnect: () => connection.abort(),
    close() {
      closed = true;
      cancelRetry();
      connection.abort();
      sessionEvents.close();
    },
  };
}
