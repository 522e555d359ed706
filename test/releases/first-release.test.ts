import { describe, expect, it } from 'vitest';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { HKFE, until } from '../support/processes.js';
import { hasHistory, release } from '../support/releases.js';
import { hk } from '../support/storms.js';

const sandbox = useSandbox();

describe.skipIf(!hasHistory())('the first release', () => {
  it.each(['redis', 'url'])(
    'has a client that follows this service through the phases, by %s',
    async (way) => {
      const [{ url: redis }, clock] = [await sandbox.redis(), fakeClock('2026-12-21 09:09')];
      const service = await sandbox.service({ redis, clock });
      const { connect } = await release('first').client();
      const market = await connect({
        [way]: way === 'url' ? service.url : redis,
        products: ['HSI'],
      });
      sandbox.defer(() => market.close());
      expect(market.acceptsOrders('HSI', '2026-12')).toBe(true);
      for (const [time, state, accepts] of [
        ['09:14', 'pre-open', false],
        ['09:15', 'day', true],
      ]) {
        clock.set(`2026-12-21 ${time}`);
        await until(() => market.state('HSI') === state && market.acceptsOrders('HSI') === accepts);
      }
    },
  );

  it('shares a Redis with this one, and they hand over both ways', async () => {
    const { url: redis } = await sandbox.redis();
    const startAt = hk('2026-12-21 10:00');
    const began = Date.now();
    const serve = (program) =>
      sandbox.serve(['--redis', redis], { program, startAt: startAt + Date.now() - began });
    const instances = [await serve(release('first').hkfe), await serve(HKFE)];
    const released = await (await release('first').client()).connect({ redis });
    sandbox.defer(() => released.close());
    const markets = [released, await sandbox.client({ redis })];
    const { epoch } = released.latest('HSI');

    for (const [leader, program, action, state] of [
      [0, release('first').hkfe, 'halt', 'suspended'],
      [1, HKFE, 'resume', 'day'],
      [0, HKFE, 'halt', 'suspended'],
    ]) {
      await until(async () => (await instances[leader].get('/readyz')).role === 'leader');
      await instances[1 - leader].post('/v1/overrides', {
        action,
        products: ['HSI'],
        reason: 'Upgrade',
      });
      await until(() => markets.every((market) => market.state('HSI') === state));
      await instances[leader].stop('SIGTERM');
      await until(async () => (await instances[1 - leader].get('/readyz')).role === 'leader');
      instances[leader] = await serve(program);
    }
    await until(() =>
      markets.every((market) => market.state('HSI') === 'suspended' && market.acceptsOrders('MHI')),
    );
    expect(markets.map((market) => market.latest('HSI').epoch)).toEqual([epoch, epoch]);
  });

  it.skipIf(process.platform !== 'linux')(
    'keeps its data folder from this one, and the other way round',
    async () => {
      for (const [first, second] of [
        [release('first').hkfe, HKFE],
        [HKFE, release('first').hkfe],
      ]) {
        const { dataDir } = await sandbox.serve([], { program: first });
        await expect(sandbox.serve([], { program: second, dataDir })).rejects.toThrow(
          /in use by process/,
        );
      }
    },
  );

  it.each(['redis', 'url'])('has a service that this client follows, by %s', async (way) => {
    const { url: redis } = await sandbox.redis();
    const service = await sandbox.serve(['--redis', redis], {
      program: release('first').hkfe,
      startAt: hk('2026-12-21 09:13:30'),
    });
    const market = await sandbox.client({ [way]: way === 'url' ? service.url : redis });
    await until(() => market.state('HSI') === 'pre-open');
    const ok = (symbol, action) => market.check({ symbol, action }).ok;
    expect([
      ok('HSIZ6', 'limit'),
      ok('HSI24000L6', 'limit'),
      ok('HSI24000L6', 'cancel'),
      ok('CUSF7', 'limit'),
    ]).toEqual([false, false, true, true]);
  });
});
