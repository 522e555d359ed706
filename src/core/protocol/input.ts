import { z } from 'zod';
import { OVERRIDE_ACTIONS, SIGNALS, STATUSES } from '../base/vocabulary.js';
import { timestamp } from './message.js';

const common = {
  v: z.literal(1),
  id: z.string().describe('An input with an id that is already in the log changes nothing'),
  at: timestamp.describe('When it takes effect'),
  receivedAt: timestamp.describe('When it reached the service'),
  source: z.string(),
  by: z.string().optional().describe('The caller or adapter that sent it'),
};

const scope = {
  products: z.array(z.string()).optional().describe('With no products and no family: all'),
  family: z.string().optional(),
};

const warningSchema = z.object({
  ...common,
  kind: z.literal('warning'),
  signal: z.enum(SIGNALS),
  action: z.enum(['on', 'off']),
  estimated: z.boolean().optional().describe('The true time is not known'),
});

const overrideSchema = z.object({
  ...common,
  kind: z.literal('override'),
  action: z.enum(OVERRIDE_ACTIONS),
  ...scope,
  until: timestamp.optional().describe('With `open`: the end of the added session'),
  reason: z.string(),
});

const reportSchema = z.object({
  ...common,
  kind: z.literal('exchange-status'),
  status: z.enum(STATUSES),
  ...scope,
  omdState: z.int().optional().describe('The number that the status was given as'),
  omdMarket: z.int().optional().describe('The number that the products were given as'),
  omdLevel: z.int().optional().describe("The Market Status message's level. 99 ends every report"),
  omdInstrument: z.int().optional().describe('Its instrument type'),
});

const withdrawalSchema = z.object({
  ...common,
  kind: z.literal('withdrawal'),
  withdraws: z.string().describe('The id of the input that no longer counts'),
});

export const inputSchema = z
  .discriminatedUnion('kind', [warningSchema, overrideSchema, reportSchema, withdrawalSchema])
  .describe('One entry of the input log');

export type WarningInput = z.infer<typeof warningSchema>;
export type OverrideInput = z.infer<typeof overrideSchema>;
export type ReportInput = z.infer<typeof reportSchema>;
export type WithdrawalInput = z.infer<typeof withdrawalSchema>;
export type Input = z.infer<typeof inputSchema>;

/**
 * Whether an input is a report from the Exchange other than a halt. A relay sends hundreds a day,
 * so lists for people leave them out.
 */
export const isRoutine = (input: Input): boolean =>
  input.kind === 'exchange-status' && input.status !== 'halted';

/**
 * A URL treats `.` and `..` as path segments, so an input with such an id could not be withdrawn.
 */
export const isDotsAlone = (id: string): boolean => id === '.' || id === '..';
