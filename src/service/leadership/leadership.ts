import { createActor } from 'xstate';
import { messageOf } from '../../base/errors.js';
import { Engine } from '../../engine/engine.js';
import type { Standing } from '../../store/store.js';
import type { Runtime } from '../runtime.js';
import { Housekeeping } from './housekeeping.js';
import { Publisher } from './publisher.js';
import { type Obstacle, obstacleTo, type Troubles, vouchingMachine } from './vouching.js';
import { Warnings } from './warnings.js';

const ROUND_EVERY_MS = 300;
/** After a term breaks off: long enough for a standby to take the lease first. */
const STAND_ASIDE_MS = 700;

/** Does what the vouching statechart decides: meets the others, holds the lease, and publishes. */
export class Leadership {
  publisher: Publisher | undefined;
  /** Why this instance cannot vouch for the states, as of the last review. */
  obstacle: Obstacle | undefined;
  readonly troubles: Troubles = { store: 'it has not been asked yet', term: undefined };
  readonly warnings: Warnings;
  private readonly chart = createActor(vouchingMachine).start();
  private readonly housekeeping: Housekeeping;
  private readonly instance: string;
  private terms = 0;
  /** The last term that was claimed. The store may hold it even if the claim seemed to fail. */
  private term = '';
  private epoch: string | undefined;
  private retractedIn: string | undefined;
  private failedAtMs = 0;
  private rounds: Promise<void> = Promise.resolve();
  private isRoundWaiting = false;
  private cancelRound = (): void => {};

  constructor(private readonly runtime: Runtime) {
    this.instance = runtime.host.randomId().slice(0, 8);
    this.warnings = new Warnings(runtime);
    this.housekeeping = new Housekeeping(runtime);
  }

  get role(): 'unfit' | 'standingBy' | 'leading' | 'stopped' {
    return this.chart.getSnapshot().value;
  }

  /** Looks at the obstacles now. It comes before every write, since a clock can be stepped at any time. */
  review(): void {
    const { logger } = this.runtime;
    const [before, obstacle] = [this.obstacle, obstacleTo(this.runtime, this.troubles)];
    this.obstacle = obstacle;
    // It comes before every publish, and nearly always finds what the statechart knows already.
    if (Boolean(obstacle) !== (this.role === 'unfit')) this.tell({ type: 'review', obstacle });
    if (obstacle?.kind === before?.kind) return;
    if (obstacle)
      logger.error({ kind: obstacle.kind }, `Cannot vouch for the states. ${obstacle.text}`);
    else logger.info('Able to vouch for the states');
  }

  /** Runs a round now, and keeps running them until `stop`. */
  contend(): Promise<void> {
    if (this.isRoundWaiting) return this.rounds;
    this.isRoundWaiting = true;
    this.rounds = this.rounds.then(async () => {
      this.isRoundWaiting = false;
      this.cancelRound();
      if (this.role === 'stopped') return;
      await this.round().catch((error) => this.loseStore(error));
      this.warnings.review();
      this.cancelRound = this.runtime.host.after(ROUND_EVERY_MS, () => this.contend());
    });
    return this.rounds;
  }

  /** The store may not be the one that was last heard from. */
  distrustStore(): void {
    this.runtime.inputs.distrust();
    this.runtime.peers.noteInterruption();
  }

  /** Gives the lease up, which wakes a standby at once. */
  async stop(): Promise<void> {
    const { store } = this.runtime;
    await this.publisher?.flushed();
    this.tell({ type: 'stop' });
    await this.rounds;
    this.cancelRound();
    await Promise.allSettled([store.leave(this.instance), store.release(this.term)]);
  }

  private async round(): Promise<void> {
    const { store, inputs } = this.runtime;
    this.housekeeping.noteDate();
    const led = this.publisher;
    // Together, so that a slow link costs one round trip. With no term, this only checks the epoch.
    const [holder, standing] = await Promise.all([
      this.attend(),
      store.renew(led ? this.term : ''),
      inputs.refresh(),
    ]);
    if (!standing.isLeader) this.tell({ type: 'lease.lost' });
    await this.noteEpoch(standing);
    this.troubles.store = undefined;
    this.retryFailure();
    this.review();

    const isOurs = holder === this.term;
    if (this.role === 'standingBy' && (isOurs || !holder)) await this.takeOver();
    else if (this.obstacle?.kind === 'calendar' && (isOurs || !holder)) await this.retract();
    else if (this.role === 'unfit' && isOurs) await store.release(this.term);
    if (this.role === 'leading') await this.housekeeping.checkpoint(this.term);
  }

  /** Returns the term that holds the lease. */
  private async attend(): Promise<string | undefined> {
    const { store, host, machineClock, clock, peers, feed, settings, skewMs } = this.runtime;
    const askedAtMs = host.monotonicMs();
    const presence = {
      id: this.instance,
      skewMs: peers.hasMet ? skewMs() : null,
      isFit: this.role !== 'unfit',
      settings,
      feed: feed?.news(),
    };
    const { storeAt, others, holder, feed: stored } = await store.attend(presence);
    if (storeAt !== undefined) machineClock.measure(storeAt, askedAtMs);
    peers.update(others);
    const news = [stored, ...others.map((other) => other.feed)].filter(
      (some) => some !== undefined,
    );
    if (!peers.outvote(skewMs())) feed?.hear(news, clock.now());
    return holder;
  }

  private async noteEpoch({ epoch }: Standing): Promise<void> {
    const before = this.epoch;
    this.epoch = epoch;
    if (before === undefined || epoch === before) return;
    this.runtime.logger.warn(
      { epoch },
      'The store has begun a new epoch; restoring any inputs that it lacks',
    );
    this.distrustStore();
    await this.runtime.inputs.refresh();
  }

  private async acquire(): Promise<Standing> {
    const lastTerm = this.term;
    this.term = `${this.instance}-${++this.terms}`;
    const standing = await this.runtime.store.acquire(this.term, lastTerm);
    await this.noteEpoch(standing);
    return standing;
  }

  private async takeOver(): Promise<void> {
    const { store, inputs, logger } = this.runtime;
    this.replayToday();
    const { isLeader, epoch } = await this.acquire();
    if (!isLeader) return;
    const [{ messages }, rulesHaveChanged] = await Promise.all([
      store.snapshot(),
      this.housekeeping.rulesHaveChanged(),
      inputs.refresh(),
    ]);
    this.review();
    this.tell({ type: 'lease.won' });
    if (this.role !== 'leading') return;
    const { term } = this;
    logger.info({ term, epoch }, 'Leading');
    const publisher = new Publisher(
      this.runtime,
      { term, epoch, published: messages, rulesHaveChanged },
      {
        review: () => this.review(),
        warnings: () => [...this.warnings.current.values()],
        ended: (error) => this.endTerm(error),
      },
    );
    this.publisher = publisher;
    publisher.start();
    await publisher.flushed();
  }

  /** Before the lease is taken: a replay that outlasted it would do so in every term. */
  private replayToday(): void {
    const { positions, clock, products, inputs } = this.runtime;
    try {
      positions.at(clock.now(), products, inputs.log);
    } catch {
      // The term will meet the same failure, and report it.
    }
  }

  /** Past the calendar's end the snapshot must not stand, unless another instance can keep it up. */
  private async retract(): Promise<void> {
    const { store, peers } = this.runtime;
    const isNeeded = this.retractedIn !== this.epoch && !peers.all.some(({ isFit }) => isFit);
    if (isNeeded && (await this.acquire()).isLeader && (await store.retract(this.term))) {
      this.retractedIn = this.epoch = (await store.renew('')).epoch;
    }
    await store.release(this.term);
  }

  private endTerm(error: unknown): void {
    if (error !== undefined) {
      this.runtime.logger.error({ err: error }, 'Publishing failed, so this term ends');
      this.troubles.term = messageOf(error);
      this.failedAtMs = this.runtime.host.monotonicMs();
      this.review();
    }
    this.tell({ type: 'lease.lost' });
  }

  /** A fault in the engine would come again, so the engine is tried before the lease is. */
  private retryFailure(): void {
    const { host, clock, inputs, products, weatherRules, followsExchange } = this.runtime;
    if (!this.troubles.term || host.monotonicMs() - this.failedAtMs < STAND_ASIDE_MS) return;
    try {
      new Engine({
        products,
        weatherRules,
        followsExchange,
        epoch: '',
        drill: false,
        startAt: clock.now(),
        inputs: inputs.log.all(),
      }).step();
      this.troubles.term = undefined;
    } catch {
      this.failedAtMs = host.monotonicMs();
    }
  }

  private loseStore(error: unknown): void {
    this.troubles.store = messageOf(error);
    this.distrustStore();
    this.review();
  }

  /** Whatever takes the statechart out of `leading` ends the term. */
  private tell(event: Parameters<typeof this.chart.send>[0]): void {
    this.chart.send(event);
    if (this.role === 'leading' || !this.publisher) return;
    this.publisher.stop();
    this.publisher = undefined;
    this.runtime.logger.info({ term: this.term }, 'No longer leading');
    void this.contend();
  }
}
