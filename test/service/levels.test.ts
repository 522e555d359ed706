import { of } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { disagrees } from '../../machines/selectors.js';
import { dayOf, MINUTE_MS, startOfSessionDay } from '../../src/core/base/time.js';
import { ACTIONS } from '../../src/core/base/vocabulary.js';
import { InputLog } from '../../src/core/engine/inputs/log.js';
import { advancedTo, runsFrom } from '../../src/core/engine/run.js';
import { statusOf } from '../../src/core/engine/status.js';
import { OrderGate } from '../../src/core/orders/order-gate.js';
import { checkOrder, replay } from '../../src/index.js';
import { loadScenario } from '../../src/toolkit/scenarios/load.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { hkfe, until } from '../support/processes.js';
import { rulebook } from '../support/random-days.js';
import { messagesAfter } from '../support/storms.js';

const sandbox = useSandbox();

const [HALT, OPEN, CLOSED] = [20, 14, 10];
const market = (omdState) => ({ omdState, omdMarket: 34, omdLevel: 1 });
const type = (omdState, omdInstrument) => ({ omdState, omdMarket: 34, omdLevel: 2, omdInstrument });
const [futures, calls, puts] = [4, 22, 23].map((number) => (state) => type(state, number));
const byName = (status) => ({ status, products: ['HSI-OPT'] });
const RESUME = { action: 'resume', reason: 'Notice' };

async function start(options) {
  const clock = fakeClock('2026-12-21 21:40');
  const service = await sandbox.service({ clock, ...options });
  const send = (body) => service.post(body.action ? '/v1/overrides' : '/v1/exchange-status', body);
  const states = () =>
    Promise.all(
      ['HSI', 'HSI-OPT'].map(async (id) => (await service.get(`/v1/states/${id}`)).state),
    );
  return { ...service, clock, send, states };
}

const [TRADES, HALTED] = ['after-hours', 'suspended'];

// Each is what a relay sends in turn, and then the states of the futures and of the options.
const CASES = [
  ['a market', [market(HALT)], HALTED, HALTED],
  ['its options', [calls(HALT)], TRADES, HALTED],
  ['its futures', [futures(HALT)], HALTED, TRADES],
  ['its spreads', [type(HALT, 201)], TRADES, TRADES],
  ['a series', [{ ...market(HALT), omdLevel: 4 }], TRADES, TRADES],
  ['a class that is named', [{ ...market(HALT), omdLevel: 3, products: ['HSI'] }], HALTED, TRADES],
  ['the options, then a state of the futures', [calls(HALT), futures(OPEN)], TRADES, HALTED],
  ['the options, then a state of the market', [calls(HALT), market(OPEN)], TRADES, HALTED],
  [
    'the options, then a cooling-off',
    [calls(HALT), { ...market(26), omdLevel: 4 }],
    TRADES,
    HALTED,
  ],
  ['the options, then a report with no level', [calls(HALT), byName('open')], TRADES, HALTED],
  ['the options by name, then their level', [byName('halted'), calls(OPEN)], TRADES, HALTED],
  ['the options, then their own opening', [calls(HALT), calls(OPEN)], TRADES, TRADES],
  [
    'calls and puts, then the calls opening',
    [calls(HALT), puts(HALT), calls(OPEN)],
    TRADES,
    HALTED,
  ],
  ['a market, then its futures opening', [market(HALT), futures(OPEN)], HALTED, HALTED],
  [
    'a market, then its own opening',
    [market(HALT), { ...market(OPEN), omdInstrument: 0 }],
    TRADES,
    TRADES,
  ],
  [
    'every level, then the end of the day',
    [market(HALT), calls(HALT), byName('halted'), { omdLevel: 99 }],
    TRADES,
    TRADES,
  ],
  ['every level, then a resume', [market(HALT), calls(HALT), RESUME], TRADES, TRADES],
  [
    'the options, a closed market and a resume',
    [calls(HALT), market(CLOSED), RESUME],
    'closed',
    'closed',
  ],
];

describe('a halt of', () => {
  it('each level reaches what it should, over HTTP', async () => {
    const service = await start();
    for (const [name, reports, ...expected] of CASES) {
      for (const report of reports)
        expect((await service.send(report)).status, name).toBeLessThan(300);
      expect(await service.states(), name).toEqual(expected);
      await service.send({ omdLevel: 99, omdState: 0, omdMarket: 0 });
    }
  });

  it.each(CASES)(
    '%s is the same in a scenario, and on the next morning',
    (_, reports, ...expected) => {
      const events = reports.map(({ omdState, status, action, ...rest }, index) => {
        const what = action ? { override: action } : { exchange: status ?? omdState ?? 0 };
        return JSON.stringify({ at: `21:4${index}`, ...what, ...rest }).slice(1, -1);
      });
      for (const [index, id] of ['HSI', 'HSI-OPT'].entries()) {
        const night = messagesAfter(id, '2026-12-21', events);
        expect(night.findLast(({ at }) => at < '2026-12-21T22').state).toBe(expected[index]);
        // A run that starts on the next day is given only what the log says is carried over.
        const morning = messagesAfter(id, '2026-12-21', events, {
          from: '2026-12-22',
          to: '2026-12-22',
        });
        const state = morning.findLast(({ at }) => at < '2026-12-22T10').state;
        expect(state).toBe(expected[index] === HALTED ? HALTED : 'day');
      }
    },
  );
});

it.each([
  [{ ...market(HALT), omdLevel: 7 }, /"omdLevel" 7 is not a level/],
  [{ ...market(HALT), omdLevel: 2 }, /needs its "omdInstrument"/],
  [{ omdState: HALT, omdMarket: 34, omdInstrument: 22 }, /needs the "omdLevel"/],
  [type(HALT, 256), /from 0 to 255/],
])('refuses %j', async (report, cause) => {
  const { status, body } = await (await start()).send(report);
  expect([status, body.error]).toEqual([400, expect.stringMatching(cause)]);
});

it('takes levels from an adapter, says what ends the halt, and exports them', async () => {
  const service = await start({
    adapters: [{ name: 'relay', reports: () => of(calls(HALT), futures(OPEN)) }],
  });
  await until(async () => (await service.get('/v1/inputs?reports=true')).length === 2);
  expect(await service.states()).toEqual([TRADES, HALTED]);
  expect((await service.get('/v1/in-force'))[0]).toMatchObject({
    appliesTo: ['HSI-OPT'],
    ends: expect.stringContaining('its own level and instrument'),
  });
  await service.send(market(OPEN));
  const { stdout: text } = await hkfe(['export', '--from', '2026-12-21', '--url', service.url]);
  const told = [...replay({ text }, { products: ['HSI-OPT'] })];
  expect(told.findLast(({ at }) => at < '2026-12-21T23').state).toBe(HALTED);
});

it('finds no disagreement and refuses nothing more on an ordinary day, as a handler sends it', () => {
  const scenario = loadScenario(['relayed-day'], {}, rulebook);
  const day = dayOf('2026-10-14');
  const wrong = [];
  for (let run of scenario.products.map(runsFrom(day, new InputLog(scenario.inputs), scenario))) {
    for (let at = startOfSessionDay(day); at < startOfSessionDay(day + 1); at += MINUTE_MS) {
      run = advancedTo(run, at);
      const gate = new OrderGate(statusOf(run, at));
      const product = run.product.id;
      const differs = (action) =>
        gate.answerAt(at, action).answer.ok !== checkOrder({ product, action }, at).ok;
      if (disagrees(run.snapshot) || ACTIONS.some(differs)) wrong.push([product, new Date(at)]);
    }
  }
  expect([scenario.inputs.length, wrong]).toEqual([32, []]);
});

it("counts a report from its arrival when the relay's clock is fast, and says so", async () => {
  const service = await start();
  const report = { ...market(HALT), at: '21:50', id: 'fast' };
  const { effect } = (await service.send(report)).body;
  expect(effect).toMatchObject({
    changed: ['HSI', 'HSI-OPT'],
    summary: expect.stringContaining('dated 10 minutes ahead'),
  });
  await until(async () => /relay's clock/.test((await service.get('/readyz')).warnings));
  service.clock.set('2026-12-21 21:41');
  expect(await service.get('/metrics')).toMatch(/^hkfe_exchange_report_age_seconds 60$/m);
  expect((await service.send(report)).status).toBe(200);
});

it('reads a log that was edited by hand into a circle of withdrawals', () => {
  const at = '2026-09-09T10:00:00+08:00';
  const stamp = { v: 1, at, receivedAt: at, source: 'test' };
  const log = new InputLog([
    { ...stamp, id: 'storm', kind: 'warning', signal: 'typhoon', action: 'on' },
    { ...stamp, id: 'a', kind: 'withdrawal', withdraws: 'b' },
    { ...stamp, id: 'b', kind: 'withdrawal', withdraws: 'a' },
    { ...stamp, id: 'c', kind: 'withdrawal', withdraws: 'c' },
  ]);
  expect(() => log.all().map(({ id }) => log.isWithdrawn(id))).not.toThrow();
  expect(log.warningsAt(Date.parse(at)).map(({ id }) => id)).toEqual(['storm']);
});
