import { BadInputError } from '../base/errors.js';

/** The prefix of a deployment's keys and channels. A drill's can never equal a live service's. */
export function prefixFor(name: string | undefined = 'hkfe', isDrill = false): string {
  // A wildcard, or a name inside another deployment's state channels, would mix two deployments.
  if (
    typeof name !== 'string' ||
    !/^[\w.:{}-]{1,64}$/.test(name) ||
    /-drill$|:state(:|$)/.test(name)
  ) {
    throw new BadInputError(
      `The prefix ${JSON.stringify(name)} must be up to 64 letters, digits and _ . : - { }, with no ":state" in it and no "-drill" at its end.`,
    );
  }
  return isDrill ? `${name}-drill` : name;
}

/** The names that gateways may rely on. */
export const publicKeys = (prefix: string) => ({
  state: (product: string): string => `${prefix}:state:${product}`,
  heartbeat: `${prefix}:heartbeat`,
  snapshot: `${prefix}:snapshot`,
  changes: `${prefix}:changes`,
  events: `${prefix}:events`,
  inputs: `${prefix}:inputs`,
  meta: `${prefix}:meta`,
});

/** The field of `meta` that has the cursor of the last session event. */
export const CURSOR_FIELD = 'event-cursor';

/** A heartbeat vouches for the states for this long after it was sent. */
export const SILENCE_LIMIT_MS = 5000;

/**
 * A socket that is silent for this long is replaced, since a dead one can look fine for minutes.
 */
export const RECONNECT_AFTER_MS = 2500;
