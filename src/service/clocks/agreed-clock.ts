import type { Host } from '../../core/base/host.js';
import type { Instant } from '../../core/base/time.js';
import type { Clock } from '../../core/engine/clock.js';

/** Clocks this close together agree. Further apart, one of them is wrong. */
export const CLOCK_TOLERANCE_MS = 2000;

/** How fast the store's clock may run against this machine's monotonic one. */
const DRIFT = 0.001;

export const describeSkew = (skewMs: number): string =>
  `${(Math.abs(skewMs) / 1000).toFixed(1)} s ${skewMs > 0 ? 'ahead of' : 'behind'} the store's`;

/** This machine's clock, checked against the store's. */
export class AgreedClock implements Clock {
  readonly speed = 1;
  /**
   * Bounds on the store's clock minus the monotonic one. A store with no clock of its own is given
   * one that starts at this machine's time, and is never stepped.
   */
  private offset: { least: number; most: number };
  private measuredAtMs: number | undefined;

  constructor(
    private readonly host: Host,
    /** This machine's wall clock. */
    readonly own: () => Instant,
  ) {
    const offset = host.now() - host.monotonicMs();
    this.offset = { least: offset, most: offset };
  }

  /**
   * If this clock and the store's agree, gives the earlier, so that nothing opens early whichever
   * is right. Otherwise gives this machine's time.
   */
  now(): Instant {
    const own = this.own();
    const agrees = this.measuredAtMs !== undefined && this.skewMs() <= CLOCK_TOLERANCE_MS;
    return agrees ? Math.min(own, Math.floor(this.storeTime().earliest)) : own;
  }

  storeTime(): { earliest: number; latest: number } {
    const nowMs = this.host.monotonicMs();
    return { earliest: nowMs + this.offset.least, latest: nowMs + this.offset.most };
  }

  /** How far this machine's clock is ahead of the store's, at the least. */
  skewMs(): number {
    if (this.measuredAtMs === undefined) return 0;
    const [own, { earliest, latest }] = [this.own(), this.storeTime()];
    return Math.round(own - Math.min(Math.max(own, earliest), latest));
  }

  /**
   * Narrows the bounds with a reading that the store took at some moment between `askedAtMs` and
   * now.
   */
  measure(storeAt: number, askedAtMs: number): void {
    const nowMs = this.host.monotonicMs();
    const sample = { least: storeAt - nowMs, most: storeAt - askedAtMs };
    const driftMs = (nowMs - (this.measuredAtMs ?? Number.NEGATIVE_INFINITY)) * DRIFT;
    const least = Math.max(sample.least, this.offset.least - driftMs);
    const most = Math.min(sample.most, this.offset.most + driftMs);
    // Bounds that cross show that the store's clock was stepped, or that it is another store.
    this.offset = least <= most ? { least, most } : sample;
    this.measuredAtMs = nowMs;
  }
}
