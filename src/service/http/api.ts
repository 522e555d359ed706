import type { Reader } from '../calendar-worker/reader.js';
import type { Intake } from '../inputs/intake.js';
import type { Health } from '../leadership/health.js';
import type { Leadership } from '../leadership/leadership.js';
import type { Runtime } from '../runtime.js';
import type { Access } from './access.js';
import type { Turns } from './turns.js';

/** What the routes are given. */
export interface Api {
  readonly runtime: Runtime;
  readonly leadership: Leadership;
  readonly health: Health;
  readonly intake: Intake;
  readonly reader: Reader;
  readonly turns: Turns;
  readonly access: Access;
  readonly isOnLoopback: boolean;
}
