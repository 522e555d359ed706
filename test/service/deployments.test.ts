import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { describe, expect, it } from 'vitest';
import { connect } from '../../src/client/index.js';
import { amendedRulebook } from '../../src/toolkit/amendments/index.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { hkfe, TOKEN, until } from '../support/processes.js';

const sandbox = useSandbox();
const HALT = { action: 'halt', products: ['HSI'], reason: 'Outage' };
const clock = () => fakeClock('2026-12-21 10:00');
const warningsOf = async (service) => `${(await service.get('/readyz')).warnings}`;

describe('two deployments on one Redis', () => {
  it.each(['begins empty', 'is a copy of the first'])(
    'are told apart by a client when the second’s database %s',
    async (origin) => {
      const { url } = await sandbox.redis();
      const production = await sandbox.service({ redis: url, clock: clock() });
      const redis = sandbox.connection(url);
      if (origin.includes('copy'))
        for (const key of await redis.keys('*')) await redis.copy(key, key, 'DB', 1);
      await production.post('/v1/overrides', HALT);
      const market = await sandbox.client({ redis: url });
      const answers = new Set();
      const ask = () =>
        answers.add(`${market.acceptsOrders('HSI')} ${market.acceptsOrders('MHI')}`);
      market.changes$.subscribe(ask);

      const other = await sandbox.service({ redis: `${url}/1`, clock: clock() });
      await other.post('/v1/overrides', { ...HALT, action: 'open' });
      for (const service of [production, other])
        await until(async () => ask() && /--prefix/.test(await warningsOf(service)));
      expect([[...answers], market.delivered]).toEqual([['false true'], []]);
      expect((await sandbox.client({ redis: `${url}/1` })).acceptsOrders('HSI')).toBe(true);
    },
  );

  it('share nothing under different prefixes', async () => {
    const { url: redis } = await sandbox.redis();
    await sandbox.service({ redis, clock: clock() });
    const uat = await sandbox.service({ redis, prefix: 'uat', clock: clock() });
    await uat.post('/v1/overrides', HALT);
    await sandbox.serve([
      '--redis',
      redis,
      '--prefix',
      'uat',
      '--drill',
      'wipha-2019',
      '--speed',
      '0',
    ]);
    const markets = await Promise.all(
      [{}, { prefix: 'uat' }, { prefix: 'uat', drill: true }].map((options) =>
        sandbox.client({ redis, ...options }),
      ),
    );
    expect(markets.map((market) => market.state('HSI'))).toEqual(['day', 'suspended', 'closed']);
    expect(
      (await hkfe(['export', '--from', '2026-12-21', '--redis', redis, '--prefix', 'uat'])).stdout,
    ).toContain('Outage');
  });

  it.each([
    ['/16', [], /refuses database 16/],
    ['?db=3', [], /parameter "db".*path/],
    ['/1/2', [], /must look like/],
    ['/0x1', [], /must look like/],
    ['/1#2', [], /must look like/],
    ['', ['--prefix', 'hkfe-drill'], /no "-drill"/],
    ['', ['--prefix', 'a*'], /letters, digits/],
  ])('refuse to start on %j %j', async (ending, flags, cause) => {
    const { url } = await sandbox.redis();
    const result = await hkfe(['serve', '--port', '0', '--redis', url + ending, ...flags], {
      cwd: sandbox.folder(),
    });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
    await expect(connect({ redis: url + ending, prefix: flags[1] })).rejects.toThrow(cause);
    expect(await sandbox.connection(url).keys('*')).toEqual([]);
  });
});

it.each(['/uat', '/uat/'])(
  'keeps the path of a service’s address that ends in %s',
  async (path) => {
    const uat = await sandbox.service({ clock: clock() });
    const proxy = createServer((request, response) => {
      if (!request.url.startsWith('/uat/')) return response.writeHead(404).end('{}');
      const { method, headers } = request;
      const onward = forward(uat.url + request.url.slice(4), { method, headers }, (reply) =>
        reply.on('error', () => {}).pipe(response.writeHead(reply.statusCode, reply.headers)),
      );
      return request.pipe(onward.on('error', () => {}));
    }).listen(0, '127.0.0.1');
    await once(proxy, 'listening');
    sandbox.defer(() => proxy.close().closeAllConnections());
    const url = `http://127.0.0.1:${proxy.address().port}${path}`;
    await hkfe(['override', 'halt', 'HSI', '--reason', 'Outage', '--url', url], {
      env: { HKFE_TOKEN: TOKEN },
    });
    expect((await sandbox.client({ url })).state('HSI')).toBe('suspended');
  },
);

it.each([
  ['--weather-rules', { weatherRules: 'trade-through' }],
  [
    'amendments',
    {
      rulebook: amendedRulebook([
        { text: 'hours: [{ from: 2026-12-01, products: HSI, day: 10:30-16:30 }]' },
      ]),
    },
  ],
])(
  'shows instances with unlike %s, and publishes what a takeover changes as a correction',
  async (what, settings) => {
    const options = { redis: (await sandbox.redis()).url, clock: clock() };
    const leader = await sandbox.service(options);
    if ('weatherRules' in settings)
      await leader.post('/v1/signals', { signal: 'typhoon', action: 'on', at: '09:30' });
    const standby = await sandbox.service({ ...options, ...settings });
    for (const service of [leader, standby]) {
      await until(
        async () =>
          (await warningsOf(service)).includes(what) && service.logs.join().includes(what),
      );
      expect(await service.get('/metrics')).toContain('hkfe_warning{kind="unlike-instances"} 1');
    }
    expect(leader.logs).not.toContain('No longer leading');
    const market = await sandbox.client({ redis: options.redis, products: ['HSI'] });
    await leader.stop();
    expect(await until(() => market.delivered[0])).toMatchObject({ reason: 'correction' });
    await until(async () => !(await warningsOf(standby)).includes(what));
  },
);
