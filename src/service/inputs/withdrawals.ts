import type { InputLog } from '../../core/engine/inputs/log.js';
import type { Store } from '../store/store.js';

/** The id follows from the target's, so a repeated withdrawal is stored once. */
export const withdrawalId = (target: string, attempt: number): string =>
  `withdraw${attempt > 1 ? `-${attempt}` : ''}:${target}`;

/**
 * Finds the attempt at withdrawing an input that is in effect, or else the next unused attempt.
 * Withdrawing an input again after it was restored needs a new id. The store is asked about any
 * withdrawal that is not in memory.
 */
export async function withdrawalOf(
  target: string,
  log: InputLog,
  store: Store,
): Promise<{ attempt: number; stands: boolean }> {
  for (let attempt = 1; ; attempt++) {
    const id = withdrawalId(target, attempt);
    const exists = log.get(id) ?? (await store.findInput(id));
    if (!exists) return { attempt, stands: false };
    const isUndone = log.get(id)
      ? log.isWithdrawn(id)
      : (await withdrawalOf(id, log, store)).stands;
    if (!isUndone) return { attempt, stands: true };
  }
}
