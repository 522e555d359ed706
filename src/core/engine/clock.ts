import type { Instant } from '../base/time.js';

/** Where the time comes from. The engine and the machines never ask the system for it. */
export interface Clock {
  now(): Instant;
  /** Clock time per real time; 0 when it is stopped. */
  readonly speed: number;
}
