import { publicKeys } from '../../../core/protocol/redis-keys.js';

/** The public names, and the service's own. */
export const storeKeys = (prefix: string) => ({
  ...publicKeys(prefix),
  lease: `${prefix}:lease`,
  instances: `${prefix}:instances`,
  inputIds: `${prefix}:input-ids`,
  checkpoint: `${prefix}:checkpoint`,
  wake: `${prefix}:wake`,
});

export type StoreKeys = ReturnType<typeof storeKeys>;
