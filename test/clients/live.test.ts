import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Rulebook } from '../../src/core/rulebook/rulebook.js';
import { loadScenario } from '../../src/toolkit/scenarios/load.js';
import { makeCertificates } from '../support/certificates.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { freePort, until } from '../support/processes.js';
import { hasHistory, release } from '../support/releases.js';
import { hk } from '../support/storms.js';
import { INSTALLED_PYTHON, java, python, run } from './languages.js';

const sandbox = useSandbox();
const MORNING = '2026-12-21 10:00';

const PROBES = {
  python: python('clients/python', 'clients/python/tests/probe.py'),
  java: java(['clients/java/target/test-classes'], 'hkfe.sessions.Probe'),
};

async function probe([command, ...args], options) {
  const handle = await sandbox.start(
    command,
    [...args, JSON.stringify(options)],
    /"(connected|error)":.*\n/,
  );
  const said = (kind) =>
    [...handle.output.matchAll(new RegExp(`^\\{"${kind}":.*\\}$`, 'gm'))].map(
      ([line]) => JSON.parse(line)[kind],
    );
  async function ask(line) {
    const before = said('reply').length;
    handle.child.stdin.write(`${line}\n`);
    await until(() => said('reply').length > before, `a reply to ${line}`);
    return said('reply')[before];
  }
  return { handle, ask, error: said('error')[0], changes: () => said('change') };
}

/** The arguments of a Redis whose users are those of deploy/redis.acl, each with this password. */
const PASSWORD = 'p@ss+word';
function withAcl() {
  const users = readFileSync('deploy/redis.acl', 'utf8').replace(
    /^user \w+ on/gm,
    `$& >${PASSWORD}`,
  );
  return ['--aclfile', sandbox.file('users.acl', users)];
}
const as = (user, url) => url.replace('://', `://${user}:${encodeURIComponent(PASSWORD)}@`);

describe.each(Object.entries(PROBES))('the %s client', (_, program) => {
  it.each(['HTTP', 'Redis'])(
    'follows some products over %s, until it is closed',
    async (transport) => {
      const redis = transport === 'Redis' ? await sandbox.redis(withAcl()) : undefined;
      const service = await sandbox.service({
        redis: redis && as('hkfe', `${redis.url}/2`),
        clock: fakeClock(MORNING),
      });
      const address = redis ? as('gateway', `${redis.url}/2`) : `${service.url}/`;
      const { ask, changes, handle } = await probe(program, { address, products: ['HSI', 'TCH'] });
      await until(async () => (await ask('state HSI')) === 'day');
      expect(await ask('check HSIZ6 limit')).toEqual({
        ok: true,
        certain: true,
        code: null,
        reason: 'HSI is in continuous trading until 12:00, and takes limit orders.',
      });
      expect((await ask('check MHIZ6 limit')).reason).toMatch(/^This client does not follow/);
      expect([await ask('state HKBZ6'), await ask('state HSIX6'), await ask('state MHI')]).toEqual([
        'day',
        'closed',
        'unknown',
      ]);

      await service.post('/v1/overrides', {
        action: 'halt',
        products: ['HSI', 'MHI'],
        reason: '系統故障',
      });
      await service.post('/v1/overrides', {
        action: 'halt',
        products: ['TCH'],
        reason: 'Suspended',
      });
      await until(() => changes().length === 2);
      expect(changes()).toMatchObject([
        { product: 'HSI', state: 'suspended', note: '系統故障' },
        { product: 'STOCK-FUTURES' },
      ]);
      expect(handle.output).toMatch(/A (callback|listener) failed/);
      expect(await ask('check HSIZ6 amend')).toMatchObject({
        ok: false,
        code: 'closed',
        reason: 'HSI is suspended (系統故障).',
      });
      expect([await ask('state TCH'), await ask('state HKB')]).toEqual(['suspended', 'day']);

      expect(await ask('close')).toBe('closed');
      expect(await ask('check HKBZ6 limit')).toMatchObject({
        ok: false,
        code: 'unknown',
        reason: expect.stringContaining('closed'),
      });
      expect(await ask('check HKBZ6 cancel')).toMatchObject({ ok: true, certain: false });
    },
  );

  it('says so when the service has no such product', async () => {
    const { url: address } = await sandbox.redis();
    await sandbox.service({ redis: address, clock: fakeClock(MORNING) });
    const probes = await Promise.all(
      [['HIS'], ['HIS', 'HSI']].map((products) => probe(program, { address, products })),
    );
    for (const { handle } of probes)
      await until(() => handle.output.includes('does not publish HIS.'));
    expect([await probes[0].ask('state HIS'), await probes[1].ask('state HSI')]).toEqual([
      'unknown',
      'day',
    ]);
  });

  it('leaves nothing open after a stream that sends only comments', async () => {
    const server = createServer((request, response) => {
      if (!request.url.endsWith('events')) return response.end('[]');
      const pinging = setInterval(() => response.write(': ping\n'), 100);
      response.on('close', () => clearInterval(pinging));
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    sandbox.defer(() => server.close().closeAllConnections());
    const { ask } = await probe(program, { address: `http://127.0.0.1:${server.address().port}` });
    expect([await ask('state HSI'), await ask('close')]).toEqual(['unknown', 'closed']);
  });

  it('answers many threads while the market changes', async () => {
    const service = await sandbox.service({ clock: fakeClock(MORNING) });
    const { ask, changes } = await probe(program, { address: service.url });
    let threads;
    ask('threads HSIZ6').then((count) => {
      threads = count;
    });
    for (let turn = 0; !threads; turn++) {
      await service.post('/v1/overrides', {
        action: turn % 2 ? 'resume' : 'halt',
        products: ['HSI'],
        reason: 'Test',
      });
      await until(() => changes().length > turn);
    }
    expect(threads).toBe(8);
  });

  it('follows a drill only when asked to', async () => {
    const { url: redis } = await sandbox.redis();
    const scenario = loadScenario(['wipha-2019'], {}, new Rulebook());
    const service = await sandbox.service({ redis, prefix: 'uat', drill: { scenario, speed: 0 } });
    const [live, drill] = await Promise.all([
      probe(program, { address: service.url }),
      probe(program, { address: redis, prefix: 'uat', drill: true, products: ['HSI'] }),
    ]);
    await until(async () => {
      await service.post('/v1/drill', { action: 'step' });
      return (await service.get('/v1/states/HSI')).state === 'day';
    });
    await until(async () => (await drill.ask('check HSIQ9 limit')).ok);
    expect(await live.ask('check HSIQ9 limit')).toMatchObject({
      ok: false,
      reason: expect.stringContaining('The service is a drill.'),
    });
  });

  it('speaks TLS to a Redis whose certificate is for its name, and to no other', async () => {
    const folder = sandbox.folder();
    makeCertificates(folder, 'IP:127.0.0.1');
    const [ca, port] = [join(folder, 'ca.crt'), await freePort()];
    const tls = `--tls-port ${port} --tls-auth-clients no --tls-cert-file server.crt --tls-key-file server.key`;
    const redis = await sandbox.redis(tls.split(' '), { dir: folder });
    await sandbox.service({ redis: redis.url, clock: fakeClock(MORNING) });
    const [trusted, misnamed, unknown] = await Promise.all(
      [`127.0.0.1:${port}?ca=${ca}`, `localhost:${port}?ca=${ca}`, `127.0.0.1:${port}`].map(
        (rest) => probe(program, { address: `rediss://${rest}` }),
      ),
    );
    await until(async () => (await trusted.ask('state HSI')) === 'day');
    expect(misnamed.error).toMatch(
      /localhost.*(mismatch|No name matching|No subject alternative)/i,
    );
    expect(unknown.error).toMatch(/certificat/i);
  });

  it('names what is wrong with an address, and never its password', async () => {
    const redis = await sandbox.redis(['--requirepass', 'right']);
    const closed = await freePort();
    const wrong = [
      [{ address: `http://127.0.0.1:${closed}` }, /Cannot use the service at .*refused/],
      [{ address: `http://me:secret@127.0.0.1:${closed}` }, /must look like/],
      [
        { address: `redis://:secret@127.0.0.1:${redis.port}` },
        /Cannot use Redis at .*invalid username-password/,
      ],
      [{ address: `redis://:secret@127.0.0.1:${closed}?db=3` }, /must look like/],
      [
        { address: `redis+sentinel://:secret@127.0.0.1:${closed}/main` },
        /Sentinel is not supported/,
      ],
      [{ address: 'http://127.0.0.1:99999' }, /must look like|out of range/],
      [{ address: redis.url, prefix: 'a*' }, /prefix/],
      [{ address: redis.url, products: ['HSIZ6'] }, /not a product's id/],
    ];
    for (const [options, cause] of wrong) {
      const { error, handle } = await probe(program, options);
      expect(error).toMatch(cause);
      expect(handle.output).not.toContain('secret');
    }
  });

  describe.runIf(hasHistory())('against a released service', () => {
    const served = (name) =>
      sandbox.serve([], { program: release(name).hkfe, startAt: hk(MORNING) });

    it.each(['second', 'third'])('follows the %s', async (name) => {
      const { ask } = await probe(program, { address: (await served(name)).url });
      await until(async () => (await ask('check HSIZ6 limit')).ok);
      expect((await ask('check HSIZ6 auction')).code).toBe('phase');
    });

    it('stays in doubt on the first, which sends no phases, and says why', async () => {
      const { ask } = await probe(program, { address: (await served('first')).url });
      expect(await ask('check HSIZ6 limit')).toMatchObject({
        ok: false,
        reason: expect.stringContaining('too old'),
      });
    });
  });
});

describe("the manual's starts", () => {
  const STARTS = {
    'clients/python/examples/start.py': (path) => [INSTALLED_PYTHON, path],
    'clients/java/examples/Start.java': (path) => java([], path),
  };

  it.each(Object.entries(STARTS))('%s runs as it is printed', async (path, start) => {
    const service = await sandbox.service({ clock: fakeClock(MORNING) });
    const [command, ...args] = start(path);
    expect(await run(command, [...args, service.url])).toMatch(
      /^Send it. HSI is in continuous trading/,
    );
    expect(readFileSync('docs/gateways.md', 'utf8')).toContain(readFileSync(path, 'utf8'));
  });

  it('tell a Python without redis-py what to install', async () => {
    const address = `redis://127.0.0.1:${await freePort()}`;
    const { error } = await probe([INSTALLED_PYTHON, 'clients/python/tests/probe.py'], { address });
    expect(error).toContain('hkfe-sessions[redis]');
  });
});
