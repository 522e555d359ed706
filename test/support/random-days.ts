import fc from 'fast-check';
import { dayOf, formatInstant, instantAt, startOfSessionDay } from '../../src/core/base/time.js';
import { OVERRIDE_ACTIONS, SIGNALS } from '../../src/core/base/vocabulary.js';
import { Rulebook } from '../../src/core/rulebook/rulebook.js';

export const rulebook = new Rulebook();
export const SEED = 20190731;

/** Between them: every shape of day and every weather table. */
const PRODUCTS = [
  'HSI',
  'HSI-OPT',
  'VHS',
  'MCA',
  'MTW',
  'MPS',
  'CUS',
  'LRC',
  'HB3',
  'STOCK-FUTURES',
];
/** An ordinary day, an eve, two last trading days, a holiday and a Friday. */
const DATES = ['2021-11-10', '2021-12-24', '2021-11-29', '2021-11-15', '2023-06-22', '2026-08-28'];

/** Mostly on a quarter hour or a minute off one, where the rules have their edges. */
const minute = fc
  .tuple(
    fc.oneof(fc.integer({ min: 24, max: 58 }), fc.integer({ min: 16, max: 115 })),
    fc.constantFrom(0, 0, 0, -1, 1, 5),
  )
  .map(([quarter, off]) => quarter * 15 + off);

const warning = fc.record({
  signal: fc.constantFrom(...SIGNALS),
  from: minute,
  minutes: fc.constantFrom(1, 10, 15, 30, 60, 120, 240, 900),
});
const decision = fc.record({
  action: fc.constantFrom(...OVERRIDE_ACTIONS),
  from: minute,
  minutes: fc.constantFrom(0, 0, 20, 90),
});

export const randomDay = ({ decisions = 0 } = {}) =>
  fc
    .record({
      id: fc.constantFrom(...PRODUCTS),
      date: fc.constantFrom(DATES[0], ...DATES),
      warnings: fc.array(warning, { minLength: 1, maxLength: 4 }),
      overrides: fc.array(decision, { maxLength: decisions }),
    })
    .map(({ id, date, warnings, overrides }) => {
      const day = dayOf(date);
      const time = (minutes) => formatInstant(instantAt(day, minutes));
      const entries = [
        ...warnings.flatMap(({ signal, from, minutes }) => [
          { kind: 'warning', signal, action: 'on', at: time(from) },
          { kind: 'warning', signal, action: 'off', at: time(from + minutes) },
        ]),
        ...overrides.map(({ action, from, minutes }) => ({
          kind: 'override',
          action,
          at: time(from),
          reason: 'Notice',
          until: action === 'open' && minutes ? time(from + minutes) : undefined,
        })),
      ];
      return {
        day,
        products: [rulebook.product(id)],
        weatherRules: 'suspend',
        startAt: startOfSessionDay(day),
        endAt: startOfSessionDay(day + 2) - 1,
        inputs: entries.map((entry, index) => ({
          v: 1,
          id: `${index}`,
          receivedAt: entry.at,
          source: 'test',
          ...entry,
        })),
      };
    })
    // fast-check prints a failing case, and a whole product would bury it.
    .map((script) =>
      Object.assign(script, {
        [fc.toStringMethod]: () => JSON.stringify([script.products[0].id, script.inputs]),
      }),
    );
