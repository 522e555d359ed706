import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Content, Question } from '../reading/jobs.js';
import type { Api } from './api.js';
import { fromStore } from './errors.js';
import { LOOKUP_OPERATIONS, type LookupId } from './lookup-operations.js';
import { pathOf } from './operation.js';

/** A gateway may be waiting on these. */
const ABOUT_AN_INSTANT: readonly LookupId[] = ['getStatus', 'isOpen', 'checkOrder'];

export const questionIn = (
  name: Question['name'],
  { params, query }: FastifyRequest,
): Question => ({
  name,
  params: { ...(params as Record<string, string>) },
  query: { ...(query as object) },
});

export const send = (reply: FastifyReply, { status, type, body }: Content): FastifyReply =>
  reply
    .code(status)
    .type(type)
    .send(Buffer.from(body.buffer, body.byteOffset, body.length));

/** The routes that the readers' thread answers. */
export function lookupRoutes(app: FastifyInstance, { runtime, reader, access }: Api): void {
  const { inputs } = runtime;

  for (const name of Object.keys(LOOKUP_OPERATIONS) as LookupId[]) {
    const isUrgent = ABOUT_AN_INSTANT.includes(name);
    app.get(pathOf(LOOKUP_OPERATIONS[name]), async (request, reply) => {
      // Another instance may just have taken a halt. A store that is down is a fault that the answer tells of.
      if (isUrgent) await inputs.refresh().catch(() => {});
      return send(
        reply,
        await reader.ask(questionIn(name, request), isUrgent ? 'present' : 'calendar'),
      );
    });
  }

  app.get('/v1/inputs', { onRequest: access.limited }, async (request, reply) =>
    send(reply, await reader.ask(questionIn('listInputs', request), 'calendar')),
  );

  app.get('/v1/in-force', async (_, reply) => {
    await fromStore(inputs.refresh());
    return send(reply, await reader.ask({ name: 'listInForce' }, 'present'));
  });

  app.get('/openapi.json', async (_, reply) =>
    send(reply, await reader.ask({ name: 'getOpenApi' }, 'calendar')),
  );
}
