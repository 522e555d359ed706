import { z } from 'zod';
import { BASES } from '../../base/basis.js';
import { ACTIONS, PHASES } from '../../base/vocabulary.js';
import { effectSchema, inForceSchema } from '../../protocol/in-force.js';
import { inputSchema } from '../../protocol/input.js';
import { messageSchema, timestamp } from '../../protocol/message.js';
import {
  overrideRequestSchema,
  reportRequestSchema,
  signalRequestSchema,
} from '../inputs/requests.js';
import { drillRequestSchema } from './board-routes.js';

const json = (schema: z.ZodType) => ({
  'application/json': { schema: z.toJSONSchema(schema, { io: 'input' }) },
});

const phaseSchema = z.object({
  name: z.enum(PHASES),
  start: timestamp,
  mayEndFrom: timestamp,
  end: timestamp,
  permits: z.array(z.enum(ACTIONS)),
  basis: z.enum(BASES),
});

const scheduleSchema = z.object({
  product: z.string(),
  date: z.iso.date(),
  contract: z.string().optional(),
  sessions: z.array(
    z.object({
      state: z.enum(['pre-open', 'day', 'after-hours']),
      session: z.string().nullable(),
      start: timestamp,
      end: timestamp,
      phases: z.array(phaseSchema).optional(),
    }),
  ),
  cancelOnly: z.array(phaseSchema),
  doubts: z.array(z.object({ text: z.string(), between: z.array(z.iso.date()) })).optional(),
  notes: z.array(z.object({ text: z.string(), basis: z.enum(BASES) })),
});

const storedSchema = inputSchema.and(
  z.object({ regime: z.enum(['suspend', 'trade-through']), effect: effectSchema }),
);
const reportedSchema = storedSchema.or(
  z.object({ ignored: z.literal(true), effect: effectSchema }),
);

const REFUSALS = {
  400: 'Bad input',
  401: 'The token is missing or wrong',
  403: 'The caller lacks the right, the Host header is foreign, or the write is cross-site',
  404: 'No such product or input',
  409: 'The id belongs to a different input, or the service is not a drill',
  413: 'The body is over 16 KiB',
  429: 'Too many requests',
  503: 'The store is unavailable, or the states are unknown',
};

interface Operation {
  readonly summary: string;
  readonly returns: z.ZodType | 'text/event-stream' | 'text/plain' | 'text/html';
  readonly body?: z.ZodType;
  readonly query?: readonly string[];
  readonly refusals?: readonly (keyof typeof REFUSALS)[];
}

const WRITE = [400, 401, 403, 409, 413, 429, 503] as const;

const OPERATIONS: Readonly<Record<string, Operation>> = {
  'get /v1/states': {
    summary: "Each product's latest message",
    returns: z.array(messageSchema),
    refusals: [503],
  },
  'get /v1/states/{id}': {
    summary: "One product's latest message",
    returns: messageSchema,
    refusals: [404, 503],
  },
  'get /v1/schedule/{id}/{date}': {
    summary: "A session date's sessions, under the inputs so far",
    returns: scheduleSchema,
    query: ['contract', 'fairWeather'],
    refusals: [400, 404],
  },
  'get /v1/inputs': {
    summary:
      "The audit trail, in order of arrival. Of the Exchange's reports it has only the halts, unless `reports` is true. `since` leaves out what had no effect from then on",
    query: ['reports', 'since'],
    returns: z.array(inputSchema.and(z.object({ withdrawn: z.boolean() }))),
    refusals: [400, 429, 503],
  },
  'get /v1/in-force': {
    summary: 'Each warning, decision and report that is in force or still to come',
    returns: z.array(inForceSchema),
    refusals: [503],
  },
  'get /v1/events': {
    summary: 'The snapshot, then every message and heartbeat. Last-Event-ID resumes',
    returns: 'text/event-stream',
  },
  'get /v1/changes': {
    summary: 'The messages of an epoch that follow those held, as in `after=HSI:13,MHI:12`',
    query: ['epoch', 'after'],
    returns: z.array(messageSchema),
    refusals: [400, 503],
  },
  'get /v1/time': {
    summary: "The store's clock, which shows how old a heartbeat is",
    returns: z.object({ storeAt: z.number() }),
    refusals: [503],
  },
  'post /v1/signals': {
    summary: 'Turns a warning on or off',
    body: signalRequestSchema,
    returns: storedSchema,
    refusals: WRITE,
  },
  'post /v1/overrides': {
    summary: 'Records a decision of the Exchange',
    body: overrideRequestSchema,
    returns: storedSchema,
    refusals: WRITE,
  },
  'post /v1/exchange-status': {
    summary: "Records the Exchange's own report of a market's status",
    body: reportRequestSchema,
    returns: reportedSchema,
    refusals: WRITE,
  },
  'delete /v1/inputs/{id}': {
    summary: 'Withdraws an input',
    returns: storedSchema,
    refusals: [401, 403, 404, 429, 503],
  },
  'post /v1/drill': {
    summary: "Runs, pauses or steps a drill's clock. Needs no token on loopback",
    body: drillRequestSchema,
    returns: z.object({ at: timestamp, speed: z.number() }),
    refusals: [400, 401, 403, 409, 429],
  },
  'get /healthz': {
    summary: 'The process is alive',
    returns: z.object({
      status: z.string(),
      weatherRules: z.string(),
      followsExchange: z.boolean(),
      drill: z.boolean(),
    }),
  },
  'get /readyz': {
    summary: 'The states can be trusted',
    returns: z.object({
      status: z.string(),
      role: z.enum(['leader', 'standby']),
      warnings: z.array(z.string()),
    }),
    refusals: [503],
  },
  'get /metrics': { summary: 'Prometheus metrics', returns: 'text/plain' },
  'get /openapi.json': { summary: 'This document', returns: z.looseObject({}) },
  'get /': { summary: 'The board', returns: 'text/html' },
};

function describe(
  path: string,
  { summary, returns, body, query = [], refusals = [] }: Operation,
): object {
  const parameter = (name: string, place: 'path' | 'query') => ({
    name,
    in: place,
    required: place === 'path',
    schema: { type: 'string' },
  });
  const content = typeof returns === 'string' ? { [returns]: {} } : json(returns);
  const stores = (returns === storedSchema || returns === reportedSchema) && body;
  return {
    summary,
    parameters: [
      ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => parameter(name, 'path')),
      ...query.map((name) => parameter(name, 'query')),
    ],
    ...(body && { requestBody: { required: true, content: json(body) } }),
    ...(refusals.includes(401) && { security: [{ token: [] }] }),
    responses: {
      200: { description: stores ? 'It was stored already' : 'Done', content },
      ...(stores && { 201: { description: 'It is durable', content } }),
      ...Object.fromEntries(
        refusals.map((code) => [
          code,
          { description: REFUSALS[code], content: json(z.object({ error: z.string() })) },
        ]),
      ),
    },
  };
}

export function openApiDocument(): object {
  const paths: Record<string, object> = {};
  for (const [route, operation] of Object.entries(OPERATIONS)) {
    const [method = '', path = ''] = route.split(' ');
    paths[path] = { ...paths[path], [method]: describe(path, operation) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'hkfe-sessions', version: '1' },
    paths,
    components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
}
