import { Subject } from 'rxjs';
import type { Instant } from '../../core/base/time.js';
import type { Clock } from '../../core/engine/clock.js';
import type { ClockSetting } from '../../toolkit/scenarios/scenario.js';

/** A scenario's time. It can be paused, moved on and sped up, and it stops at the end. */
export class DrillClock implements Clock {
  /** Fires when the clock is set or its speed changes. */
  readonly adjusted$ = new Subject<void>();
  /**
   * A record of each setting of the clock, which is used to align a gateway's log with the drill.
   */
  readonly settings: ClockSetting[] = [];
  private setAtMs = performance.now();
  private rate = 0;

  constructor(
    private reading: Instant,
    readonly endAt: Instant,
  ) {}

  get speed(): number {
    return this.now() < this.endAt ? this.rate : 0;
  }

  now(): Instant {
    return Math.min(
      this.endAt,
      Math.floor(this.reading + (performance.now() - this.setAtMs) * this.rate),
    );
  }

  /** Time never runs back, so an earlier `at` changes only the speed. */
  set(speed: number, at: Instant = 0): void {
    this.reading = Math.max(at, this.now());
    this.setAtMs = performance.now();
    this.rate = speed;
    this.settings.push({ realAt: Date.now(), at: this.reading, speed });
    this.adjusted$.next();
  }
}
