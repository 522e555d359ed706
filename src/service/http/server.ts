import Fastify, { type FastifyInstance } from 'fastify';
import { Reader } from '../calendar-worker/reader.js';
import { Access } from './access.js';
import type { Api } from './api.js';
import { boardRoutes } from './board-routes.js';
import type { Caller } from './callers.js';
import { answerErrors, LARGEST_BODY_BYTES } from './errors.js';
import { guardRequests, isLoopback } from './guards.js';
import { lookupRoutes } from './lookup-routes.js';
import { refuseUnknownQueries } from './query-guard.js';
import { REHEARSER, rehearsalRoute } from './rehearsal.js';
import { stateRoutes } from './state-routes.js';
import { Turns } from './turns.js';
import { writeRoutes } from './write-routes.js';

export interface HttpOptions {
  readonly host: string;
  readonly allowedHosts: readonly string[];
  readonly token: string | undefined;
  readonly callers: readonly Caller[];
  /** Requests wait for this, so that none is answered before the first claim on the lease. */
  readonly started: Promise<void>;
}

/** Many clients name the JSON type on every request, a DELETE with no body included. */
function readJsonOnly(app: FastifyInstance): void {
  const parseJson = app.getDefaultJsonParser('error', 'error');
  app.removeAllContentTypeParsers();
  app.addContentTypeParser<string>(
    'application/json',
    { parseAs: 'string' },
    (request, body, done) => (body === '' ? done(null, undefined) : parseJson(request, body, done)),
  );
}

export function buildServer(
  parts: Pick<Api, 'runtime' | 'leadership' | 'health' | 'intake'>,
  { host, allowedHosts, token, callers, started }: HttpOptions,
): FastifyInstance {
  const app = Fastify({
    bodyLimit: LARGEST_BODY_BYTES,
    requestTimeout: 10_000,
    forceCloseConnections: true,
    routerOptions: { maxParamLength: 1000 },
  });
  readJsonOnly(app);
  const access = new Access(parts.runtime, [...callers, REHEARSER], token);
  answerErrors(app, {
    bug: (error) => parts.runtime.logger.error({ err: error }, 'A request failed'),
    refusal: (...refusal) => access.noteRefusal(...refusal),
  });
  guardRequests(app, host, allowedHosts);
  app.addHook('onRequest', () => started);
  refuseUnknownQueries(app);
  const turns = new Turns(parts.leadership);
  const reader = new Reader(parts.runtime, turns, () => parts.health.fault());
  app.addHook('onClose', () => reader.close());
  const api: Api = { ...parts, reader, turns, access, isOnLoopback: isLoopback(host) };
  for (const routes of [stateRoutes, lookupRoutes, writeRoutes, boardRoutes, rehearsalRoute])
    routes(app, api);
  return app;
}
