import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ACTIONS } from '../../src/core/base/vocabulary.js';
import {
  checkOrder,
  contracts,
  formatSymbol,
  isOpen,
  parseSymbol,
  products,
  stateAt,
} from '../../src/index.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { hkfe, until } from '../support/processes.js';
import { SEED } from '../support/random-days.js';
import { hk } from '../support/storms.js';

const sandbox = useSandbox();
const NOW = '2026-12-21 10:00';
const BROKERS_NAMES = {
  HTI: 'HSTECH',
  CUS: 'CNH',
  VHS: 'VHSI',
  DHS: 'HSIDPI',
  MIA: 'MID.HK',
  HHI: 'HHI.HK',
};
const MONTH_LETTERS = 'FGHJKMNQUVXZ';

async function start(time = NOW) {
  const clock = fakeClock(time);
  const service = await sandbox.service({ clock });
  const market = await sandbox.client({ url: service.url });
  /** Resolves once the client has heard of it. */
  async function heard(write) {
    const reply = await write;
    expect(reply.status, JSON.stringify(reply.body)).toBeLessThan(300);
    const states = await service.get('/v1/states');
    await until(() => states.every(({ product, seq }) => market.latest(product).seq >= seq));
    return reply.body;
  }
  const decide = (action, ...names) =>
    heard(service.post('/v1/overrides', { action, products: names, reason: 'Notice' }));
  return { service, market, heard, decide };
}

/** Each way to write an instrument, built from its parts and not by the code under test. */
function namesOf({ product, code, contract, lastTradingDay, far, right }) {
  const root = code ?? product.replace(/-(OPT|WEEKLY)$/, '');
  const brokers = BROKERS_NAMES[root] ?? root;
  const [year, month, day] = lastTradingDay.split('-');
  const letter = (id, letters = MONTH_LETTERS) => `${letters[id.slice(5, 7) - 1]}${id[3]}`;
  const date = `${year}${month}${day}`;
  if (right) {
    const series = letter(contract, right === 'call' ? 'ABCDEFGHIJKL' : 'MNOPQRSTUVWX');
    const cp = right[0].toUpperCase();
    return [
      `${root}25400${series}${product.endsWith('WEEKLY') ? `W${day}` : ''}`,
      `HK.${root}${date.slice(2)}${cp}25400000`,
      `${brokers}-${date}-${cp}-25400-50-HKD-OPT.HKFE`,
      { product, contract },
      {
        symbol: brokers,
        secType: 'OPT',
        lastTradeDateOrContractMonth: date,
        right: cp,
        strike: 25400,
      },
      {
        Symbol: root,
        MaturityMonthYear: year + month,
        MaturityDate: date,
        PutOrCall: right === 'call' ? 1 : 0,
        StrikePrice: '25,400',
      },
      { ticker: root, expiry: lastTradingDay, cfiCode: `O${cp}EICS` },
      { symbol: root, expiry_date: date, type: right },
    ];
  }
  const future = root + letter(contract);
  const fields = { product, contract, ...(code && { class: code }) };
  if (far) {
    return [
      `${future}/${letter(far)}`,
      { ...fields, farContract: far },
      { symbol: future, farMonth: far },
    ];
  }
  return [
    future,
    `HK.${root}${contract.slice(2).replace('-', '')}`,
    `F.US.${root}${MONTH_LETTERS[contract.slice(5) - 1]}${contract.slice(2, 4)}`,
    `${brokers}-${date}-HKD-FUT.HKFE`,
    fields,
    { symbol: brokers, secType: 'FUT', lastTradeDateOrContractMonth: date, right: '', strike: 0 },
    { product, month: contract, underlying: root, localSymbol: future },
  ];
}

const instrument = fc
  .record({
    product: fc.oneof(
      fc.constantFrom(...products(NOW).map(({ id }) => id)),
      fc.constantFrom(
        'STOCK-FUTURES',
        'HSI',
        'HSI-OPT',
        'HSI-WEEKLY',
        'HTI',
        'HTI-OPT',
        'HTI-WEEKLY',
      ),
    ),
    code: fc.constantFrom('TCH', 'HKB', 'A50'),
    index: fc.nat(1),
    right: fc.constantFrom('call', 'put'),
    isSpread: fc.boolean(),
  })
  .map(({ product, code, index, right, isSpread }) => {
    const listed = contracts(product, NOW);
    const isOption = /options/i.test(products(NOW).find(({ id }) => id === product).name);
    return {
      product,
      ...listed[Math.min(index, listed.length - 1)],
      code: product === 'STOCK-FUTURES' ? code : undefined,
      right: isOption ? right : undefined,
      far: isSpread && !isOption ? listed[index + 1]?.contract : undefined,
    };
  });

it('gives every name of an instrument one answer, and a halt by any name refuses it by all', async () => {
  const { service, market, heard } = await start();
  const withParsed = (some) => [...namesOf(some), parseSymbol(namesOf(some)[0], NOW)];
  const orderOf = (name) => (typeof name === 'string' ? { symbol: name } : name);
  const HALTS = [
    ['/v1/overrides', { action: 'halt', reason: 'Notice' }],
    ['/v1/exchange-status', { status: 'halted' }],
  ];
  const property = fc.asyncProperty(
    instrument,
    fc.option(instrument, { freq: 2 }),
    fc.nat(),
    fc.constantFrom(...HALTS),
    async (asked, other, choice, [route, halt]) => {
      const halted = other ?? asked;
      const names = withParsed(halted);
      const { id } = await heard(
        service.post(route, { ...halt, products: [names[choice % names.length]] }),
      );
      const isHalted = halted.product === asked.product && halted.code === asked.code;
      for (const action of ['limit', 'cancel']) {
        const first = market.check({ symbol: namesOf(asked)[0], action });
        expect(first.ok).toBe(action === 'cancel' || !isHalted);
        for (const order of withParsed(asked).map((name) => ({ ...orderOf(name), action }))) {
          const overHttp = await service.get(`/v1/check?${new URLSearchParams(order)}`);
          expect(
            [market.check(order), market.check(order), overHttp],
            JSON.stringify(order),
          ).toEqual([first, first, first]);
        }
      }
      await heard(service.call('DELETE', `/v1/inputs/${id}`));
    },
  );
  await fc.assert(property, { seed: SEED, numRuns: 45, endOnFailure: true });
});

it('gives every name one answer in the look-ups too, at any time of day', () => {
  const property = fc.property(
    instrument,
    fc.nat(24 * 60 - 1),
    fc.constantFrom(...ACTIONS),
    (asked, minute, action) => {
      const at = hk('2026-12-21 05:00') + minute * 60_000;
      const answers = namesOf(asked).map((name) => [
        checkOrder({ ...(typeof name === 'string' ? { symbol: name } : name), action }, at),
        stateAt(name, at),
        isOpen(name, at),
      ]);
      expect(answers[0][1]).toMatchObject({ product: asked.product, contract: asked.contract });
      expect(answers).toEqual(answers.map(() => answers[0]));
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 150 });
});

it("lets no weekly's symbol lift the halt of the monthly options", async () => {
  const { market, decide } = await start();
  await decide('halt', 'HSI-OPT');
  await decide('resume', 'HK.HSI261224C25400000');
  expect(market.state('HSI-OPT')).toBe('suspended');
});

describe('with the options and TCH halted', () => {
  class Ticket {
    action = 'limit';
    symbol = 'HSIZ6';
    get putCall() {
      return 'C';
    }
  }

  it('refuses an order that any key makes one of theirs, whatever was asked before', async () => {
    const { market, decide } = await start();
    await decide('halt', 'HSI-OPT', 'HSI-WEEKLY', 'TCH');
    const [future, stock] = [
      { symbol: 'HSIZ6' },
      { product: 'STOCK-FUTURES', contract: '2026-12' },
    ];
    for (const [plain, more] of [
      [future, { putCall: 'C', strikePrice: 25400 }],
      [future, { strike: 25400n }],
      [future, { strike_px: '25400' }],
      [future, { isCall: true }],
      [future, { instrument: { right: 'put' } }],
      [{ ...future, type: 'limit' }, { type: 'option' }],
      [{ ...stock, class: 'HKB' }, { class: 'TCH' }],
      [stock, { stockCode: '00700' }],
      ...['classId', 'className', 'productClass', 'hkatsCode', 'rootCode'].map((key) => [
        stock,
        { [key]: 'TCH' },
      ]),
      [stock, { underlier: 700 }],
      ...[
        { type: 'FOP' },
        { assetClass: 'IndexOption' },
        { assetCategory: 'OPT' },
        { instType: 'OPTION' },
        { secDesc: 'HSI25400L6' },
        { optionCode: 'HSI25400L6' },
        { StrkPx: 25400 },
        { 201: 1, 202: 25400 },
        { details: { right: 'C', strike: 25400 } },
      ].map((more) => [{ symbol: 'HSI', contract: '202612' }, more]),
    ]) {
      const answers = [plain, { ...plain, ...more }, plain].map((order) =>
        market.check({ ...order, action: 'limit' }),
      );
      expect(
        answers.map(({ code }) => code),
        Object.keys(more).join(),
      ).toEqual([null, 'closed', null]);
    }
    expect(
      [{ action: 'limit', symbol: 'HSIZ6' }, new Ticket()].map((order) => market.check(order).ok),
    ).toEqual([true, false]);
  });
});

it.each([
  [{ symbol: 'HSIZ6', expiry: '2027-01' }, /Both 2026-12 and 2027-01/],
  [{ symbol: 'HSIZ6', localSymbol: 'MHIZ6' }, /Both HSI and MHI/],
  [{ symbol: 'TCHZ6', class: 'HKB' }, /Both TCH and HKB/],
  [{ symbol: 'HSI25400L6', secType: 'FUT' }, /Both a future and HSI-OPT/],
  [{ symbol: 'HSIZ6', strike: 'ATM' }, /the strike "ATM"/],
  [{ symbol: 'HSIZ6', strik: 25400 }, /Did you mean "strike"/],
  [{ symbol: 'HSIZ6', putOrCall: 0 }, /"putOrCall" is 0/],
  [{ symbol: 'HSIZ6', comboLegs: [{ conId: 1 }] }, /"comboLegs" is a list/],
  [{ symbol: 'HSIZ6', secType: 'BAG' }, /two months of a future/],
  [{ symbol: 'TCH', contract: '2026-12', secType: 'STK' }, /"secType" is "STK"/],
  [{ symbol: 'CNH', contract: '2027-01', exchange: 'CME' }, /"exchange" is "CME"/],
  [{ symbol: 'HSI', conId: 5551 }, /"conId" is 5551/],
  [{ symbol: 'HSI', contract: '202612', right: 'C', weekNo: 4 }, /"weekNo" is 4/],
  [{ symbol: 'HSI', contract: '202612', right: 'C', maturityDay: 32 }, /no day 32/],
  [{ symbol: 'HSI25400L6', maturityDay: 24 }, /Both HSI-OPT and HSI-WEEKLY/],
  [{ symbol: 'HSI25400L6W24', maturityMonthYear: '202701' }, /Both/],
  [{ symbol: 'HSI', contract: '202612', type: 'C' }, /"type" is "C"/],
  [{ symbol: 'HSI', contract: '202612', localSymbol: 'C HSI  DEC 26 25400' }, /"localSymbol"/],
  [{ symbol: 'TCH', contract: '202612', productType: 'STK' }, /"productType" is "STK"/],
  [{ symbol: 'HSIZ6', expiry: '2027-01-28' }, /Both 2026-12 and 2027-01/],
  [{ symbol: 'HSIZ6', exDestination: 'XCME' }, /"exDestination"/],
  [{ product: 'STOCK-FUTURES', underlying: 'Tencent' }, /"underlying" is "Tencent"/],
  [{ product: 'HSI', contract: '2027-01', farContract: '2026-12' }, /the nearer first/],
])('is in doubt about %j', async (fields, cause) => {
  expect(() => checkOrder({ ...fields, action: 'limit' }, NOW)).toThrow(cause);
  const { market } = await start();
  expect(['limit', 'cancel'].map((action) => market.check({ ...fields, action }))).toMatchObject([
    { ok: false, certain: false, reason: expect.stringMatching(cause) },
    { ok: true, certain: false },
  ]);
});

it('passes over the rest of a whole order', () => {
  const order = {
    ...{ symbol: 'MHIZ6', action: 'limit', type: 'limit', side: 'buy', price: 25400, contracts: 5 },
    ...{ night: true, account: 'A1', class: 'retail', underlying: 'HSI', underlyingPrice: 25390 },
    ...{ conId: 5551, exchange: 'HKFE', contractSize: 10, comboLegs: [], expireTime: new Date() },
  };
  expect(checkOrder(order, NOW)).toMatchObject({ ok: true, certain: true });
});

it.each([
  [{ symbol: 'HSI25400L6W24', maturityMonthYear: '202612' }, 'HSI-WEEKLY 2026-12-24'],
  [{ symbol: 'HSI', contract: '202612', right: 'C', maturityDay: 24 }, 'HSI-WEEKLY 2026-12-24'],
  [{ symbol: 'HSI25400L6', maturityMonthYear: '202612', maturityDay: 30 }, 'HSI-OPT 2026-12'],
  [{ symbol: 'HSI25400L6', expiry: '2026-12-30T16:00:00+08:00' }, 'HSI-OPT 2026-12'],
  [{ symbol: 'HSI25400L6', expiration: 'DAY', daysToExpiry: 9, type: 'C' }, 'HSI-OPT 2026-12'],
  [{ symbol: 'HSIZ6', timeInForce: 'GTD', expiry: '2026-12-22' }, 'HSI 2026-12'],
  [{ symbol: 'HSIZ6', exDestination: 'DMA', productType: 'MARGIN', numLegs: 1 }, 'HSI 2026-12'],
  [{ symbol: 'HSIZ6', currencySymbol: 'HKD', hedgeSymbol: 'MHIZ6' }, 'HSI 2026-12'],
  [{ symbol: 'HSIZ6', code: 'NEW', class: 'VIP', details: 'By phone' }, 'HSI 2026-12'],
  [{ symbol: 'HSIZ6', optionType: 'NONE', productType: 'Index Futures' }, 'HSI 2026-12'],
])('reads the whole order %j', (order, meant) => {
  const { product, contract } = stateAt(order, NOW);
  expect(`${product} ${contract}`).toBe(meant);
});

it("takes an instrument's fields in each of the client's queries", async () => {
  const { market, decide } = await start();
  await decide('halt', 'HSI-OPT');
  expect(
    ['HSIZ6', 'HSI25400L6']
      .map((symbol) => parseSymbol(symbol, NOW))
      .map((name) => [market.state(name), market.acceptsOrders(name), market.latest(name).product]),
  ).toEqual([
    ['day', true, 'HSI'],
    ['suspended', false, 'HSI-OPT'],
  ]);
});

it("uses the fields among a look-up's options, and writes no symbol that drops one", () => {
  const at = '2026-12-21 09:00';
  expect(
    [undefined, { right: 'call' }, undefined].map((more) => stateAt('HSI', at, more).product),
  ).toEqual(['HSI', 'HSI-OPT', 'HSI']);
  const night = '2026-12-21 17:30';
  expect(
    [undefined, { right: 'put' }, undefined].map((more) => isOpen('CUS', '2026-12-21 20:00', more)),
  ).toEqual([true, false, true]);
  expect(stateAt('STOCK-FUTURES', night, parseSymbol('TCHZ6', NOW)).class).toBe('TCH');
  expect(() => formatSymbol({ product: 'HSI', contract: '2026-12', putCall: 'C' })).toThrow(
    /Both a future/,
  );
});

it('lets the cancel of an unknown symbol go over HTTP, and refuses any other action', async () => {
  const { service } = await start();
  for (const query of [
    'symbol=XYZZ6',
    'symbol=',
    'symbol=HSIZ6&contract=soon',
    'symbol=HSIZ6&strike=x',
    'product=NONE',
  ]) {
    expect(await service.get(`/v1/check?${query}&action=cancel`), query).toMatchObject({
      ok: true,
      certain: false,
    });
    expect((await service.call('GET', `/v1/check?${query}`)).status, query).toBe(400);
  }
});

describe('hkfe check and hkfe status', () => {
  it('ask the service that a flag or the variable names', async () => {
    const { service, decide } = await start();
    await decide('halt', 'MCA');
    expect(await hkfe(['check', 'MCAF7'], { env: { HKFE_URL: service.url } })).toEqual({
      status: 1,
      stdout: 'No. MCA is suspended (Notice).\n',
      stderr: '',
    });
    const { stdout } = await hkfe(['status', '--url', service.url, '--json']);
    const states = JSON.parse(stdout);
    expect(states).toHaveLength(94);
    expect(states.filter(({ state }) => state === 'suspended')).toMatchObject([{ product: 'MCA' }]);
    expect((await hkfe(['status', 'MCAF7/G7', 'HSI', '--url', service.url])).stdout).toMatch(
      /10:00 in Hong Kong\n.*\nMCA 2027-01\/2027-02 +suspended.*\nHSI +day/,
    );
  });

  it('say no yes when the service cannot be reached, and say when it is a drill', async () => {
    const { service } = await start();
    await service.stop();
    expect(await hkfe(['check', 'HSIZ6', '--url', service.url])).toMatchObject({
      status: 1,
      stdout: '',
    });
    const drill = await sandbox.serve(['--drill', 'wipha-2019', '--speed', '0']);
    expect((await hkfe(['check', 'HSI', '--url', drill.url])).stderr).toContain('DRILL');
  });

  it('say without one that they know of no halt', async () => {
    expect((await hkfe(['check', 'MCAF7', '--at', NOW])).stderr).toMatch(/no halt.*--url/);
  });
});
