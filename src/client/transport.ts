import type { Gaps, Heartbeat, Message } from '../core/protocol/message.js';
import type { EventPage } from '../core/protocol/session-event.js';

export interface Listener {
  message(message: Message): void;
  heartbeat(heartbeat: Heartbeat): void;
  /** Something arrived that could not be read. It may have been a message that stops trading. */
  unreadable(product: string | undefined): void;
  /** A connection was made anew, perhaps to another server. */
  resumed(): void;
}

export interface CatchUp {
  /** The epoch of the client's own store. */
  readonly epoch: string | undefined;
  /** Each product's latest message. */
  readonly snapshot: readonly Message[];
  /** The messages between those held and the snapshot, as far as they are still kept. */
  readonly missed: readonly Message[];
}

/** How a client hears the service: over Redis, or over server-sent events. */
export interface Transport {
  listen(listener: Listener): Promise<void>;
  catchUp(held: ReadonlyMap<string, Message>): Promise<CatchUp>;
  /** The store's clock, or `undefined` if this client is not allowed to ask. */
  storeTime(): Promise<number | undefined>;
  /**
   * The next session events after a cursor, or with none, the present cursor. It may wait for an
   * event, and gives `undefined` if the store has no cursor.
   * @throws UnreachableError if a later try may do better
   */
  events(after: string | undefined, isDrill: boolean): Promise<EventPage | undefined>;
  reconnect(): void;
  close(): void;
}

/** The messages between those held and a snapshot. The store is asked only if there is a gap. */
export async function missedBefore(
  snapshot: readonly Message[],
  held: ReadonlyMap<string, Message>,
  read: (gaps: Gaps) => Promise<readonly Message[]>,
): Promise<Message[]> {
  const epoch = snapshot[0]?.epoch ?? '';
  const [after, before] = [new Map<string, number>(), new Map<string, number>()];
  for (const { product, seq } of snapshot) {
    const mine = held.get(product);
    if (mine?.epoch !== epoch || seq <= mine.seq + 1) continue;
    after.set(product, mine.seq);
    before.set(product, seq);
  }
  const missed = after.size > 0 ? await read({ epoch, lastHeld: after }) : [];
  return missed.filter(({ product, seq }) => seq < (before.get(product) ?? 0));
}
