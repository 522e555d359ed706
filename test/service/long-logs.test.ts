import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { productMachine } from '../../machines/index.js';
import { DAY_MS, formatInstant, HOUR_MS } from '../../src/core/base/time.js';
import { RedisStore } from '../../src/service/store/redis/redis-store.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { fillFolder, fillRedis, inputAt, routineReports } from '../support/logs.js';
import { until } from '../support/processes.js';
import { slowLink } from '../support/slow-link.js';
import { hk } from '../support/storms.js';

const sandbox = useSandbox();
const TIME = '2026-12-21 15:00';
const NOW = hk(TIME);
const HALT = { action: 'halt', reason: 'Outage', products: ['HSI'] };
const stateOf = async (service) => (await service.get('/v1/states/HSI')).state;

async function serviceOn(inputs) {
  const { url } = await sandbox.redis();
  await fillRedis(url, inputs);
  const service = await sandbox.service({ redis: url, clock: fakeClock(TIME) });
  return { service, url, redis: sandbox.connection(url) };
}

/** How many entries of the log are read, and how many inputs appended, from now on. */
function watchStore() {
  const [forwards, backwards, appends] = ['readInputs', 'readInputsBack', 'append'].map((name) =>
    vi.spyOn(RedisStore.prototype, name),
  );
  const entriesIn = (spy) =>
    spy.mock.settledResults.flatMap(({ value }) => value?.inputs ?? value?.entries ?? []).length;
  return () => ({
    read: entriesIn(forwards) + entriesIn(backwards),
    appended: appends.mock.calls.length,
  });
}

describe('with 5,000 reports of today', () => {
  const reports = routineReports(5000, NOW - 60_000, 5 * HOUR_MS);

  it('holds only the last few, and still shows every one', async () => {
    const halt = inputAt(NOW - 4 * HOUR_MS, 'halt', {
      kind: 'exchange-status',
      status: 'halted',
      products: ['MTW'],
    });
    const lift = {
      ...inputAt(NOW - 3 * HOUR_MS, 'lift', {}),
      kind: halt.kind,
      status: 'open',
      products: ['MTW'],
    };
    const later = reports
      .slice(-9)
      .map((report) => ({ ...report, id: `${report.id}b`, products: ['MTW'] }));
    const { service, redis } = await serviceOn([halt, lift, ...reports, ...later]);
    const { inputs } = JSON.parse(await redis.get('hkfe:checkpoint'));
    expect(inputs.length).toBeLessThan(500);
    expect(inputs.map(({ id }) => id)).not.toContain('halt');
    expect((await service.get('/v1/status/MTW?at=11:30')).state).toBe('suspended');
    expect(await service.get('/v1/inputs?reports=true')).toHaveLength(5011);
  });

  it('reads and appends nothing again after a dropped connection', async () => {
    const { service, redis } = await serviceOn(reports);
    const seen = watchStore();
    const reaches = vi.spyOn(RedisStore.prototype, 'reaches');
    await redis.call('CLIENT', 'KILL', 'TYPE', 'normal');
    await until(
      async () => reaches.mock.calls.length > 0 && (await service.get('/readyz')).role === 'leader',
    );
    expect(seen()).toEqual({ read: 0, appended: 0 });
  });

  it('undoes a withdrawal without reading the log', async () => {
    const { service } = await serviceOn(reports);
    await service.post('/v1/overrides', { ...HALT, id: 'halt' });
    const seen = watchStore();
    await service.call('DELETE', '/v1/inputs/halt');
    expect(await stateOf(service)).toBe('day');
    await service.call('DELETE', '/v1/inputs/withdraw:halt');
    expect(await stateOf(service)).toBe('suspended');
    expect(seen().read).toBeLessThanOrEqual(3);
  });
});

it('finds a halt that was let go, once every report after it is withdrawn', async () => {
  const report = (status, index) =>
    inputAt(NOW - 3 * DAY_MS + index * 1000, `r${index}`, {
      kind: 'exchange-status',
      status,
      products: ['HSI'],
    });
  const { service, redis } = await serviceOn(['halted', ...Array(7).fill('open')].map(report));
  expect(await redis.get('hkfe:checkpoint')).not.toContain('"r0"');
  for (let index = 7; index > 0; index--) await service.call('DELETE', `/v1/inputs/r${index}`);
  await until(async () => (await stateOf(service)) === 'suspended');
});

it('sends heartbeats while writers keep the end of the log ahead of the leader', async () => {
  const { service, url } = await serviceOn([]);
  const market = await sandbox.client({ redis: url });
  // Another instance writes just before each heartbeat reaches the store.
  const { beat } = RedisStore.prototype;
  let count = 0;
  vi.spyOn(RedisStore.prototype, 'beat').mockImplementation(async function (...args) {
    await fillRedis(url, routineReports(1, NOW - ++count, 0));
    return beat.apply(this, args);
  });
  const heard = new Set();
  market.heartbeat$.subscribe((heartbeat) => heard.add(heartbeat));
  await until(() => heard.size >= 4);
  expect([heard.has(null), await stateOf(service)]).toEqual([false, 'day']);
});

describe.each([
  ['earlier today', NOW - HOUR_MS],
  ['ahead of the clock', NOW + 60_000],
])('with 2,000 decisions %s', (_, from) => {
  it('takes a halt, withdraws it and answers a check in a few hundred steps', async () => {
    const decisions = Array.from({ length: 2000 }, (_, index) => ({
      ...inputAt(from + index * 1000, `d${index}`, { ...HALT, kind: 'override', action: 'resume' }),
      receivedAt: formatInstant(NOW - 2 * HOUR_MS),
    }));
    const { service } = await serviceOn(decisions);
    const steps = vi.spyOn(productMachine, 'transition');
    await service.post('/v1/overrides', { ...HALT, id: 'halt', at: '14:59' });
    expect((await service.get('/v1/check?symbol=HSIZ6')).ok).toBe(false);
    await service.call('DELETE', '/v1/inputs/halt');
    expect((await service.get('/v1/check?symbol=HSIZ6')).ok).toBe(true);
    expect(steps.mock.calls.length).toBeLessThan(500);
  });
});

it('changes nothing by refusing an id that was let go with its withdrawal', async () => {
  const dataDir = sandbox.folder();
  const first = await sandbox.service({ dataDir, clock: fakeClock('2026-11-02 10:00') });
  await first.post('/v1/overrides', HALT);
  await first.post('/v1/overrides', { ...HALT, action: 'resume', id: 'ticket-1' });
  await first.call('DELETE', '/v1/inputs/ticket-1');
  await first.stop();
  const clock = fakeClock('2026-12-08 10:00');
  await (await sandbox.service({ dataDir, clock })).stop();
  expect(readFileSync(join(dataDir, 'checkpoint.json'), 'utf8')).not.toContain('"id":"ticket-1"');

  const service = await sandbox.service({ dataDir, clock });
  const again = (products) =>
    service.post('/v1/overrides', { ...HALT, action: 'resume', products, id: 'ticket-1' });
  expect((await again(['MHI'])).status).toBe(409);
  expect((await again(['HSI'])).body.effect.summary).toContain('is withdrawn');
  expect(await stateOf(service)).toBe('suspended');

  // Restoring it is as good as ever, however long ago it was withdrawn.
  await service.call('DELETE', '/v1/inputs/withdraw:ticket-1');
  await until(async () => (await stateOf(service)) === 'day');
});

it('leaves a client no gap when the embedded store restarts', async () => {
  const [dataDir, clock] = [fillFolder(sandbox.folder(), []), fakeClock(TIME)];
  let service = await sandbox.service({ dataDir, clock });
  const link = await slowLink(sandbox, () => new URL(service.url).port);
  const market = await sandbox.client({ url: `http://127.0.0.1:${link.port}`, products: ['HSI'] });
  const { epoch, seq } = market.latest('HSI');
  link.delayMs = () => Number.POSITIVE_INFINITY;
  await service.post('/v1/overrides', HALT);
  await service.post('/v1/overrides', { ...HALT, action: 'resume' });
  await service.stop();
  service = await sandbox.service({ dataDir, clock });
  link.mend();
  await until(() => market.latest('HSI').seq === seq + 2);
  expect(market.delivered.map((message) => [message.epoch, message.seq])).toEqual([
    [epoch, seq + 1],
    [epoch, seq + 2],
  ]);
});
