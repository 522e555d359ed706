import { z } from 'zod';
import { BASES } from '../base/basis.js';
import { ACTIONS, PHASES, SESSION_NAMES, SPECIAL_DAY_KINDS } from '../base/vocabulary.js';
import { messageSchema, timestamp } from '../protocol/message.js';
import { named } from '../protocol/operation.js';
import type { ContractTerms } from '../rulebook/terms.js';

// Each result is declared here once. The library's types and the HTTP API's schemas derive from it.

const date = z.iso.date();
const listOf = <Item extends z.ZodType>(item: Item) => z.array(item).readonly();
const texts = listOf(z.string());

const basis = named('Basis', z.enum(BASES));
const remark = named('Remark', z.object({ text: z.string(), basis }));
const doubt = named(
  'Doubt',
  z.object({ text: z.string(), between: z.tuple([date, date]).readonly() }),
);

/**
 * Present only when the question was about a calendar spread, or about one class of stock futures.
 */
export const spreadOrClass = { farContract: z.string().optional(), class: z.string().optional() };

export const productStateSchema = named(
  'ProductState',
  messageSchema
    .pick({
      product: true,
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
      /** Present when a symbol was asked about. The state is then that contract's. */
      contract: z.string().optional(),
      ...spreadOrClass,
      /** Present only for the stock futures as a whole. */
      classHalts: messageSchema.shape.classHalts,
      /** Present only on a day that is in doubt. */
      doubts: listOf(doubt).optional(),
    }),
);

const scheduledPhase = named(
  'ScheduledPhase',
  z.object({
    name: z.enum(PHASES),
    start: timestamp,
    /** Before `end` only for a phase that the Exchange cuts off at random. */
    mayEndFrom: timestamp,
    end: timestamp,
    permits: listOf(z.enum(ACTIONS)),
    basis,
  }),
);

const scheduledSession = named(
  'ScheduledSession',
  z.object({
    state: z.enum(['pre-open', 'day', 'after-hours']),
    session: z.enum(SESSION_NAMES).nullable(),
    start: timestamp,
    end: timestamp,
    /** Present only for a pre-open. */
    phases: listOf(scheduledPhase).optional(),
  }),
);

export const scheduleSchema = named(
  'Schedule',
  z.object({
    product: z.string(),
    date,
    contract: z.string().optional(),
    ...spreadOrClass,
    sessions: listOf(scheduledSession),
    /** The spells outside the sessions in which cancels are taken. */
    cancelOnly: listOf(scheduledPhase),
    /** Why the day is short or closed, and what about it is inferred. */
    notes: listOf(remark),
    /** Present only on a day that is in doubt. The notes tell of these too. */
    doubts: listOf(doubt).optional(),
  }),
);

export const specialDaySchema = named(
  'SpecialDay',
  z.object({
    date,
    kind: z.enum(SPECIAL_DAY_KINDS),
    reason: z.string(),
    basis,
    /** What is traded, as `09:15-12:30`. */
    hours: texts,
  }),
);

export const listedContractSchema = named(
  'Contract',
  z.object({
    contract: z.string(),
    lastTradingDay: date,
    /** `null` for an option that delivers a future. */
    finalSettlementDay: date.nullable(),
    /** The dates depend on holidays that are not known yet. */
    provisional: z.boolean(),
    /** Present when the weather took the last trading day, and so moved the settlement. */
    note: remark.optional(),
  }),
);

const contractTerms: z.ZodType<ContractTerms> = named(
  'ContractTerms',
  z.object({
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
  }),
);

export const productInfoSchema = named(
  'Product',
  z.object({
    id: z.string(),
    name: z.string(),
    chineseName: z.string().optional(),
    family: z.string(),
    /** `null` for a product that is older than the calendar. */
    listedFrom: date.nullable(),
    listedBasis: basis.nullable(),
    /** The first date known to be without the product. */
    goneBy: date.nullable(),
    /** An ordinary day's hours, on the date asked about or the last on which it was listed. */
    hours: z.object({
      preOpen: texts,
      day: texts,
      afterHours: z.string().nullable(),
      eveCloses: z.string().nullable(),
      lastDayCloses: z.string(),
      holidayTrading: z.boolean(),
    }),
    terms: contractTerms.optional(),
    /** For stock futures, the codes of the classes that are known to be listed. */
    classes: texts.optional(),
  }),
);

export type ProductState = Readonly<z.infer<typeof productStateSchema>>;
export type ScheduledPhase = Readonly<z.infer<typeof scheduledPhase>>;
export type ScheduledSession = Readonly<z.infer<typeof scheduledSession>>;
export type Schedule = Readonly<z.infer<typeof scheduleSchema>>;
export type SpecialDay = Readonly<z.infer<typeof specialDaySchema>>;
export type ListedContract = Readonly<z.infer<typeof listedContractSchema>>;
export type ProductInfo = Readonly<z.infer<typeof productInfoSchema>>;
