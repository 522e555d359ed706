import { describe, expect, it } from 'vitest';
import { replay, schedule } from '../../src/index.js';
import { loadScenario } from '../../src/toolkit/scenarios/load.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { hkfe, until } from '../support/processes.js';
import { rulebook } from '../support/random-days.js';
import { clock, hoursIn, hoursOf, messagesAfter } from '../support/storms.js';

const sandbox = useSandbox();
const DATE = '2026-12-21';
const [OPEN, PAUSE, FAILOVER, NIGHT_HALT] = [3, 6, 20, 28];
const USUAL = '09:15-12:00 13:00-16:30 17:00-03:00';

async function start(time = '10:00', options = {}) {
  const clock = fakeClock(`${DATE} ${time}`);
  const service = await sandbox.service({ clock, ...options });
  return {
    ...service,
    clock,
    report: (body) => service.post('/v1/exchange-status', body),
    suspended: async () =>
      (await service.get('/v1/states'))
        .filter(({ state }) => state === 'suspended')
        .map(({ product }) => product)
        .join(' '),
    warnings: async () => (await service.get('/readyz')).warnings.join(),
  };
}

it("stops each market's own products, by the numbers of HKEX's specification", async () => {
  const service = await start();
  for (const [omdMarket, products] of [
    [86, 'HTI HTI-OPT HGT HNT HHT HHN'],
    [87, 'HHI-WEEKLY'],
    [93, ''],
    [108, 'MXJ'],
    [111, 'SIU'],
    [112, 'SIR'],
    [115, 'GDR'],
    [116, 'GDU'],
    [117, 'CGB'],
    [118, 'LUA LUZ LUC LUN LUS LUP'],
    [120, 'LRA LRZ LRC LRN LRS LRP'],
    [122, 'MCS CEU CJP CAU'],
    [125, 'UCN'],
    [141, 'STOCK-FUTURES'],
  ]) {
    await service.report({ omdState: FAILOVER, omdMarket, omdLevel: 1 });
    expect(await service.suspended(), `market ${omdMarket}`).toBe(products);
    await service.report({ omdState: OPEN, omdMarket, omdLevel: 1 });
  }
});

it('lifts no halt for a warning of the opening, and starts none for a warning of a halt', async () => {
  const service = await start();
  await service.report({ omdState: FAILOVER, omdMarket: 116 });
  for (const planned of [
    { omdState: OPEN, omdMarket: 116 },
    { omdLevel: 99 },
    { omdState: FAILOVER, omdMarket: 115 },
  ])
    expect((await service.report({ ...planned, omdPlanned: true })).body.ignored).toBe(true);
  expect(await service.suspended()).toBe('GDU');
  await service.report({ omdState: OPEN, omdMarket: 116, omdPlanned: false });
  expect(await service.suspended()).toBe('');
});

it('lets neither market of stock futures lift a halt of the other', async () => {
  const service = await start();
  await service.report({ omdState: FAILOVER, omdMarket: 2, omdLevel: 1 });
  await service.report({ omdState: OPEN, omdMarket: 141, omdLevel: 1 });
  expect(await service.suspended()).toBe('STOCK-FUTURES');
  await service.report({ omdState: OPEN, omdMarket: 2, omdLevel: 1 });
  expect(await service.suspended()).toBe('');
});

describe('a halt of a class', () => {
  it.each([
    [34, 4, 'HSI'],
    [34, 23, 'HSI-OPT'],
    [86, 22, 'HTI-OPT'],
    [116, 0, 'GDU'],
  ])('in market %i, of instrument %i, stops %s', async (omdMarket, omdInstrument, product) => {
    const service = await start();
    const numbers = { omdMarket, omdLevel: 3, omdInstrument };
    await service.report({ ...numbers, omdState: FAILOVER });
    expect([await service.suspended(), await service.warnings()]).toEqual([product, '']);
    await service.report({ ...numbers, omdState: OPEN });
    expect(await service.suspended()).toBe('');
  });

  it('that the relay names follows any state that shuts it in mid-session, and no other', async () => {
    const service = await start();
    const send = async (omdState) =>
      (await service.report({ omdState, omdLevel: 3, products: ['TCH'] })).status;
    const stateAt = async (time) => (await service.get(`/v1/status/TCH?at=${DATE}T${time}`)).state;
    expect([await send(18), await stateAt('11:00')]).toEqual([201, 'suspended']);
    expect([await send(OPEN), await stateAt('11:00')]).toEqual([201, 'day']);
    service.clock.set(`${DATE} 12:00`);
    expect([await send(PAUSE), await send(2), await stateAt('14:00')]).toEqual([200, 200, 'day']);
  });
});

describe('a halt that cannot be placed', () => {
  it.each([
    { omdMarket: 38, omdLevel: 3, omdInstrument: 4 },
    { omdMarket: 2, omdLevel: 3, omdInstrument: 4 },
    { omdMarket: 0, omdLevel: 4, omdInstrument: 0 },
    { omdLevel: 5 },
    { omdMarket: 164, omdLevel: 1 },
    { omdMarket: 250, omdLevel: 1 },
  ])('is a warning until the day ends: %j', async (numbers) => {
    const service = await start();
    const { status, body } = await service.report({ ...numbers, omdState: PAUSE });
    expect([status, body.effect.summary]).toEqual([
      200,
      expect.stringContaining('operators are warned'),
    ]);
    expect(await service.suspended()).toBe('');
    expect(await service.warnings()).toMatch(/reported a halt at .*10:00/);
    expect(await service.get('/metrics')).toContain('hkfe_warning{kind="unplaced-halt"} 1');
    service.clock.set('2026-12-22 05:00');
    await until(async () => (await service.warnings()) === '');
  });

  it("ends with its market's opening, but not with that of a class, which may be another", async () => {
    const service = await start();
    const [market, stockClass] = [
      { omdMarket: 164, omdLevel: 1 },
      { omdMarket: 2, omdLevel: 3, omdInstrument: 4 },
    ];
    for (const omdState of [FAILOVER, OPEN])
      for (const numbers of [market, stockClass]) await service.report({ ...numbers, omdState });
    await until(async () => !(await service.warnings()).includes('market 164'));
    expect(await service.warnings()).toContain('market 2,');
    await service.report({ omdLevel: 99 });
    await until(async () => (await service.warnings()) === '');
  });

  it('is a warning though one market has a break then', async () => {
    const service = await start('14:00');
    await service.report({ omdState: PAUSE, omdMarket: 0, omdLevel: 5 });
    expect(await service.warnings()).toMatch(/halt at .*14:00/);
  });

  it('is a warning when its report is refused', async () => {
    const service = await start();
    const halt = { omdState: FAILOVER, omdMarket: 2, omdLevel: 3, products: ['TCH', 'ZZZ'] };
    expect((await service.report({ ...halt, omdState: OPEN })).status).toBe(400);
    expect(await service.warnings()).toBe('');
    expect((await service.report(halt)).status).toBe(400);
    await until(async () => /refused.*ZZZ/.test(await service.warnings()));
  });

  it('reaches the heartbeat from an instance that stands by', async () => {
    const { url: redis } = await sandbox.redis();
    const [, standby] = [await sandbox.service({ redis }), await sandbox.service({ redis })];
    await standby.post('/v1/exchange-status', { omdState: FAILOVER, omdMarket: 164 });
    const market = await sandbox.client({ redis });
    await new Promise((heard) =>
      market.heartbeat$.subscribe((beat) => /market 164/.test(beat?.warnings) && heard()),
    );
    expect((await standby.get('/readyz')).role).toBe('standby');
  });

  it('is named by its line in a scenario', () => {
    const text = `from: ${DATE}\nevents:\n  - { at: 10:00, exchange: 20, omdMarket: 163 }\n  - { at: 10:00, exchange: open, omdMarket: 7 }`;
    expect(loadScenario([{ text }], {}, rulebook).notices).toEqual([
      expect.stringMatching(/line 3.*halt could not be placed.*which MSCI futures/),
      expect.stringMatching(/line 4.*report could not be placed.*market 7 are not known/),
    ]);
  });
});

describe('when the relay dies', () => {
  const hours = (product, events, options) =>
    hoursIn(
      messagesAfter(
        product,
        DATE,
        events.map(([at, state]) => `at: ${at}, exchange: ${state}`),
        options,
      ),
    );
  const NEXT_DAY = { from: '2026-12-22', to: '2026-12-22' };

  it.each([
    ['HSI', '12:00', PAUSE, USUAL, USUAL],
    ['HSI', '11:59:58', PAUSE, '09:15-11:59 13:00-16:30 17:00-03:00', USUAL],
    ['HSI-OPT', '12:45', PAUSE, USUAL, USUAL],
    ['HSI', '16:30', PAUSE, USUAL, USUAL],
    ['HSI', '2026-12-22 03:00', PAUSE, USUAL, USUAL],
    ['HSI', '11:00', PAUSE, '09:15-11:00', 'none'],
    ['HSI', '12:45', PAUSE, '09:15-12:00', 'none'],
    ['HSI', '08:00', PAUSE, 'none', 'none'],
    // It has no lunch break.
    ['GDU', '12:00', PAUSE, '08:30-12:00', 'none'],
    ['HSI', '12:00', FAILOVER, '09:15-12:00', 'none'],
    ['HSI-OPT', '21:40', NIGHT_HALT, '09:15-12:00 13:00-16:30 17:00-21:40', USUAL],
    ['HSI-OPT', '2026-12-22 01:00', NIGHT_HALT, '09:15-12:00 13:00-16:30 17:00-01:00', USUAL],
  ])(
    '%s, last told at %s of state %i, trades %s and then %s',
    (product, at, state, today, tomorrow) => {
      expect(hours(product, [[at, state]])).toBe(today);
      expect(hours(product, [[at, state]], NEXT_DAY)).toBe(tomorrow);
      const bothDays = hours(product, [[at, state]], { to: '2026-12-22' });
      expect(bothDays).toBe(
        [today, tomorrow].filter((some) => some !== 'none').join(' ') || 'none',
      );
    },
  );

  it("a pause at lunch waits for the Exchange's word if that is followed, at any level", () => {
    const follow = (...events) =>
      hoursIn(messagesAfter('HSI', DATE, events, { followExchange: true }));
    const lunch = 'at: 12:00, exchange: 6, omdMarket: 34, omdLevel: 1';
    expect(follow(lunch)).toBe('09:15-12:00');
    for (const word of [
      'exchange: 3, omdMarket: 34, omdLevel: 2, omdInstrument: 4',
      'override: resume, reason: Open',
    ])
      expect(follow(lunch, `at: 13:20, ${word}`)).toBe('09:15-12:00 13:20-16:30 17:00-03:00');
  });

  it('the service says when each ends, and then has nothing in force', async () => {
    const service = await start('12:00');
    const endOf = async (body) => (await service.report(body)).body.effect.endsAt;
    expect(await endOf({ omdState: PAUSE, omdMarket: 24 })).toBe(`${DATE}T13:00:00+08:00`);
    expect(await endOf({ omdState: NIGHT_HALT, products: ['HSI-OPT', 'TCH'] })).toBe(
      '2026-12-22T05:00:00+08:00',
    );
    service.clock.set('2026-12-22 10:00');
    await until(async () => (await service.get('/v1/states/HSI-OPT')).state === 'day');
    expect((await service.get('/v1/states/STOCK-FUTURES')).classHalts).toEqual([]);
    expect(await service.get('/v1/in-force')).toEqual([]);
    expect(await service.get('/metrics')).toContain('hkfe_in_force{kind="reported-halt"} 0');
  });
});

it('takes every message of an ordinary day, warns of none, and changes no hours', async () => {
  const service = await start('05:00', { weatherRules: 'auto' });
  const STATES = {
    'pre-opening': 4,
    'pre-open-allocation': 5,
    'open-allocation': 1,
    'cancel-only': 7,
  };
  const MARKETS = {
    2: 'STOCK-FUTURES',
    24: 'HB1',
    39: 'HSI-WEEKLY',
    116: 'GDU',
    117: 'CGB',
    153: 'MCA',
  };
  // These follow another product's day: an unknown market, stock options, and a group of MSCI futures.
  const OTHERS = { 7: 'HB1', 20: 'STOCK-FUTURES', 163: 'MCA' };
  const messages = Object.entries({ ...MARKETS, ...OTHERS }).flatMap(([market, product]) => {
    const { sessions } = schedule(product, DATE);
    const phases = sessions.flatMap((session) => session.phases ?? []);
    const trading = sessions.filter(({ state }) => state === 'day' || state === 'after-hours');
    return [
      ...phases.map(({ name, start }) => [start, STATES[name]]),
      ...trading.flatMap(({ start, end }) => [
        [start, OPEN],
        [end, end === trading.at(-1).end ? 2 : PAUSE],
      ]),
    ].map(([at, omdState]) => ({ at, omdState, omdMarket: Number(market) }));
  });
  const statuses = new Set();
  for (const { at, omdState, omdMarket } of messages.toSorted((a, b) => a.at.localeCompare(b.at))) {
    service.clock.set(at.slice(0, 19));
    for (const shape of [
      { omdMarket, omdLevel: 1, omdInstrument: 0 },
      { omdMarket, omdLevel: 1, omdInstrument: 0, omdState: 2, omdPlanned: true },
      { omdMarket, omdLevel: 2, omdInstrument: 201 },
      { omdMarket, omdLevel: 3, omdInstrument: 4 },
      { omdMarket: 0, omdLevel: 4, omdInstrument: 0, omdState: 0 },
      { omdMarket: 0, omdLevel: 5, omdInstrument: 0 },
    ])
      statuses.add((await service.report({ omdState, at, ...shape })).status);
  }
  expect([...statuses].sort()).toEqual([200, 201]);
  expect(service.logs.filter((line) => /reported a halt/.test(line))).toEqual([]);
  const { stdout: text } = await hkfe(['export', '--from', DATE, '--url', service.url]);
  const eventsOf = async (input) =>
    (await hkfe(['drill', '-', '--format', 'events'], { input })).stdout;
  const idsIn = (lines) => lines.match(/(?<="id":")[^"]+/g);
  expect(idsIn(await eventsOf(text))).toEqual(idsIn(await eventsOf(`from: ${DATE}`)));
  for (const product of Object.values(MARKETS)) {
    const told = [...replay({ text }, { products: [product] })];
    expect(hoursIn(told), product).toBe(hoursOf(schedule(product, DATE)));
    expect(told.filter(({ state }) => state === 'suspended').map(({ at }) => clock(at))).toEqual(
      [],
    );
  }
});

it("finds no disagreement in a market's state that fits one of its products", async () => {
  // HTI has a pre-open from 08:45, and the total return futures in its market have none.
  const service = await start('08:45');
  const disputedAt = async (time, omdState) => {
    await service.report({ omdState, omdMarket: 86, omdLevel: 2, omdInstrument: 4 });
    service.clock.set(`${DATE} ${time}`);
    return (await service.get('/v1/in-force')).filter(({ disagrees }) => disagrees).length;
  };
  expect([await disputedAt('08:46', 4), await disputedAt('08:47', OPEN)]).toEqual([0, 1]);
});

it("does not count what it ignores against a relay's allowance", async () => {
  const service = await start();
  const series = { omdState: OPEN, omdMarket: 0, omdLevel: 4 };
  const statuses = new Set();
  for (let round = 0; round < 22; round++) {
    const replies = await Promise.all(Array.from({ length: 50 }, () => service.report(series)));
    for (const { status } of replies) statuses.add(status);
  }
  expect([...statuses]).toEqual([200]);
});
