import { InputLog } from '../../core/engine/inputs/log.js';
import type { Input } from '../../core/protocol/input.js';
import { CHECKPOINT_EDITION, type Store } from '../store/store.js';
import { LogReader, type ReadingParts } from './log-reader.js';

const APPENDS_AT_ONCE = 100;

/** Appending is idempotent, so an input that the store does have is left as it is. */
export async function appendAll(
  store: Store,
  inputs: readonly Input[],
  isMissing: boolean,
): Promise<void> {
  for (let first = 0; first < inputs.length; first += APPENDS_AT_ONCE) {
    const some = inputs.slice(first, first + APPENDS_AT_ONCE);
    await Promise.all(some.map((input) => store.append(input, isMissing)));
  }
}

/**
 * Reads the store afresh, from its checkpoint if that can be trusted, and gives it back any input
 * that it has lost. `restored` counts those, if the whole log was read.
 */
export async function restore(
  parts: ReadingParts,
  held: readonly Input[],
): Promise<{ reader: LogReader; restored: number }> {
  const { store } = parts;
  const checkpoint = await store.readCheckpoint();
  const isTrusted = checkpoint?.edition === CHECKPOINT_EDITION && (await store.reaches(checkpoint));
  const start = isTrusted ? checkpoint : undefined;

  const log = new InputLog(start?.inputs, start?.floors);
  const known = [...(checkpoint?.inputs ?? []), ...held].filter(({ id }) => !log.get(id));
  const unseen = new Map(known.map((input) => [input.id, input]));
  const reader = new LogReader(parts, log, start ?? { position: null }, (inputs) => {
    for (const input of inputs) {
      unseen.delete(input.id);
      log.add(input);
    }
  });
  await reader.readOn();

  const lost = [...unseen.values()];
  await appendAll(store, lost, !isTrusted);
  if (lost.length > 0) await reader.readOn();
  return { reader, restored: isTrusted ? 0 : lost.length };
}
