import { DateTime } from 'luxon';
import { describe, expect, it } from 'vitest';
import * as mainEntry from '../../../src/index.js';
import * as contractsEntry from '../../../src/toolkit/contracts/index.js';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { hk } from '../../support/storms.js';

const [rules, lookups] = [{ ...contractsEntry }, { ...mainEntry }];
const {
  checkBlock,
  checkFlexible,
  checkPositions,
  contractValue,
  discountedLots,
  exercise,
  fees,
  isOnGrid,
  sampling,
  settle,
} = rules;
const sandbox = useSandbox();
const on = '2026-12-21';
const at = hk(`${on} 10:00`);
const CALL = { product: 'HSI-OPT', right: 'call', strike: 25000, on };
const FLEXIBLE = { product: 'XHS', contract: '2027-03', strike: 25000, opening: 25000, on };

describe('a key that is meant for a parameter', () => {
  it('is honoured if it is another word for it', () => {
    expect(checkBlock({ product: 'HSI', lots: 100, authorized: false, on }).ok).toBe(false);
    expect(contractValue({ product: 'HSI', price: 25000, quantity: 10, on }).amount).toBe(
      12_500_000,
    );
    expect(exercise({ ...CALL, price: 25010, side: 'short' }).cash).toBe(-500);
    const rows = ['A', 'B', 'A '].map((client) => ({ product: 'HSIZ6', lots: 10, client }));
    expect(checkPositions(rows, { on }).limits.map(({ position }) => position)).toEqual([20, 10]);
    expect(lookups.checkOrder({ product: 'HSI', month: '2026-11', action: 'limit' }, at).code).toBe(
      'expired',
    );
  });

  it.each([
    [
      () => checkBlock({ product: 'HSI', lots: 100, autorised: false, on }),
      /"autorised".*"authorised"/,
    ],
    [
      () => contractValue({ product: 'HSI', price: 1, qty: 1, size: 2, on }),
      /could each be the "lots"/,
    ],
    [
      () => fees({ product: 'HSI-OPT', lots: 1, cabinet: 'false', on }),
      /"cabinet" must be true or false/,
    ],
    [() => lookups.isOpen('HSI', at, { month: '2026-11' }), /Unknown option "month"/],
    [() => lookups.isOpen('HSI', at, { fairWeather: 1 }), /true or false/],
    [() => lookups.replay('wipha-2019', { weatherRule: 'trade-through' }), /"weatherRules"/],
  ])('is refused if it is a slip, or a flag that is no boolean: %#', (call, cause) => {
    expect(call).toThrow(cause);
  });

  it('is not passed over by a client that has answered the same order without it', async () => {
    const service = await sandbox.service({ clock: fakeClock(`${on} 09:00`) });
    const market = await sandbox.client({ url: service.url });
    const order = { product: 'HSI', action: 'limit' };
    const orders = [
      order,
      { ...order, month: undefined },
      { ...order, month: '2026-11' },
      order,
      { ...order, putCall: 'P' },
    ];
    expect(orders.map((one) => market.check(one).ok)).toEqual([true, true, false, true, false]);
  });

  it("leaves a whole trade's other fields, and a database's nulls, alone", () => {
    const trade = {
      id: 7,
      product: 'HSI',
      lots: 10,
      side: 'sell',
      expiry: new Date(),
      amount: 3,
      cabinet: null,
      contract: null,
      on,
    };
    expect(fees(trade).total).toBe(105.4);
    expect(
      lookups.checkOrder(
        { symbol: 'HSIZ6', month: 12, product: null, right: null, action: 'limit' },
        at,
      ).ok,
    ).toBe(true);
  });
});

describe('a date', () => {
  it.each([
    [new Date(at)],
    [at],
    [DateTime.fromMillis(at)],
    [`${on} 10:00`],
    ['2026-12-21T02:00:00Z'],
  ])('may be %s everywhere', (when) => {
    expect(lookups.isOpen('HSI', when)).toBe(true);
    expect(lookups.schedule('HSI', when).date).toBe(on);
    expect(lookups.parseSymbol('HSIZ6', when).contract).toBe('2026-12');
    expect([...lookups.replay('wipha-2019', { on: when, products: ['HSI'] })][0].sessionDate).toBe(
      on,
    );
    expect(rules.terms({ product: 'HSI', on: when }).positionLimit.value.amount).toBe(15_000);
    expect(checkFlexible({ ...FLEXIBLE, on: undefined, at: when }).ok).toBe(true);
  });

  it.each([
    () => lookups.isOpen('HSI', at / 1000),
    () => lookups.parseSymbol('HSIZ6', at / 1000),
    () => ['HSIZ6'].map(lookups.parseSymbol),
    () => fees({ product: 'HSI', lots: 1, on: at / 1000 }),
    () => sampling({ product: 'HSIZ6', on: at / 1000 }),
  ])('in seconds is refused with a hint: %#', (call) => {
    expect(call).toThrow(/outside the calendar.*seconds/);
  });
});

it('no function throws anything but a BadInputError, whatever it is given', () => {
  const range = ['HSI', on, on];
  const options = { contract: '2026-12', weatherRules: 'auto', fairWeather: false };
  const about = { product: 'HSI-OPT', contract: '2026-12', on };
  const samples = [{ time: '09:35', date: on, value: 1 }];
  const CALLS = [
    ...[
      'isOpen',
      'stateAt',
      'nextOpen',
      'nextClose',
      'previousOpen',
      'previousClose',
      'frontMonth',
      'schedule',
      'contracts',
    ].map((name) => [lookups[name], 'HSI', at, options]),
    ...['schedules', 'tradingDays', 'specialDays'].map((name) => [
      lookups[name],
      ...range,
      options,
    ]),
    [lookups.addTradingDays, 'HSI', on, 1, options],
    [lookups.bars, ...range, 60, options],
    [lookups.products, on],
    [
      lookups.checkOrder,
      {
        symbol: 'HSI',
        product: 'HSI',
        contract: '2026-12',
        right: 'call',
        strike: 1,
        action: 'limit',
      },
      at,
      options,
    ],
    [lookups.parseSymbol, 'HSIZ6', on],
    [
      lookups.formatSymbol,
      { product: 'STOCK-FUTURES', class: 'TCH', contract: '2026-12', farContract: '2027-01' },
    ],
    [
      lookups.replay,
      { text: `from: ${on}`, name: 'x' },
      { products: ['HSI'], from: on, to: on, on, dateOrder: 'dmy', columns: {} },
    ],
    [
      lookups.audit,
      { text: `${on} 10:00,HSIZ6,limit` },
      { scenario: { text: `from: ${on}` }, allow: 1, ignoreColumns: [] },
    ],
    [lookups.withAmendments, { text: '2027-03-10' }],
    ...['terms', 'checkTick', 'contractValue', 'checkBlock', 'strikes', 'isOnGrid', 'exercise'].map(
      (name) => [
        rules[name],
        { ...about, ...CALL, price: 1, lots: 1, reference: 25000, authorised: true, side: 'long' },
      ],
    ),
    [checkFlexible, { ...FLEXIBLE, listed: { '2027-03': [1] }, at: '10:00' }],
    [
      settle,
      {
        ...about,
        samples,
        basis: 1,
        ends: '13:00',
        weatherRules: 'auto',
        scenario: { text: 'version: 1' },
        columns: {},
      },
    ],
    [rules.netMinis, { product: 'HSI', on, full: 1, minis: -5, account: 'house', closeOut: true }],
    [
      checkPositions,
      [{ ...about, ...CALL, lots: 1, side: 'long', delta: 0.5, account: 'A', place: 'x' }],
      { on },
    ],
    [fees, { product: 'PHS', on, lots: 1, account: 'related-maker', makerIn: 'MHI' }],
    [discountedLots, { ...about, lots: 1, other: 'HSI' }],
    [rules.checkQuote, { ...about, bid: 1, offer: 2, session: 'day' }],
  ];
  const JUNK = [
    undefined,
    null,
    Number.NaN,
    true,
    '',
    7,
    7n,
    [],
    [null],
    {},
    Object.create(null),
    new Date(Number.NaN),
    () => {},
    Symbol('x'),
  ];
  function* spoilt(value) {
    yield* JUNK;
    if (typeof value !== 'object') return;
    for (const [key, inner] of Object.entries(value))
      for (const junk of spoilt(inner))
        yield Object.assign(structuredClone(value), { [key]: junk });
  }
  function rawErrorIn(call, args) {
    try {
      const result = call(...args);
      if (typeof result?.next === 'function') result.next();
    } catch (error) {
      if (!(error instanceof lookups.BadInputError)) return error.stack;
    }
    return [];
  }
  const spoiltCalls = CALLS.flatMap(([call, ...args]) =>
    args.flatMap((argument, place) =>
      [...spoilt(argument)].map((junk) => [call, args.with(place, junk)]),
    ),
  );
  const faults = new Set(spoiltCalls.flatMap(([call, args]) => rawErrorIn(call, args)));
  expect([...faults]).toEqual([]);
  expect(spoiltCalls.length).toBeGreaterThan(3000);
});

describe('the published rules', () => {
  it('round a settlement price before an option is exercised on it', () => {
    expect([25000.4, 25001.4].map((price) => exercise({ ...CALL, price }).cash)).toEqual([0, 50]);
  });

  it("take no flexible request on a holiday, and are not certain without the month's strikes", () => {
    expect(checkFlexible({ ...FLEXIBLE, on: '2026-12-25' })).toMatchObject({
      ok: false,
      certain: true,
    });
    expect(checkFlexible({ ...FLEXIBLE, listed: { '2027-06': [25000] } })).toMatchObject({
      ok: true,
      certain: false,
    });
  });

  it.each([
    ['HTI', 66, '09:35', '15:55', 5000],
    ['HTI-OPT', 66, '09:35', '15:55', 5000],
    ['PTE', 60, '15:55:05', '16:00', 5000],
    ['MCA', 481, '13:00:15', '15:00', 5000.68],
    ['CHI', 1, 'close', undefined, 5000.68],
  ])('settle %s on %i samples', (product, count, first, last, price) => {
    const about = { product, contract: '2026-12', on };
    const { times } = sampling(about);
    expect([times.length, times[0], times.findLast((time) => time !== 'close')]).toEqual([
      count,
      first,
      last,
    ]);
    expect(
      settle({ ...about, samples: times.map((time) => ({ time, value: '5000.675' })) }).price,
    ).toBe(price);
  });

  it("count MCA's two hours back around the mainland's lunch", () => {
    const { times } = sampling({ product: 'MCA', contract: '2026-12', on, ends: '14:57' });
    expect([times[0], times[11], times[12]]).toEqual(['11:27:15', '11:30', '13:00:15']);
  });

  it("put CUS-OPT's strikes 0.05 apart", () => {
    expect(
      [7.15, 7.17].map((strike) =>
        isOnGrid({ product: 'CUS-OPT', contract: '2027-03', strike, on }),
      ),
    ).toEqual([true, false]);
  });

  it('count a flexible option with the standard series that it has become', () => {
    const series = { contract: '2027-03', right: 'call', delta: 0.5, lots: 300 };
    const reportable = (strike) =>
      checkPositions(
        [
          { product: 'XHS', strike, ...series },
          { product: 'HSI-OPT', strike: 25000, ...series },
        ],
        { on },
      ).reportable;
    expect([reportable(25000), reportable(25001)]).toMatchObject([
      [{ product: 'HSI-OPT', lots: 600 }],
      [],
    ]);
  });

  it('give the discount in PHS only to the makers that Appendix B names', () => {
    expect(discountedLots({ product: 'MHI', lots: 1000, other: 'PHS', on })).toBe(200);
    expect(() => discountedLots({ product: 'HSI-OPT', lots: 1000, other: 'PHS', on })).toThrow(
      rules.NoRuleError,
    );
    const trade = { product: 'PHS', lots: 2, account: 'related-maker', on };
    expect(fees({ ...trade, makerIn: 'MHI' }).exchangeFee).toBe(7);
    expect(() => fees({ ...trade, makerIn: 'HSI' })).toThrow(/Appendix B/);
  });
});
