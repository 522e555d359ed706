import type { Instant } from '../core/base/time.js';
import type { Heartbeat } from '../core/protocol/message.js';
import { SILENCE_LIMIT_MS } from '../core/protocol/redis-keys.js';

/** How far two machines' clocks may drift apart between heartbeats. */
const DRIFT_MS = 1;
/** A heartbeat is taken to be this much older than it seems, for rounding and for that drift. */
const MARGIN_MS = 5;

/** A gateway may read from a replica, whose clock is not quite its master's. */
const REPLICA_CLOCK_MS = 2000;

/** What the client saw of one heartbeat. Times that end in `Ms` are on its monotonic clock. */
export interface Sighting {
  readonly heartbeat: Heartbeat;
  readonly arrivedMs: number;
  /** The client's own wall clock on arrival. */
  readonly arrivedAt: Instant;
  /** The store's clock, asked for on arrival. */
  readonly storeAt: number | undefined;
}

/**
 * Estimates the service's time, never earlier than it really is, and tracks how long the last
 * heartbeat vouches for the states.
 */
export class ServiceTime {
  trustedUntilMs = Number.NEGATIVE_INFINITY;
  private speed = 1;
  private offset: number | undefined;
  /** The least difference seen in a term between this monotonic clock and the leader's. */
  private quickest: { term: string; transitMs: number; isInherited: boolean } | undefined;
  private isSameConnection = false;

  constructor(private readonly maxFeedAgeSeconds?: number) {}

  at(nowMs: number): Instant {
    return nowMs * this.speed + (this.offset ?? Number.NaN);
  }

  /**
   * Takes in a heartbeat, and returns the earliest time at which it can have been sent. The
   * heartbeat proves nothing about any later moment.
   */
  hear(sighting: Sighting): number {
    const { heartbeat, arrivedMs, arrivedAt, storeAt } = sighting;
    const ageMs =
      storeAt === undefined || heartbeat.storeAt === undefined
        ? undefined
        : storeAt - heartbeat.storeAt;
    // The store's clock was stepped back after the heartbeat was sent, so its age is unknown.
    if (ageMs !== undefined && ageMs < -REPLICA_CLOCK_MS) return Number.NEGATIVE_INFINITY;
    const sentMs =
      Math.min(this.sentByUptime(sighting, ageMs !== undefined), arrivedMs - (ageMs ?? 0)) -
      MARGIN_MS;

    this.speed = heartbeat.drill?.speed ?? 1;
    this.offset = Date.parse(heartbeat.at) - sentMs * this.speed;
    // If the client's clock is a little ahead of the service's, either may be right, so stops are
    // timed by the later one.
    const ownLeadMs = arrivedAt + MARGIN_MS - this.at(arrivedMs);
    if (!heartbeat.drill && ownLeadMs > 0 && ownLeadMs < SILENCE_LIMIT_MS) this.offset += ownLeadMs;
    this.trustedUntilMs = sentMs + Math.min(SILENCE_LIMIT_MS, this.feedLastsMs(heartbeat));
    this.isSameConnection = true;
    return sentMs;
  }

  /** A new connection has no backlog, so any delay inherited from the last leader is forgotten. */
  resume(): void {
    this.isSameConnection = false;
    if (this.quickest?.isInherited) this.quickest = undefined;
  }

  distrust(): void {
    this.trustedUntilMs = Number.NEGATIVE_INFINITY;
  }

  /**
   * When a heartbeat was sent, judged by the leader's uptime. A delayed heartbeat counts from when
   * it would have arrived without the delay.
   */
  private sentByUptime({ heartbeat, arrivedMs }: Sighting, isAgeKnown: boolean): number {
    const { term, uptimeMs, at, drill } = heartbeat;
    const transitMs = arrivedMs - uptimeMs;
    if (this.quickest?.term === term) {
      this.quickest.transitMs = Math.min(transitMs, this.quickest.transitMs + DRIFT_MS);
    } else {
      // Without the store's clock, a new leader's delay is measured by the last leader's clock.
      const inherits = !isAgeKnown && !drill && this.isSameConnection;
      const lateMs = inherits ? Math.max(0, this.at(arrivedMs) - Date.parse(at)) : 0;
      this.quickest = { term, transitMs: transitMs - lateMs, isInherited: lateMs > 0 };
    }
    return uptimeMs + this.quickest.transitMs;
  }

  private feedLastsMs({ feedAgeSeconds, drill }: Heartbeat): number {
    if (this.maxFeedAgeSeconds === undefined || drill) return Number.POSITIVE_INFINITY;
    return feedAgeSeconds === null ? 0 : (this.maxFeedAgeSeconds - feedAgeSeconds) * 1000;
  }
}
