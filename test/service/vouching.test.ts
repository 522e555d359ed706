import { execFileSync, spawn } from 'node:child_process';
import { existsSync, openSync } from 'node:fs';
import pino from 'pino';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { productMachine } from '../../machines/index.js';
import { findProgram } from '../../scripts/find-program.js';
import { amendedRulebook } from '../../src/toolkit/amendments/index.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { apiAt, cleanEnv, freePort, HKFE, hkfe, TOKEN, until } from '../support/processes.js';
import { hk } from '../support/storms.js';

const sandbox = useSandbox();
afterEach(() => vi.restoreAllMocks());

const HALT = { action: 'halt', products: ['HSI'], reason: 'Outage' };
const roleOf = async (service) => (await service.get('/readyz')).role;
const refuses = (service, cause) =>
  until(async () => cause.test((await service.get('/readyz')).error));
const clockOutBy = (errorMs) => ({
  speed: 1,
  errorMs,
  now() {
    return Date.now() + this.errorMs;
  },
});

it.skipIf(!findProgram('prlimit'))(
  'says nothing to gateways, and much to operators, while a warning cannot be stored',
  async () => {
    const standIn = await sandbox.observatory();
    const service = await sandbox.serve(
      ['--weather-rules', 'suspend', '--hko-url', standIn.url, '--hko-interval', '0.05'],
      { startAt: hk('2026-12-21 10:20') },
    );
    const market = await sandbox.client({ url: service.url });
    const limit = (bytes) =>
      execFileSync('prlimit', [`--pid=${service.child.pid}`, `--fsize=${bytes}:`]);
    expect(market.acceptsOrders('HSI')).toBe(true);
    limit(0);
    standIn.reply = { WTCSGNL: { code: 'TC8NE', issueTime: '2026-12-21T10:00:00+08:00' } };
    await until(() => market.state('HSI') === 'unknown');
    await refuses(service, /EFBIG/);
    expect(await service.get('/metrics')).toMatch(/^hkfe_leader 0$.*^hkfe_ready 0$/ms);
    expect(service.output).toMatch(/"level":50.*A warning could not be stored/);
    limit('unlimited');
    await until(() => market.state('HSI') === 'suspended');
  },
);

describe('a wrong clock', () => {
  // These run on Redis's time, which is the machine's, so the calendar must reach any likely year.
  const rulebook = amendedRulebook(['projected']);

  it.each([-60_000, -120_000, 600_000])(
    'that is out by %s ms loses the lease, takes no input, and is told of by both',
    async (errorMs) => {
      const [{ url: redis }, clock] = [await sandbox.redis(), clockOutBy(0)];
      const wrong = await sandbox.service({ redis, rulebook, clock });
      const right = await sandbox.service({ redis, rulebook, clock: clockOutBy(0) });
      await until(
        async () =>
          (await roleOf(wrong)) === 'leader' &&
          (await sandbox.connection(redis).hlen('hkfe:instances')) === 2 &&
          (await roleOf(right)),
      );
      clock.errorMs = errorMs;
      await until(async () => (await roleOf(right)) === 'leader');
      await refuses(wrong, /clock is \d+\.\d s (behind|ahead of) the store's/);
      expect([
        (await wrong.post('/v1/overrides', HALT)).status,
        (await right.post('/v1/overrides', HALT)).status,
      ]).toEqual([503, 201]);
      await until(() => [wrong, right].every(({ logs }) => logs.join().includes('clocks differ')));
      clock.errorMs = 0;
      await until(async () => (await roleOf(wrong)) === 'standby');
    },
  );

  it('on a lone instance is warned of, and still leads', async () => {
    const service = await sandbox.service({
      redis: (await sandbox.redis()).url,
      rulebook,
      clock: clockOutBy(-120_000),
    });
    expect(await service.get('/readyz')).toMatchObject({
      role: 'leader',
      warnings: expect.arrayContaining([expect.stringMatching(/behind the store's/)]),
    });
  });
});

describe.each([
  ['of a later format', '{"v":2,"id":"from-later","kind":"halt"}'],
  ['that is not JSON', 'halt everything'],
])('an entry %s', (_, entry) => {
  async function blocked() {
    const { url } = await sandbox.redis();
    const service = await sandbox.service({ redis: url, clock: fakeClock('2026-12-21 10:00') });
    const redis = sandbox.connection(url);
    const place = await redis.xadd('hkfe:inputs', '*', 'input', entry);
    await refuses(service, /may be a halt/);
    await until(async () => (await redis.get('hkfe:lease')) === null);
    return { service, redis, place, url };
  }

  it('stops the vouching, over a restart too, until it is withdrawn as the refusal says', async () => {
    const { service, url } = await blocked();
    await service.stop();
    const next = await sandbox.service({ redis: url, clock: fakeClock('2026-12-21 10:01') });
    const [, id] = /"hkfe withdraw (\S+)"/.exec((await next.get('/readyz')).error);
    expect(
      (await hkfe(['withdraw', id, '--url', next.url], { env: { HKFE_TOKEN: TOKEN } })).status,
    ).toBe(0);
    await until(async () => (await roleOf(next)) === 'leader');
    const { stdout: input } = await hkfe(['export', '--from', '2026-12-21', '--redis', url]);
    expect((await hkfe(['drill', '-'], { input })).status).toBe(0);
  });

  it('or deleted', async () => {
    const { service, redis, place } = await blocked();
    await redis.xdel('hkfe:inputs', place);
    await until(async () => (await roleOf(service)) === 'leader');
  });
});

it('stands down when a transition throws, stops when asked, and leads again once it does not', async () => {
  const clock = fakeClock('2026-12-21 10:00');
  const service = await sandbox.service({ clock });
  const transition = productMachine.transition.bind(productMachine);
  vi.spyOn(productMachine, 'transition').mockImplementation((snapshot, event, scope) => {
    if (event.type === 'exchange.halt') throw new Error('injected');
    return transition(snapshot, event, scope);
  });
  await service.post('/v1/overrides', HALT);
  await refuses(service, /injected/);
  expect(service.logs.join()).toContain('Publishing failed');
  vi.restoreAllMocks();
  await until(async () => (await service.get('/v1/states/HSI')).state === 'suspended');
  await service.stop();
});

it('does not let an instance whose calendar has ended block one whose has not', async () => {
  const options = { redis: (await sandbox.redis()).url, clock: fakeClock('2028-01-03 10:00') };
  const ended = await sandbox.service(options);
  const amended = await sandbox.service({
    ...options,
    rulebook: amendedRulebook(['test/fixtures/v1/amendments.yaml']),
  });
  await until(async () => (await amended.get('/v1/states/HSI')).state === 'day');
  await refuses(ended, /calendar ended/);
});

it.skipIf(!existsSync('/dev/full'))('goes on when its log cannot be written', async () => {
  const port = await freePort();
  const child = spawn(
    process.execPath,
    [HKFE, 'serve', '--port', `${port}`, '--data-dir', sandbox.folder()],
    {
      env: cleanEnv({ HKFE_TOKEN: TOKEN, HKFE_AMENDMENTS: 'projected' }),
      stdio: ['ignore', 'ignore', openSync('/dev/full', 'w')],
    },
  );
  sandbox.defer(() => child.kill('SIGKILL'));
  const service = apiAt(`http://127.0.0.1:${port}`);
  await until(() => roleOf(service));
  expect([(await service.post('/v1/overrides', HALT)).status, await roleOf(service)]).toEqual([
    201,
    'leader',
  ]);
  child.kill('SIGTERM');
  expect(await until(() => child.exitCode !== null && [child.exitCode])).toEqual([0]);
});

it('replays the day before it takes the lease, which a long replay would outlast', async () => {
  const options = { redis: (await sandbox.redis()).url, clock: fakeClock('2026-12-21 10:00') };
  const first = await sandbox.service(options);
  await first.post('/v1/overrides', { ...HALT, at: '09:30' });
  await first.stop();
  const happened = [];
  const transition = productMachine.transition.bind(productMachine);
  vi.spyOn(productMachine, 'transition').mockImplementation((snapshot, event, scope) => {
    if (event.type === 'exchange.halt') happened.push('replay');
    return transition(snapshot, event, scope);
  });
  const logger = pino(
    {},
    { write: (line) => line.includes('"Leading"') && happened.push('lease') },
  );
  const second = await sandbox.service({ ...options, logger });
  expect([happened, (await second.get('/v1/states/HSI')).state]).toEqual([
    ['replay', 'lease'],
    'suspended',
  ]);
});
