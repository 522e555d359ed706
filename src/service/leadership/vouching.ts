import { not, setup } from 'xstate';
import { calendarDayOf, formatDay } from '../../base/time.js';
import { logLeadMs, type Runtime } from '../runtime.js';
import { CLOCK_TOLERANCE_MS } from './agreed-clock.js';

/** What the leadership itself has found. */
export interface Troubles {
  store: string | undefined;
  /** Why its last term broke off, for a moment in which another instance can take over. */
  term: string | undefined;
}

export const describeSkew = (skewMs: number): string =>
  `${(Math.abs(skewMs) / 1000).toFixed(1)} s ${skewMs > 0 ? 'ahead of' : 'behind'} the store's`;

/** Every reason for which an instance cannot vouch for the states. Each gives its words, or nothing. */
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
  store: (_: Runtime, { store }: Troubles) => store && `The store is unavailable (${store}).`,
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
  // To publish now would undo that input, a halt perhaps, until the clock got back to it.
  log: (runtime: Runtime) =>
    !runtime.drill &&
    logLeadMs(runtime) > CLOCK_TOLERANCE_MS &&
    'The clock is behind the arrival of the last input.',
  failure: (_: Runtime, { term }: Troubles) => term && `It failed to publish (${term}).`,
};

export interface Obstacle {
  readonly kind: keyof typeof OBSTACLES;
  readonly text: string;
}

export const OBSTACLE_KINDS = Object.keys(OBSTACLES) as Obstacle['kind'][];

export function obstacleTo(runtime: Runtime, troubles: Troubles): Obstacle | undefined {
  for (const kind of OBSTACLE_KINDS) {
    const text = OBSTACLES[kind](runtime, troubles);
    if (text) return { kind, text };
  }
  return undefined;
}

type VouchingEvent =
  | { readonly type: 'review'; readonly obstacle: Obstacle | undefined }
  | { readonly type: 'lease.won' | 'lease.lost' | 'stop' };

/** Only `leading` publishes. `unfit` gives the lease up, fails `/readyz` and says why. */
export const vouchingMachine = setup({
  types: { events: {} as VouchingEvent },
  guards: { mayVouch: ({ event }) => event.type === 'review' && !event.obstacle },
}).createMachine({
  id: 'vouching',
  initial: 'unfit',
  on: { stop: '.stopped' },
  states: {
    unfit: { on: { review: { guard: 'mayVouch', target: 'standingBy' } } },
    standingBy: {
      on: { review: { guard: not('mayVouch'), target: 'unfit' }, 'lease.won': 'leading' },
    },
    leading: {
      on: { review: { guard: not('mayVouch'), target: 'unfit' }, 'lease.lost': 'standingBy' },
    },
    stopped: {},
  },
});
