import { z } from 'zod';
import { BASES } from '../../core/base/basis.js';
import { EXPIRY_RULES, type ExpiryRuleName } from '../../core/rulebook/expiry-rules.js';
import { exactObject } from '../../core/text/schema-issue.js';
import {
  flag,
  formatVersion,
  keyword,
  listOf,
  oneOrMore,
  prose,
  text,
} from '../files/yaml-file.js';

const count = z
  .string()
  .regex(/^\d{1,2}$/, 'Expected a whole number below 100.')
  .transform(Number)
  .optional();

const allocation = count.refine(
  (minutes) => minutes !== 0,
  'An allocation lasts a minute or more.',
);

const holiday = exactObject({ date: text, name: text });
const known = { basis: keyword(BASES).default('published'), source: prose };
const scope = { products: oneOrMore.optional(), family: text.optional() };

const hoursChange = exactObject({
  from: text,
  ...scope,
  day: text.optional(),
  preOpenMinutes: count,
  preOpenAllocationMinutes: allocation,
  openAllocationMinutes: allocation,
  randomEndMinutes: count,
  cancelOnlyMinutes: count,
  afterHours: text.optional(),
  afterHoursOpens: text.optional(),
  afterHoursCloses: text.optional(),
  eveCloses: text.optional(),
  lastDayCloses: text.optional(),
  holidayTrading: flag.optional(),
  ...known,
});

const amount = z
  .string()
  .trim()
  .regex(/^\d{1,9}(\.\d{1,6})?$/, 'Expected a number such as 15000 or 0.05, with no separators.')
  .transform(Number);
const positive = amount.refine((value) => value > 0, 'Expected a number above 0.');
const lots = positive.refine(Number.isInteger, 'Expected a whole number.');
const lotsOrNone = z.union([keyword(['none']), lots], 'Expected a whole number above 0, or none.');

const termsChange = exactObject({
  from: text,
  ...scope,
  currency: z
    .string()
    .trim()
    .toUpperCase()
    .regex(/^[A-Z]{3}$/, 'Expected a currency such as HKD.')
    .optional(),
  multiplier: positive.optional(),
  tick: positive.optional(),
  exchangeFee: amount.optional(),
  makerFee: amount.optional(),
  relatedMakerFee: amount.optional(),
  levy: amount.optional(),
  positionLimit: lotsOrNone.optional(),
  miniLimit: lotsOrNone.optional(),
  monthLimit: lots.optional(),
  largeOpenPosition: lots.optional(),
  blockTradeMinimum: lotsOrNone.optional(),
  ...known,
});

const strikesChange = exactObject({
  products: oneOrMore,
  contracts: oneOrMore.optional(),
  from: text,
  until: text.optional(),
  intervals: z
    .array(exactObject({ from: amount, step: positive }))
    .min(1)
    .superRefine((bands, context) => {
      const index = bands.findIndex(({ from }, later) => from <= (bands[later - 1]?.from ?? -1));
      const message =
        'This interval overlaps the one before it. Each must start at a higher strike.';
      if (index >= 0) context.addIssue({ code: 'custom', path: [index], message });
    }),
  ...known,
});

export const amendmentsSchema = exactObject({
  version: formatVersion,
  holidays: listOf(holiday),
  years: listOf(
    exactObject({
      year: z
        .string()
        .regex(/^\d{4}$/, 'Expected a year such as 2028.')
        .transform(Number),
      lunarNewYear: text.optional(),
      holidays: z.array(holiday),
    }),
  ),
  products: listOf(
    exactObject({
      id: z
        .string()
        .regex(/^[a-z0-9][a-z0-9-]{0,23}$/i, 'An id is up to 24 letters, digits and hyphens.'),
      name: text,
      chineseName: text.optional(),
      like: text.optional(),
      family: text.optional(),
      listedFrom: text,
      expiry: keyword(Object.keys(EXPIRY_RULES) as [ExpiryRuleName]).optional(),
    }),
  ),
  classes: listOf(
    exactObject({
      code: z
        .string()
        .trim()
        .toUpperCase()
        .regex(/^[A-Z][A-Z\d]{2}$/, 'A code is a letter and two more letters or digits, as TCH.'),
      name: text.optional(),
      listedFrom: text.optional(),
      goneBy: text.optional(),
    }),
  ),
  hours: listOf(hoursChange),
  listings: listOf(
    exactObject({
      from: text,
      ...scope,
      months: count,
      quarters: count,
      halfYears: count,
      decembers: count,
      weeks: count,
      ...known,
    }),
  ),
  expiries: listOf(
    exactObject({
      products: oneOrMore,
      contract: text,
      lastTradingDay: text,
      finalSettlementDay: text.optional(),
    }),
  ),
  terms: listOf(termsChange),
  strikes: listOf(strikesChange),
  closures: listOf(exactObject({ date: text, ...scope, reason: text })),
});

export type Amendments = z.infer<typeof amendmentsSchema>;
export type HoursChange = z.infer<typeof hoursChange>;
