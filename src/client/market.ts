import { BehaviorSubject, distinctUntilChanged, type Observable, Subject } from 'rxjs';
import { argumentsIn } from '../core/base/arguments.js';
import { UnreachableError } from '../core/base/errors.js';
import { type Host, systemHost } from '../core/base/host.js';
import type { State } from '../core/base/vocabulary.js';
import type { Answer, Order } from '../core/orders/answers.js';
import type { InstrumentName } from '../core/orders/instrument-names.js';
import type { Heartbeat, Message } from '../core/protocol/message.js';
import { RECONNECT_AFTER_MS, SILENCE_LIMIT_MS } from '../core/protocol/redis-keys.js';
import { requireCursor, type SessionEvent } from '../core/protocol/session-event.js';
import { Answers } from './answers.js';
import { type EventSource, eventsFrom, pageAfter } from './event-reader.js';
import { Sequences } from './sequences.js';
import { ServiceTime } from './service-time.js';
import type { Transport } from './transport.js';

export interface MarketOptions {
  readonly products?: readonly string[] | undefined;
  readonly drill?: boolean | undefined;
  readonly maxFeedAgeSeconds?: number | undefined;
}

/** A gateway's view of the exchange. Every answer is synchronous, and errs on the side of shut. */
export class Market {
  private readonly changes = new Subject<Message>();
  private readonly heartbeats = new BehaviorSubject<Heartbeat | null>(null);
  /**
   * Every message once and in order. Within an epoch `seq` rises by one, unless the store has lost
   * messages. It can then skip some numbers, or use them again.
   */
  readonly changes$: Observable<Message> = this.changes.asObservable();
  /** The latest heartbeat, or `null` while there is none that is under five seconds old. */
  readonly heartbeat$: Observable<Heartbeat | null> = this.heartbeats.pipe(distinctUntilChanged());

  private readonly sequences: Sequences;
  private readonly time: ServiceTime;
  private readonly answers: Answers;
  private readonly isDrill: boolean;
  private reading: Promise<void> | undefined;
  private isClosed = false;
  private cancelSilence = (): void => {};
  private cancelWatchdog = (): void => {};

  /** Use `connect`. */
  constructor(
    private readonly transport: Transport,
    { products, drill = false, maxFeedAgeSeconds }: MarketOptions,
    private readonly host: Host = systemHost,
  ) {
    this.isDrill = drill;
    this.sequences = new Sequences((product) => products?.includes(product) ?? true);
    this.time = new ServiceTime(maxFeedAgeSeconds);
    this.answers = new Answers(this.sequences, this.time, !products, host.now());
    this.watch();
  }

  // Each query reads the clock. A timer would be late whenever the gateway was busy.

  /**
   * Whether to send an order now, with a reason for the trader. It never throws.
   * @example market.check({ symbol: 'HSIZ6', action: 'limit' }).ok;
   */
  check(order: Order): Answer {
    const given = this.answers.lastGiven(order);
    if (given) {
      const nowMs = this.host.monotonicMs();
      const now = this.time.at(nowMs);
      if (nowMs < this.time.trustedUntilMs && given.from <= now && now < given.until)
        return given.answer;
    }
    return this.answers.check(order, this.host.monotonicMs());
  }

  /**
   * Whether a limit or an auction order may be sent now; `check` says which. False in any doubt.
   * @example market.acceptsOrders('HSI', '2026-12');
   */
  acceptsOrders(product: InstrumentName, contract?: string): boolean {
    return this.answers.acceptsOrders(product, contract, this.host.monotonicMs());
  }

  /** `unknown` after five seconds of silence, and while a missed message is being fetched. */
  state(product: InstrumentName): State | 'unknown' {
    return this.answers.state(product, this.host.monotonicMs());
  }

  /** The last message delivered for a product, however old. Trade on `check`, not this. */
  latest(product: InstrumentName): Message | undefined {
    return this.sequences.views.get(this.answers.named(product, this.host.monotonicMs()).product)
      ?.message;
  }

  /**
   * The session events of the followed products, each once and in order, from a saved cursor or else
   * from now. It waits out any outage, and ends when the market is closed.
   * @throws CursorGoneError if the events after the cursor can no longer all be given
   * @example for await (const event of market.events({ after: saved })) handle(event);
   */
  events(
    options: { readonly after?: string | undefined } = {},
  ): AsyncGenerator<SessionEvent, void> {
    // A cursor under another name must not be passed over, since the events since would be missed.
    const { after } = argumentsIn(options, { keys: { after: 'cursor from since' } });
    if (after !== undefined) requireCursor(after);
    // This is read at once, so that "now" is the time of the call.
    const first = pageAfter(after, this.eventSource);
    first.catch(() => {});
    return eventsFrom(first, this.eventSource);
  }

  /** The cursor of this moment, for a reader to save before it has handled any event. */
  async cursor(): Promise<string> {
    const page = await pageAfter(undefined, this.eventSource);
    if (page) return page.cursor;
    throw new UnreachableError('The market was closed before it had a cursor.');
  }

  get products(): string[] {
    return [...this.sequences.views.keys()];
  }

  close(): void {
    this.isClosed = true;
    this.time.distrust();
    this.cancelSilence();
    this.cancelWatchdog();
    this.transport.close();
    this.changes.complete();
    this.heartbeats.complete();
  }

  /**
   * Subscribes. The store is read on each connection's first heartbeat, so no message can be missed
   * between the read and the subscription.
   * @internal
   */
  async start(): Promise<void> {
    const { sequences } = this;
    await this.transport.listen({
      message: (message) => {
        if (message.drill !== this.isDrill) return;
        this.deliver(sequences.message(message));
        void this.read();
      },
      heartbeat: (heartbeat) => void this.hear(heartbeat),
      unreadable: (product) => {
        sequences.suspect(product);
        void this.read();
      },
      resumed: () => {
        sequences.resume();
        this.time.resume();
        this.watch();
        void this.read();
      },
    });
  }

  /**
   * A heartbeat counts once the store has shown how old it is, and that it is this deployment's.
   */
  private async hear(heartbeat: Heartbeat): Promise<void> {
    const { host, sequences, transport } = this;
    if (Boolean(heartbeat.drill) !== this.isDrill) return;
    const [arrivedMs, arrivedAt] = [host.monotonicMs(), host.now()];
    sequences.heartbeat(heartbeat);
    let storeAt: number | undefined;
    try {
      [storeAt] = await Promise.all([
        heartbeat.storeAt === undefined ? undefined : transport.storeTime(),
        this.read(),
      ]);
    } catch {
      return;
    }
    if (this.isClosed || heartbeat.epoch !== sequences.epoch || heartbeat.term !== sequences.term)
      return;

    const ageMs = host.monotonicMs() - this.time.hear({ heartbeat, arrivedMs, arrivedAt, storeAt });
    if (ageMs >= SILENCE_LIMIT_MS) return;
    // A late heartbeat counts for the rest of its life, but does not put off the reconnection.
    if (ageMs < RECONNECT_AFTER_MS) this.watch();
    this.cancelSilence();
    this.cancelSilence = host.after(SILENCE_LIMIT_MS - ageMs, () => this.heartbeats.next(null));
    this.heartbeats.next(heartbeat);
  }

  private get eventSource(): EventSource {
    return {
      read: (after) => this.transport.events(after, this.isDrill),
      follows: (product) => this.sequences.follows(product),
      heartbeat: () => this.heartbeats.value,
      isClosed: () => this.isClosed,
      host: this.host,
    };
  }

  private watch(): void {
    this.cancelWatchdog();
    if (this.isClosed) return;
    this.cancelWatchdog = this.host.after(RECONNECT_AFTER_MS, () => {
      this.transport.reconnect();
      this.watch();
    });
  }

  /** Resolves once the store has been read as often as is needed, or has failed to answer. */
  private read(): Promise<void> | undefined {
    if (this.sequences.needsRead) this.reading ??= this.readUntilCurrent();
    return this.reading;
  }

  private async readUntilCurrent(): Promise<void> {
    const { sequences } = this;
    do {
      const [read, epoch] = [sequences.beginRead(), sequences.epoch];
      // After a failure, products stay in doubt until the next heartbeat starts another read.
      const reply = await this.transport.catchUp(read.held).catch(() => undefined);
      if (!reply || reply.snapshot.some(({ drill }) => drill !== this.isDrill)) break;
      const messages = sequences.endRead(read, reply);
      if (sequences.epoch !== epoch) this.time.distrust();
      this.deliver(messages);
    } while (sequences.needsRead && !this.isClosed);
    this.reading = undefined;
  }

  /**
   * Emits messages to subscribers. The state already reflects the last of them, so a replayed
   * opening never lets an order in.
   */
  private deliver(messages: readonly Message[]): void {
    for (const message of messages) if (!this.isClosed) this.changes.next(message);
  }
}
