import { describe, expect, it } from 'vitest';
import * as library from '../../../src/index.js';
import {
  checkBlock,
  checkFlexible,
  checkTick,
  contractValue,
  NoRuleError,
  terms,
  withAmendments,
} from '../../../src/toolkit/contracts/index.js';
import { hkfe } from '../../support/processes.js';

const on = '2026-08-03';

it.each([
  ['HSI', '2025-07-01', 10_000],
  ['XHS', '2025-07-02', 15_000],
  ['MCH-OPT', '2025-07-01', 12_000],
  ['HHI', '2025-07-02', 25_000],
  ['HTI', '2025-07-01', 21_000],
  ['PTE', '2025-07-02', 30_000],
  ['CUS', '2023-12-21', 8000],
  ['MCS', '2023-12-22', 30_000],
])('limits %s on %s to %i', (product, date, amount) => {
  expect(terms({ product, on: date }).positionLimit.value).toMatchObject({
    amount,
    measure: 'delta',
  });
});

it('says how each figure is known, and leaves out what is not', () => {
  expect(terms({ product: 'HSI', on })).toMatchObject({
    tick: { value: 1, basis: 'rulebook', asOf: '2021-08-23' },
    positionLimit: { basis: 'published', from: '2025-07-02' },
  });
  expect(terms({ product: 'HSI', on: '2015-01-05' }).exchangeFee.basis).toBe('inferred');
  const measureOn = (date) => terms({ product: 'MTW', on: date }).positionLimit.value.measure;
  expect(['2021-01-15', '2021-01-18'].map(measureOn)).toEqual(['net-contracts', 'delta']);
  expect(terms({ product: 'HTI-OPT', on }).tick).toBeUndefined();
  expect(() => checkTick({ product: 'HTI-OPT', price: 1, on })).toThrow(NoRuleError);
});

it('keeps the shape of the terms in products(), and dates them', () => {
  const limitOn = (date) =>
    library.products(date).find(({ id }) => id === 'HSI').terms.positionLimit.amount;
  expect(['2025-07-01', '2025-07-02'].map(limitOn)).toEqual([10_000, 15_000]);
  const fields = [
    'asOf',
    'currency',
    'multiplier',
    'tick',
    'exchangeFee',
    'positionLimit',
    'largeOpenPosition',
  ];
  for (const product of library.products('all').filter((one) => one.terms))
    expect(Object.keys(product.terms).slice(0, 7)).toEqual(fields);
});

describe('amendments', () => {
  it("change a figure from a date, and a family's limit through any of its products", () => {
    const text = `terms:
  - { from: 2027-01-04, products: HSI, positionLimit: 20000, exchangeFee: 8, source: A circular }
  - { from: 2026-09-01, products: CGB, currency: cnh, tick: 0.002 }`;
    const amended = withAmendments({ text });
    const later = (product) => amended.terms({ product, on: '2027-01-04' });
    expect(later('MHI')).toMatchObject({
      positionLimit: { value: { amount: 20_000 }, source: 'A circular' },
      exchangeFee: { value: 3.5 },
    });
    expect(
      [later('HSI'), amended.terms({ product: 'HSI', on })].map(
        ({ exchangeFee }) => exchangeFee.value,
      ),
    ).toEqual([8, 10]);
    expect(amended.checkTick({ product: 'CGB', price: 100.002, on: '2026-09-01' }).ok).toBe(true);
    expect(amended.terms({ product: 'CGB', on })).toEqual({});
    expect(library.withAmendments({ text }).products('2027-01-04')[0].terms.exchangeFee).toBe(8);
  });

  it.each([
    ['products: HSI, tick: 0', /line 1.*above 0/],
    ['products: HSI, positionLimit: lots', /whole number above 0, or none/],
    ['products: HSI', /a figure to change/],
    ['tick: 1', /"products" or "family"/],
    ['products: MTW, miniLimit: 5', /no family that has a limit for its minis/],
  ])('refuse %s', (entry, cause) => {
    expect(() => withAmendments({ text: `terms: [{ from: 2027-01-04, ${entry} }]` })).toThrow(
      cause,
    );
  });
});

describe('before an order', () => {
  it.each([
    ['MMA', 1500.25, true],
    ['MMA', '1500.10', false],
    ['MWN', 512.345, true],
    ['MTW', 700.3, true],
    ['MTW', 0.1 + 0.2, false],
    ['HSI', -1, false],
  ])('%s at %s is on a tick: %s', (product, price, ok) => {
    expect(checkTick({ product, price, on }).ok).toBe(ok);
  });

  it('values a contract exactly', () => {
    expect(contractValue({ product: 'MWN', price: 1.005, lots: 3, on })).toEqual({
      currency: 'USD',
      amount: 301.5,
    });
  });

  it.each([
    ['MWN', 25, true],
    ['MTW', 49, false],
    ['MEI', 49, false],
    ['MEI', 50, true],
    ['HSI', 100, true],
    ['MHI', 1000, false],
  ])('a block in %s of %i passes: %s', (product, lots, ok) => {
    expect(checkBlock({ product, lots, on }).ok).toBe(ok);
    expect(checkBlock({ product, lots, on, authorised: false }).ok).toBe(false);
  });

  it.each([
    [{ strike: 14_000 }, true, true],
    [{ strike: 26_000 }, true, true],
    [{ strike: 26_001 }, false, false],
    [{ strike: 26_001, listed: {} }, false, true],
    [{ strike: 26_001, listed: { '2027-12': [30_000] } }, true, true],
    [{ strike: 20_000.5 }, false, true],
    [{ strike: 20_000, contract: '2032-01' }, false, true],
    [{ strike: 20_000, contract: '2026-12' }, true, false],
    [{ strike: 20_000, contract: '2026-12', listed: { '2026-12': [20_000] } }, false, true],
    [{ strike: 20_001, at: '15:59' }, true, true],
    [{ strike: 20_001, at: '16:00' }, false, true],
  ])('a flexible option %j passes: %s', (request, ok, certain) => {
    expect(
      checkFlexible({ product: 'XHS', contract: '2027-05', opening: 20_000, on, ...request }),
    ).toMatchObject({ ok, certain });
  });
});

it('refuses a list of strikes that is not by month', () => {
  const request = { product: 'XHS', contract: '2027-03', strike: 20_000, opening: 20_000, on };
  expect(() => checkFlexible({ ...request, listed: [20_000] })).toThrow('by month');
});

it('hkfe terms prints them, or says that there are none', async () => {
  expect((await hkfe(['terms', 'hsi', '--on', on])).stdout).toMatch(
    /position limit +15,000 delta.*published +2025-07-02/,
  );
  expect(await hkfe(['terms', 'CGB', '--on', on])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('No source'),
  });
});
