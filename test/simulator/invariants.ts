import { MOST_WAITING } from '../../src/client/sequences.js';
import { HELD_FOR_MS } from '../../src/core/engine/inputs/retention.js';

/** The first of the invariants at the top of `sequences.ts` that a gateway breaks, if any. */
export function brokenInSequences({ market, delivered = {} }) {
  const { views, epoch, term, heard, stored, suspects, waiting, follows } = market.sequences;
  for (const [product, { message, inDoubt }] of views) {
    if (!follows(product)) return `holds ${product}, which it does not follow`;
    if (message !== delivered[product])
      return `holds a message of ${product} that it did not deliver last`;
    if (!inDoubt && message.epoch !== epoch) return `trusts ${product} from another epoch`;
    const isBehind = [heard, stored].some((seqs) => seqs.get(product) > message.seq);
    if (!inDoubt && (isBehind || suspects.has(product)))
      return `trusts an outdated message of ${product}`;
  }
  if (term !== undefined && epoch === undefined) return 'has confirmed a term with no epoch';
  return waiting.length > MOST_WAITING ? 'has too many messages waiting' : undefined;
}

/** Follows one instance, and checks the invariants at the top of `input-mirror.ts`. */
export class MirrorWatch {
  #emitted = new Set();
  /** The inputs that the instance has stored, and those that it has read from a store. */
  #submitted = new Set();
  #read = new Map();

  constructor(mirror, store, deployment) {
    Object.assign(this, { mirror, deployment });
    mirror.changed$.subscribe((inputs) => {
      for (const { id } of inputs) this.#emitted.add(id);
    });
    const [submit, readInputs] = [mirror.submit.bind(mirror), store.readInputs.bind(store)];
    mirror.submit = async (input) => {
      const stored = await submit(input);
      // A retry gives the earlier input, which this instance may never have stored.
      if (stored === input) this.#submitted.add(stored.id);
      return stored;
    };
    store.readInputs = async (after) => {
      const page = await readInputs(after);
      for (const input of page.inputs) this.#read.set(input.id, input);
      return page;
    };
  }

  broken() {
    const { log, unconfirmed, reloads } = this.mirror;
    for (const { id } of log.all()) {
      if (!this.deployment.everStored.has(id)) return `holds ${id}, which no store has taken`;
      if (!this.#emitted.has(id)) return `holds ${id}, and has not emitted it`;
    }
    // A reload stores again all that was held, and may then find it in a checkpoint.
    const forgotten =
      reloads <= 1 &&
      [...this.#submitted].find((id) => !this.#read.has(id) && !unconfirmed.has(id));
    if (forgotten) return `would not store ${forgotten} again, though it has not read it back`;
    const skipped = this.#upToBookmark().find(
      ({ id, kind, receivedAt }) =>
        ['warning', 'override'].includes(kind) &&
        this.deployment.world.now - Date.parse(receivedAt) < HELD_FOR_MS / 2 &&
        !log.get(id),
    );
    return skipped && `has read past ${skipped.id}, and does not hold it`;
  }

  /** Nothing, if the store no longer has the entry that the bookmark names. */
  #upToBookmark() {
    const { position, lastId } = this.mirror.bookmark;
    const entries = this.deployment.folder ? [] : this.deployment.master.data.inputs;
    const last = entries.findIndex(([id]) => id === position);
    const inputs = entries
      .slice(0, last + 1)
      .filter(([, [, json]], index) => index === last || !json.includes('exchange-status'))
      .map(([, [, json]]) => JSON.parse(json));
    return inputs.at(-1)?.id === lastId ? inputs : [];
  }
}
