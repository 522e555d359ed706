import { describe, expect, it } from 'vitest';
import { useSandbox } from '../support/fixtures.js';
import { HKFE, until } from '../support/processes.js';
import { hasHistory, RELEASES, release } from '../support/releases.js';
import { hk } from '../support/storms.js';

const sandbox = useSandbox();
const stateOf = async (service, id) => (await service.get(`/v1/states/${id}`)).state;
const leads = (service) => until(async () => (await service.get('/readyz')).role === 'leader');
const OPTIONS = { omdMarket: 34, omdLevel: 2, omdInstrument: 22 };

/** Starts instances of any release, on one clock. */
function serving(args, options = {}) {
  const offsetMs = hk('2026-12-21 10:00') - Date.now();
  return (program) => sandbox.serve(args, { program, startAt: Date.now() + offsetMs, ...options });
}

describe.skipIf(!hasHistory()).each(['first', 'second'])(
  'the %s release, before levels',
  (name) => {
    it('leaves no checkpoint that hides a reported halt, or its level', async () => {
      const { url } = await sandbox.redis();
      const [serve, redis] = [serving(['--redis', url]), sandbox.connection(url)];
      const today = await serve(HKFE);
      await today.post('/v1/exchange-status', { ...OPTIONS, omdState: 28 });
      await today.post('/v1/overrides', { action: 'halt', reason: 'Outage', products: ['CUS'] });
      await today.stop('SIGTERM');

      const released = await serve(release(name).hkfe);
      await until(async () => !JSON.parse(await redis.get('hkfe:checkpoint')).edition);
      await released.stop('SIGTERM');

      const again = await serve(HKFE);
      await leads(again);
      await again.post('/v1/exchange-status', { status: 'open', omdMarket: 34 });
      expect(await stateOf(again, 'HSI-OPT')).toBe('suspended');
    });

    it('runs on past a halt of a class, which stands again after it', async () => {
      const { url } = await sandbox.redis();
      const serve = serving(['--redis', url]);
      const today = await serve(HKFE);
      await today.post('/v1/overrides', { action: 'halt', reason: 'Suspended', products: ['TCH'] });
      await today.stop('SIGTERM');

      const released = await serve(release(name).hkfe);
      await leads(released);
      expect(await stateOf(released, 'STOCK-FUTURES')).toBe('day');
      await released.stop('SIGTERM');

      const again = await serve(HKFE);
      await leads(again);
      expect((await again.get('/v1/states/STOCK-FUTURES')).classHalts).toMatchObject([
        { class: 'TCH' },
      ]);
    });
  },
);

describe.skipIf(!hasHistory()).each(Object.keys(RELEASES))('the %s release', (name) => {
  it('shares a Redis through an upgrade and a rollback, and its client misses nothing', async () => {
    const { url } = await sandbox.redis();
    const serve = serving(['--redis', url]);
    const decide = (service, action, id) =>
      service.post('/v1/overrides', {
        action,
        reason: 'Notice',
        products: [id],
        id: `${action}-${id}`,
      });
    const released = await serve(release(name).hkfe);
    const market = await (await release(name).client()).connect({ redis: url });
    sandbox.defer(() => market.close());
    const seqs = [market.latest('HSI').seq];
    market.changes$.subscribe(({ product, seq }) => product === 'HSI' && seqs.push(seq));

    await decide(released, 'halt', 'HSI');
    const today = await serve(HKFE);
    await decide(today, 'halt', 'MHI');
    await released.stop('SIGTERM');
    await leads(today);
    await until(() => market.state('HSI') === 'suspended' && market.state('MHI') === 'suspended');
    await today.call('DELETE', '/v1/inputs/halt-HSI');
    await today.post('/v1/exchange-status', { omdLevel: 99, at: '2026-12-19 03:20' });

    const back = await serve(release(name).hkfe);
    await today.stop('SIGTERM');
    await leads(back);
    await until(() => market.state('HSI') === 'day' && market.state('MHI') === 'suspended');
    expect(seqs).toEqual(seqs.map((_, index) => seqs[0] + index));
  });

  it('opens a data folder of this one, and gives it back whole', async () => {
    const serve = serving([], { dataDir: sandbox.folder() });
    const ids = ['HSI', 'MHI', 'CUS'];
    for (const [index, program] of [HKFE, release(name).hkfe, HKFE].entries()) {
      const service = await serve(program);
      await service.post('/v1/overrides', {
        action: 'halt',
        reason: 'Notice',
        products: [ids[index]],
      });
      for (const id of ids.slice(0, index + 1))
        expect(await stateOf(service, id)).toBe('suspended');
      await service.stop('SIGTERM');
    }
  });
});
