import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { startOfSessionDay } from '../../base/time.js';
import { inputsThatMatter } from '../../engine/compaction.js';
import { actualChanges } from '../../engine/day-spans.js';
import { InputLog } from '../../engine/input-log.js';
import { dayForSymbols, subjectOn } from '../../lookups/instruments.js';
import { Lookups } from '../../lookups/lookups.js';
import { scheduleOf } from '../../lookups/schedule.js';
import { isRoutine } from '../../protocol/input.js';
import { parseDay, parseInstant } from '../../text/dates.js';
import { parsed } from '../../text/schema-issue.js';
import { inForce } from '../standing/in-force.js';
import type { Api } from './api.js';
import { fromStore, HttpError, orNotFound } from './errors.js';
import { EventStream } from './event-stream.js';
import { openApiDocument } from './openapi.js';

const scheduleQuery = z.object({
  contract: z.string().optional(),
  fairWeather: z.stringbool().optional(),
});

const inputsQuery = z.object({ reports: z.stringbool().optional(), since: z.string().optional() });

const changesQuery = z.object({
  epoch: z.string(),
  after: z
    .string()
    .regex(
      /^[^:,]+:\d+(,[^:,]+:\d+)*$/,
      '"after" must list each product with its last seq, as in HSI:13,MHI:12.',
    )
    .transform(
      (list) =>
        new Map(
          list.split(',').map((pair) => [pair.replace(/:.*/, ''), Number(pair.replace(/.*:/, ''))]),
        ),
    ),
});

type WithParams<Name extends string> = { Params: Record<Name, string> };

export function readRoutes(
  app: FastifyInstance,
  { runtime, leadership, health, access }: Api,
): void {
  const { store, rulebook, metrics, inputs, weatherRules, followsExchange } = runtime;
  const lookups = new Lookups(rulebook);
  const events = new EventStream(runtime);

  const requireReady = (): void => {
    const fault = health.fault();
    if (fault) throw new HttpError(503, `The states are unknown. ${fault}`);
  };
  const states = async () => {
    requireReady();
    const { messages } = await fromStore(store.snapshot());
    return messages.sort(
      (a, b) => rulebook.ids.indexOf(a.product) - rulebook.ids.indexOf(b.product),
    );
  };

  app.get('/v1/states', states);

  app.get<WithParams<'id'>>('/v1/states/:id', async ({ params }) => {
    const { product: id } = orNotFound(() =>
      subjectOn(rulebook, dayForSymbols(runtime.clock.now()), params.id),
    );
    const message = (await states()).find(({ product }) => product === id);
    if (!message)
      throw new HttpError(404, `${id} is not listed now, or is not part of this drill.`);
    return message;
  });

  app.get<WithParams<'id' | 'date'>>('/v1/schedule/:id/:date', ({ params, query }) => {
    orNotFound(() => rulebook.product(params.id));
    const day = parseDay(params.date);
    const asked = parsed(scheduleQuery, query);
    const { product: id, contract } = subjectOn(rulebook, day, params.id, asked.contract);
    const options = { ...asked, contract };
    // Only recent inputs are held in memory. Before them, the recorded past is all there is.
    if (startOfSessionDay(day) < inputs.horizon())
      return lookups.schedule(id, params.date, options);
    const product = rulebook.listedProduct(id, day);
    // With routine reports let go, one that remains must not be taken to have held for days.
    const hasReports = startOfSessionDay(day) >= inputs.reportHorizon();
    return scheduleOf(
      product,
      day,
      actualChanges(product, day, inputs.log, {
        weatherRules,
        followsExchange: followsExchange && hasReports,
      }),
      [],
      options,
    );
  });

  app.get('/v1/inputs', { onRequest: access.limited }, async ({ query }) => {
    const { reports, since } = parsed(inputsQuery, query);
    const horizon = since === undefined ? undefined : parseInstant(since);
    const all = (await fromStore(store.readInputs(null))).inputs;
    const wanted = horizon === undefined ? all : inputsThatMatter(all, horizon);
    const log = new InputLog(reports ? wanted : wanted.filter((input) => !isRoutine(input)));
    return log.all().map((input) => ({ ...input, withdrawn: log.isWithdrawn(input.id) }));
  });

  app.get('/v1/in-force', async () => {
    await fromStore(inputs.refresh());
    return inForce(runtime);
  });

  app.get('/v1/events', { exposeHeadRoute: false }, ({ headers }, reply) => {
    events.requireRoom();
    events.add(reply.hijack().raw, headers['last-event-id']?.toString());
  });

  app.get('/v1/changes', ({ query }) => fromStore(store.missed(parsed(changesQuery, query))));

  app.get('/v1/time', () => {
    if (leadership.troubles.store) throw new HttpError(503, "The store's clock is unknown.");
    return { storeAt: Math.ceil(runtime.machineClock.storeTime().latest) };
  });

  app.get('/healthz', () => ({
    status: 'alive',
    weatherRules,
    followsExchange,
    drill: Boolean(runtime.drill),
  }));

  app.get('/readyz', () => {
    requireReady();
    return {
      status: 'ready',
      role: leadership.role === 'leading' ? 'leader' : 'standby',
      warnings: [...leadership.warnings.current.values()],
    };
  });

  app.get('/metrics', (_, reply) => {
    reply.type(metrics.registry.contentType);
    return metrics.registry.metrics();
  });

  app.get('/openapi.json', openApiDocument);
}
