import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { formatInstant, sessionDayOf } from '../../core/base/time.js';
import { USUAL_PRODUCT } from '../../core/base/vocabulary.js';
import { DRILL_SPEED } from '../../core/protocol/drill-speed.js';
import type { Input } from '../../core/protocol/input.js';
import { HttpError } from '../../core/protocol/operation.js';
import { hasKey, parsed } from '../../core/text/schema-issue.js';
import type { Pulse } from '../../toolkit/board/view.js';
import { packagePath } from '../../toolkit/package-path.js';
import { fromStore } from '../api/errors.js';
import type { Content } from '../calendar-worker/messages.js';
import {
  drillRequestSchema,
  overrideRequestSchema,
  signalRequestSchema,
  withdrawalRequestSchema,
} from '../inputs/requests.js';
import { previewOn } from './confirmed-writes.js';
import { questionIn, send } from './lookup-routes.js';
import type { RouteParts } from './route-parts.js';

const ASSETS = {
  '/': ['index.html', 'text/html'],
  '/board/page.js': ['page.js', 'text/javascript'],
  '/board/board.css': ['board.css', 'text/css'],
  '/board/dialog.css': ['dialog.css', 'text/css'],
  '/board/timeline.css': ['timeline.css', 'text/css'],
  '/board/calendar.css': ['calendar.css', 'text/css'],
  '/board/print.css': ['print.css', 'text/css'],
} as const;

/** Each page's id and path, the form field that chooses what it shows, and that field's default. */
const PAGES = [
  ['dayPage', 'day', 'date', 'today'],
  ['monthPage', 'month', 'month', 'today'],
  ['productPage', 'product', 'product', USUAL_PRODUCT],
  ['hoursPage', 'hours', 'from', 'today'],
] as const;

/** The service's address as a browser reached it. A calendar program needs the whole of it. */
function addressOf({ headers }: FastifyRequest): string {
  const prefix = /^(\/[\w.~-]+)+/.exec(String(headers['x-forwarded-prefix']))?.[0] ?? '';
  return `${headers['x-forwarded-proto'] === 'https' ? 'https' : 'http'}://${headers.host}${prefix}`;
}

// Inline styles position the timeline's bars. Only the page's own script can run, and it can send
// nothing to another origin.
const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

export function boardRoutes(app: FastifyInstance, parts: RouteParts): void {
  const { runtime, leadership, health, intake, worker, access, pacing, isOnLoopback } = parts;
  const { clock, inputs, drill, store } = runtime;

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
        await worker.ask({ ...questionIn(name, request), address: addressOf(request) }, 'calendar'),
      ),
    );
  }

  // The page asks, and holds no stream open, since a browser has only six connections for its tabs.
  const snapshot = pacing.shared(() => fromStore(store.snapshot()));
  app.get<{ Querystring: { held?: string } }>('/board/pulse', async ({ query }): Promise<Pulse> => {
    const { heartbeat, trustedForMs } = health;
    const fault = health.fault();
    if (fault || !heartbeat || trustedForMs <= 0)
      throw new HttpError(503, fault ?? 'No leader is publishing.');
    const { term, advisories, warnings, feedAgeSeconds } = heartbeat;
    const [heldTerm, cursor = ''] = String(query.held).split(' ');
    const isHeld = heldTerm === term && (await fromStore(store.changesAfter(cursor)))?.length === 0;
    const read = isHeld ? undefined : await snapshot();
    const at = clock.now();
    return {
      at,
      trustedForMs,
      heartbeat: { advisories, warnings, feedAgeSeconds },
      drill: drill
        ? { title: drill.scenario.title, speed: clock.speed, hasEnded: at >= drill.clock.endAt }
        : null,
      held: `${term} ${read?.cursor ?? cursor}`,
      messages: read?.messages,
    };
  });

  app.get('/board/reasons', async (_, reply) => {
    await fromStore(inputs.refresh());
    return send(reply, await worker.ask({ name: 'boardReasons' }, 'urgent'));
  });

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

  /** A preview is refused for whatever its write would be refused for. */
  function inputIn(request: FastifyRequest): Input {
    const [{ body }, sender] = [request, access.senderOf(request)];
    if (hasKey(body, 'signal')) {
      access.require(request, 'signals');
      return intake.warning(parsed(signalRequestSchema, body), sender);
    }
    if (hasKey(body, 'withdraws')) {
      access.require(request, 'withdrawals');
      const { withdraws } = parsed(withdrawalRequestSchema, body);
      return { ...intake.stamp(sender), kind: 'withdrawal', withdraws };
    }
    access.require(request, 'overrides');
    return intake.override(parsed(overrideRequestSchema, body), sender);
  }

  app.post('/board/preview', access.guard(), async (request) => {
    const input = inputIn(request);
    await fromStore(inputs.refresh());
    return previewOn(parts, input);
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
