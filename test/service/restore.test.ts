import { expect, it } from 'vitest';
import { systemHost } from '../../src/core/base/host.js';
import { formatInstant } from '../../src/core/base/time.js';
import { restore } from '../../src/service/inputs/restore.js';
import { RedisStore } from '../../src/service/store/redis/redis-store.js';
import { CHECKPOINT_EDITION, readWholeLog } from '../../src/service/store/store.js';
import { useSandbox } from '../support/fixtures.js';
import { inputAt } from '../support/logs.js';
import { hk } from '../support/storms.js';

const sandbox = useSandbox();
const NOW = hk('2026-12-21 10:00');
const halt = (id) =>
  inputAt(NOW, id, { kind: 'override', action: 'halt', products: [id], reason: 'Notice' });
const idsOf = (inputs) => inputs.map(({ id }) => id).sort();

it.each([
  ['lies beyond the end of the log', () => ({ position: '9999999999999-0', lastId: 'MHI' })],
  [
    "names an entry's place that another input now has",
    ({ position }) => ({ position, lastId: 'MHI' }),
  ],
])('reads the whole log, and refills it, when the checkpoint %s', async (_, placeFrom) => {
  const store = await RedisStore.open({ url: (await sandbox.redis()).url });
  sandbox.defer(() => store.close());
  await store.append(halt('HSI'));
  await store.acquire('term');
  await store.writeCheckpoint('term', {
    v: 1,
    edition: CHECKPOINT_EDITION,
    takenAt: formatInstant(NOW),
    weatherRules: 'auto',
    inputs: [halt('MHI')],
    ...placeFrom(await store.readInputs(null)),
  });

  const { reader, restored } = await restore(
    { store, clock: { now: () => NOW }, host: systemHost },
    [],
  );
  expect(idsOf(reader.log.all())).toEqual(['HSI', 'MHI']);
  expect([restored, idsOf((await readWholeLog(store)).inputs)]).toEqual([1, ['HSI', 'MHI']]);
});
