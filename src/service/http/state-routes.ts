import type { FastifyInstance } from 'fastify';
import { quote } from '../../core/base/printable.js';
import { VERSION } from '../../core/base/version.js';
import { orNotFound } from '../../core/lookups/catalogue/index.js';
import { HttpError } from '../../core/protocol/operation.js';
import { dayForSymbols, namedOn } from '../../core/rulebook/naming.js';
import { parsed } from '../../core/text/schema-issue.js';
import { fromStore } from '../api/errors.js';
import { CHANGES_QUERY, EVENTS_QUERY } from '../api/operations.js';
import { EventStream } from './event-stream.js';
import type { RouteParts } from './route-parts.js';

export function stateRoutes(
  app: FastifyInstance,
  { runtime, leadership, health, pacing }: RouteParts,
): void {
  const { store, rulebook, metrics, settings } = runtime;
  const events = new EventStream(runtime, pacing);

  const requireReady = (): void => {
    const fault = health.fault();
    if (fault) throw new HttpError(503, `The states are unknown. ${fault}`);
  };
  const snapshot = pacing.shared(async () => {
    const { messages } = await fromStore(store.snapshot());
    messages.sort((a, b) => rulebook.ids.indexOf(a.product) - rulebook.ids.indexOf(b.product));
    return { messages, json: Buffer.from(JSON.stringify(messages)) };
  });
  const states = () => {
    requireReady();
    return snapshot();
  };

  app.get('/v1/states', async (_, reply) =>
    reply.type('application/json; charset=utf-8').send((await states()).json),
  );

  app.get<{ Params: { id: string } }>('/v1/states/:id', async ({ params }) => {
    const { product: id } = orNotFound(() =>
      namedOn(rulebook, dayForSymbols(runtime.clock.now()), params.id),
    );
    const message = (await states()).messages.find(({ product }) => product === id);
    if (!message)
      throw new HttpError(404, `${id} is not listed now, or is not part of this drill.`);
    return message;
  });

  app.get('/v1/events', { exposeHeadRoute: false }, ({ headers, query }, reply) => {
    const { lastEventId } = parsed(EVENTS_QUERY, query);
    events.requireRoom();
    // A browser that reconnects sends a later id in the header than its address has.
    events.add(
      reply.hijack().raw,
      headers['last-event-id']?.toString() || lastEventId || undefined,
    );
  });

  const queued = pacing.queue();
  app.get('/v1/changes', async ({ query }, reply) => {
    const { epoch, after } = parsed(CHANGES_QUERY, query);
    const pairs = after.split(',').map((pair) => pair.split(':'));
    const gaps = { epoch, lastHeld: new Map(pairs.map(([id = '', seq]) => [id, Number(seq)])) };
    const list = await queued(async () => {
      const missed = await fromStore(store.missed(gaps));
      const isOfAnotherEpoch =
        missed.length === 0 && (await snapshot()).messages[0]?.epoch !== epoch;
      // Released clients take a 404 here to mean that there is nothing to fetch.
      if (isOfAnotherEpoch)
        throw new HttpError(
          404,
          `The epoch ${quote(epoch)} is not the present one. Read /v1/states.`,
        );
      return pacing.written(
        missed,
        (message, index) => `${index > 0 ? ',' : ''}${JSON.stringify(message)}`,
      );
    });
    return reply
      .type('application/json; charset=utf-8')
      .send(Buffer.concat([Buffer.from('['), list, Buffer.from(']')]));
  });

  app.get('/v1/time', () => {
    if (!leadership.isStoreUp) throw new HttpError(503, "The store's clock is unknown.");
    return { storeAt: Math.ceil(runtime.machineClock.storeTime().latest) };
  });

  app.get('/healthz', () => ({
    status: 'alive',
    version: VERSION,
    ...settings,
    drill: Boolean(runtime.drill),
  }));

  app.get('/readyz', () => {
    requireReady();
    return {
      status: 'ready',
      role: leadership.is('leading') ? 'leader' : 'standby',
      warnings: [...leadership.cautions.current.values()],
    };
  });

  const readMetrics = pacing.shared(() => metrics.registry.metrics());
  app.get('/metrics', (_, reply) => {
    reply.type(metrics.registry.contentType);
    return readMetrics();
  });
}
