import type { InputLog } from '../../engine/inputs/log.js';
import type { Store } from '../../store/store.js';

/** The id follows from the target's, so a repeated withdrawal is stored once. */
export const withdrawalId = (target: string, attempt: number): string =>
  `withdraw${attempt > 1 ? `-${attempt}` : ''}:${target}`;

/**
 * Which attempt at withdrawing an input stands, or else is the next. One that was withdrawn and then
 * restored needs a new id. Of an input that was let go, only the store knows.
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
