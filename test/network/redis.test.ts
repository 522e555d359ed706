import { describe, expect, it } from 'vitest';
import { connect } from '../../src/client/index.js';
import { redisOptions } from '../../src/client/redis/url.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { freePort, hkfe, until } from '../support/processes.js';
import { makeSite } from './site.js';

const sandbox = useSandbox();
const serve = (redis) =>
  hkfe(['serve', '--port', '0', '--redis', redis], { cwd: sandbox.folder() });

describe('deploy/redis.conf and deploy/redis.acl', () => {
  it('let the service work, a drill too, and a gateway read and no more', async () => {
    const site = await makeSite(sandbox);
    await site.startRedis();
    const redis = site.redisUrl('hkfe');
    const service = await sandbox.service({ redis, clock: fakeClock('2026-12-21 10:00') });
    await sandbox.serve(['--redis', redis, '--drill', 'wipha-2019', '--speed', '0']);
    const gateway = site.redisUrl('gateway');
    const markets = await Promise.all(
      [{ redis }, { redis: gateway }, { redis: gateway, products: ['HSI'] }].map((options) =>
        sandbox.client(options),
      ),
    );
    expect(markets.map((market) => market.state('HSI'))).toEqual(['day', 'day', 'day']);
    await service.post('/v1/overrides', { action: 'halt', reason: 'Outage' });
    await until(() => markets.every((market) => market.state('HSI') === 'suspended'));
    for (const options of [{ redis }, { redis: gateway }, { redis: gateway, products: ['HSI'] }])
      expect((await sandbox.client({ ...options, drill: true })).state('HSI')).toBe('closed');

    const reader = sandbox.connection({
      ...redisOptions(gateway),
      lazyConnect: false,
      enableOfflineQueue: true,
    });
    expect(await reader.xrevrange('hkfe:changes', '+', '-', 'COUNT', 1)).toHaveLength(1);
    for (const command of [
      'publish hkfe:state:HSI x',
      'hset hkfe:snapshot HSI x',
      'xrange hkfe:inputs - +',
      'xrange hkfe-drill:inputs - +',
      'eval 1 0',
    ])
      await expect(reader.call(...command.split(' '))).rejects.toThrow('NOPERM');
    expect(await serve(gateway)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/NOPERM.*redis.acl/),
    });
    await expect(connect({ redis: gateway, prefix: 'uat' })).rejects.toMatchObject({
      name: 'UnreachableError',
      message: expect.stringMatching(/NOPERM.*redis.acl/),
    });
  });

  it('let a gateway read session events, and an order management system use a group', async () => {
    const site = await makeSite(sandbox);
    await site.startRedis();
    const service = await sandbox.service({ redis: site.redisUrl('hkfe') });
    const market = await sandbox.client({ redis: site.redisUrl('gateway') });
    const oms = sandbox.connection({
      ...redisOptions(site.redisUrl('oms')),
      lazyConnect: false,
      enableOfflineQueue: true,
    });
    await oms.xgroup('CREATE', 'hkfe:events', 'desk', '$', 'MKSTREAM');
    const after = await market.cursor();
    await service.post('/v1/overrides', { action: 'halt', reason: 'Outage', products: ['HSI'] });
    const { value: event } = await market.events({ after }).next();
    const [[, [[id]]]] = await oms.xreadgroup(
      'GROUP',
      'desk',
      'one',
      'STREAMS',
      'hkfe:events',
      '>',
    );
    expect([event.type, id, await oms.xack('hkfe:events', 'desk', id)]).toEqual([
      'halted',
      event.cursor,
      1,
    ]);
    for (const command of [
      'xadd hkfe:events * a b',
      'xtrim hkfe:events MAXLEN 0',
      'hget hkfe:meta v',
    ])
      await expect(oms.call(...command.split(' '))).rejects.toThrow('NOPERM');
  });

  it('name the cause of each failure of TLS', async () => {
    const [site, stranger] = [
      await makeSite(sandbox, 'DNS:redis.example'),
      await makeSite(sandbox),
    ];
    await site.startRedis();
    const sound = { ...site.tls, servername: 'redis.example' };
    const url = (changes) =>
      site.redisUrl('hkfe', JSON.parse(JSON.stringify({ ...sound, ...changes })));
    expect((await (await sandbox.service({ redis: url() })).get('/readyz')).role).toBe('leader');
    for (const [redis, cause] of [
      [url({ servername: undefined }), /another name.*servername=/],
      [url({ ca: undefined }), /not trusted.*ca=/],
      [url({ cert: undefined, key: undefined }), /wants a client certificate.*cert=/],
      [url({ cert: stranger.tls.cert, key: stranger.tls.key }), /refused the client certificate/],
      [url({ key: undefined }), /"cert" and "key" together/],
      [url({ key: stranger.tls.key }), /matching pair/],
      [url({ ca: site.path('missing') }), /"ca" names.*ENOENT/],
      [url({ ca: site.path('redis.conf') }), /no certificate/],
      [url().replace('rediss', 'redis'), /must begin rediss/],
      [url().replace('rediss', 'redis').split('?')[0], /If it speaks TLS/],
      [url().replace('hkfe-s3cret', 'wrong-s3cret'), /WRONGPASS/],
      [(await sandbox.redis()).url.replace('redis', 'rediss'), /does not speak TLS/],
    ]) {
      const { stderr } = await serve(redis);
      expect(stderr).toMatch(cause);
      expect(stderr).not.toMatch(/s3cret|\n +at /);
    }
  });
});

describe.each([[[]], [['--user', 'default', 'on', 'nopass', '~*', '&*', '+@all', '-info']]])(
  'with %j, the service refuses by name',
  (acl) => {
    it('a Cluster', async () => {
      const { url } = await sandbox.redis([
        '--cluster-enabled',
        'yes',
        '--cluster-port',
        `${await freePort()}`,
        ...acl,
      ]);
      expect(await serve(url)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('is a Cluster'),
      });
    });

    it('a replica, from which a gateway may still read', async () => {
      const master = await sandbox.redis(['--repl-diskless-sync-delay', '0']);
      await sandbox.service({ redis: master.url, clock: fakeClock('2026-12-21 10:00') });
      const replica = await sandbox.redis(['--replicaof', '127.0.0.1', `${master.port}`, ...acl]);
      await until(() => replica.output.includes('Finished with success'));
      expect(await serve(replica.url)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('is a replica'),
      });
      expect((await sandbox.client({ redis: replica.url })).state('HSI')).toBe('day');
    });
  },
);
