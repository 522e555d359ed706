import type { Host } from '../../base/host.js';
import { PRESENCE_MS, type Presence } from '../../protocol/presence.js';
import { CLOCK_TOLERANCE_MS } from './agreed-clock.js';

/** The other instances, by what they last said. */
export class Peers {
  all: readonly Presence[] = [];
  /** Until the store has answered, nothing shows whether this instance's clock is right. */
  hasMet = false;
  private keepUntilMs = 0;
  private wasInterrupted = false;

  constructor(private readonly host: Host) {}

  /** A store that has just come back knows no one yet, so for a while no one is forgotten. */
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

  /** The skews of the clocks that do not agree with one that is this far ahead of the store's. */
  apartFrom(skewMs: number): number[] {
    return this.all
      .flatMap((peer) => peer.skewMs ?? [])
      .filter((other) => Math.abs(other - skewMs) > CLOCK_TOLERANCE_MS);
  }

  /** The store's clock breaks a tie. Alone against it, an instance is not outvoted. */
  outvote(skewMs: number): boolean {
    return (
      Math.abs(skewMs) > CLOCK_TOLERANCE_MS &&
      this.apartFrom(skewMs).some((other) => Math.abs(other) < Math.abs(skewMs))
    );
  }
}
