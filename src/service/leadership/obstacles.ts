import type { Faults, Obstacle } from '../../../machines/leadership-machine.js';
import { calendarDayOf, formatDay } from '../../core/base/time.js';
import { CLOCK_TOLERANCE_MS, describeSkew } from '../clocks/agreed-clock.js';
import type { Runtime } from '../runtime.js';
import { storeUnavailable } from '../store/store.js';

/**
 * Every reason why an instance may be unable to vouch for the states. Each function returns a
 * sentence if its reason applies.
 */
const OBSTACLES = {
  calendar({ clock, rulebook: { calendar }, drill }: Runtime) {
    if (drill) return undefined;
    if (calendarDayOf(clock.now()) < calendar.firstDay)
      return 'The clock is before the start of the calendar.';
    return (
      clock.now() >= calendar.endsAt &&
      `The calendar ended on ${formatDay(calendar.lastDay)}. Add the next year's holidays with --amendments.`
    );
  },
  store: (_: Runtime, { storeFault }: Faults) =>
    storeFault !== undefined && storeUnavailable(storeFault),
  clock: ({ peers, skewMs }: Runtime) =>
    peers.outvote(skewMs()) &&
    `This instance's clock is ${describeSkew(skewMs())}, and another's is nearer to that.`,
  unstored: ({ backlog }: Runtime) =>
    backlog.failure && `A warning could not be stored, and is waiting (${backlog.failure}).`,
  unreadable({ inputs }: Runtime) {
    const [entry] = inputs.unreadable;
    return (
      entry &&
      `${entry.place} cannot be read, and may be a halt. If a later release wrote it, upgrade. Otherwise enter what it meant, and run "hkfe withdraw ${entry.id}".`
    );
  },
  history: ({ inputs }: Runtime) =>
    !inputs.isWhole &&
    'A withdrawal or a step back of the clock has brought back older inputs, which are being read.',
  // With the clock behind the last input's arrival, publishing would undo that input until the
  // clock caught up, and the input may be a halt.
  log: ({ drill, inputs }: Runtime) =>
    !drill &&
    inputs.leadMs() > CLOCK_TOLERANCE_MS &&
    'The clock is behind the arrival of the last input.',
  failure: (_: Runtime, { publishFault }: Faults) =>
    publishFault !== undefined && `It failed to publish (${publishFault}).`,
};

export const OBSTACLE_KINDS = Object.keys(OBSTACLES) as (keyof typeof OBSTACLES)[];

export function obstacleTo(runtime: Runtime, faults: Faults): Obstacle | undefined {
  for (const kind of OBSTACLE_KINDS) {
    const text = OBSTACLES[kind](runtime, faults);
    if (text) return { kind, text };
  }
  return undefined;
}
