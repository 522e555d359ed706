import { describe, expect, it } from 'vitest';
import { amendedRulebook } from '../../../src/toolkit/amendments/index.js';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { until } from '../../support/processes.js';
import { slowLink } from '../../support/slow-link.js';
import { hk } from '../../support/storms.js';

const sandbox = useSandbox();

describe('a subscription that falls behind, through a handover', () => {
  it.each(['Redis', 'HTTP', 'Python'])('lets no order past noon, over %s', async (way) => {
    const redis = await sandbox.redis();
    const offsetMs = hk('2026-12-21 11:59:53') - Date.now();
    const clock = { speed: 1, now: () => Date.now() + offsetMs };
    const leader = await sandbox.service({ redis: redis.url, clock });
    const standby = await sandbox.service({ redis: redis.url, clock });
    const link = await slowLink(sandbox, way === 'HTTP' ? new URL(standby.url).port : redis.port);
    let takesOrders;
    if (way === 'Python') {
      const gateway = await sandbox.start(
        'python3',
        ['-u', 'examples/gateway.py', `redis://127.0.0.1:${link.port}`],
        /limit/,
      );
      takesOrders = () => /limit[^\n]*\n$/.test(gateway.output);
    } else {
      const market = await sandbox.client(
        way === 'HTTP'
          ? { url: `http://127.0.0.1:${link.port}` }
          : { redis: `redis://127.0.0.1:${link.port}` },
      );
      takesOrders = () => market.acceptsOrders('HSI');
    }
    await until(takesOrders);

    // The new leader's first heartbeat is as late as the last one's, and every later message too.
    link.delayMs = (direction, isSubscription) =>
      direction === 'down' && isSubscription ? 2000 : 0;
    await leader.stop();
    await until(() => clock.now() >= hk('2026-12-21 12:00'));
    // The example prints what it would answer, which takes a moment to arrive.
    if (way === 'Python')
      await until(() => !takesOrders() || clock.now() > hk('2026-12-21 12:00:01.5'));
    expect(takesOrders()).toBe(false);
  });

  it('is given up for a new one, and until then is silence', async () => {
    const redis = await sandbox.redis();
    await sandbox.service({ redis: redis.url, clock: fakeClock('2026-12-21 10:00') });
    const link = await slowLink(sandbox, redis.port);
    const market = await sandbox.client({ redis: `redis://127.0.0.1:${link.port}` });
    let heartbeat;
    market.heartbeat$.subscribe((latest) => {
      heartbeat = latest;
    });
    link.delayMs = (_, isSubscription) => (isSubscription ? 12_000 : 0);
    await until(() => heartbeat === null);
    expect([market.state('HSI'), link.connections > 2]).toEqual(['unknown', true]);
    link.mend();
    await until(() => market.acceptsOrders('HSI'));
  });
});

it('takes no user’s text for the framing of an event', async () => {
  const service = await sandbox.service({ clock: fakeClock('2026-12-21 10:00') });
  const market = await sandbox.client({ url: service.url });
  const stream = (await fetch(`${service.url}/v1/events`)).body
    .pipeThrough(new TextDecoderStream())
    .getReader();
  const reason = 'a\u2028event: heartbeat\u2028id: 1\u2029b\ndata: c';
  await service.post('/v1/overrides', { action: 'halt', products: ['HSI'], reason });
  let sent = '';
  while (!sent.includes('suspended')) sent += (await stream.read()).value;
  await stream.cancel();
  expect(sent).not.toMatch(/[\u2028\u2029]/);
  expect(await until(() => market.delivered[0])).toMatchObject({
    state: 'suspended',
    note: reason,
  });
});

it.each([
  [
    'an expiry',
    'expiries: [{ products: HSI, contract: 2026-12, lastTradingDay: 2026-12-18 }]',
    '2026-12',
  ],
  ['the listed months', 'listings: [{ from: 2026-12-01, products: HSI, months: 1 }]', '2027-01'],
])('publishes an amendment of %s as a correction', async (_, text, contract) => {
  const options = { redis: (await sandbox.redis()).url, clock: fakeClock('2026-12-21 10:00') };
  const first = await sandbox.service(options);
  const market = await sandbox.client({ redis: options.redis });
  expect(market.acceptsOrders('HSI', contract)).toBe(true);
  await first.stop();
  await sandbox.service({ ...options, rulebook: amendedRulebook([{ text }]) });
  await until(() => market.delivered.length > 0);
  expect(market.delivered).toMatchObject([{ product: 'HSI', reason: 'correction' }]);
  expect(market.acceptsOrders('HSI', contract)).toBe(false);
});
