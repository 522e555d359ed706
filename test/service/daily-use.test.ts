import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { of } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { amendedRulebook } from '../../src/toolkit/amendments/index.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { until } from '../support/processes.js';

const sandbox = useSandbox();
const warningsOf = async (service) => (await service.get('/readyz')).warnings.join();

describe('an adapter', () => {
  const start = (reports) => sandbox.service({ adapters: [{ name: 'desk-feed', reports }] });

  it('that fails is a warning and a metric, until it reports again', async () => {
    let hasFailed = false;
    const service = await start(async function* () {
      if (hasFailed) yield { signal: 'black-rain', action: 'off' };
      else {
        hasFailed = true;
        throw new Error('The line is down');
      }
    });
    await until(async () =>
      /desk-feed has failed.*The line is down/.test(await warningsOf(service)),
    );
    expect(await service.get('/metrics')).toContain('hkfe_warning{kind="adapter"} 1');
    await until(async () => (await warningsOf(service)) === '');
    expect(await service.get('/v1/inputs')).toMatchObject([{ by: 'desk-feed' }]);
  });

  it.each([
    [{ signal: 'typhoon', action: 'on', at: 1797818400 }, /"at" must be in epoch milliseconds/],
    [{ signal: 'T8', action: 'on' }, /"signal" must be one of/],
    [{ omdState: 99, omdMarket: 34 }, /99 is not a state/],
    [null, /Expected keys with values/],
  ])('whose %j is dropped is a warning, though a later report is sound', async (report, cause) => {
    const service = await start(() => of(report, { signal: 'black-rain', action: 'off' }));
    await until(async () => (await service.get('/v1/inputs')).length === 1);
    await until(async () => /desk-feed was dropped/.test(await warningsOf(service)));
    expect(await warningsOf(service)).toMatch(cause);
  });

  it('makes up for a dropped warning with its next word on that signal', async () => {
    const warning = { signal: 'typhoon', action: 'on' };
    const service = await start(() => of({ ...warning, at: 1797818400 }, warning));
    await until(async () => (await service.get('/v1/inputs')).length === 1);
    await until(async () => (await warningsOf(service)) === '');
    expect(service.logs).toContain('The adapter emitted something that is not a report');
  });

  it('of the examples runs outside the checkout', async () => {
    const folder = sandbox.folder();
    const [adapter, flag] = ['adapter.mjs', 'flag'].map((name) => join(folder, name));
    copyFileSync('examples/file-adapter.js', adapter);
    writeFileSync(flag, '');
    const service = await sandbox.serve(['--adapter', adapter], {
      env: { EXTREME_CONDITIONS_FILE: flag },
    });
    await until(async () => (await service.get('/v1/inputs')).length === 1);
    expect(await service.get('/v1/inputs')).toMatchObject([
      { signal: 'extreme-conditions', action: 'on' },
    ]);
  });
});

describe('SIGHUP', () => {
  const [OLD, NEW] = ['old', 'new'].map((age) => `s3cret-that-is-${age}-0123`);
  const callers = (tokens) => `callers: [{ name: desk, ${tokens} }]`;

  it('replaces a token with no moment at which it is refused, and keeps the callers on a bad file', async () => {
    const file = sandbox.file('callers.yaml', callers(`token: ${OLD}`));
    const service = await sandbox.serve(['--callers', file]);
    const statuses = () =>
      Promise.all(
        [OLD, NEW].map(async (token) => {
          const headers = { authorization: `Bearer ${token}` };
          return (await service.call('DELETE', '/v1/inputs/none', undefined, headers)).status;
        }),
      );
    async function reread(text) {
      const before = service.output.split('read again').length;
      writeFileSync(file, text);
      service.child.kill('SIGHUP');
      await until(() => service.output.split('read again').length > before);
      return statuses();
    }
    expect(await statuses()).toEqual([404, 401]);
    expect(await reread(callers(`tokens: [${OLD}, ${NEW}]`))).toEqual([404, 404]);
    expect(await reread(callers(`token: ${NEW}`))).toEqual([401, 404]);
    expect(await reread(callers('token: s3cret'))).toEqual([401, 404]);
    expect(service.output).toMatch(/the old ones stay.*line 1.*too short/);
    expect(service.output).not.toContain('s3cret');
  });

  it('leaves a service with no callers running, and says so', async () => {
    const service = await sandbox.serve();
    service.child.kill('SIGHUP');
    await until(() => service.output.includes('has no --callers'));
    expect((await service.get('/healthz')).status).toBe('alive');
  });
});

it('says which version and rulebook it runs', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const amended = (name) =>
    amendedRulebook([sandbox.file(name, 'closures: [{ date: 2027-03-10, reason: Shut }]')]);
  const hashes = [];
  for (const options of [{}, { rulebook: amended('a.yaml') }, { rulebook: amended('b.yaml') }]) {
    const service = await sandbox.service(options);
    const health = await service.get('/healthz');
    expect(health).toMatchObject({ version, rulebook: expect.stringMatching(/^[\da-f]{16}$/) });
    expect(await service.get('/metrics')).toContain(
      `hkfe_build_info{version="${version}",rulebook="${health.rulebook}"} 1`,
    );
    hashes.push(health.rulebook);
  }
  expect([hashes[0] === hashes[1], hashes[1] === hashes[2]]).toEqual([false, true]);
});

it.each(['embedded', 'redis'])(
  'tells an old epoch from nothing missed, on the %s store',
  async (store) => {
    const redis = store === 'redis' ? (await sandbox.redis()).url : undefined;
    const service = await sandbox.service({ redis, clock: fakeClock('2026-12-21 10:00') });
    const { epoch, seq } = await service.get('/v1/states/HSI');
    const changesIn = (some) => service.call('GET', `/v1/changes?epoch=${some}&after=HSI:${seq}`);
    expect(await changesIn(epoch)).toEqual({ status: 200, body: [] });
    expect(await changesIn('OLD')).toEqual({
      status: 404,
      body: { error: expect.stringContaining('not the present one') },
    });
  },
);

it("gives the embedded store's clock as Unix time", async () => {
  const before = Date.now();
  const { storeAt } = await (await sandbox.service()).get('/v1/time');
  expect(storeAt).toBeGreaterThanOrEqual(before - 5);
  expect(storeAt).toBeLessThanOrEqual(Date.now() + 5);
});

it('runs on a Redis that has no INFO, and so does a gateway', async () => {
  const { url: redis } = await sandbox.redis(['--rename-command', 'INFO', '']);
  await sandbox.service({ redis, clock: fakeClock('2026-12-21 10:00') });
  expect((await sandbox.client({ redis })).state('HSI')).toBe('day');
});
