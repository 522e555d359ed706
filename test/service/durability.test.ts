import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { amendedRulebook } from '../../src/toolkit/amendments/index.js';
import { Cluster } from '../chaos/cluster.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { hkfe, until } from '../support/processes.js';
import { hk } from '../support/storms.js';

const sandbox = useSandbox();
const halt = (product) => ({ action: 'halt', products: [product], reason: 'Outage', id: product });

/** Halts two products, and stops once the checkpoint holds both. */
async function haltAndStop(options, checkpoint, products = ['MHI', 'HSI']) {
  const service = await sandbox.service(options);
  for (const product of products) await service.post('/v1/overrides', halt(product));
  await until(async () => JSON.parse(await checkpoint()).inputs.length === products.length);
  await service.stop();
}

async function expectBothRestored(options) {
  const service = await sandbox.service(options);
  for (const product of ['MHI', 'HSI'])
    await until(async () => (await service.get(`/v1/states/${product}`)).state === 'suspended');
  expect((await service.get('/v1/inputs')).map(({ id }) => id).sort()).toEqual(['HSI', 'MHI']);
  expect(service.logs.join()).toContain('They are restored');
}

describe('a halt that the checkpoint holds', () => {
  it.each([
    ['its last line', (path, [first]) => writeFileSync(path, `${first}\n`)],
    ['its first line', (path, [, second]) => writeFileSync(path, `${second}\n`)],
    ['everything', (path) => rmSync(path)],
  ])('is restored to a log that has lost %s', async (_, damage) => {
    const options = { dataDir: sandbox.folder(), clock: fakeClock('2026-12-21 10:00') };
    await haltAndStop(options, () => readFileSync(join(options.dataDir, 'checkpoint.json')));
    const path = join(options.dataDir, 'inputs.ndjson');
    damage(path, readFileSync(path, 'utf8').split('\n'));
    await expectBothRestored(options);
  });

  it('is restored to a Redis whose log was deleted', async () => {
    const options = { redis: (await sandbox.redis()).url, clock: fakeClock('2026-12-21 10:00') };
    const redis = sandbox.connection(options.redis);
    await haltAndStop(options, () => redis.get('hkfe:checkpoint'));
    await redis.del('hkfe:inputs');
    await expectBothRestored(options);
  });

  it('outlasts months without the amendment that adds its product', async () => {
    const dataDir = sandbox.folder();
    const rulebook = amendedRulebook([
      { text: 'products: [{ id: XYZ, name: Example, like: HSI, listedFrom: 2026-01-02 }]' },
    ]);
    const checkpoint = () => readFileSync(join(dataDir, 'checkpoint.json'), 'utf8');
    await haltAndStop({ dataDir, rulebook, clock: fakeClock('2026-09-09 10:00') }, checkpoint, [
      'XYZ',
    ]);
    const clock = fakeClock('2026-12-21 10:00');
    await (await sandbox.service({ dataDir, clock })).stop();
    expect(checkpoint()).toContain('"takenAt":"2026-12-21');
    expect(
      (await (await sandbox.service({ dataDir, rulebook, clock })).get('/v1/states/XYZ')).state,
    ).toBe('suspended');
  });
});

describe('the data folder', () => {
  it('is free when its lock names a live process that does not hold it', async () => {
    const dataDir = sandbox.folder();
    writeFileSync(join(dataDir, 'lock'), `${process.pid}\n`);
    expect((await (await sandbox.serve([], { dataDir })).get('/readyz')).role).toBe('leader');
  });

  it('is taken when its holder’s id means nothing here, as in another container', async () => {
    const { dataDir } = await sandbox.serve();
    writeFileSync(join(dataDir, 'lock'), '4194303\n');
    expect(await hkfe(['serve', '--port', '0', '--data-dir', dataDir])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('in use'),
    });
  });
});

it('trims the stream of changes when Redis is full, and takes the halt', async () => {
  const { url } = await sandbox.redis();
  const service = await sandbox.service({ redis: url, clock: fakeClock('2026-12-21 10:00') });
  const redis = sandbox.connection(url);
  const [[, fields]] = await redis.xrange('hkfe:changes', '-', '+', 'COUNT', 1);
  await redis
    .pipeline(Array.from({ length: 5000 }, () => ['xadd', 'hkfe:changes', '*', ...fields]))
    .exec();
  await redis.config(
    'SET',
    'maxmemory',
    /used_memory:(\d+)/.exec(await redis.info('memory'))[1] - 1e6,
  );
  expect((await service.post('/v1/overrides', halt('HSI'))).status).toBe(201);
  expect((await service.get('/v1/states/HSI')).state).toBe('suspended');
  expect(service.logs.join()).toContain('was trimmed');
});

it('follows a failover that restarted Sentinels announce', async () => {
  const cluster = new Cluster(sandbox);
  await cluster.start(hk('2026-12-21 10:00'));
  const market = await sandbox.client({ redis: cluster.url(), products: ['HSI'] });
  await cluster.restartSentinels();
  await cluster.instances[1].stop('SIGTERM');
  await cluster.startInstance(1);
  const [old, promoted] = await cluster.roles();
  // Sentinel would in the end cut the old master's clients off, which must not be what moves them.
  await old.redis.call('ACL', 'SETUSER', 'default', '-replicaof', '-slaveof', '-client|kill');
  await cluster.failOver();
  await until(async () => (await promoted.redis.pubsub('NUMSUB', 'hkfe:heartbeat'))[1] === 3);
  await until(
    async () => (await cluster.instances[1].post('/v1/overrides', halt('HSI'))).status < 300,
  );
  await until(() => market.state('HSI') === 'suspended');
  expect(await old.redis.hget('hkfe:input-ids', 'HSI')).toBeNull();
});
