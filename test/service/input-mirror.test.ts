import { expect, test, vi } from 'vitest';
import { systemHost } from '../../src/core/base/host.js';
import { formatInstant } from '../../src/core/base/time.js';
import { InputMirror } from '../../src/service/inputs/input-mirror.js';
import { EmbeddedStore } from '../../src/service/store/embedded/embedded-store.js';
import { hk } from '../support/storms.js';

const NOW = hk('2026-09-09 10:00');

function warning(index) {
  const at = formatInstant(NOW + index);
  const common = { v: 1, id: `input-${index}`, at, receivedAt: at, source: 'test' };
  return { ...common, kind: 'warning', signal: 'black-rain', action: 'on' };
}

async function mirrorOf(count) {
  const store = new EmbeddedStore(null);
  const mirror = new InputMirror(
    { store, clock: { now: () => NOW }, host: systemHost },
    { restored() {} },
  );
  for (let index = 0; index < count; index++) await store.append(warning(index));
  await mirror.refresh();
  return { store, mirror };
}

// Another instance that refills an emptied Redis causes a notice for every input.
test('a burst of notices costs one call while the store is out of reach', async () => {
  const { store, mirror } = await mirrorOf(50);
  const spies = ['append', 'readCheckpoint', 'reaches', 'readInputs'].map((name) =>
    vi.spyOn(store, name).mockRejectedValue(new Error('Not connected')),
  );
  mirror.distrust();
  const results = await Promise.allSettled(Array.from({ length: 50 }, () => mirror.refresh()));
  expect(results.filter(({ status }) => status === 'rejected')).toHaveLength(50);
  expect(spies.flatMap((spy) => spy.mock.calls).length).toBe(1);
});

test('a refresh sees what was stored while an earlier one was reading', async () => {
  const { store, mirror } = await mirrorOf(1);
  const readInputs = store.readInputs.bind(store);
  let later;
  vi.spyOn(store, 'readInputs').mockImplementationOnce(async (position) => {
    const page = await readInputs(position);
    await store.append(warning(1));
    later = mirror.refresh();
    return page;
  });
  await mirror.refresh();
  await later;
  expect(mirror.log.all().map(({ id }) => id)).toEqual(['input-0', 'input-1']);
});
