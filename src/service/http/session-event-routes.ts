import type { FastifyInstance } from 'fastify';
import { filter } from 'rxjs';
import { HttpError } from '../../core/protocol/operation.js';
import { DRILL_HEADER, type EventPage, requireCursor } from '../../core/protocol/session-event.js';
import { dayForSymbols, namedOn } from '../../core/rulebook/naming.js';
import { parsed } from '../../core/text/schema-issue.js';
import { fromStore } from '../api/errors.js';
import { SESSION_EVENTS_QUERY } from '../api/operations.js';
import type { RouteParts } from './route-parts.js';

const MOST_WAITING = 500;
/** An update can be lost with its connection, so a waiting reader also looks this often. */
const LONGEST_SLEEP_MS = 1000;

export function sessionEventRoutes(app: FastifyInstance, { runtime, pacing }: RouteParts): void {
  const { store, rulebook, clock, host, drill } = runtime;
  const queued = pacing.queue();
  const stored$ = store.updates$.pipe(filter(({ type }) => type === 'events'));
  let waiting = 0;

  /** Reads on until there is an event about these products, or none is left. */
  async function nextPage(after: string | undefined, ids?: readonly string[]): Promise<EventPage> {
    for (let from = after; ; ) {
      const page = await queued(() => fromStore(store.readEvents(from)));
      if (!page) throw new HttpError(503, 'No leader has begun the session events yet.');
      const events = page.events.filter(
        ({ product }) => !product || (ids?.includes(product) ?? true),
      );
      if (events.length > 0 || page.events.length === 0) return { events, cursor: page.cursor };
      from = page.cursor;
    }
  }

  /** Begins to listen at once, so that events which are stored during a read are not slept through. */
  function alarm(ms: number): { rung: Promise<void>; cancel(): void } {
    let cancel = (): void => {};
    const rung = new Promise<void>((ring) => {
      const [subscription, cancelTimer] = [stored$.subscribe(() => ring()), host.after(ms, ring)];
      cancel = () => {
        subscription.unsubscribe();
        cancelTimer();
      };
    });
    return { rung, cancel };
  }

  app.get('/v1/session-events', async ({ query, raw }, reply) => {
    const { after, products, wait = 0 } = parsed(SESSION_EVENTS_QUERY, query);
    if (after !== undefined) requireCursor(after);
    const ids = products
      ?.split(',')
      .map((name) => namedOn(rulebook, dayForSymbols(clock.now()), name).product);
    if (waiting >= MOST_WAITING) throw new HttpError(503, 'Too many readers are waiting.');
    reply.header('cache-control', 'no-store').header(DRILL_HEADER, `${Boolean(drill)}`);

    const untilMs = host.monotonicMs() + (after === undefined ? 0 : wait * 1000);
    for (let from = after; ; ) {
      const leftMs = untilMs - host.monotonicMs();
      const { rung, cancel } = alarm(Math.min(leftMs, LONGEST_SLEEP_MS));
      waiting++;
      try {
        const page = await nextPage(from, ids);
        if (page.events.length > 0 || leftMs <= 0 || raw.socket.destroyed) return page;
        from = page.cursor;
        await rung;
      } finally {
        waiting--;
        cancel();
      }
    }
  });
}
