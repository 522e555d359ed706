import { Subscription } from 'rxjs';
import { messageOf } from '../../core/base/errors.js';
import { sleep } from '../../core/base/host.js';
import { DAY_MS, type Instant, sessionDayOf } from '../../core/base/time.js';
import { type Chronicle, gapBetween } from '../../core/engine/events/chronicle.js';
import { FURTHEST_AHEAD_MS } from '../../core/engine/inputs/checks.js';
import type { Input } from '../../core/protocol/input.js';
import type { Message } from '../../core/protocol/message.js';
import { type Happening, published } from '../../core/protocol/session-event.js';
import type { Runtime } from '../runtime.js';
import { shared } from '../shared-read.js';
import { cursorsAfter, type EventMark } from '../store/event-mark.js';
import { chronicleFrom } from './resume-chronicle.js';

/** Events that were missed are given for this far back, and those before are a gap. */
const LONGEST_PAST_MS = 7 * DAY_MS;
/** A deadline waits this long for inputs that were stamped before it, and are still on their way. */
const GRACE_MS = 100;
/** The clock is read again at least this often, since it can be stepped while a timer runs. */
const LONGEST_SLEEP_MS = 250;
const RETRY_MS = 1000;
/** Stepping gives way after this long, or this many events. */
const LONGEST_SLICE = { ms: 10, events: 250 };

/** A new leader repeats the steps since the mark, so it is moved after this many with no event. */
const MOST_QUIET_STEPS = 20;

const cursorsOn = ({ machineClock, host }: Runtime, last: string | undefined) =>
  cursorsAfter(last, machineClock.storeTime().earliest, host.randomId());

/**
 * Gives a store its first mark, before the term publishes anything. Events begin now, or if an
 * earlier release has led, from its last message.
 */
export async function beginEvents(
  runtime: Runtime,
  term: string,
  messages: readonly Message[],
): Promise<void> {
  const now = runtime.clock.now();
  const lastAt = Math.max(...messages.map(({ at }) => Date.parse(at)));
  const at = messages.length > 0 ? Math.min(lastAt, now) : now;
  const cursor = cursorsOn(runtime, undefined)(0);
  await runtime.store.appendEvents(term, undefined, [], { v: 1, cursor, at, told: {} });
}

/** A chronicle, and the stored mark that it has gone on from. */
interface Progress {
  readonly chronicle: Chronicle;
  readonly beganOn: number;
  mark: EventMark;
  /** How many steps have been taken since the mark. */
  quietSteps: number;
}

/**
 * Stores the session events for one term. It follows behind the publisher on a chronicle of its own,
 * from wherever the store's mark is. So an outage, a takeover and an ordinary minute take the same
 * path, and no message waits for an event.
 */
export class EventWriter {
  /** Why events are not being stored, if they are not. */
  fault: string | undefined;
  private progress: Progress | undefined;
  private isStopped = false;
  private cancelWake = (): void => {};
  private readonly subscriptions = new Subscription();

  constructor(
    private readonly runtime: Runtime,
    private readonly term: string,
    /** Resolves once no message is waiting to be written. */
    private readonly messagesSent: () => Promise<void>,
  ) {}

  start(): void {
    const { inputs, drill } = this.runtime;
    this.subscriptions.add(drill?.clock.adjusted$.subscribe(() => this.catchUp()));
    this.subscriptions.add(
      inputs.changed$.subscribe((changed) => {
        this.progress?.chronicle.add(changed);
        if (!this.fault) void this.catchUp();
      }),
    );
    void this.catchUp();
  }

  /** Stores every event that is due, and then sleeps until the next may be. It never rejects. */
  readonly catchUp: () => Promise<void> = shared(async () => {
    const { clock, host, logger } = this.runtime;
    this.cancelWake();
    let waitMs = RETRY_MS;
    try {
      const dueAt = await this.storeWhatIsDue();
      const untilDueMs = (dueAt - clock.now()) / (clock.speed || Number.MIN_VALUE);
      waitMs = untilDueMs < LONGEST_SLEEP_MS ? untilDueMs + GRACE_MS : LONGEST_SLEEP_MS;
      this.fault = undefined;
    } catch (error) {
      // A write that failed may have been applied, so the store says where to go on from.
      this.progress = undefined;
      if (!this.fault && !this.isStopped)
        logger.error({ err: error }, 'Session events are held up');
      this.fault = messageOf(error);
    }
    if (!this.isStopped) this.cancelWake = host.after(waitMs, this.catchUp);
  });

  stop(): void {
    this.isStopped = true;
    this.cancelWake();
    this.subscriptions.unsubscribe();
  }

  /** Returns when the next step is due. */
  private async storeWhatIsDue(): Promise<Instant> {
    const { clock, host, inputs } = this.runtime;
    for (;;) {
      const until = inputs.now();
      if (this.progress && !this.canGoOn(this.progress, until)) this.progress = undefined;
      const dueAt = this.progress?.chronicle.dueAt ?? until;
      if (dueAt > until || this.isStopped) return dueAt;
      // Another instance may have stored an input that arrived before `until`.
      await inputs.refresh();
      await this.messagesSent();
      await sleep(host, 0);
      if (this.isStopped) return dueAt;
      if (this.progress) await this.stepTo(Math.min(until, inputs.now()), this.progress);
      else await this.resume(clock.now());
    }
  }

  /**
   * A chronicle is begun again after a jump of the clock, and once a day, which lets go of the
   * inputs that it no longer needs.
   */
  private canGoOn({ chronicle, mark, beganOn }: Progress, now: Instant): boolean {
    if (this.runtime.drill) return true;
    const isStale = sessionDayOf(mark.at) > beganOn && chronicle.dueAt > now;
    const isFarBehind = now - chronicle.dueAt > LONGEST_PAST_MS + DAY_MS;
    return !isStale && !isFarBehind && chronicle.now - now <= FURTHEST_AHEAD_MS;
  }

  private async resume(now: Instant): Promise<void> {
    const stored = await this.runtime.store.readEventMark();
    if (!stored) {
      await beginEvents(this.runtime, this.term, []);
      throw new Error('The store had lost its mark of them, so they begin afresh.');
    }
    const mark = await this.withinReach(stored, now);
    const meanwhile: Input[] = [];
    const listening = this.runtime.inputs.changed$.subscribe((some) => meanwhile.push(...some));
    try {
      const chronicle = await chronicleFrom(mark, this.runtime);
      chronicle.add(meanwhile);
      this.progress = { chronicle, mark, beganOn: sessionDayOf(mark.at), quietSteps: 0 };
    } finally {
      listening.unsubscribe();
    }
  }

  /** The mark, moved to an instant from which the events can be given. */
  private async withinReach(mark: EventMark, now: Instant): Promise<EventMark> {
    const earliest = now - LONGEST_PAST_MS;
    if (mark.at < earliest && !this.runtime.drill)
      return this.store(mark, [gapBetween(mark.at, earliest)], { at: earliest, told: {} });
    if (mark.at - now <= FURTHEST_AHEAD_MS) return mark;
    // A clock that was far ahead has been put right, so whatever differs now is told afresh.
    const told = Object.entries(mark.told).map(([id, one]) => [id, { ...one, lastAt: now - 1 }]);
    return this.store(mark, [], { at: now, told: Object.fromEntries(told) });
  }

  private async stepTo(until: Instant, progress: Progress): Promise<void> {
    const { host, drill } = this.runtime;
    const { chronicle } = progress;
    const endsAtMs = host.monotonicMs() + LONGEST_SLICE.ms;
    const happenings: Happening[] = [];
    // A drill's events are stored an instant at a time, since each is late only by its own step.
    const mostEvents = drill ? 1 : LONGEST_SLICE.events;
    const hasRoom = () => happenings.length < mostEvents && host.monotonicMs() < endsAtMs;
    for (; chronicle.dueAt <= until && hasRoom(); progress.quietSteps++)
      happenings.push(...chronicle.step());
    const isSameDay = sessionDayOf(chronicle.now) === sessionDayOf(progress.mark.at);
    if (happenings.length === 0 && isSameDay && progress.quietSteps < MOST_QUIET_STEPS) return;
    progress.quietSteps = 0;
    const { now: at, told } = chronicle;
    progress.mark = await this.store(progress.mark, happenings, { at, told });
  }

  private async store(
    last: EventMark,
    happenings: readonly Happening[],
    reached: Pick<EventMark, 'at' | 'told'>,
  ): Promise<EventMark> {
    const { store, clock, drill } = this.runtime;
    // A drill's events are the same at any speed.
    const now = drill ? undefined : clock.now();
    const cursorOf = cursorsOn(this.runtime, last.cursor);
    const events = happenings
      .filter(({ closesAt }) => !closesAt || !now || now < Date.parse(closesAt))
      .map((one, index) => published(one, cursorOf(index), now ?? reached.at));
    const mark = { v: 1, cursor: events.at(-1)?.cursor ?? last.cursor, ...reached } as const;
    if (await store.appendEvents(this.term, last.cursor, events, mark)) return mark;
    throw new Error('The store refused them, since it has changed or another instance leads.');
  }
}
