import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { askedBy, LOOKUPS, type LookupId } from '../../core/lookups/catalogue/index.js';
import { STATUS_LOOKUPS } from '../../core/lookups/catalogue/status.js';
import { pathOf } from '../../core/protocol/operation.js';
import { fromStore } from '../api/errors.js';
import type { Content, Question } from '../calendar-worker/messages.js';
import { presentOf } from '../runtime.js';
import { isAboutPresent, presentLookups } from './present-lookups.js';
import type { RouteParts } from './route-parts.js';

const isStatusLookup = (name: LookupId): name is keyof typeof STATUS_LOOKUPS =>
  name in STATUS_LOOKUPS;

export const questionIn = (
  name: Question['name'],
  { params, query }: FastifyRequest,
): Question => ({
  name,
  params: { ...(params as Record<string, string>) },
  query: { ...(query as object) },
});

/**
 * Whether If-None-Match has this ETag. The `W/` prefix is ignored, since a proxy that compresses an
 * answer may add it or drop it.
 */
const isHeld = (etag: string, held = ''): boolean =>
  held === '*' || held.includes(etag.replace(/^W\//, ''));

export function send(reply: FastifyReply, { status, type, etag, body }: Content): FastifyReply {
  if (etag) reply.header('cache-control', 'no-cache').header('etag', etag);
  if (etag && isHeld(etag, reply.request.headers['if-none-match'])) return reply.code(304).send();
  return reply
    .code(status)
    .type(type)
    .send(Buffer.from(body.buffer, body.byteOffset, body.length));
}

/** The routes that only read. The worker answers all but a status look-up about the present. */
export function lookupRoutes(
  app: FastifyInstance,
  { runtime, health, worker, access }: RouteParts,
): void {
  const { inputs, rulebook } = runtime;

  for (const name of Object.keys(LOOKUPS) as LookupId[]) {
    app.get(pathOf(LOOKUPS[name]), async (request, reply) => {
      const question = questionIn(name, request);
      if (!isStatusLookup(name)) return send(reply, await worker.ask(question, 'calendar'));

      const lookup = STATUS_LOOKUPS[name];
      const asked = askedBy(question, lookup, rulebook);
      // Another instance may just have stored a halt. A failed read is ignored here, because the
      // answer reports a store that is down as a fault.
      await inputs.refresh().catch(() => {});
      const present = presentOf(runtime);
      if (!isAboutPresent(asked.at, present))
        return send(reply, await worker.ask(question, 'urgent'));
      const cautious = presentLookups(rulebook, present);
      return lookup.answer(asked, { now: present.now, fault: health.fault(), cautious });
    });
  }

  app.get('/v1/inputs', { onRequest: access.limited }, async (request, reply) =>
    send(reply, await worker.ask(questionIn('listInputs', request), 'calendar')),
  );

  app.get('/v1/in-force', async (_, reply) => {
    await fromStore(inputs.refresh());
    return send(reply, await worker.ask({ name: 'listInForce' }, 'urgent'));
  });

  for (const [path, name] of [
    ['/v1/notice', 'getNotice'],
    ['/v1/what-if', 'getWhatIf'],
  ] as const) {
    app.get(path, async (request, reply) => {
      await inputs.refresh().catch(() => {});
      return send(reply, await worker.ask(questionIn(name, request), 'calendar'));
    });
  }

  app.get('/openapi.json', async (_, reply) =>
    send(reply, await worker.ask({ name: 'getOpenApi' }, 'calendar')),
  );
}
