import { z } from 'zod';
import type { Day, Instant } from '../../core/base/time.js';
import { ADVISORIES, OVERRIDE_ACTIONS, SIGNALS } from '../../core/base/vocabulary.js';
import type { InputLog } from '../../core/engine/inputs/log.js';
import type { Rules } from '../../core/engine/run.js';
import { timestamp } from '../../core/protocol/message.js';
import type { Product, Rulebook } from '../../core/rulebook/rulebook.js';

/** What a notice is made from. */
export interface Knowledge {
  readonly rulebook: Rulebook;
  /** Every product that is run. */
  readonly products: readonly Product[];
  readonly log: InputLog;
  rulesOn(day: Day): Rules;
  /** The present, unless the log is a record in which everything has already arrived. */
  readonly now: Instant | undefined;
  readonly isDrill: boolean;
}

const products = z.array(z.string()).describe('Products, and classes of stock futures');
const hours = z.array(z.object({ start: timestamp, end: timestamp }));

const ladder = z
  .array(z.object({ endsBy: timestamp, opensAt: timestamp }))
  .describe('While a warning holds an opening: when trading starts, if every warning ends by then');

const stopsAt = timestamp
  .nullable()
  .describe('When the weather stops the trading that is under way');

const when = { at: timestamp, toCome: z.boolean() };

const inputOccurrenceSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('warning'),
    signal: z.enum(SIGNALS),
    action: z.enum(['on', 'off']),
    estimated: z.boolean(),
    ...when,
  }),
  z.object({
    kind: z.literal('decision'),
    action: z.enum(OVERRIDE_ACTIONS),
    products,
    until: timestamp.nullable().describe('The end of an added session'),
    reason: z.string().describe("An operator's words, as typed"),
    ...when,
  }),
  z.object({ kind: z.literal('report'), action: z.enum(['halt', 'resume']), products, ...when }),
]);

const occurrenceSchema = z.union([
  inputOccurrenceSchema,
  z.object({
    kind: z.literal('withdrawal'),
    of: inputOccurrenceSchema,
    restores: z.boolean().describe('It undoes a withdrawal, so the input stands again'),
    ...when,
  }),
  z.object({ kind: z.literal('advisory'), advisory: z.enum(ADVISORIES), ...when }),
]);

const occasion = z
  .union([
    z.object({ kind: z.enum(['holiday', 'eve', 'closure']), name: z.string() }),
    z.object({ kind: z.literal('bank-holiday'), countries: z.array(z.string()).readonly() }),
  ])
  .nullable();

const arrangementSchema = z.object({
  hours: hours.describe('If nothing else arrives, and no warning that is in force ends'),
  usual: hours.describe('On an ordinary day'),
  occasion,
  halfDayEndsAt: timestamp.nullable(),
  stopsAt,
  ladder,
  awaitsReport: z.boolean().describe('It is shut now, until the Exchange reports that it is open'),
  suspended: z.boolean().describe('A halt with no known end stands when the day is over'),
  reported: z.boolean().describe("The Exchange's reports, other than halts, have cut the hours"),
});

const expirySchema = z.object({
  contract: z.string(),
  closesAt: timestamp.nullable().describe('Null if it does not trade that day'),
  firm: z.boolean().describe('False while trading may yet start before `closesAt`'),
});

const nextDaySchema = z.object({
  date: z.iso.date(),
  opensAt: timestamp.nullable().describe('Null while a warning or a halt holds the opening'),
  onTime: z.boolean(),
  ladder,
});

const daySchema = z.object({
  date: z.iso.date(),
  groups: z.array(arrangementSchema.extend({ products })),
  expiries: z.array(expirySchema.extend({ products })),
  unconfirmed: products.describe('Those whose hours on this date are inferred or in doubt'),
});

export const noticeSchema = z.object({
  v: z.literal(1),
  drill: z.boolean(),
  supposed: z.boolean().describe('It is about a warning that has not come'),
  asOf: timestamp.nullable(),
  everyProduct: z.boolean().describe('It covers every product that is listed'),
  about: occurrenceSchema.nullable().describe('The one cause that it was written for'),
  happened: z.array(inputOccurrenceSchema).describe('What else bears on these dates, in order'),
  tradesThrough: z.boolean().describe('It has weather, under rules by which that changes no hours'),
  weather: z.array(z.enum(SIGNALS)).describe('The warnings whose end the ladders wait for'),
  days: z.array(daySchema),
  next: z
    .array(nextDaySchema.extend({ products }))
    .describe('The next trading day, for products that end early or that will not open on time'),
  assumesEnded: z
    .array(inputOccurrenceSchema)
    .describe('What is in force with no known end, and is taken to be over by these dates'),
});

export const whatIfSchema = z.object({
  products,
  stopsAt,
  ladder,
  nextDay: z
    .object({ date: z.iso.date(), ladder })
    .optional()
    .describe("The next trading day's ladder, if this session date has no opening left"),
});

export type Notice = z.infer<typeof noticeSchema>;
export type NoticeDay = z.infer<typeof daySchema>;
/** Something that happened, as people are told of it. */
export type Occurrence = z.infer<typeof occurrenceSchema>;
export type InputOccurrence = z.infer<typeof inputOccurrenceSchema>;
/** How one product fares on one session date. */
export type Arrangement = z.infer<typeof arrangementSchema>;
export type Expiry = z.infer<typeof expirySchema>;
export type NextDay = z.infer<typeof nextDaySchema>;
export type Hours = z.infer<typeof hours>;
export type Ladder = z.infer<typeof ladder>;
export type WhatIf = z.infer<typeof whatIfSchema>;
