import type { CalendarWorker } from '../calendar-worker/calendar-worker.js';
import type { Intake } from '../inputs/intake.js';
import type { Health } from '../leadership/health.js';
import type { Leadership } from '../leadership/leadership.js';
import type { Pacing } from '../leadership/pacing.js';
import type { Runtime } from '../runtime.js';
import type { Access } from './access.js';

/** What the routes are given. */
export interface RouteParts {
  readonly runtime: Runtime;
  readonly leadership: Leadership;
  readonly health: Health;
  readonly intake: Intake;
  readonly worker: CalendarWorker;
  readonly pacing: Pacing;
  readonly access: Access;
  readonly isOnLoopback: boolean;
}
