import { z } from 'zod';
import { joined } from '../../core/base/compiler-checks.js';
import { LOOKUPS } from '../../core/lookups/catalogue/index.js';
import { effectSchema, inForceSchema } from '../../core/protocol/in-force.js';
import { inputSchema } from '../../core/protocol/input.js';
import { messageSchema, timestamp } from '../../core/protocol/message.js';
import { named, type Operation, yesOrNo } from '../../core/protocol/operation.js';
import { eventPageSchema, sessionEventSchema } from '../../core/protocol/session-event.js';
import { noticeSchema, whatIfSchema } from '../../toolkit/notices/notice.js';
import { NOTICE_QUERY, WHAT_IF_QUERY } from '../../toolkit/notices/questions.js';
import {
  drillRequestSchema,
  overrideRequestSchema,
  reportRequestSchema,
  signalRequestSchema,
  withdrawalRequestSchema,
} from '../inputs/requests.js';

const message = named('Message', messageSchema);
named('SessionEvent', sessionEventSchema);
const input = named('Input', inputSchema);
const effect = named('Effect', effectSchema);
const storedInput = named(
  'StoredInput',
  input.and(z.object({ regime: z.enum(['suspend', 'trade-through']), effect })),
);

const WRITE = [400, 401, 403, 409, 413, 429, 503] as const;

export const INPUTS_QUERY = z.object({
  reports: yesOrNo("The Exchange's routine reports too, and not only its halts"),
  since: z.string().optional().describe('Leaves out what had no effect from this time on'),
});

export const EVENTS_QUERY = z.object({
  lastEventId: z.string().optional().describe('In place of the Last-Event-ID header'),
});

export const CHANGES_QUERY = z.object({
  epoch: z.string(),
  after: z
    .string()
    .regex(
      /^[^:,]+:\d+(,[^:,]+:\d+)*$/,
      '"after" must list each product with its last seq, as in HSI:13,MHI:12.',
    )
    .describe('Each product with the last seq that is held, as in HSI:13,MHI:12'),
});

const LONGEST_WAIT_SECONDS = 60;

export const SESSION_EVENTS_QUERY = z.object({
  after: z.string().optional().describe('A cursor. Without it, the reply has the present cursor'),
  products: z.string().optional().describe('Ids with commas between; every product by default'),
  wait: z.coerce
    .number({ error: '"wait" must be a number of seconds.' })
    .min(0)
    .max(LONGEST_WAIT_SECONDS)
    .optional()
    .describe('How many seconds to wait for an event, if there is none yet'),
});

const SERVICE_OPERATIONS = {
  listStates: {
    route: 'get /v1/states',
    summary: "Each product's latest message",
    returns: z.array(message),
    refusals: [400, 503],
  },
  getState: {
    route: 'get /v1/states/{id}',
    summary: "One product's latest message",
    returns: message,
    refusals: [400, 404, 503],
  },
  followEvents: {
    route: 'get /v1/events',
    summary: 'The snapshot, then every message and heartbeat. Last-Event-ID resumes',
    query: EVENTS_QUERY,
    returns: 'text/event-stream',
    refusals: [503],
  },
  listChanges: {
    route: 'get /v1/changes',
    summary: 'The messages of an epoch that follow those held',
    query: CHANGES_QUERY,
    returns: z.array(message),
    refusals: [400, 404, 503],
  },
  listSessionEvents: {
    route: 'get /v1/session-events',
    summary: 'The next session events after a cursor, each once and in order',
    query: SESSION_EVENTS_QUERY,
    returns: named('EventPage', eventPageSchema),
    refusals: [400, 410, 503],
  },
  getStoreTime: {
    route: 'get /v1/time',
    summary: "The store's clock, which shows how old a heartbeat is",
    returns: named('StoreTime', z.object({ storeAt: z.number() })),
    refusals: [503],
  },
  listInputs: {
    route: 'get /v1/inputs',
    summary: 'The audit trail, in order of arrival',
    query: INPUTS_QUERY,
    returns: z.array(named('LoggedInput', input.and(z.object({ withdrawn: z.boolean() })))),
    refusals: [400, 429, 503],
  },
  listInForce: {
    route: 'get /v1/in-force',
    summary: 'Each warning, decision and report that is in force or still to come',
    returns: z.array(named('InForce', inForceSchema)),
    refusals: [503],
  },
  getNotice: {
    route: 'get /v1/notice',
    summary: "A notice of some dates' trading hours, as data or in words",
    query: NOTICE_QUERY,
    returns: named(
      'Notice',
      noticeSchema.extend({ text: z.record(z.string(), z.string()).describe('By language') }),
    ),
    exports: ['text/plain', 'text/markdown'],
    refusals: [400, 503],
  },
  getWhatIf: {
    route: 'get /v1/what-if',
    summary:
      'When each group of products would stop and start, if a warning came. Nothing is stored',
    query: WHAT_IF_QUERY,
    returns: z.array(named('WhatIf', whatIfSchema)),
    exports: ['text/plain', 'text/markdown'],
    refusals: [400, 503],
  },
  sendSignal: {
    route: 'post /v1/signals',
    summary: 'Turns a warning on or off',
    body: named('SignalRequest', signalRequestSchema),
    returns: storedInput,
    refusals: [...WRITE, 412],
  },
  sendOverride: {
    route: 'post /v1/overrides',
    summary: 'Records a decision of the Exchange',
    body: named('OverrideRequest', overrideRequestSchema),
    returns: storedInput,
    refusals: [...WRITE, 412],
  },
  sendExchangeStatus: {
    route: 'post /v1/exchange-status',
    summary: "Records the Exchange's own report of a market's status",
    body: named('ReportRequest', reportRequestSchema),
    returns: named('ReportOutcome', storedInput.or(z.object({ ignored: z.literal(true), effect }))),
    refusals: WRITE,
  },
  withdrawInput: {
    route: 'delete /v1/inputs/{id}',
    summary: 'Withdraws an input',
    returns: storedInput,
    refusals: [401, 403, 404, 412, 429, 503],
  },
  previewInput: {
    route: 'post /board/preview',
    summary: 'What a warning, an override or a withdrawal would do. Nothing is stored',
    body: named(
      'PreviewRequest',
      z.union([signalRequestSchema, overrideRequestSchema, withdrawalRequestSchema]),
    ),
    returns: named(
      'Preview',
      z.looseObject({ effect, fingerprint: z.string(), serviceAt: z.number() }),
    ),
    refusals: [401, 403, 429, 503],
  },
  controlDrill: {
    route: 'post /v1/drill',
    summary: "Runs, pauses or steps a drill's clock. Needs no token on loopback",
    body: named('DrillRequest', drillRequestSchema),
    returns: named('DrillClock', z.object({ at: timestamp, speed: z.number() })),
    refusals: [400, 401, 403, 409, 429],
  },
  getHealth: {
    route: 'get /healthz',
    summary: 'The process is alive',
    returns: named(
      'Health',
      z.object({
        status: z.string(),
        version: z.string(),
        rulebook: z.string().describe('A hash of the rulebook with its amendments'),
        weatherRules: z.string(),
        followsExchange: z.boolean(),
        drill: z.boolean(),
      }),
    ),
  },
  getReadiness: {
    route: 'get /readyz',
    summary: 'The states can be trusted',
    returns: named(
      'Readiness',
      z.object({
        status: z.string(),
        role: z.enum(['leader', 'standby']),
        warnings: z.array(z.string()),
      }),
    ),
    refusals: [503],
  },
  getMetrics: { route: 'get /metrics', summary: 'Prometheus metrics', returns: 'text/plain' },
  getOpenApi: { route: 'get /openapi.json', summary: 'This document', returns: 'application/json' },
  getBoard: { route: 'get /', summary: 'The board', returns: 'text/html' },
} satisfies Record<string, Operation>;

/** Every route of the API, by operation id. */
export const OPERATIONS: Readonly<Record<string, Operation>> = joined(SERVICE_OPERATIONS, LOOKUPS);
