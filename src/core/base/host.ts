import type { Instant } from './time.js';

/** All that the service and the client ask of their machine, so that a simulator can stand in. */
export interface Host {
  /** The wall clock, which can be wrong and can be stepped. */
  now(): Instant;
  monotonicMs(): number;
  /** Starts a timer, and returns the function that cancels the timer. */
  after(ms: number, run: () => void): () => void;
  randomId(): string;
}

export const systemHost: Host = {
  now: () => Date.now(),
  // The one monotonic clock that can be read without allocating.
  monotonicMs() {
    const time = process.hrtime();
    return time[0] * 1e3 + time[1] * 1e-6;
  },
  after(ms, run) {
    if (ms <= 0) {
      const immediate = setImmediate(run);
      return () => clearImmediate(immediate);
    }
    const timer = setTimeout(run, ms);
    return () => clearTimeout(timer);
  },
  randomId: () => crypto.randomUUID(),
};

export const sleep = (host: Host, ms: number): Promise<void> =>
  new Promise((wake) => host.after(ms, wake));
