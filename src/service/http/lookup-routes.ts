import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Content, Question } from '../calendar-worker/jobs.js';
import type { Api } from './api.js';
import { fromStore, HttpError } from './errors.js';
import { LOOKUP_OPERATIONS, type LookupId } from './lookup-operations.js';
import { pathOf } from './operation.js';

/** A gateway may be waiting on these. */
const ABOUT_AN_INSTANT: readonly LookupId[] = ['getStatus', 'isOpen', 'checkOrder'];
const FRESH_FOR_MS = 250;
const MOST_TRIES = 5;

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

  /** An answer that a slow thread has let grow old could be a yes from before a close or a halt. */
  async function fresh(question: Question): Promise<Content> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      // Another instance may just have taken a halt. A store that is down is a fault that the answer tells of.
      await inputs.refresh().catch(() => {});
      const { askedAtMs, ...content } = await reader.ask(question, 'present');
      if (performance.now() - askedAtMs < FRESH_FOR_MS) return content;
    }
    throw new HttpError(503, 'The service is too busy to answer in time. Try again.');
  }

  for (const name of Object.keys(LOOKUP_OPERATIONS) as LookupId[]) {
    app.get(pathOf(LOOKUP_OPERATIONS[name]), async (request, reply) => {
      const question = questionIn(name, request);
      return send(
        reply,
        await (ABOUT_AN_INSTANT.includes(name)
          ? fresh(question)
          : reader.ask(question, 'calendar')),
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
