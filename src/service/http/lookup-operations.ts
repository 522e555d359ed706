import { z } from 'zod';
import { ACTIONS, WEATHER_RULES } from '../../base/vocabulary.js';
import type { Operation } from './operation.js';

export const MOST_SCHEDULES = 400;
export const MOST_BARS = 50_000;

export const yesOrNo = (description: string) =>
  z
    .stringbool({ error: 'Expected true or false.' })
    .optional()
    .meta({ type: 'boolean', description });

const wholeNumber = (name: string) =>
  z.coerce.number({ error: `"${name}" must be given as a whole number.` }).int();

const date = (what: string) =>
  z
    .string()
    .optional()
    .describe(`${what}: YYYY-MM-DD, or today (the default), tomorrow or yesterday`);

const at = z
  .string()
  // A plus sign that was not escaped arrives as a space.
  .overwrite((text) => text.replace(/(T[\d:.]+) (\d\d:?\d\d)$/, '$1+$2'))
  .optional()
  .describe('Now by default; Hong Kong time unless it has an offset');

const weather = {
  weatherRules: z.enum(WEATHER_RULES).optional().describe("The service's own by default"),
  fairWeather: yesOrNo('The plan, without storms or overrides'),
};
const contract = z.string().optional().describe('One contract, such as 2026-12');
const atInstant = { at, contract, ...weather };
const inRange = {
  from: date('The first session date'),
  to: z.string().optional().describe('The last session date; the first by default'),
  contract,
  ...weather,
};
const format = z.enum(['json', 'csv', 'ics']).optional();

const refusals = [400, 404, 503] as const;

const edge = <const Name extends string>(name: Name, summary: string) =>
  ({
    route: `get /v1/${name}/{id}`,
    summary,
    query: atInstant,
    returns: 'Moment',
    refusals: [...refusals, 409],
  }) as const;

/** The look-ups, by operation id. The readers' thread answers them. */
export const LOOKUP_OPERATIONS = {
  listProducts: {
    route: 'get /v1/products',
    summary: 'The products listed on a date',
    query: { on: date('The date'), all: yesOrNo('Withdrawn products too') },
    returns: ['Product'],
    refusals: [400, 503],
  },
  getProduct: {
    route: 'get /v1/products/{id}',
    summary: "One product's names, hours and terms",
    query: { on: date('The date') },
    returns: 'Product',
    refusals,
  },
  listContracts: {
    route: 'get /v1/contracts/{id}',
    summary: 'The contracts listed on a date',
    query: { on: date('The date'), ...weather },
    returns: ['Contract'],
    refusals,
  },
  getFrontMonth: {
    route: 'get /v1/front-month/{id}',
    summary: 'The nearest contract that has not had its last close',
    query: { at, ...weather },
    returns: 'Contract',
    refusals,
  },
  getStatus: {
    route: 'get /v1/status/{id}',
    summary: 'The state at any instant',
    query: atInstant,
    returns: 'ProductState',
    refusals,
  },
  isOpen: {
    route: 'get /v1/is-open/{id}',
    summary: 'Whether orders are matched at an instant',
    query: atInstant,
    returns: 'Openness',
    refusals,
  },
  checkOrder: {
    route: 'get /v1/check',
    summary: 'Whether an order may be sent, for a symbol or a product',
    query: {
      symbol: z.string().optional(),
      product: z.string().optional(),
      action: z.enum(ACTIONS).default('limit'),
      ...atInstant,
    },
    returns: 'Answer',
    refusals: [400, 503],
  },
  getNextOpen: edge('next-open', 'The next start of matching'),
  getNextClose: edge('next-close', 'The next end of matching'),
  getPreviousOpen: edge('previous-open', 'The last start of matching'),
  getPreviousClose: edge('previous-close', 'The last end of matching'),
  getSchedule: {
    route: 'get /v1/schedule/{id}/{date}',
    summary: "A session date's sessions, under the inputs so far",
    query: { contract, ...weather },
    returns: 'Schedule',
    refusals,
  },
  listSchedules: {
    route: 'get /v1/schedule/{id}',
    summary: `The schedule of each date, up to ${MOST_SCHEDULES}`,
    query: { ...inRange, format },
    returns: ['Schedule'],
    exports: true,
    refusals,
  },
  listTradingDays: {
    route: 'get /v1/trading-days/{id}',
    summary: 'The dates with any trading',
    query: inRange,
    returns: ['TradingDate'],
    refusals,
  },
  addTradingDays: {
    route: 'get /v1/add-trading-days/{id}',
    summary: 'The date `n` trading days later, or earlier',
    query: { date: date('The date to count from'), n: wholeNumber('n'), contract, ...weather },
    returns: 'TradingDay',
    refusals,
  },
  listSpecialDays: {
    route: 'get /v1/special-days/{id}',
    summary: 'Each closed or shortened weekday',
    query: { ...inRange, format },
    returns: ['SpecialDay'],
    exports: true,
    refusals,
  },
  listBars: {
    route: 'get /v1/bars/{id}',
    summary: `Bars that know the breaks, up to ${MOST_BARS}`,
    query: { ...inRange, minutes: wholeNumber('minutes') },
    returns: ['Bar'],
    refusals,
  },
  getCalendarFeed: {
    route: 'get /v1/calendar/{id}.ics',
    summary: 'An iCal subscription: the last 30 days and the coming year',
    query: { sessions: yesOrNo('False leaves only the special days'), ...weather },
    returns: 'text/calendar',
    refusals,
  },
  parseSymbol: {
    route: 'get /v1/symbols/{symbol}',
    summary: 'What a symbol stands for',
    query: { on: date('The date') },
    returns: 'Instrument',
    refusals: [400, 503],
  },
  formatSymbol: {
    route: 'get /v1/symbols',
    summary: "A contract's HKATS symbol",
    query: {
      product: z.string(),
      contract: z.string(),
      right: z.enum(['call', 'put']).optional(),
      strike: z.coerce.number().optional(),
    },
    returns: 'ContractSymbol',
    refusals: [400, 503],
  },
} as const satisfies Record<string, Operation>;

export type LookupId = keyof typeof LOOKUP_OPERATIONS;
