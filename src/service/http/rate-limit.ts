import type { FastifyRequest, onRequestHookHandler } from 'fastify';
import { HttpError } from '../../core/protocol/operation.js';

const WINDOW_SECONDS = 5;

/**
 * Allows each name a fixed number of calls in a window. It runs on the monotonic clock. Fastify's
 * own limiter uses the wall clock, and would lock operators out for as long as that was stepped
 * back.
 */
export class Allowance {
  private readonly counts = new Map<string, number>();
  private endsAtMs = 0;

  constructor(
    readonly most: number,
    private readonly windowMs: number,
  ) {}

  get secondsLeft(): number {
    return Math.ceil((this.endsAtMs - performance.now()) / 1000);
  }

  take(name: string): boolean {
    if (performance.now() >= this.endsAtMs) {
      this.counts.clear();
      this.endsAtMs = performance.now() + this.windowMs;
    }
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return count <= this.most;
  }

  giveBack(name: string): void {
    this.counts.set(name, Math.max(0, (this.counts.get(name) ?? 0) - 1));
  }
}

export const allowanceOf = (most: number): Allowance => new Allowance(most, WINDOW_SECONDS * 1000);

export function rateLimit(
  allowance: Allowance,
  callerOf: (request: FastifyRequest) => string,
): onRequestHookHandler {
  return (request, reply, done) => {
    if (allowance.take(callerOf(request))) return done();
    reply.header('retry-after', allowance.secondsLeft);
    done(
      new HttpError(
        429,
        `Too many requests: the limit is ${allowance.most} in ${WINDOW_SECONDS} seconds.`,
      ),
    );
  };
}
