import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { replay } from '../../src/index.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { freePort, HKFE, hkfe, parseLines, until } from '../support/processes.js';

const sandbox = useSandbox();
const HOIST = { signal: 'typhoon', action: 'on' };
const published = async (redis) =>
  (await redis.xrange('hkfe:changes', '-', '+')).map(([, [, json]]) => JSON.parse(json));
const ofHsi = (messages) => messages.filter(({ product }) => product === 'HSI');
const roleOf = async (service) => (await service.get('/readyz')).role;

describe('a drill over Redis', () => {
  it('publishes just what hkfe drill prints, and nothing under the live prefix', async () => {
    const { url } = await sandbox.redis();
    const heard = [];
    const listener = sandbox.connection(url).on('pmessage', (_, __, json) => heard.push(json));
    await listener.psubscribe('hkfe-drill:state:*');
    const { stdout } = await hkfe(['drill', 'wipha-2019', '--format', 'ndjson']);
    await sandbox.serve(['--redis', url, '--drill', 'wipha-2019', '--speed', '36000']);
    await until(() => heard.length >= parseLines(stdout).length);

    expect(`${heard.join('\n')}\n`).toBe(stdout);
    expect(
      ofHsi(parseLines(stdout)).find(
        ({ previous, state }) => previous === 'day' && state === 'closed',
      ).at,
    ).toBe('2019-07-31T13:55:00+08:00');
    expect(await sandbox.connection(url).keys('hkfe:*')).toEqual([]);
  });

  it('refuses to run beside another, and starts afresh after it', async () => {
    const { url } = await sandbox.redis();
    const args = ['--redis', url, '--drill', 'wipha-2019', '--speed', '0'];
    const first = await sandbox.serve(args);
    await expect(sandbox.serve(args)).rejects.toThrow(/Another drill/);
    await first.post('/v1/drill', { action: 'step' });
    await first.stop('SIGTERM');
    expect(await (await sandbox.serve(args)).get('/v1/states/CUS')).toMatchObject({
      epoch: 'drill-2',
      seq: 1,
      state: 'closed',
    });
  });
});

describe('the clock', () => {
  it('brings a scheduled change, and only the present state after a jump', async () => {
    const [{ url }, clock] = [await sandbox.redis(), fakeClock('2026-09-09 09:14:59')];
    const service = await sandbox.service({ redis: url, clock });
    for (const [time, state] of [
      ['09:15', 'day'],
      ['16:40', 'closed'],
      ['12:10', 'lunch'],
    ]) {
      clock.set(`2026-09-09 ${time}`);
      await until(async () => (await service.get('/v1/states/HSI')).state === state);
    }
    expect(
      ofHsi(await published(sandbox.connection(url))).map(
        ({ state, reason }) => `${state} ${reason}`,
      ),
    ).toEqual(['pre-open schedule', 'day schedule', 'closed schedule', 'lunch correction']);
  });

  it('keeps a halt, and its place in the order, when it slips back', async () => {
    const [{ url }, clock] = [await sandbox.redis(), fakeClock('2026-09-09 10:00:30')];
    const service = await sandbox.service({ redis: url, clock });
    const decide = (action) => service.post('/v1/overrides', { action, reason: 'Outage' });
    await decide('halt');
    clock.set('2026-09-09 10:00:00');
    await until(() => service.logs.includes('No longer leading'));
    expect((await service.get('/readyz')).error).toContain('clock is behind');
    for (const action of ['resume', 'halt']) await decide(action);
    clock.set('2026-09-09 10:01:00');
    await until(async () => (await roleOf(service)) === 'leader');
    expect(ofHsi(await published(sandbox.connection(url))).map(({ state }) => state)).toEqual([
      'day',
      'suspended',
    ]);
  });

  it('loses no input to a leap of months and back', async () => {
    const [dataDir, clock] = [sandbox.folder(), fakeClock('2026-09-09 13:41')];
    const first = await sandbox.service({ dataDir, clock });
    for (const action of ['on', 'off']) await first.post('/v1/signals', { ...HOIST, action });
    await first.stop();
    await (await sandbox.service({ dataDir, clock: fakeClock('2026-12-09 10:00') })).stop();
    const third = await sandbox.service({ dataDir, clock: fakeClock('2026-09-09 14:30') });
    expect(await third.get('/v1/states/HSI')).toMatchObject({
      state: 'closed',
      rule: { id: '5.1.1(a)(v)' },
    });
  });

  it('closes a product that was withdrawn while the service was down', async () => {
    const dataDir = sandbox.folder();
    await (await sandbox.service({ dataDir, clock: fakeClock('2023-05-18 10:00') })).stop();
    const later = await sandbox.service({ dataDir, clock: fakeClock('2023-05-22 10:00') });
    expect(await later.get('/v1/states/BOV')).toMatchObject({
      seq: 2,
      previous: 'day',
      state: 'closed',
      acceptsOrders: false,
      next: null,
    });
  });

  it('continues the numbering after downtime, with no stale opening', async () => {
    const { url } = await sandbox.redis();
    await (await sandbox.service({ redis: url, clock: fakeClock('2026-09-07 08:00') })).stop();
    await sandbox.service({ redis: url, clock: fakeClock('2026-09-09 12:10') });
    const [before, after, ...rest] = ofHsi(await published(sandbox.connection(url)));
    expect(after).toMatchObject({
      epoch: before.epoch,
      seq: 2,
      state: 'lunch',
      at: '2026-09-09T12:00:00+08:00',
    });
    expect(rest).toEqual([]);
  });

  it('warns as the calendar runs out, and claims nothing past its end', async () => {
    const [{ url }, clock] = [await sandbox.redis(), fakeClock('2027-10-01 10:00')];
    const service = await sandbox.service({ redis: url, clock });
    expect(service.logs.join()).not.toContain('calendar ends');
    clock.set('2027-10-02 10:00');
    await until(() => service.logs.join().includes('calendar ends on 2027-12-31, in 90 days'));
    clock.set('2028-01-03 10:00');
    const redis = sandbox.connection(url);
    await until(async () => (await redis.exists('hkfe:snapshot')) === 0);
    for (const path of ['/readyz', '/v1/states']) {
      expect(await service.call('GET', path)).toEqual({
        status: 503,
        body: { error: expect.stringMatching(/2027-12-31.*--amendments/) },
      });
    }
  });

  it('restarts from a checkpoint, and still lets an old input be withdrawn', async () => {
    const [dataDir, clock] = [sandbox.folder(), fakeClock('2026-03-02 10:00')];
    const first = await sandbox.service({ dataDir, clock });
    await first.post('/v1/signals', { ...HOIST, at: '09:00' });
    await first.post('/v1/signals', { ...HOIST, action: 'off', id: 'clear' });
    await first.stop();
    clock.set('2026-09-09 10:00');
    await (await sandbox.service({ dataDir, clock })).stop();
    const third = await sandbox.service({ dataDir, clock });
    expect((await third.get('/v1/states/HSI')).state).toBe('day');
    await third.call('DELETE', '/v1/inputs/clear');
    expect(await third.get('/v1/states/HSI')).toMatchObject({
      state: 'suspended',
      weather: ['typhoon'],
    });
  });
});

it('takes no order at 09:13:00 from a service that froze at 09:12:59', async () => {
  const [{ url }, clock] = [await sandbox.redis(), fakeClock('2026-12-21 09:12:59')];
  await sandbox.service({ redis: url, clock });
  const market = await sandbox.client({ redis: url, products: ['HSIZ6'] });
  const auction = () => market.check({ symbol: 'HSIZ6', action: 'auction' });
  await until(() => auction().ok);
  const [seconds, nanoseconds] = process.hrtime();
  const hrtime = vi.spyOn(process, 'hrtime').mockReturnValue([seconds + 1, nanoseconds]);
  const answers = [auction(), market.acceptsOrders('HSI')];
  hrtime.mockRestore();
  expect(answers).toMatchObject([{ ok: false, code: 'phase' }, false]);
});

describe('several instances', () => {
  it('take inputs on a standby, and hand over on SIGTERM without a new message', async () => {
    const { url } = await sandbox.redis();
    const leader = await sandbox.serve(['--redis', url]);
    const standby = await sandbox.serve(['--redis', url]);
    await until(async () => (await roleOf(standby)) === 'standby');
    await standby.post('/v1/signals', HOIST);
    await until(async () => (await leader.get('/v1/states/HSI')).weather.length === 1);

    const redis = sandbox.connection(url);
    const term = await redis.get('hkfe:lease');
    expect(await leader.stop('SIGTERM')).toEqual([0, null]);
    expect(await redis.get('hkfe:lease')).not.toBe(term);
    await until(async () => (await roleOf(standby)) === 'leader');
    expect(await standby.get('/v1/states/HSI')).toMatchObject({ weather: ['typhoon'] });
  });

  it('answer 503 while Redis is down, and refill it when it comes back empty', async () => {
    const server = await sandbox.redis();
    const service = await sandbox.service({
      redis: server.url,
      clock: fakeClock('2026-09-09 13:41'),
    });
    await service.post('/v1/signals', { ...HOIST, id: 'n8' });
    const { epoch } = await service.get('/v1/states/HSI');
    await server.stop();
    expect((await service.post('/v1/signals', { ...HOIST, action: 'off' })).status).toBe(503);
    expect((await service.call('GET', '/v1/states')).status).toBe(503);

    await sandbox.redis([], { port: server.port });
    const restored = await until(async () => (await service.get('/v1/states'))[0]);
    expect(restored).toMatchObject({ seq: 1, weather: ['typhoon'] });
    expect(restored.epoch).not.toBe(epoch);
    expect(await service.get('/v1/inputs')).toMatchObject([{ id: 'n8' }]);
  });

  it('begin a new epoch when Redis comes back without its tail', async () => {
    const server = await sandbox.redis();
    const service = await sandbox.service({
      redis: server.url,
      clock: fakeClock('2026-09-09 13:41'),
    });
    await sandbox.connection(server.url).save();
    await service.post('/v1/signals', HOIST);
    const { epoch } = await service.get('/v1/states/HSI');
    await server.stop();
    await sandbox.redis([], server);
    const restored = await until(async () =>
      (await service.get('/v1/states')).find?.((message) => message.epoch !== epoch),
    );
    expect(restored.weather).toEqual(['typhoon']);
  });

  it('work over TLS as an ACL user, and log no password', async () => {
    const folder = sandbox.folder();
    const [key, cert, port] = [join(folder, 'key.pem'), join(folder, 'cert.pem'), await freePort()];
    const subject = ['-subj', '/CN=127.0.0.1', '-addext', 'subjectAltName=IP:127.0.0.1'];
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject],
      { stdio: 'ignore' },
    );
    const tls = [
      '--tls-port',
      `${port}`,
      '--tls-cert-file',
      cert,
      '--tls-key-file',
      key,
      '--tls-auth-clients',
      'no',
    ];
    await sandbox.redis([
      ...tls,
      '--user',
      'default',
      'off',
      '--user',
      'hkfe',
      'on',
      '>p@ss/word',
      '~hkfe:*',
      '&hkfe:*',
      '+@all',
      '-@dangerous',
      '+info',
    ]);
    const env = { NODE_EXTRA_CA_CERTS: cert };

    const service = await sandbox.serve(
      ['--redis', `rediss://hkfe:p%40ss%2Fword@127.0.0.1:${port}`],
      { env },
    );
    expect((await service.post('/v1/signals', HOIST)).status).toBe(201);
    expect(await roleOf(service)).toBe('leader');
    const refused = await hkfe(['serve', '--redis', `rediss://hkfe:wrongword@127.0.0.1:${port}`], {
      env,
      cwd: folder,
    });
    expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('WRONGPASS') });
    expect(service.output + refused.stderr).not.toMatch(/ss.{1,3}word|wrongword/);
  });
});

describe('hkfe export', () => {
  it.each(['Redis', 'the API', 'the folder'])(
    'gives a drill that repeats what was published, read from %s',
    async (source) => {
      const [clock, dataDir] = [fakeClock('2026-09-09 13:30'), sandbox.folder()];
      const redis = source === 'Redis' ? (await sandbox.redis()).url : undefined;
      const service = await sandbox.service({ redis, dataDir, clock });
      const market = await sandbox.client({ url: service.url, products: ['HSI'] });
      const heard = [market.latest('HSI')];
      market.changes$.subscribe((message) => heard.push(message));
      const steps = [
        ['13:41', () => service.post('/v1/signals', { ...HOIST, at: '13:40', id: 'n8' })],
        ['13:55', () => {}],
        ['14:05', () => service.call('DELETE', '/v1/inputs/n8')],
        [
          '14:30',
          () =>
            service.post('/v1/overrides', { action: 'close', at: '14:20', reason: 'no: "really"' }),
        ],
      ];
      for (const [index, [time, act]] of steps.entries()) {
        clock.set(`2026-09-09 ${time}`);
        await act();
        await until(() => heard.length === index + 2);
      }

      const where = {
        Redis: ['--redis', redis],
        'the API': ['--url', service.url],
        'the folder': ['--data-dir', dataDir],
      }[source];
      const { stdout: text } = await hkfe([
        'export',
        '--from',
        '2026-09-09 13:30',
        '--to',
        '2026-09-09',
        ...where,
      ]);
      const told = ({ epoch, drill, ...rest }) => rest;
      expect([...replay({ text }, { products: ['HSI'] })].map(told)).toEqual(heard.map(told));
    },
  );
});

describe('the examples', () => {
  const drillOn = (url) => sandbox.serve(['--redis', url, '--drill', 'wipha-2019', '--speed', '0']);

  it.each([
    ['the Node gateway', process.execPath, ['examples/gateway.js']],
    ['the Python gateway', 'python3', ['-u', 'examples/gateway.py']],
    ['hkfe watch', process.execPath, [HKFE, 'watch', 'HSI', '--redis']],
  ])('%s follows a drill', async (_, command, args) => {
    const { url } = await sandbox.redis();
    const service = await drillOn(url);
    const gateway = await sandbox.start(command, [...args, url, '--drill'], /HSI +closed/);
    while ((await service.get('/v1/states/HSI')).state === 'closed')
      await service.post('/v1/drill', { action: 'step' });
    await until(() => /HSI +pre-open/.test(gateway.output));
    expect(gateway.output).not.toMatch(/HSI +day/);
  });

  it('the adapter turns a file into Extreme Conditions', async () => {
    const file = join(sandbox.folder(), 'extreme-conditions');
    const service = await sandbox.serve(['--adapter', 'examples/file-adapter.js'], {
      env: { EXTREME_CONDITIONS_FILE: file },
    });
    writeFileSync(file, '');
    await until(async () => (await service.get('/v1/states/HSI')).weather.length > 0);
    expect(await service.get('/v1/inputs')).toMatchObject([
      { source: 'flag-file', signal: 'extreme-conditions', action: 'on' },
    ]);
  });
});
