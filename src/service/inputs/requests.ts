import { z } from 'zod';
import {
  END_OF_DAY_LEVEL,
  OVERRIDE_ACTIONS,
  SIGNALS,
  STATUSES,
} from '../../core/base/vocabulary.js';
import { CLASS_LEVEL } from '../../core/engine/inputs/report-scope.js';
import { DRILL_SPEED } from '../../core/protocol/drill-speed.js';
import { isDotsAlone } from '../../core/protocol/input.js';
import { exactObject } from '../../core/text/schema-issue.js';

const time = z.string().max(60);
const common = {
  at: time
    .optional()
    .describe('When it takes effect; now by default. With no offset, Hong Kong time'),
  id: z
    .string()
    .regex(/^[\w.:+@-]{1,200}$/, '"id" is up to 200 letters, digits and _ . : + @ -')
    .refine((id) => !isDotsAlone(id), '"id" cannot be "." or "..", which no address can name.')
    .optional()
    .describe('Makes a retry safe: the same id is stored once'),
};

export const signalRequestSchema = exactObject({
  signal: z.enum(SIGNALS),
  action: z.enum(['on', 'off']),
  ...common,
});

const instrumentFields = z
  .record(z.string(), z.unknown())
  .describe("An instrument's fields, which are read as an order's are");
const products = z
  .array(
    z.union(
      [z.string().max(60), instrumentFields],
      'Each of "products" must be an id, a symbol, or the fields of an instrument.',
    ),
  )
  .min(1)
  .optional();
const family = z.string().max(40).optional();

export const overrideRequestSchema = exactObject({
  action: z.enum(OVERRIDE_ACTIONS),
  reason: z.string().trim().min(1).max(500),
  products: products.describe('With no products and no family: all'),
  family,
  until: time.optional().describe('With `open`: adds a session that ends then'),
  ...common,
});

const countOf = (...values: unknown[]): number =>
  values.filter((value) => value !== undefined).length;

export const reportRequestSchema = exactObject({
  status: z.enum(STATUSES).optional(),
  omdState: z.int().optional().describe("In place of `status`: a Market Status message's state"),
  products,
  family,
  omdMarket: z.int().optional().describe('In place of `products`: its market'),
  omdLevel: z
    .int()
    .optional()
    .describe('Its level: 1 a market, 2 an instrument type, 3 a class, 99 the end of the day'),
  omdInstrument: z
    .int()
    .optional()
    .describe('With level 2 or 3: 4 is futures, and 22 and 23 are options'),
  omdPlanned: z
    .boolean()
    .optional()
    .describe('It has a planned start, and so only warns of the next state'),
  ...common,
})
  .refine(
    ({ status, omdState, omdLevel }) =>
      omdLevel === END_OF_DAY_LEVEL || countOf(status, omdState) === 1,
    'Give one of "status" and "omdState".',
  )
  .refine(({ products, family, omdMarket, omdLevel }) => {
    // A message with a level may keep its market beside the names of the products that it covers.
    const names = countOf(products, family);
    const market = names > 0 && omdLevel !== undefined ? undefined : omdMarket;
    // A message about a series or an underlying has no market.
    const needsNoMarket = names === 0 && omdLevel !== undefined && omdLevel > CLASS_LEVEL;
    return omdLevel === END_OF_DAY_LEVEL || needsNoMarket || names + countOf(market) === 1;
  }, 'Give one of "products", "family" and "omdMarket".');

export const withdrawalRequestSchema = exactObject({ withdraws: z.string() });

export type ReportRequest = z.infer<typeof reportRequestSchema>;
export type SignalRequest = z.infer<typeof signalRequestSchema>;
export type OverrideRequest = z.infer<typeof overrideRequestSchema>;

export const drillRequestSchema = exactObject({
  action: z.enum(['run', 'pause', 'step']),
  speed: z
    .number()
    .positive('"speed" must be above 0.')
    .max(DRILL_SPEED.fastest, `"speed" must be ${DRILL_SPEED.fastest} or less.`)
    .optional(),
});
