import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { formatInstant, sessionDayOf } from '../../core/base/time.js';
import { USUAL_PRODUCT } from '../../core/base/vocabulary.js';
import { DRILL_SPEED } from '../../core/protocol/drill-speed.js';
import type { Input } from '../../core/protocol/input.js';
import { HttpError } from '../../core/protocol/operation.js';
import { hasKey, parsed } from '../../core/text/schema-issue.js';
import { packagePath } from '../../toolkit/package-path.js';
import type { Content } from '../calendar-worker/messages.js';
import type { Sender } from '../inputs/intake.js';
import {
  drillRequestSchema,
  overrideRequestSchema,
  signalRequestSchema,
  withdrawalRequestSchema,
} from '../inputs/requests.js';
import { questionIn, send } from './lookup-routes.js';
import type { RouteParts } from './route-parts.js';

const ASSETS = {
  '/': ['index.html', 'text/html'],
  '/board/page.js': ['page.js', 'text/javascript'],
  '/board/board.css': ['board.css', 'text/css'],
  '/board/timeline.css': ['timeline.css', 'text/css'],
  '/board/calendar.css': ['calendar.css', 'text/css'],
} as const;

/** Each page's id and path, the form field that chooses what it shows, and that field's default. */
const PAGES = [
  ['dayPage', 'day', 'date', 'today'],
  ['monthPage', 'month', 'month', 'today'],
  ['productPage', 'product', 'product', USUAL_PRODUCT],
] as const;

// Inline styles position the timeline's bars. Only the page's own script can run, and it can send
// nothing to another origin.
const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

export function boardRoutes(
  app: FastifyInstance,
  { runtime, leadership, intake, worker, access, isOnLoopback }: RouteParts,
): void {
  const { clock, inputs, drill } = runtime;

  for (const [path, [file, type]] of Object.entries(ASSETS)) {
    app.get(path, (_, reply) => {
      reply.type(`${type}; charset=utf-8`).header('content-security-policy', POLICY);
      return readFile(packagePath(`dist/board/${file}`));
    });
  }

  for (const [name, path, field, usual] of PAGES) {
    app.get<{ Querystring: Record<string, string> }>(`/${path}`, ({ query }, reply) => {
      const { [field]: chosen, ...rest } = query;
      const search = new URLSearchParams(rest).toString();
      return reply.redirect(
        `${path}/${encodeURIComponent(chosen || usual)}${search && `?${search}`}`,
      );
    });
    app.get(`/${path}/:${field}`, async (request, reply) =>
      send(
        reply.header('content-security-policy', POLICY),
        await worker.ask(questionIn(name, request), 'calendar'),
      ),
    );
  }

  // The view changes only with the day and the inputs, however many boards are watching.
  let cached: { key: string; content: Content } | undefined;
  app.get('/board/view', async (_, reply) => {
    const key = `${sessionDayOf(clock.now())} ${inputs.revision}`;
    if (cached?.key === key) return send(reply, cached.content);
    const content = {
      ...(await worker.ask({ name: 'boardView' }, 'urgent')),
      etag: `"${randomUUID()}"`,
    };
    cached = { key, content };
    return send(reply, content);
  });

  function inputIn({ body }: FastifyRequest, sender: Sender): Input {
    if (hasKey(body, 'signal')) return intake.warning(parsed(signalRequestSchema, body), sender);
    if (!hasKey(body, 'withdraws'))
      return intake.override(parsed(overrideRequestSchema, body), sender);
    return {
      ...intake.stamp(sender),
      kind: 'withdrawal',
      ...parsed(withdrawalRequestSchema, body),
    };
  }

  app.post('/board/preview', access.guard(), async (request, reply) => {
    const input = inputIn(request, access.senderOf(request));
    return send(reply, await worker.ask({ name: 'preview', input }, 'urgent'));
  });

  // A drill's clock touches nothing real, so on loopback anyone at the machine may work it.
  let runningSpeed = drill?.speed || DRILL_SPEED.usual;
  app.post(
    '/v1/drill',
    isOnLoopback ? { onRequest: access.limited } : access.guard(),
    async ({ body }) => {
      if (!drill)
        throw new HttpError(409, 'This service is live, and its clock cannot be changed.');
      const { action, speed } = parsed(drillRequestSchema, body);
      runningSpeed = speed ?? runningSpeed;
      if (action === 'step') leadership.publisher?.stepDrill();
      else drill.clock.set(action === 'run' ? runningSpeed : 0);
      await leadership.publisher?.flushed();
      return { at: formatInstant(clock.now()), speed: clock.speed };
    },
  );
}
