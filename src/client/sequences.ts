import { groupBy } from '../core/base/group-by.js';
import type { Heartbeat, Message } from '../core/protocol/message.js';
import { ProductView } from './product-view.js';
import type { CatchUp } from './transport.js';

/*
 * Puts each product's messages in order, and knows when one is missing. The store is trusted over
 * the channels, because all databases share the channels, and a store that has lost its latest
 * writes can reuse a `seq`. These hold between any two calls, and the simulator asserts them:
 *
 * 1. Every view is of a product that is followed, and holds the message that was last delivered.
 * 2. A view is in doubt unless its message is of the epoch that a read of the store has confirmed.
 * 3. A view is in doubt while a later `seq` has been heard or read, or its product is suspected or
 *    was left out of the last heartbeat.
 * 4. A term is confirmed only together with an epoch.
 * 5. No more than `MOST_WAITING` messages are waiting to be put in order.
 */

/** Beyond this many, messages that cannot be ordered yet are dropped. The store still has them. */
export const MOST_WAITING = 20_000;

/** The client's state when a read of the store began. The reply cannot settle later doubts. */
export interface Read {
  readonly held: ReadonlyMap<string, Message>;
  readonly heartbeats: ReadonlyMap<string, Heartbeat>;
  readonly waiting: number;
  readonly number: number;
}

const isSame = (a: Message, b: Message): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The unbroken run of messages from a number on. */
function runFrom(seq: number, known: ReadonlyMap<number, Message>): Message[] {
  const run: Message[] = [];
  for (let next = known.get(seq); next; next = known.get(seq + run.length)) run.push(next);
  return run;
}

/**
 * The messages to deliver: the unbroken run after the client's own message (`mine`), or else the
 * run that starts at the store's latest.
 */
function runToDeliver(
  latest: Message,
  others: readonly Message[],
  { mine, isUnchanged, heard }: { mine: Message | undefined; isUnchanged: boolean; heard: number },
): Message[] {
  const known = new Map([...others, latest].map((message) => [message.seq, message]));
  const following = runFrom((mine?.seq ?? 0) + 1, known);
  if (mine && mine.seq >= latest.seq) {
    const isReplaced = isUnchanged && !isSame(latest, mine);
    return isReplaced ? runFrom(latest.seq, known) : following;
  }
  const hasGap = (following.at(-1)?.seq ?? 0) < latest.seq;
  // Skip a gap only if the missing messages are lost, and not merely still on their way.
  const isGone = !mine || (isUnchanged && mine.seq < heard);
  return hasGap && isGone ? runFrom(latest.seq, known) : following;
}

export class Sequences {
  readonly views = new Map<string, ProductView>();
  /** The epoch and the term that a read of the store has confirmed. */
  epoch: string | undefined;
  term: string | undefined;
  needsRead = false;
  /** Changes whenever a view does. */
  revision = 0;

  /** Each product's latest seq, as heard on the subscription and as found by the last read. */
  private readonly heard = new Map<string, number>();
  private readonly stored = new Map<string, number>();
  /** Products whose message may have been replaced, each with the first read that can settle that. */
  private readonly suspects = new Map<string, number>();
  private readonly leftOut = new Set<string>();
  private unconfirmed = new Map<string, Heartbeat>();
  private waiting: Message[] = [];
  /** Reads of the store are numbered as they begin. */
  private nextRead = 0;
  private firstReadOfConnection = 0;

  constructor(readonly follows: (product: string) => boolean) {}

  hasHeardOf(product: string): boolean {
    return this.heard.has(product);
  }

  /** Returns what can now be delivered. */
  message(message: Message): Message[] {
    const { product, epoch, seq } = message;
    if (!this.follows(product)) return [];
    const mine = this.inEpoch(product);
    if (epoch === this.epoch) this.hear(product, seq);
    if (epoch === this.epoch && seq === (mine?.seq ?? 0) + 1) {
      this.suspects.delete(product);
      this.hold(message);
      return [message];
    }
    if (epoch !== this.epoch || !mine || seq > mine.seq) {
      if (this.waiting.length < MOST_WAITING) this.waiting.push(message);
      this.needsRead = true;
      this.review(product);
    } else if (seq === mine.seq ? !isSame(message, mine) : !message.acceptsOrders) {
      // An old `seq` is a repeat, unless the store has reused it for a different message. One that
      // is too old to compare is suspected only if it would stop orders.
      this.heard.set(product, seq);
      this.suspect(product);
    }
    return [];
  }

  heartbeat(heartbeat: Heartbeat): void {
    const { epoch, term } = heartbeat;
    if (epoch === this.epoch) this.noteSeqs(heartbeat);
    if (epoch === this.epoch && term === this.term) return;
    this.unconfirmed.set(epoch, heartbeat);
    this.needsRead = true;
    // A new leader may have used a `seq` again.
    if (epoch === this.epoch) this.suspect(undefined);
  }

  /** Puts a product in doubt until the store is read. With no product, puts them all in doubt. */
  suspect(product: string | undefined): void {
    for (const id of product ? [product] : this.views.keys()) {
      this.suspects.set(id, this.nextRead);
      this.review(id);
    }
    this.needsRead = true;
  }

  /** Called on a new connection, since the store behind it may have a different history. */
  resume(): void {
    this.term = undefined;
    this.firstReadOfConnection = this.nextRead;
    this.unconfirmed.clear();
    this.waiting = [];
    if (this.views.size > 0) this.suspect(undefined);
  }

  beginRead(): Read {
    const heartbeats = this.unconfirmed;
    this.needsRead = false;
    this.unconfirmed = new Map();
    const held = new Map([...this.views].map(([product, { message }]) => [product, message]));
    return { held, heartbeats, waiting: this.waiting.length, number: this.nextRead++ };
  }

  /** Returns what can now be delivered. */
  endRead(read: Read, { epoch, snapshot, missed }: CatchUp): Message[] {
    if (read.number < this.firstReadOfConnection) return [];
    const heartbeat = read.heartbeats.get(epoch ?? '');
    const waiting = this.waiting.filter((message) => message.epoch === epoch);
    this.waiting = this.waiting.slice(read.waiting);
    if (epoch !== this.epoch) this.beginEpoch(epoch, heartbeat, waiting);
    if (heartbeat) this.term = heartbeat.term;

    const present = snapshot.filter(
      (latest) => latest.epoch === epoch && this.follows(latest.product),
    );
    const others = new Map(
      groupBy([...waiting, ...missed], ({ product }) => product).map((some) => [
        some[0].product,
        some,
      ]),
    );
    const fresh = present.flatMap((latest) =>
      this.merge(latest, others.get(latest.product) ?? [], read),
    );
    for (const [product, { message }] of this.views) {
      const isGone =
        message === read.held.get(product) && !present.some((latest) => latest.product === product);
      if (isGone) this.suspects.set(product, this.nextRead);
      this.review(product);
    }
    return fresh;
  }

  private beginEpoch(
    epoch: string | undefined,
    heartbeat: Heartbeat | undefined,
    waiting: readonly Message[],
  ): void {
    this.epoch = epoch;
    this.term = undefined;
    this.heard.clear();
    this.stored.clear();
    this.leftOut.clear();
    const seqs = [
      ...Object.entries(heartbeat?.seqs ?? {}),
      ...waiting.map(({ product, seq }) => [product, seq] as const),
    ];
    for (const [product, seq] of seqs) this.hear(product, seq);
  }

  private hear(product: string, seq: number): void {
    this.heard.set(product, Math.max(seq, this.heard.get(product) ?? 0));
  }

  private merge(latest: Message, others: readonly Message[], read: Read): Message[] {
    const { product, seq } = latest;
    const mine = this.inEpoch(product);
    const isUnchanged = mine === read.held.get(product);
    const heard = this.heard.get(product) ?? 0;
    this.stored.set(product, seq);
    // The store is behind this client. Believe it only if the leader is at the same `seq`.
    if (mine && isUnchanged && seq < mine.seq && seq !== heard) {
      this.suspects.set(product, this.nextRead);
      return [];
    }

    const run = runToDeliver(latest, others, { mine, isUnchanged, heard });
    const last = run.at(-1);
    if (last) this.hold(last);
    const reached = (last ?? mine ?? latest).seq;
    if ((this.suspects.get(product) ?? 0) <= read.number && reached >= seq)
      this.suspects.delete(product);
    this.needsRead ||= !isUnchanged && reached < heard;
    return run;
  }

  private noteSeqs({ seqs, term }: Heartbeat): void {
    this.leftOut.clear();
    for (const product of this.views.keys()) {
      if (product in seqs) continue;
      this.leftOut.add(product);
      this.suspect(product);
    }
    for (const [product, seq] of Object.entries(seqs)) {
      if (!this.follows(product)) continue;
      // A new leader may never reach a `seq` that the last one used.
      if (term !== this.term) this.heard.delete(product);
      this.hear(product, seq);
      this.review(product);
      const view = this.views.get(product);
      this.needsRead ||= !view || view.inDoubt || view.message.seq !== seq;
    }
  }

  private inEpoch(product: string): Message | undefined {
    const message = this.views.get(product)?.message;
    return message?.epoch === this.epoch ? message : undefined;
  }

  private hold(message: Message): void {
    this.revision++;
    this.views.set(message.product, new ProductView(message));
    this.review(message.product);
  }

  private review(product: string): void {
    const view = this.views.get(product);
    if (!view) return;
    const latestSeq = Math.max(this.heard.get(product) ?? 0, this.stored.get(product) ?? 0);
    view.inDoubt =
      view.message.epoch !== this.epoch ||
      view.message.seq < latestSeq ||
      this.suspects.has(product) ||
      this.leftOut.has(product);
  }
}
