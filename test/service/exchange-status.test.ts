import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { of } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { replay } from '../../src/index.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { cleanEnv, hkfe, TOKEN, until } from '../support/processes.js';

const sandbox = useSandbox();

async function start(time = '2026-12-21 10:00', options = {}) {
  const clock = fakeClock(time);
  const service = await sandbox.service({ clock, ...options });
  const report = (body) => service.post('/v1/exchange-status', body);
  const shut = async () =>
    (await service.get('/v1/states'))
      .filter(({ rule }) => rule.id === 'exchange-status')
      .map(({ product }) => product);
  return { ...service, clock, report, shut };
}

describe('POST /v1/exchange-status', () => {
  it.each([
    [{ status: 'halted', products: ['hsi'] }, ['HSI']],
    [{ omdState: 28, omdMarket: 34 }, ['HSI', 'HSI-OPT']],
    [{ omdState: 30, family: 'hibor' }, ['HB1', 'HB3']],
    [{ status: 'halted', omdMarket: 24, at: '09:59:59' }, ['HB1', 'HB3']],
    // A cooling-off is no halt.
    [{ omdState: 26, omdMarket: 34 }, []],
  ])('takes %j', async (body, products) => {
    const service = await start();
    expect(await service.report(body)).toMatchObject({
      status: 201,
      body: { effect: { changed: products } },
    });
    expect(await service.shut()).toEqual(products);
  });

  it.each([
    [{ omdState: 8, omdMarket: 34 }, 200, /housekeeping/],
    [{ omdState: 28, omdMarket: 20 }, 200, /no product that is listed here/],
    [{ omdState: 28, omdMarket: 163 }, 200, /Send .{1,2}products/],
    [{ omdState: 31, omdMarket: 34 }, 400, /31 is not a state/],
    [{ omdState: 3, omdMarket: 7 }, 200, /market 7 are not known/],
    [{ omdState: 0, omdMarket: 34 }, 200, /housekeeping/],
    [{ omdState: '28', omdMarket: 34 }, 400, /must be a number/],
    [{ status: 'paused', omdMarket: 34 }, 400, /one of open/],
    [{ status: 'halted' }, 400, /one of .{1,2}products/],
    [{ products: ['HSI'] }, 400, /one of .{1,2}status/],
    [{ status: 'halted', omdState: 3, omdMarket: 34 }, 400, /one of .{1,2}status/],
    [{ status: 'halted', products: ['HSI', 'HIS'] }, 400, /Did you mean/],
  ])('stores nothing for %j', async (body, status, words) => {
    const service = await start();
    const answer = await service.report(body);
    expect([answer.status, JSON.stringify(answer.body)]).toEqual([
      status,
      expect.stringMatching(words),
    ]);
    expect([await service.get('/v1/inputs?reports=true'), await service.shut()]).toEqual([[], []]);
  });
});

it('takes the same from an adapter, and passes over what it cannot read', async () => {
  const reports = () =>
    of(
      { omdState: 99, omdMarket: 34 },
      { omdState: 8, omdMarket: 34 },
      { omdState: 6, omdMarket: 24 },
    );
  const service = await start(undefined, { adapters: [{ name: 'handler', reports }] });
  await until(async () => `${await service.shut()}` === 'HB1,HB3');
  expect(await service.get('/v1/inputs')).toMatchObject([{ status: 'halted', by: 'handler' }]);
  expect(service.logs).toContain('The adapter emitted something that is not a report');
});

it('is fed by the example relay, and by the command', async () => {
  const service = await sandbox.service();
  const env = { HKFE_URL: service.url, HKFE_TOKEN: TOKEN };
  const relay = spawn(process.execPath, ['examples/relay.js'], { env: cleanEnv(env) });
  sandbox.defer(() => relay.kill());
  relay.stdin.end('34 3\n34 99\n34 8\n24 28\n24 3 1 0 planned\n24 3 1 0 soon\n0 0 4 0\n');
  await once(relay, 'close');
  await hkfe(['exchange-status', 'closed', 'CUS'], { env });
  const stored = await service.get('/v1/inputs?reports=true');
  expect(stored.map(({ status, products }) => `${status} ${products}`)).toEqual([
    'open HSI,HSI-OPT',
    'halted HB1,HB3',
    'closed CUS',
  ]);
});

it('shows a disagreement after five seconds, changes nothing, and lets an operator settle it', async () => {
  const service = await start();
  await service.post('/v1/overrides', { action: 'halt', products: ['HSI'], reason: 'Forgotten' });
  await service.report({ omdState: 3, omdMarket: 34 });
  service.clock.set('2026-12-21 10:00:05');
  expect(await service.get('/metrics')).toContain('hkfe_exchange_disagreements 0');

  service.clock.set('2026-12-21 10:00:05.100');
  const market = await sandbox.client({ url: service.url });
  await until(() => service.logs.some((line) => /disagrees.* in HSI\./.test(line)));
  await new Promise((heard) =>
    market.heartbeat$.subscribe((beat) => /disagrees/.test(beat?.warnings) && heard()),
  );
  expect(await service.get('/metrics')).toContain('hkfe_exchange_disagreements 1');
  expect(await service.get('/v1/in-force')).toMatchObject([
    { action: 'halt' },
    { status: 'open', disagrees: true },
  ]);
  expect(market.state('HSI')).toBe('suspended');

  await service.post('/v1/overrides', { action: 'resume', products: ['HSI'], reason: 'Settled' });
  expect(await service.get('/metrics')).toContain('hkfe_exchange_disagreements 0');
});

it("keeps a day's reports from burying the operators' entries, and lets old ones go", async () => {
  const dataDir = sandbox.folder();
  const service = await start(undefined, { dataDir });
  await service.post('/v1/overrides', { action: 'halt', products: ['CUS'], reason: 'Outage' });
  await service.report({ status: 'halted', products: ['HSI'], at: '09:30' });
  await service.report({ status: 'open', omdMarket: 34, at: '09:40' });
  for (let i = 0; i < 300; i++)
    expect((await service.report({ omdState: 23 + (i % 2), omdMarket: 34 })).status).toBe(201);
  const notable = [{ action: 'halt' }, { status: 'halted' }];
  expect(await service.get('/v1/inputs')).toMatchObject(notable);
  expect((await service.get('/board/view')).inputs).toMatchObject(notable);
  expect(service.logs.filter((line) => line === 'Input')).toHaveLength(2);
  expect(await service.get('/v1/inputs?reports=true')).toHaveLength(303);

  // The operator's halt is left, with the last report and three for withdrawals to uncover.
  service.clock.set('2026-12-28 10:00');
  await until(
    () => JSON.parse(readFileSync(join(dataDir, 'checkpoint.json'), 'utf8')).inputs.length === 5,
  );
  const { sessions } = await service.get('/v1/schedule/HSI/2026-12-21');
  expect(
    sessions.slice(1, 3).map(({ start, end }) => `${start.slice(11, 16)}-${end.slice(11, 16)}`),
  ).toEqual(['09:15-09:30', '09:40-12:00']);
});

it.each([false, true])(
  'exports an incident that replays to the same messages (following: %s)',
  async (followsExchange) => {
    const service = await start('2026-12-21 09:05', { followsExchange });
    const market = await sandbox.client({ url: service.url, products: ['HSI'] });
    const first = market.latest('HSI');
    const steps = [
      ['09:08:30', { omdState: 5, omdMarket: 34, at: '09:08:29.900' }],
      ['09:10'],
      ['09:13'],
      ['09:14', { omdState: 1, omdMarket: 34 }],
      ['09:15'],
      ['09:20', { omdState: 3, omdMarket: 34 }],
      ['09:40', { status: 'halted', products: ['HSI'], at: '09:30' }],
      ['09:50', { status: 'cancel-only', family: 'hang-seng-futures' }],
    ];
    for (const [time, report] of steps) {
      service.clock.set(`2026-12-21 ${time}`);
      await new Promise((heard) =>
        market.heartbeat$.subscribe((beat) => beat?.at.includes(time) && heard()),
      );
      if (report) await service.report(report);
    }
    await until(() => market.latest('HSI').state === 'closed');
    const { stdout: text } = await hkfe([
      'export',
      '--from',
      '2026-12-21 09:05',
      '--url',
      service.url,
    ]);
    const heard = [first, ...market.delivered].map((message) => ({
      ...message,
      epoch: 'drill-1',
      drill: true,
    }));
    expect(heard.length).toBeGreaterThan(5);
    expect([...replay({ text }, { products: ['HSI'] })].slice(0, heard.length)).toEqual(heard);
    expect(text).toContain('by: shared-token');
  },
);
