import { describe, expect, it } from 'vitest';
import {
  checkQuote,
  discountedLots,
  exercise,
  fees,
  NoRuleError,
  netMinis,
} from '../../../src/toolkit/contracts/index.js';

const on = '2024-04-24';

describe('exercise', () => {
  it.each([
    [
      'HSI-OPT',
      'call',
      17_800,
      1,
      17_842,
      { exercised: true, cash: 2100, fee: 10, delivers: null },
    ],
    ['HSI-OPT', 'call', 17_800, 1, 17_800, { exercised: false, cash: 0, fee: 0 }],
    ['HSI-OPT', 'put', 17_800, 1, 17_800, { exercised: false }],
    ['MHI-OPT', 'put', 18_000, -2, 17_842, { cash: -3160, fee: 0 }],
    ['MTW-OPT', 'call', 700, 1, 700.07, { cash: 7, currency: 'USD' }],
    [
      'PHS',
      'put',
      18_000,
      3,
      17_842,
      { cash: 0, fee: 30, delivers: { product: 'HSI', lots: -3, price: 18_000 } },
    ],
    ['PHH', 'put', 7000, -1, 6000, { delivers: { product: 'HHI', lots: 1 } }],
    ['HTI-OPT', 'call', 3000, 1, 3001, { cash: 50, fee: null }],
  ])(
    'of a %s %s at %i, %i lots, settled at %d',
    (product, right, strike, lots, price, expected) => {
      expect(exercise({ product, contract: '2024-04', right, strike, lots, price })).toMatchObject(
        expected,
      );
    },
  );

  it("takes a symbol's own right and strike, and no others", () => {
    expect(exercise({ product: 'HSI17800D4', price: 17_842, on }).cash).toBe(2100);
    expect(() => exercise({ product: 'HSI17800D4', right: 'put', price: 17_842, on })).toThrow(
      'is the 17800 call',
    );
  });

  it('has no rule for a currency option', () => {
    expect(() =>
      exercise({ product: 'CUS-OPT', right: 'call', strike: 7, price: 7.1, on }),
    ).toThrow(NoRuleError);
  });

  it.each([
    [
      { full: 3, minis: -12, account: 'house' },
      { full: 1, minis: -2 },
    ],
    [
      { full: -1, minis: 12, account: 'market-maker' },
      { full: 0, minis: 7 },
    ],
    [
      { full: 3, minis: 12, account: 'house' },
      { full: 3, minis: 12 },
    ],
    [
      { full: 3, minis: -12, account: 'client' },
      { full: 3, minis: -12 },
    ],
    [
      { full: 1, minis: -5, account: 'client', closeOut: true },
      { full: 0, minis: 0 },
    ],
  ])('nets %j', (held, left) => {
    expect(netMinis({ product: 'HSI', on, ...held })).toEqual(left);
  });
});

describe('fees', () => {
  it.each([
    ['HSI', 'client', 10, { currency: 'HKD', exchangeFee: 100, levy: 5.4, total: 105.4 }],
    ['PHS', 'market-maker', 1, { exchangeFee: 2 }],
    ['PHS', 'related-maker', 1, { exchangeFee: 3.5 }],
    ['PHH', 'market-maker', 1, { exchangeFee: 0.5 }],
    ['PHH', 'related-maker', 1, { exchangeFee: 1 }],
    ['MTW', 'market-maker', 1, { exchangeFee: 0.5 }],
    ['MEI', 'house', 3, { currency: 'USD', exchangeFee: 1.8, total: 2.01 }],
    ['MEI', 'market-maker', 3, { exchangeFee: 0.9 }],
    ['CUS', 'client', 1, { exchangeFee: 8, levy: null, total: null }],
  ])('of %s for a %s, on %i lots', (product, account, lots, expected) => {
    expect(fees({ product, account, lots, on })).toMatchObject(expected);
  });

  it('are levies alone on a cabinet trade, and are never guessed', () => {
    expect(fees({ product: 'HSI-OPT', lots: 2, cabinet: true, on })).toMatchObject({
      exchangeFee: 0,
      total: 1.08,
    });
    expect(() => fees({ product: 'HSI', lots: 2, cabinet: true, on })).toThrow(NoRuleError);
    expect(() => fees({ product: 'HSI-OPT', lots: 1, account: 'market-maker', on })).toThrow(
      /market maker's fee of HSI-OPT/,
    );
  });

  it.each([
    ['MHI-OPT', 1000, 'HSI', 200],
    ['MHI-OPT', 1004, 'PHS', 200],
    ['HSI-OPT', 1000, 'HSI', 1000],
    ['HSI-OPT', 1000, 'MHI', 5000],
  ])('are reduced, for a maker in %s of %i lots, in %s on %i', (product, lots, other, expected) => {
    expect(discountedLots({ product, lots, other, on })).toBe(expected);
    expect(() => discountedLots({ product, lots, other: 'HHI', on })).toThrow(NoRuleError);
  });
});

describe("a market maker's quote", () => {
  it.each([
    ['2024-04', 'day', 300, 330, true, 30],
    ['2024-04', 'day', 305, 336, false, 30.5],
    ['2024-04', 'day', 751, 826, true, 75],
    ['2024-07', 'after-hours', 100, 141, false, 40],
    ['2024-09', 'day', 750, 900, true, 150],
    ['2024-12', 'after-hours', 751, 977, false, 225],
    ['2025-03', 'day', 400, 500, true, 100],
    ['2025-03', 'after-hours', 100, 180, true, 80],
  ])('in %s by %s at %i/%i passes: %s', (contract, session, bid, offer, ok, widest) => {
    expect(checkQuote({ product: 'HSI-OPT', contract, session, bid, offer, on })).toMatchObject({
      ok,
      widest,
    });
  });

  it('has no rule in a long-dated month, or for a mini', () => {
    for (const [product, contract] of [
      ['HSI-OPT', '2025-06'],
      ['MHI-OPT', '2024-04'],
    ])
      expect(() => checkQuote({ product, contract, bid: 1, offer: 2, on })).toThrow(NoRuleError);
  });
});

describe('the set-off of margin', () => {
  // At 25,200 the writer of this call owes 200 points, at HKD 50 each.
  const written = { product: 'HSI-OPT', right: 'call', strike: 25_000, lots: -1, on: '2026-12-21' };

  it.each([
    [25_200, 30_000, -10_000, 20_000],
    [25_200, '-0.1', -10_000, -10_000.1],
    [25_200, 0, -10_000, -10_000],
    [25_000, 30_000, 0, 30_000],
  ])(
    'at %d, with a balance of %s, gives cash of %d and a net of %d',
    (price, balance, cash, net) => {
      expect(exercise({ ...written, price, balance })).toMatchObject({ cash, net });
    },
  );

  it('is not made without a balance, or for an option that delivers a future', () => {
    expect(exercise({ ...written, price: 25_200 })).not.toHaveProperty('net');
    expect(exercise({ ...written, product: 'PHS', price: 25_200, balance: 30_000 }).net).toBeNull();
    expect(() => exercise({ ...written, price: 25_200, balance: 'lots' })).toThrow(
      /balance must be a number/,
    );
  });
});
