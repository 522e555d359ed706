import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  isOnGrid,
  NoRuleError,
  NotListedError,
  strikes,
} from '../../../src/toolkit/contracts/index.js';
import { hkfe } from '../../support/processes.js';
import { SEED } from '../../support/random-days.js';

const SHORT = { product: 'HSI-OPT', contract: '2025-03', on: '2024-04-24' };
const LONG = { ...SHORT, contract: '2025-06' };
const TAIWAN = { ...SHORT, product: 'MTW-OPT', contract: '2024-06' };
const OLD_SHORT = { product: 'HHI-OPT', contract: '2018-03', on: '2018-01-19' };
const OLD_LONG = { ...OLD_SHORT, contract: '2019-12' };
const WEEKLY = { product: 'HTI-WEEKLY', contract: '2026-10-02', on: '2026-10-02' };

it.each([
  [SHORT, 19_950, 19_900, 17_900, 22_000],
  [SHORT, 20_100, 20_000, 18_000, 22_000],
  [SHORT, 20_101, 20_200, 18_100, 22_400],
  [SHORT, 20_000, 20_000, 18_000, 22_000],
  [SHORT, 17_681, 17_700, 15_900, 19_500],
  [LONG, 17_342, 17_400, 14_000, 20_800],
  [TAIWAN, 502.5, 500, 450, 550],
  [OLD_SHORT, 12_100, 12_000, 10_800, 13_200],
  [{ ...OLD_SHORT, on: '2018-01-22' }, 12_100, 12_100, 10_800, 13_400],
  [OLD_LONG, 15_500, 15_800, 12_600, 19_000],
  [WEEKLY, 4258, 4260, 3830, 4690],
])('%j at %d has its money at %i, and a ladder from %i to %i', (about, reference, ...expected) => {
  const { atTheMoney, required } = strikes({ ...about, reference });
  expect([atTheMoney, required[0], required.at(-1)]).toEqual(expected);
});

it('estimates the wider ladder that was really listed', () => {
  expect(strikes({ ...SHORT, reference: 17_681 }).estimate).toEqual({
    lowest: 14_100,
    highest: 21_400,
  });
});

it("counts a band's steps from its start", () => {
  expect([15_800, 15_200].map((strike) => isOnGrid({ ...OLD_LONG, strike }))).toEqual([
    true,
    false,
  ]);
});

// The month expired on Monday the 29th.
it.each([
  ['2024-04', '2024-04-19', false, 'HSI 2024-04 on 2024-04-18'],
  ['2024-04', '2024-04-22', true, 'HSI 2024-04 on 2024-04-19'],
  ['2024-05', '2024-04-29', false, 'HSI 2024-05 on 2024-04-26'],
  ['2024-05', '2024-04-30', false, 'HSI 2024-05 on 2024-04-29'],
])('%s on %s is frozen: %s, and goes by %s', (contract, on, frozen, reference) => {
  const result = strikes({ product: 'HSI-OPT', contract, on, reference: 17_000 });
  expect([result.frozen, result.required.length === 0]).toEqual([frozen, frozen]);
  expect(result.referenceIs).toContain(reference);
});

it('refuses what has no strikes, is not listed, or is no price', () => {
  expect(() => strikes({ ...SHORT, product: 'HSI', reference: 1 })).toThrow(NoRuleError);
  expect(() => strikes({ ...SHORT, contract: '2025-04', reference: 1 })).toThrow(NotListedError);
  for (const reference of [0, Number.NaN, '1e3', 1e9, undefined])
    expect(() => strikes({ ...SHORT, reference })).toThrow(/reference/);
});

it('gives a ladder that holds the money, reaches far enough and has no gap', () => {
  const intervals = new Map([
    [SHORT, (strike) => (strike < 5000 ? 50 : strike < 20_000 ? 100 : 200)],
    [LONG, (strike) => (strike < 5000 ? 100 : strike < 20_000 ? 200 : 400)],
    [TAIWAN, (strike) => (strike < 200 ? 1 : strike < 500 ? 2 : strike < 1000 ? 5 : 10)],
    [WEEKLY, (strike) => (strike < 5000 ? 10 : strike < 20_000 ? 25 : 50)],
  ]);
  const halves = fc.integer({ min: 300, max: 70_000 });
  const property = fc.property(
    fc.constantFrom(...intervals),
    halves,
    ([about, intervalAt], doubled) => {
      const { atTheMoney, required } = strikes({ ...about, reference: doubled / 2 });
      expect(required).toContain(atTheMoney);
      expect(required.slice(1)).toEqual(
        required.slice(0, -1).map((strike) => strike + intervalAt(strike)),
      );
      const distance = (strike) => Math.abs(2 * strike - doubled);
      expect(
        required.filter(
          (strike) => distance(strike) < distance(atTheMoney) + Number(strike < atTheMoney),
        ),
      ).toEqual([]);
      if (about !== LONG)
        expect([
          required[0] * 10 <= atTheMoney * 9,
          required.at(-1) * 10 >= atTheMoney * 11,
        ]).toEqual([true, true]);
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 300 });
});

it('hkfe strikes prints them', async () => {
  const { stdout } = await hkfe([
    'strikes',
    'MTW-OPT',
    'JUN-24',
    '--reference',
    '1,004',
    '--on',
    TAIWAN.on,
    '--json',
  ]);
  expect(JSON.parse(stdout)).toMatchObject({
    atTheMoney: 1000,
    required: expect.arrayContaining([900, 995, 1010, 1100]),
  });
});
