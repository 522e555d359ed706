import type { Host } from '../../core/base/host.js';
import { PRESENCE_MS, type Presence } from '../../core/protocol/presence.js';
import { CLOCK_TOLERANCE_MS } from './agreed-clock.js';

/** The other instances, by what they last said. */
export class Peers {
  all: readonly Presence[] = [];
  /** Until the store has answered, nothing shows whether this instance's clock is right. */
  hasMet = false;
  private keepUntilMs = 0;
  private wasInterrupted = false;

  constructor(private readonly host: Host) {}

  /**
   * A store that has just come back lists no instances yet, so absent peers are kept for a while.
   */
  noteInterruption(): void {
    this.wasInterrupted = true;
  }

  update(present: readonly Presence[]): void {
    const nowMs = this.host.monotonicMs();
    if (this.wasInterrupted) this.keepUntilMs = nowMs + PRESENCE_MS;
    this.wasInterrupted = false;
    this.hasMet = true;
    const absent = this.all.filter(({ id }) => !present.some((other) => other.id === id));
    this.all = nowMs < this.keepUntilMs ? [...present, ...absent] : present;
  }

  /**
   * The skews of the peers whose clocks disagree with a clock that is `skewMs` ahead of the
   * store's.
   */
  apartFrom(skewMs: number): number[] {
    return this.all
      .flatMap((peer) => peer.skewMs ?? [])
      .filter((other) => Math.abs(other - skewMs) > CLOCK_TOLERANCE_MS);
  }

  /**
   * Whether a clock with this skew is outvoted: it disagrees with the store's, and also with a
   * peer's that is nearer to the store's. Disagreeing with the store alone is not enough.
   */
  outvote(skewMs: number): boolean {
    return (
      Math.abs(skewMs) > CLOCK_TOLERANCE_MS &&
      this.apartFrom(skewMs).some((other) => Math.abs(other) < Math.abs(skewMs))
    );
  }
}
