import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it } from 'vitest';
import { Observatory } from '../../src/service/adapters/observatory.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { cleanEnv, HKFE, hkfe, until } from '../support/processes.js';

const sandbox = useSandbox();

it("passes over Kubernetes's own HKFE_PORT and any empty variable, but not a wrong one", async () => {
  const doctor = (env) => hkfe(['doctor', '--data-dir', sandbox.folder()], { env });
  const idle = {
    HKFE_PORT: 'tcp://10.0.0.1:8852',
    HKFE_WEATHER_RULES: '',
    HKFE_CALLERS: '',
    HKFE_LOG_LEVEL: '',
  };
  expect([(await doctor(idle)).status, (await doctor({ HKFE_PORT: 'soon' })).status]).toEqual([
    0, 2,
  ]);
});

it('says what to do where the lock has no build, in serve and in doctor', async () => {
  const withoutAddOns = sandbox.file(
    'no-add-ons.cjs',
    "process.dlopen = () => { throw new Error('No build'); };",
  );
  const run = (command) =>
    hkfe([command, '--port', '0', '--data-dir', sandbox.folder()], {
      env: { NODE_OPTIONS: `--require ${withoutAddOns}` },
    });
  expect(await run('serve')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^hkfe: .*Alpine.*--redis/m),
  });
  expect(await run('doctor')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/PROBLEM +data folder/),
  });
});

it('has a handler of its own for SIGTERM while it starts, which is all that a first process heeds', async () => {
  const slow = sandbox.file(
    'slow.mjs',
    "console.log('loading'); await new Promise(() => setInterval(() => {}, 1000));",
  );
  const child = spawn(
    process.execPath,
    [HKFE, 'serve', '--port', '0', '--data-dir', sandbox.folder(), '--adapter', slow],
    { env: cleanEnv() },
  );
  sandbox.defer(() => child.kill('SIGKILL'));
  await once(child.stdout, 'data');
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

it('runs under a hash tag, on a Redis that evicts only what expires', async () => {
  const { url } = await sandbox.redis(['--maxmemory-policy', 'volatile-lru']);
  const service = await sandbox.service({
    redis: url,
    prefix: '{hkfe}',
    clock: fakeClock('2026-12-21 10:00'),
  });
  expect((await sandbox.client({ redis: url, prefix: '{hkfe}' })).state('HSI')).toBe('day');
  expect(
    (await sandbox.connection(url).keys('*')).filter((key) => !key.startsWith('{hkfe}:')),
  ).toEqual([]);
  expect(service.logs.join()).not.toContain('evict');
});

it('raises SEQUENCE whenever an iCal event moves, and keeps its ETag while none does', async () => {
  const clock = fakeClock('2026-12-21 10:00');
  const service = await sandbox.service({ clock });
  const read = async (etag) => {
    const address = `${service.url}/v1/schedule/HSI?from=2026-12-18&to=2026-12-21&format=ics`;
    const response = await fetch(address, { headers: etag && { 'if-none-match': etag } });
    const text = await response.text();
    const sequenceOn = (date) =>
      Number(new RegExp(`${date}-morning.*\\r\\nSEQUENCE:(\\d+)`).exec(text)?.[1]);
    return {
      status: response.status,
      etag: response.headers.get('etag'),
      today: sequenceOn('12-21'),
      before: sequenceOn('12-18'),
    };
  };
  const planned = await read();
  clock.set('2026-12-21 10:01');
  expect((await read(planned.etag)).status).toBe(304);
  await service.post('/v1/overrides', { action: 'close', reason: 'Outage', id: 'slip' });
  const moved = await read(planned.etag);
  await service.call('DELETE', '/v1/inputs/slip');
  const restored = await read(moved.etag);
  expect([planned.today < moved.today, moved.today < restored.today, restored.before]).toEqual([
    true,
    true,
    0,
  ]);
});

it('describes its own address, its preview and the refusals of its guards', async () => {
  const { servers, paths } = await (await sandbox.service()).get('/openapi.json');
  expect(new URL(servers[0].url, 'https://example.test/hkfe/openapi.json').pathname).toBe('/hkfe/');
  expect(Object.keys(paths['/board/preview'].post.responses)).toEqual(
    expect.arrayContaining(['400', '403', '415']),
  );
  expect(Object.keys(paths['/v1/time'].get.responses)).toEqual(['200', '400', '403', '503']);
});

it('resumes the event stream from ?lastEventId=', async () => {
  const service = await sandbox.service({ clock: fakeClock('2026-12-21 10:00') });
  async function eventsUntilId(query) {
    let text = '';
    for await (const chunk of (await fetch(`${service.url}/v1/events${query}`)).body) {
      text += Buffer.from(chunk);
      if (/^id: .*\ndata: .*\n/m.test(text)) break;
    }
    return { id: /^id: (.*)/m.exec(text)[1], products: text.match(/"product":"[^"]+"/g) };
  }
  const { id } = await eventsUntilId('?lastEventId=');
  await service.post('/v1/overrides', { action: 'halt', products: ['MHI'], reason: 'Outage' });
  expect((await eventsUntilId(`?lastEventId=${encodeURIComponent(id)}`)).products).toEqual([
    '"product":"MHI"',
  ]);
});

it('raises an advisory while the tips mention Extreme Conditions, and lets no tip change or delay a state', async () => {
  // The tip is invented, in the documented shape. No real one that mentions them was found.
  const standIn = await sandbox.observatory();
  standIn.details = { swt: [{ desc: 'The Government has announced "extreme\nconditions".' }] };
  const observatory = new Observatory({ url: standIn.url, intervalMs: 5 });
  const service = await sandbox.service({ clock: fakeClock('2026-12-21 10:00'), observatory });
  const advisories = async () =>
    /hkfe_advisory\{kind="extreme-conditions-mentioned"\} (\d)/.exec(
      await service.get('/metrics'),
    )[1];
  await until(async () => (await advisories()) === '1');
  const watch = await sandbox.start(
    process.execPath,
    [HKFE, 'watch', 'HSI', '--url', service.url],
    /Advisory/,
  );
  expect(watch.output).toContain('extreme-conditions-mentioned');
  expect(await service.get('/v1/inputs')).toEqual([]);

  standIn.details = { swt: [] };
  await until(async () => (await advisories()) === '0');
  standIn.details = () => {};
  standIn.reply = { WRAIN: { code: 'WRAINB', issueTime: '2026-12-21T09:59:00+08:00' } };
  await until(async () => (await service.get('/v1/states/HSI')).weather.includes('black-rain'));
});
