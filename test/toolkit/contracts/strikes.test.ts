import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  isOnGrid,
  NoRuleError,
  NotListedError,
  strikes,
  withAmendments,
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

describe('temporary intervals', () => {
  const DATES = 'products: HSI-OPT, from: 2027-01-11, until: 2027-01-15';
  const WIDE = 'intervals: [{ from: 0, step: 500 }]';
  const amended = (...entries) =>
    withAmendments({
      name: 'notice.yaml',
      text: `strikes:\n${entries.map((entry) => `  - { ${entry} }`).join('\n')}`,
    });
  const MARCH = { product: 'HSI-OPT', contract: '2027-03', on: '2027-01-12' };

  it('set the ladder on their dates, and are cited', () => {
    const rules = amended(`${DATES}, ${WIDE}, source: A circular`);
    expect(rules.strikes({ ...MARCH, reference: 25_250 })).toMatchObject({
      atTheMoney: 25_000,
      required: Array.from({ length: 11 }, (_, index) => 22_500 + 500 * index),
      basis: 'published',
      source: 'A circular',
    });
    const dates = ['2027-01-08', '2027-01-11', '2027-01-15', '2027-01-18'];
    expect(dates.map((on) => rules.isOnGrid({ ...MARCH, on, strike: 25_500 }))).toEqual([
      false,
      true,
      true,
      false,
    ]);
    expect(rules.strikes({ ...MARCH, on: '2027-01-18', reference: 25_250 })).toMatchObject({
      atTheMoney: 25_200,
      basis: 'rulebook',
    });
    expect(rules.isOnGrid({ ...MARCH, product: 'HHI-OPT', strike: 25_500 })).toBe(false);
  });

  it('may be for some contracts, and need not end', () => {
    const rules = amended(
      `products: HSI-OPT, contracts: MAR-27, from: 2027-01-11, ${WIDE}`,
      `${DATES}, contracts: [2027-04], intervals: [{ from: 0, step: 300 }]`,
    );
    const isOn = (contract, strike, on = MARCH.on) =>
      rules.isOnGrid({ ...MARCH, contract, strike, on });
    expect([
      isOn('2027-02', 25_500),
      isOn('2027-03', 25_500, '2027-03-01'),
      isOn('2027-04', 25_200),
      isOn('2027-04', 25_000),
    ]).toEqual([false, true, true, false]);
  });

  it('count each band from its own start, and leave the usual ones below the first', () => {
    const rules = amended(
      `${DATES}, intervals: [{ from: 20100, step: 1000 }, { from: 21500, step: 250.5 }]`,
    );
    const { required } = rules.strikes({ ...MARCH, reference: 20_100 });
    expect(required.slice(-7)).toEqual([
      20_000, 20_100, 21_100, 21_500, 21_750.5, 22_001, 22_251.5,
    ]);
    expect(required.slice(0, 2)).toEqual([18_000, 18_100]);
  });

  it.each([
    [`${DATES}, intervals: [{ from: 0, step: 0 }]`, /above 0/],
    [
      `${DATES}, intervals: [{ from: 0, step: 50 }, { from: 0, step: 100 }]`,
      /overlaps the one before/,
    ],
    [
      `${DATES}, intervals: [{ from: 5000, step: 50 }, { from: 0, step: 100 }]`,
      /overlaps the one before/,
    ],
    [`${DATES}, intervals: []`, /cannot be empty/],
    [
      `products: HHI-OPT, from: 2027-01-15, contracts: 2027-03, ${WIDE}`,
      /overlap those that HHI-OPT has from 2027-01-11/,
    ],
    [`products: HSI-OPT, from: 2027-01-11, until: 2027-01-08, ${WIDE}`, /end before they begin/],
    [`products: HSI, from: 2027-01-11, ${WIDE}`, /HSI is a future/],
    [`${DATES}, contracts: 2026-03, ${WIDE}`, /does not list 2026-03/],
  ])('are refused by their line: %s', (entry, cause) => {
    const read = () =>
      amended(`products: HHI-OPT, from: 2027-01-11, until: 2027-01-15, ${WIDE}`, entry);
    for (const words of [cause, /notice.yaml, line 3/]) expect(read).toThrow(words);
  });

  it('give no ladder for a step that is too small to be meant', () => {
    const rules = amended(`${DATES}, intervals: [{ from: 0, step: 0.001 }]`);
    expect(() => rules.strikes({ ...MARCH, reference: 25_000 })).toThrow(/Check its steps/);
  });
});
