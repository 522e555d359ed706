import { type Host, sleep } from '../../core/base/host.js';
import type { Instant } from '../../core/base/time.js';
import type { Clock } from '../../core/engine/clock.js';
import type { Batch, Engine } from '../../core/engine/engine.js';
import { CLOCK_TOLERANCE_MS } from '../clocks/agreed-clock.js';
import type { Runtime } from '../runtime.js';

/** A batch is worked out this long before it is due, so that only the sending is left for then. */
const LEAD_MS = 40;
/** The clock is read again at least this often, since it can be stepped while a timer runs. */
const LONGEST_SLEEP_MS = 250;
/** A turn ends after this many steps, or this long, so that the lease and requests are seen to. */
const LONGEST_TURN = { steps: 20, ms: 100 };
const LONGEST_REST_MS = 250;

interface Outlet {
  /** Called up to `LEAD_MS` before the batch's instant. */
  publish(batch: Batch): void;
  isBackedUp(): boolean;
  fail(error: unknown): void;
}

/** The one scheduler: it steps the engine as the clock reaches each deadline. */
export class Scheduler {
  /**
   * After a slow turn the live scheduler rests for as long again, and then takes all that has come
   * meanwhile in one turn. This promise resolves after that turn. Without the rest, a stream of
   * costly inputs would keep the leader from renewing its lease, and then the next leader too.
   */
  rest: Promise<void> | undefined;
  private cancelWake = (): void => {};
  private isStopped = false;

  constructor(
    private readonly engine: Engine,
    private readonly runtime: Pick<Runtime, 'clock' | 'host' | 'drill'>,
    private readonly outlet: Outlet,
  ) {}

  /** Takes a turn now, or as soon as any rest is over. */
  wake(): void {
    if (!this.rest) this.takeTurn();
  }

  /** Does whatever is due, even during a rest, and sleeps until the next thing is due. */
  takeTurn(): void {
    if (this.isStopped) return;
    const { clock, host, drill } = this.runtime;
    const leadMs = drill ? 0 : LEAD_MS;
    const beganMs = host.monotonicMs();
    try {
      this.stepTo(clock.now(), leadMs, beganMs + LONGEST_TURN.ms);
    } catch (error) {
      this.outlet.fail(error);
    }
    this.cancelWake();
    if (this.isStopped) return;
    const tookMs = host.monotonicMs() - beganMs;
    if (!drill && tookMs >= LONGEST_TURN.ms) this.rest ??= this.restFor(tookMs);
    const untilDueMs =
      (this.engine.dueAt - leadMs - clock.now()) / (clock.speed || Number.MIN_VALUE);
    this.cancelWake = host.after(Math.max(1, Math.min(untilDueMs, LONGEST_SLEEP_MS)), () =>
      this.wake(),
    );
  }

  stop(): void {
    this.isStopped = true;
    this.cancelWake();
  }

  private async restFor(ms: number): Promise<void> {
    await sleep(this.runtime.host, Math.min(ms, LONGEST_REST_MS));
    this.rest = undefined;
    this.takeTurn();
  }

  private stepTo(now: Instant, leadMs: number, turnEndsAtMs: number): void {
    const { engine, outlet } = this;
    const { drill, host } = this.runtime;
    // A real clock that is this far from the engine has been stepped, or the process was asleep.
    const hasJumped = Math.max(now - engine.dueAt, engine.now - now) > CLOCK_TOLERANCE_MS;
    // A drill publishes every change, however late. The live service skips to what is true now.
    if (hasJumped && !drill) this.emit(engine.jumpTo(now));
    for (let steps = 0; steps < LONGEST_TURN.steps; steps++) {
      // An input is due at once, even while the engine is a little ahead of the clock.
      const isDue = engine.dueAt <= Math.max(now + leadMs, engine.now);
      if (!isDue || (drill && outlet.isBackedUp())) return;
      this.emit(engine.step());
      if (host.monotonicMs() >= turnEndsAtMs) break;
    }
    // A heartbeat may follow this turn, so the live service catches up with the clock in one step.
    if (!drill && engine.dueAt <= now) this.emit(engine.jumpTo(now));
  }

  private emit(batch: Batch): void {
    if (batch.messages.length > 0) this.outlet.publish(batch);
  }
}

/** Resolves at the instant and never before it: a timer gets close, and polling does the rest. */
export async function untilInstant(at: Instant, clock: Clock, host: Host): Promise<void> {
  const giveUpAtMs = host.monotonicMs() + CLOCK_TOLERANCE_MS;
  while (clock.now() < at && host.monotonicMs() < giveUpAtMs) {
    await sleep(host, Math.min(at - clock.now(), LEAD_MS) - 3);
  }
}
