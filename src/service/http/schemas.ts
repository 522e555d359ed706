import { z } from 'zod';
import { BASES } from '../../base/basis.js';
import { ACTIONS, PHASES, SESSION_NAMES, SPECIAL_DAY_KINDS } from '../../base/vocabulary.js';
import type {
  ListedContract,
  ProductInfo,
  ProductState,
  Schedule,
  SpecialDay,
} from '../../lookups/results.js';
import type { Answer } from '../../orders/answers.js';
import { effectSchema, inForceSchema } from '../../protocol/in-force.js';
import { inputSchema } from '../../protocol/input.js';
import { messageSchema, timestamp } from '../../protocol/message.js';
import {
  drillRequestSchema,
  overrideRequestSchema,
  reportRequestSchema,
  signalRequestSchema,
} from '../inputs/requests.js';

const date = z.iso.date();
const texts = z.array(z.string());
const Basis = z.enum(BASES);
const Remark = z.object({ text: z.string(), basis: Basis });
const Doubt = z.object({ text: z.string(), between: z.tuple([date, date]) });

const ScheduledPhase = z.object({
  name: z.enum(PHASES),
  start: timestamp,
  mayEndFrom: timestamp,
  end: timestamp,
  permits: z.array(z.enum(ACTIONS)),
  basis: Basis,
});

const ScheduledSession = z.object({
  state: z.enum(['pre-open', 'day', 'after-hours']),
  session: z.enum(SESSION_NAMES).nullable(),
  start: timestamp,
  end: timestamp,
  phases: z.array(ScheduledPhase).optional(),
});

const ContractTerms = z.object({
  asOf: z.int(),
  currency: z.string(),
  multiplier: z.number(),
  tick: z.number(),
  exchangeFee: z.number(),
  positionLimit: z.object({
    amount: z.number(),
    measure: z.enum(['net-contracts', 'delta']),
    combines: texts.optional(),
  }),
  largeOpenPosition: z.number(),
  blockTradeMinimum: z.number().optional(),
});

const StoredInput = inputSchema.and(
  z.object({ regime: z.enum(['suspend', 'trade-through']), effect: effectSchema }),
);

/** What the API takes and gives, under the names that a generated client will use. */
export const SCHEMAS = {
  Basis,
  Remark,
  Doubt,
  ScheduledPhase,
  ScheduledSession,
  ContractTerms,
  StoredInput,
  Message: messageSchema,
  Input: inputSchema,
  Effect: effectSchema,
  InForce: inForceSchema,
  LoggedInput: inputSchema.and(z.object({ withdrawn: z.boolean() })),
  ReportOutcome: StoredInput.or(z.object({ ignored: z.literal(true), effect: effectSchema })),
  SignalRequest: signalRequestSchema,
  OverrideRequest: overrideRequestSchema,
  ReportRequest: reportRequestSchema,
  DrillRequest: drillRequestSchema,
  DrillClock: z.object({ at: timestamp, speed: z.number() }),
  Schedule: z.object({
    product: z.string(),
    date,
    contract: z.string().optional(),
    sessions: z.array(ScheduledSession),
    cancelOnly: z.array(ScheduledPhase),
    notes: z.array(Remark),
    doubts: z.array(Doubt).optional(),
  }) satisfies z.ZodType<Schedule>,
  ProductState: messageSchema
    .pick({
      product: true,
      at: true,
      state: true,
      session: true,
      sessionDate: true,
      tradeDate: true,
      acceptsOrders: true,
      matching: true,
      weather: true,
      reason: true,
      rule: true,
      next: true,
      expiring: true,
      permits: true,
      phase: true,
      cancelInDoubt: true,
    })
    .required()
    .extend({
      at: timestamp.describe('The instant asked about'),
      contract: z.string().optional(),
      doubts: z.array(Doubt).optional(),
    }) satisfies z.ZodType<ProductState>,
  Answer: z.object({
    ok: z.boolean(),
    certain: z.boolean(),
    code: z.enum(['unknown', 'closed', 'phase', 'not-listed', 'expired']).nullable(),
    reason: z.string(),
  }) satisfies z.ZodType<Answer>,
  Product: z.object({
    id: z.string(),
    name: z.string(),
    chineseName: z.string().optional(),
    family: z.string(),
    listedFrom: date.nullable(),
    listedBasis: Basis.nullable(),
    goneBy: date.nullable(),
    hours: z.object({
      preOpen: texts,
      day: texts,
      afterHours: z.string().nullable(),
      eveCloses: z.string().nullable(),
      lastDayCloses: z.string(),
      holidayTrading: z.boolean(),
    }),
    terms: ContractTerms.optional(),
  }) satisfies z.ZodType<ProductInfo>,
  Contract: z.object({
    contract: z.string(),
    lastTradingDay: date,
    finalSettlementDay: date.nullable(),
    provisional: z.boolean(),
    note: Remark.optional(),
  }) satisfies z.ZodType<ListedContract>,
  SpecialDay: z.object({
    date,
    kind: z.enum(SPECIAL_DAY_KINDS),
    reason: z.string(),
    basis: Basis,
    hours: texts,
  }) satisfies z.ZodType<SpecialDay>,
  Bar: z.object({ start: timestamp, end: timestamp }),
  Instrument: z.object({
    product: z.string(),
    contract: z.string(),
    right: z.enum(['call', 'put']).optional(),
    strike: z.number().optional(),
  }),
  ContractSymbol: z.object({ symbol: z.string() }),
  Openness: z.object({ open: z.boolean(), at: timestamp }),
  Moment: z.object({ at: timestamp }),
  TradingDate: date.clone(),
  TradingDay: z.object({ date }),
  StoreTime: z.object({ storeAt: z.number() }),
  Health: z.object({
    status: z.string(),
    weatherRules: z.string(),
    followsExchange: z.boolean(),
    drill: z.boolean(),
  }),
  Readiness: z.object({ status: z.string(), role: z.enum(['leader', 'standby']), warnings: texts }),
  Refusal: z.object({ error: z.string() }),
} as const;

export type SchemaName = keyof typeof SCHEMAS;
