import { Subscription } from 'rxjs';
import type { Term } from '../../../machines/leadership-machine.js';
import { formatInstant } from '../../core/base/time.js';
import { type Batch, Engine } from '../../core/engine/engine.js';
import type { Heartbeat } from '../../core/protocol/message.js';
import { CLOCK_TOLERANCE_MS } from '../clocks/agreed-clock.js';
import type { Runtime } from '../runtime.js';
import { Scheduler, untilInstant } from './scheduler.js';

const HEARTBEAT_MS = 1000;
/** A drill that outruns its store waits once this many writes are queued. */
const MOST_QUEUED = 50;

type HeartbeatTimes = Pick<Heartbeat, 'at' | 'uptimeMs' | 'storeAt' | 'drill'>;

export interface Leader {
  /** Stops this publisher if the instance can no longer vouch for the states. */
  review(): void;
  cautions(): readonly string[];
  /** The store refused a write because another term holds the lease. Nothing more may be sent. */
  deposed(): void;
  failed(error: unknown): void;
}

/** One term of leadership: the engine, its scheduler, and the writes that follow, in order. */
export class Publisher {
  /** Whether this term has sent its first heartbeat. */
  hasVouched = false;
  private isStopped = false;
  private readonly engine: Engine;
  private readonly scheduler: Scheduler;
  private readonly subscriptions = new Subscription();
  private readonly seqs: Record<string, number> = {};
  private writes: Promise<void> = Promise.resolve();
  private queued = 0;
  private cancelBeat = (): void => {};

  constructor(
    private readonly runtime: Runtime,
    private readonly term: Term,
    private readonly leader: Leader,
  ) {
    const { clock, drill, inputs, products, rules, keptRuns } = runtime;
    for (const { product, seq } of term.published) this.seqs[product] = seq;
    const now = clock.now();
    // The last leader's clock may have been a little ahead. Starting before its last message would
    // publish a needless correction.
    const justAhead = term.published
      .map(({ at }) => Date.parse(at))
      .filter((at) => at <= now + CLOCK_TOLERANCE_MS);
    const startAt = Math.max(now, ...justAhead);
    this.engine = new Engine({
      ...term,
      ...rules,
      products,
      drill: Boolean(drill),
      startAt,
      // A drill's engine hears of its inputs ahead of the log, and so keeps one of its own.
      ...(drill ? { inputs: inputs.log.all() } : { shared: { log: inputs.log, keptRuns } }),
    });
    // The engine is given a scenario's inputs in advance, so that each is on time at any speed.
    this.engine.add(drill?.scenario.inputs ?? []);
    this.scheduler = new Scheduler(this.engine, runtime, {
      publish: (batch) => this.publish(batch),
      isBackedUp: () => this.queued > MOST_QUEUED,
      fail: (error) => this.fail(error),
    });
  }

  start(): void {
    const { clock, drill, inputs } = this.runtime;
    this.subscriptions.add(drill?.clock.adjusted$.subscribe(() => this.beat()));
    this.subscriptions.add(
      inputs.changed$.subscribe((changed) => {
        this.engine.add(changed, clock.now());
        this.scheduler.wake();
      }),
    );
    this.beat();
  }

  /** Resolves once all that has been worked out so far is written. */
  flushed(): Promise<void> {
    return this.writes;
  }

  /** Resolves once the effect of every input in the log is written, even if that waits for a rest. */
  async caughtUp(): Promise<void> {
    await this.scheduler.rest;
    await this.flushed();
  }

  get isWriting(): boolean {
    return this.queued > 0;
  }

  /** Pauses a drill at its next change. */
  stepDrill(): void {
    const clock = this.runtime.drill?.clock;
    while (clock && this.engine.dueAt <= clock.endAt) {
      const batch = this.engine.step();
      if (batch.messages.length === 0) continue;
      this.publish(batch);
      clock.set(0, batch.at);
      return;
    }
    clock?.set(0, clock.endAt);
  }

  stop(): void {
    this.isStopped = true;
    this.cancelBeat();
    this.scheduler.stop();
    this.subscriptions.unsubscribe();
  }

  private publish({ at, messages }: Batch): void {
    const { clock, host, drill, store, metrics, logger } = this.runtime;
    // This is checked now as well as at the write, because a batch that was made under a wrong
    // clock is still wrong after the clock has been put right.
    this.leader.review();
    this.write(async () => {
      if (!drill && clock.now() < at) {
        await untilInstant(at, clock, host);
        // The instant may have come by a step of the clock.
        this.leader.review();
      }
      if (this.isStopped) return;
      if (!(await store.publish(this.term.term, messages))) return this.depose();
      for (const { product, seq } of messages) this.seqs[product] = seq;
      metrics.published.inc(messages.length);
      if (!drill) metrics.publishDelay.observe(Math.max(0, clock.now() - at) / 1000);
      logger.debug({ at: formatInstant(at), count: messages.length }, 'Published');
    });
  }

  private beat(): void {
    if (this.isStopped) return;
    this.cancelBeat();
    this.cancelBeat = this.runtime.host.after(HEARTBEAT_MS, () => this.beat());
    // A failed read is repeated, and reported, by the next round of the leadership.
    this.vouch(undefined, () => this.beatBehindWriters().catch(() => {}));
  }

  /**
   * Inputs can arrive so fast that the leader never reaches the end of the log. This heartbeat is
   * therefore dated from before a read of the log, and vouches only for what was stored by then.
   * Gateways count their five seconds from that date.
   */
  private async beatBehindWriters(): Promise<void> {
    const { inputs } = this.runtime;
    const times = this.readClocks();
    await inputs.refresh();
    // If this is refused too, the log has lost the entry that was last read.
    this.vouch(times, () => inputs.distrust());
  }

  private vouch(earlierTimes: HeartbeatTimes | undefined, ifBehind: () => void): void {
    const { inputs, store } = this.runtime;
    // A heartbeat vouches for the states, so whatever is due goes before it.
    this.scheduler.takeTurn();
    const { position } = inputs.bookmark;
    this.write(async () => {
      const heartbeat = this.heartbeat(earlierTimes ?? this.readClocks());
      const outcome = await store.beat(this.term.term, heartbeat, position, Boolean(earlierTimes));
      if (outcome === 'deposed') this.depose();
      else if (outcome === 'behind') ifBehind();
      else this.hasVouched = true;
    });
  }

  private readClocks(): HeartbeatTimes {
    const { clock, machineClock, host, drill } = this.runtime;
    // These two are read first, so that a pause between readings makes the heartbeat seem older.
    const storeAt = Math.floor(machineClock.storeTime().earliest);
    const uptimeMs = Math.round(host.monotonicMs());
    const at = formatInstant(drill ? clock.now() : machineClock.own());
    return { storeAt, uptimeMs, at, drill: drill ? { speed: clock.speed } : null };
  }

  private heartbeat({ at, uptimeMs, storeAt, drill }: HeartbeatTimes): Heartbeat {
    const { clock, feed } = this.runtime;
    return {
      v: 1,
      epoch: this.term.epoch,
      term: this.term.term,
      at,
      uptimeMs,
      seqs: { ...this.seqs },
      feedAgeSeconds: feed?.leastAgeSeconds(clock.now()) ?? null,
      advisories: feed?.advisories ?? [],
      storeAt,
      warnings: this.leader.cautions(),
      drill,
    };
  }

  /** Queues a write. One that fails may still have been applied, so a failure ends the term. */
  private write(send: () => Promise<void>): void {
    this.queued++;
    this.writes = this.writes.then(async () => {
      if (!this.isStopped) this.leader.review();
      if (!this.isStopped) await send().catch((error) => this.fail(error));
      this.queued--;
    });
  }

  private depose(): void {
    if (!this.isStopped) this.leader.deposed();
  }

  private fail(error: unknown): void {
    if (!this.isStopped) this.leader.failed(error);
  }
}
