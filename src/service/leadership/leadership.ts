import { BehaviorSubject, distinctUntilChanged, from, map, skip, skipWhile, startWith } from 'rxjs';
import { type Actor, createActor, waitFor } from 'xstate';
import {
  leadershipMachine,
  type Obstacle,
  type Term,
} from '../../../machines/leadership-machine.js';
import { sleep } from '../../core/base/host.js';
import { Engine } from '../../core/engine/engine.js';
import { presentOf, type Runtime } from '../runtime.js';
import { shared } from '../shared-read.js';
import { Cautions } from './cautions.js';
import { beginEvents, EventWriter } from './event-writer.js';
import { Housekeeping } from './housekeeping.js';
import { LeaseClaims } from './lease.js';
import { obstacleTo } from './obstacles.js';
import { Publisher } from './publisher.js';

const ROUND_EVERY_MS = 300;
/** How long to wait after publishing fails: long enough for a standby to take the lease first. */
const STAND_ASIDE_MS = 700;

/** Tells the leadership's statechart what each round finds, and does the work that it calls for. */
export class Leadership {
  /** Set for as long as the statechart is in `leading`. */
  publisher: Publisher | undefined;
  eventWriter: EventWriter | undefined;
  /** The term in which this instance leads, or none. */
  readonly term$ = new BehaviorSubject<string | undefined>(undefined);
  readonly cautions: Cautions;
  readonly claims: LeaseClaims;
  private readonly chart: Actor<ReturnType<typeof leadershipMachine>>;
  private readonly housekeeping: Housekeeping;
  private readonly instance: string;
  private cancelRound = (): void => {};

  constructor(private readonly runtime: Runtime) {
    this.instance = runtime.host.randomId().slice(0, 8);
    this.cautions = new Cautions(runtime, () => this.eventWriter?.fault);
    this.claims = new LeaseClaims(this.instance, runtime);
    this.housekeeping = new Housekeeping(runtime);
    const loseStore = (error: unknown): undefined => this.loseStore(error);
    const machine = leadershipMachine({
      findObstacle: (faults) => obstacleTo(runtime, faults),
      takeOver: () => this.takeOver().catch(loseStore),
      publish: (term) => this.publish(term),
      releaseLease: () => this.claims.release().catch(loseStore),
      retractStates: () => this.claims.retractStates().catch(loseStore),
      standAside: (signal) => this.standAside(signal),
    });
    this.chart = createActor(machine).start();
    const { storeFault: notAskedYet } = this.chart.getSnapshot().context;
    from(this.chart)
      .pipe(
        skipWhile(({ context }) => context.storeFault === notAskedYet),
        map(({ context }) => context.obstacle),
        startWith(undefined),
        distinctUntilChanged((a, b) => a?.kind === b?.kind),
        skip(1),
      )
      .subscribe((obstacle) => this.logChangeTo(obstacle));
  }

  is(role: 'unfit' | 'standingBy' | 'leading' | 'stopped'): boolean {
    return this.chart.getSnapshot().matches(role);
  }

  /** Why this instance cannot vouch for the states, as of the last review. */
  get obstacle(): Obstacle | undefined {
    return this.chart.getSnapshot().context.obstacle;
  }

  get isStoreUp(): boolean {
    return this.chart.getSnapshot().context.storeFault === undefined;
  }

  /**
   * Looks for obstacles now. This is called before every write, since a clock can be stepped at any
   * time.
   */
  review(): void {
    this.chart.send({ type: 'review' });
  }

  /** Runs a round now, and keeps running them until `stop`. */
  readonly contend: () => Promise<void> = shared(async () => {
    this.cancelRound();
    if (this.is('stopped')) return;
    await this.round().catch((error) => this.loseStore(error));
    this.cautions.review();
    this.cancelRound = this.runtime.host.after(ROUND_EVERY_MS, this.contend);
  });

  /** Gives the lease up, which wakes a standby at once. */
  async stop(): Promise<void> {
    await this.publisher?.flushed();
    this.chart.send({ type: 'stop' });
    // This waits for the round that is under way, and cancels the next.
    await this.contend();
    await Promise.allSettled([this.runtime.store.leave(this.instance), this.claims.release()]);
  }

  private async round(): Promise<void> {
    const { chart, claims } = this;
    this.housekeeping.noteDate();
    const wasLeading = this.is('leading');
    // These are sent together, so that a slow link costs only one round trip.
    const [holder, lease] = await Promise.all([
      this.attend(),
      claims.renew(wasLeading),
      this.runtime.inputs.refresh(),
    ]);
    if (!lease.isLeader) chart.send({ type: 'lease.lost' });
    await claims.noteEpoch(lease);
    // The day is replayed before the lease is claimed. Otherwise a replay that took longer than the
    // lease lasts would lose the lease in every term.
    this.housekeeping.keepRunsUp();
    chart.send({ type: 'store.answered' });
    if (holder === undefined) chart.send({ type: 'lease.free' });
    else if (holder === claims.term) chart.send({ type: 'lease.ours' });

    await waitFor(chart, (snapshot) => !snapshot.hasTag('busy'));
    if (!wasLeading) await this.publisher?.flushed();
    this.review();
    if (this.is('leading')) await this.housekeeping.checkpoint(claims.term);
  }

  /**
   * Exchanges presence with the other instances through the store. Returns the term that holds the
   * lease.
   */
  private async attend(): Promise<string | undefined> {
    const { store, host, machineClock, clock, peers, feed, settings, skewMs } = this.runtime;
    const askedAtMs = host.monotonicMs();
    const presence = {
      id: this.instance,
      skewMs: peers.hasMet ? skewMs() : null,
      isFit: !this.is('unfit'),
      settings,
      feed: feed?.news(),
      losses: this.runtime.losses.current,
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

  private async takeOver(): Promise<Term | undefined> {
    const { store, inputs } = this.runtime;
    const won = await this.claims.acquire();
    if (!won) return undefined;
    const [{ messages }, rulesHaveChanged, hasMark] = await Promise.all([
      store.snapshot(),
      this.housekeeping.rulesHaveChanged(),
      // A mark that cannot be read holds up the events, and must not hold up the states.
      store.readEvents(undefined).then(Boolean, () => true),
      inputs.refresh(),
    ]);
    if (!hasMark) await beginEvents(this.runtime, won.term, messages);
    return { ...won, published: messages, rulesHaveChanged };
  }

  private publish(term: Term): () => void {
    const { logger } = this.runtime;
    const publisher = new Publisher(this.runtime, term, {
      review: () => this.review(),
      cautions: () => [...this.cautions.current.values()],
      deposed: () => this.chart.send({ type: 'lease.lost' }),
      failed: (error) => {
        logger.error({ err: error }, 'Publishing failed, so this term ends');
        this.chart.send({ type: 'publisher.failed', error });
      },
    });
    logger.info({ term: term.term, epoch: term.epoch }, 'Leading');
    const eventWriter = new EventWriter(this.runtime, term.term, async () => {
      await publisher.caughtUp();
      // A clock that was stepped meanwhile must not make events.
      this.review();
    });
    this.publisher = publisher;
    this.eventWriter = eventWriter;
    publisher.start();
    eventWriter.start();
    this.term$.next(term.term);
    return () => {
      this.term$.next(undefined);
      publisher.stop();
      eventWriter.stop();
      this.publisher = undefined;
      this.eventWriter = undefined;
      logger.info({ term: term.term }, 'No longer leading');
      void this.contend();
    };
  }

  /**
   * A fault in the engine would recur, so this waits until a trial step succeeds before the
   * instance claims the lease again.
   */
  private async standAside(signal: AbortSignal): Promise<void> {
    do await sleep(this.runtime.host, STAND_ASIDE_MS);
    while (!signal.aborted && !this.engineRuns());
  }

  private engineRuns(): boolean {
    const { now, products, rules, log } = presentOf(this.runtime);
    try {
      const trial = { epoch: '', drill: false, startAt: now, inputs: log.all() };
      new Engine({ ...rules, ...trial, products }).step();
      return true;
    } catch {
      return false;
    }
  }

  private loseStore(error: unknown): undefined {
    this.claims.distrustStore();
    this.chart.send({ type: 'store.failed', error });
  }

  private logChangeTo(obstacle: Obstacle | undefined): void {
    const { logger } = this.runtime;
    if (obstacle)
      logger.error({ kind: obstacle.kind }, `Cannot vouch for the states. ${obstacle.text}`);
    else logger.info('Able to vouch for the states');
  }
}
