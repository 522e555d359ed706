import type { Message } from '../../protocol/message.js';
import type { HighWaterMark } from './high-water-mark.js';
import type { StoreKeys } from './keys.js';
import type { RunScript } from './scripts.js';

/** How many published messages stay in the stream, for clients to repair a gap from. */
const CHANGES_KEPT = 100_000;
/** Past this many, Redis spends longer buffering a whole batch for each than slices of it would cost. */
const FEW_SUBSCRIBERS = 16;
const MESSAGES_IN_A_SLICE = 24;

/** Publishes a batch: whole, or to a crowd in slices. */
export class BatchWriter {
  /** How many heard any one message of the last publish. */
  private subscribers = 0;

  constructor(
    private readonly run: RunScript,
    private readonly keys: StoreKeys,
    private readonly seen: HighWaterMark,
  ) {}

  /** Slices go together. Each names the count before it, so none is taken out of turn or twice. */
  async publish(term: string, messages: readonly Message[]): Promise<boolean> {
    const { epoch, published } = this.seen;
    const size =
      this.subscribers > FEW_SUBSCRIBERS ? MESSAGES_IN_A_SLICE : Number.POSITIVE_INFINITY;
    const send = (first: number): Promise<unknown> => {
      const pairs: string[] = [];
      for (const message of messages.slice(first, first + size))
        pairs.push(message.product, JSON.stringify(message));
      return this.run(
        'publishBatch',
        term,
        published + first,
        CHANGES_KEPT,
        this.keys.state(''),
        ...pairs,
      );
    };
    const firsts = [0];
    for (let first = size; first < messages.length; first += size) firsts.push(first);
    const replies = await Promise.all(firsts.map(send));
    for (const [index, first] of firsts.entries()) {
      // One is out of turn if the slice before had to wait for a full Redis to be trimmed.
      const reply = replies[index] || (index > 0 && (await send(first)));
      if (!reply) return false;
      this.subscribers = Number(reply) - 1;
      this.seen.note(epoch, published + Math.min(messages.length, first + size));
    }
    return true;
  }
}
