import { type Host, sleep } from '../../base/host.js';
import type { Instant } from '../../base/time.js';
import type { Clock } from '../../engine/clock.js';
import type { Batch, Engine } from '../../engine/engine.js';
import { CLOCK_TOLERANCE_MS } from '../clocks/agreed-clock.js';
import type { Runtime } from '../runtime.js';

/** A batch is worked out this long before it is due, so that only sending is left. */
const LEAD_MS = 40;
/** The clock is read again at least this often, since it can be stepped under a timer. */
const LONGEST_SLEEP_MS = 250;
/** A fast drill yields after this many steps, so that heartbeats and requests get their turn. */
const STEPS_PER_TURN = 20;

interface Outlet {
  /** Called up to `LEAD_MS` before the batch's instant. */
  publish(batch: Batch): void;
  isBackedUp(): boolean;
  fail(error: unknown): void;
}

/** The one scheduler: it steps the engine as the clock reaches each deadline. */
export class Scheduler {
  private cancelWake = (): void => {};
  private isStopped = false;

  constructor(
    private readonly engine: Engine,
    private readonly runtime: Pick<Runtime, 'clock' | 'host' | 'drill'>,
    private readonly outlet: Outlet,
  ) {}

  /** Does whatever is due, and sleeps until the next thing is. Safe to call at any time. */
  wake(): void {
    if (this.isStopped) return;
    const { clock, host, drill } = this.runtime;
    const leadMs = drill ? 0 : LEAD_MS;
    try {
      this.stepTo(clock.now(), leadMs);
    } catch (error) {
      this.outlet.fail(error);
    }
    this.cancelWake();
    if (this.isStopped) return;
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

  private stepTo(now: Instant, leadMs: number): void {
    const { engine, outlet } = this;
    const { drill } = this.runtime;
    // A real clock that is this far from the engine has been stepped, or the process was asleep.
    const hasJumped = Math.max(now - engine.dueAt, engine.now - now) > CLOCK_TOLERANCE_MS;
    // A drill tells every change however late. The live service tells only what is still true.
    if (hasJumped && !drill) this.emit(engine.jumpTo(now));
    for (let steps = 0; steps < STEPS_PER_TURN; steps++) {
      // An input is due at once, even while the engine is a little ahead of the clock.
      const isDue = engine.dueAt <= Math.max(now + leadMs, engine.now);
      if (!isDue || (drill && outlet.isBackedUp())) return;
      this.emit(engine.step());
    }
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
