import Fastify, { type FastifyInstance } from 'fastify';
import { Access } from './access.js';
import { boardRoutes } from './board-routes.js';
import type { Callers } from './callers.js';
import { answerErrors, LARGEST_BODY_BYTES } from './errors.js';
import { guardRequests, isLoopback } from './guards.js';
import { lookupRoutes } from './lookup-routes.js';
import { refuseUnknownQueries } from './query-guard.js';
import type { RouteParts } from './route-parts.js';
import { sessionEventRoutes } from './session-event-routes.js';
import { stateRoutes } from './state-routes.js';
import { writeRoutes } from './write-routes.js';

export interface HttpOptions {
  readonly host: string;
  readonly allowedHosts: readonly string[];
  readonly callers: Callers;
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
  parts: Omit<RouteParts, 'access' | 'isOnLoopback'>,
  { host, allowedHosts, callers, started }: HttpOptions,
): FastifyInstance {
  const app = Fastify({
    bodyLimit: LARGEST_BODY_BYTES,
    requestTimeout: 10_000,
    forceCloseConnections: true,
    routerOptions: { maxParamLength: 1000 },
  });
  readJsonOnly(app);
  const access = new Access(parts.runtime, callers);
  answerErrors(app, {
    bug: (error) => parts.runtime.logger.error({ err: error }, 'A request failed'),
    refusal: (...refusal) => access.noteRefusal(...refusal),
  });
  guardRequests(app, host, allowedHosts);
  app.addHook('onRequest', () => started);
  refuseUnknownQueries(app);
  app.addHook('onClose', () => parts.worker.close());
  const api: RouteParts = { ...parts, access, isOnLoopback: isLoopback(host) };
  for (const routes of [stateRoutes, sessionEventRoutes, lookupRoutes, writeRoutes, boardRoutes])
    routes(app, api);
  return app;
}
