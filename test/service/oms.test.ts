import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { useSandbox } from '../support/fixtures.js';
import { until } from '../support/processes.js';
import { hasHistory, release } from '../support/releases.js';
import { hk } from '../support/storms.js';

const sandbox = useSandbox();

function omsOn(address, ...flags) {
  const path = join(sandbox.folder(), 'oms.json');
  return {
    start: (ready) =>
      sandbox.start(process.execPath, ['examples/oms.js', address, path, ...flags], ready),
    book: () => JSON.parse(readFileSync(path, 'utf8')),
  };
}

const serveAt = (time, url, options) =>
  sandbox.serve(['--redis', url], { startAt: hk(`2026-12-30 ${time}`), ...options });

it("handles the expiry, the close, the day's end and the night's opening once each, after an outage", async () => {
  const { url } = await sandbox.redis();
  const instances = [await serveAt('15:50', url), await serveAt('15:50', url)];
  const oms = omsOn(url);
  const before = await oms.start(/Following/);
  for (const instance of instances) await instance.stop();
  await before.stop();

  await serveAt('17:05', url);
  await (await oms.start(/session-opened/)).stop();
  await oms.start(/Following/);
  expect(oms.book().done).toEqual([
    { id: 'HSI:contract-expired:2026-12-30T16:00:00+08:00', work: 'expired: B' },
    { id: 'HSI:session-closed:2026-12-30T16:30:00+08:00', work: 'nothing to do' },
    { id: 'HSI:day-ended:2026-12-30T16:30:00+08:00', work: 'cancelled: A' },
    {
      id: 'HSI:session-opened:2026-12-30T17:00:00+08:00',
      work: expect.stringContaining('trade date 2026-12-31'),
    },
  ]);
});

it('does each piece of work once, though it is killed again and again', async () => {
  const scenario = sandbox.file('week.yaml', 'products: [HSI]\nfrom: 2026-12-14\nto: 2026-12-18');
  const drill = await sandbox.serve(['--drill', scenario, '--speed', '0']);
  const oms = omsOn(drill.url, '--drill');
  await (await oms.start(/Following/)).stop();
  await drill.post('/v1/drill', { action: 'run', speed: 60_000 });
  // Each of five days has two pre-opens, three sessions with a warning each, and its end.
  const EVENTS = 5 * (2 + 3 * 3 + 1);
  let [kills, output] = [0, ''];
  for (; oms.book().done.length < EVENTS; kills++) {
    const running = await oms.start(/\+08:00 /);
    await running.stop();
    output += running.output;
  }
  expect(kills).toBeGreaterThan(1);
  expect(output).not.toContain('done already');
  const { events } = await drill.get(`/v1/session-events?after=${/from (\S+)/.exec(output)[1]}`);
  expect(oms.book().done.map(({ id }) => id)).toEqual(events.map(({ id }) => id));
});

it.skipIf(!hasHistory())('is given what fell between a released leader and this one', async () => {
  const { url } = await sandbox.redis();
  const redis = sandbox.connection(url);
  const released = await serveAt('15:50', url, { program: release('third').hkfe });
  for (const address of [{ redis: url }, { url: released.url }])
    await expect((await sandbox.client(address)).cursor()).rejects.toThrow(/version 1.2/);
  await released.stop('SIGTERM');
  await serveAt('17:05', url);
  const types = async () =>
    (await redis.xrange('hkfe:events', '-', '+'))
      .map(([, [, json]]) => JSON.parse(json))
      .filter(({ product }) => product === 'HSI')
      .map(({ type }) => type);
  await until(async () => (await types()).includes('session-opened'));
  expect(await types()).toEqual([
    'contract-expired',
    'session-closed',
    'day-ended',
    'session-opened',
  ]);
});
