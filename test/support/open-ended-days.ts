import fc from 'fast-check';
import { dayOf, instantAt } from '../../src/core/base/time.js';
import { SIGNALS, STATUSES } from '../../src/core/base/vocabulary.js';

/** Last trading days, eves, a holiday, a Friday night and ordinary days, under both regimes. */
const DAYS = [
  ['HSI', '2026-12-30'],
  ['HSI', '2021-11-29'],
  ['HSI', '2026-12-22'],
  ['HSI', '2021-12-24'],
  ['HSI', '2026-12-18'],
  ['HSI-OPT', '2026-12-30'],
  ['HSI-WEEKLY', '2026-12-24'],
  ['MTW', '2026-12-30'],
  ['MTW', '2026-10-01'],
  ['CUS', '2026-12-14'],
  ['LRC', '2026-12-14'],
  ['HB3', '2021-11-15'],
  ['STOCK-FUTURES', '2021-11-29'],
];

/** From 07:00 to 04:00, on a quarter hour or just beside one, where the rules have their edges. */
const minute = fc
  .tuple(
    fc.oneof(fc.integer({ min: 34, max: 68 }), fc.integer({ min: 28, max: 112 })),
    fc.constantFrom(0, 0, 0, -1, -4, -6, 1),
  )
  .map(([quarter, off]) => quarter * 15 + off);

const decision = (...actions) =>
  fc.record({ action: fc.constantFrom(...actions), reason: fc.constant('Notice') });

/** Starts outnumber ends, so most of what begins has no known end. */
const write = fc.oneof(
  fc.record({
    route: fc.constant('signals'),
    body: fc.record({
      signal: fc.constantFrom(...SIGNALS),
      action: fc.constantFrom('on', 'on', 'on', 'off'),
    }),
  }),
  fc.record({
    route: fc.constant('overrides'),
    body: decision('halt', 'halt', 'halt', 'resume', 'close', 'open'),
    lastsMinutes: fc.constantFrom(0, 45),
  }),
  fc.record({
    route: fc.constant('exchange-status'),
    body: fc.record({ status: fc.constantFrom('halted', 'halted', ...STATUSES) }),
  }),
);

/** A product's day as a list of moments, at some of which an input arrives. */
export const openEndedDay = fc
  .record({
    day: fc.constantFrom(...DAYS),
    weatherRules: fc.constantFrom('suspend', 'suspend', 'auto', 'trade-through'),
    followsExchange: fc.constantFrom(false, false, true),
    moments: fc.uniqueArray(fc.record({ minute, write: fc.option(write, { freq: 3 }) }), {
      selector: (moment) => moment.minute,
      minLength: 5,
      maxLength: 8,
    }),
  })
  .map(({ day: [product, date], moments, ...rules }) => ({
    product,
    date,
    rules,
    moments: moments
      .toSorted((a, b) => a.minute - b.minute)
      .map(({ minute, write }) => ({ at: instantAt(dayOf(date), minute), write })),
  }));
