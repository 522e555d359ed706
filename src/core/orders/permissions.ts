import { type Instant, MINUTE_MS, NEVER } from '../base/time.js';
import {
  ACTIONS,
  type Action,
  isInSession,
  isMatching,
  PHASES,
  type PhaseName,
  permitsIn,
  SHORTEST_PHASE_MS,
} from '../base/vocabulary.js';
import type { MessageBody } from '../protocol/message.js';
import { type Caveat, causeIn, type Permission } from './answers.js';

/**
 * The phase lengths assumed for a service that sends no phases. They are those that were in force
 * when phases were added to the messages.
 */
const ASSUMED_MS = {
  allocation: 5 * MINUTE_MS,
  openAllocation: 2 * MINUTE_MS,
  cancelOnly: 30 * MINUTE_MS,
};
const ASSUMED: Caveat = {
  why: 'The service sends no phases, so this one is assumed.',
  actions: ACTIONS,
};

/** The caveat for a moment at which either of two phases could be running. */
const eitherOf = (permits: readonly Action[], other: PhaseName | null, why: string): Caveat => ({
  why,
  actions: ACTIONS.filter(
    (action) => permits.includes(action) !== permitsIn(other).includes(action),
  ),
});

/** When the product next stops being in a pre-open or a session, if its message says. */
export const stopIn = ({ state, next }: MessageBody): Instant =>
  next && !isInSession(next.state) && (next.firm || isInSession(state))
    ? Date.parse(next.at)
    : NEVER;

function permission(
  message: MessageBody,
  phase: PhaseName | null,
  until: Instant,
  more?: Partial<Permission>,
): Permission {
  const { product, state } = message;
  const cancelInDoubt = message.cancelInDoubt ?? (state === 'suspended' && !phase);
  return {
    product,
    state,
    cause: causeIn(message),
    phase,
    permits: permitsIn(phase),
    endsAt: undefined,
    caveat: undefined,
    cancelInDoubt,
    until,
    ...more,
  };
}

/**
 * What is permitted between a stop and the message that confirms it. A day session's close may be
 * followed by a night session, before which cancels are taken.
 */
function stopped(message: MessageBody, mayTakeCancels: boolean): Permission {
  const state = message.next?.state ?? 'closed';
  return permission(message, null, NEVER, {
    state,
    cause: undefined,
    cancelInDoubt: mayTakeCancels || state === 'suspended' || message.cancelInDoubt === true,
  });
}

const mayHaveNight = ({ session, next }: MessageBody): boolean =>
  next?.state === 'closed' && (session === 'afternoon' || session === 'day');

function stated(message: MessageBody, permits: readonly Action[]): Permission[] {
  const { phase } = message;
  if (!phase) {
    // A storm or a halt may be due, which leaves a cancel in doubt.
    const holdsFrom = message.next?.state === 'suspended' ? Date.parse(message.next.at) : NEVER;
    return [permission(message, null, holdsFrom), stopped(message, true)];
  }
  // A report can leave a phase running outside a session, and the timetable's stop still ends it.
  const canStop = isInSession(message.state) || message.nextPhase === null;
  const stopsAt = canStop ? stopIn(message) : NEVER;
  const endsAt = Math.min(Date.parse(phase.endsAt), stopsAt);
  const usuallyNext =
    PHASES[Math.min(PHASES.indexOf(phase.name) + 1, PHASES.indexOf('continuous'))] ?? null;
  const caveat = eitherOf(permits, usuallyNext, 'The phase ends at random, and may be over.');
  const running = [
    permission(message, phase.name, Math.min(Date.parse(phase.mayEndFrom), endsAt), {
      permits,
      endsAt,
    }),
    permission(message, phase.name, endsAt, { permits, endsAt, caveat }),
  ];
  if (endsAt === stopsAt) {
    const takesCancels =
      message.nextPhase === undefined ? mayHaveNight(message) : message.nextPhase !== null;
    return [...running, stopped(message, takesCancels)];
  }
  const next = message.nextPhase === undefined ? usuallyNext : message.nextPhase;
  // With no phase to follow, something has interrupted this one.
  if (!next) return [...running, permission(message, null, NEVER, { cancelInDoubt: true })];
  const both = permits.filter((action) => permitsIn(next).includes(action));
  // An opening waits for its message, so until then the answer still names the old phase.
  const shown = next === 'continuous' ? phase.name : next;
  return [
    ...running,
    permission(message, shown, Math.min(endsAt + SHORTEST_PHASE_MS, stopsAt), {
      permits: both,
      caveat: eitherOf(both, next, 'The next phase is due, and its message has not come.'),
      // A message tells of one change ahead, and a halt may be due just after it.
      cancelInDoubt: message.cancelInDoubt || both.includes('cancel'),
    }),
  ];
}

/**
 * Infers the phases for a message from the first release, by counting back from its next change.
 */
function assumed(message: MessageBody): Permission[] {
  const { state, next } = message;
  const changesAt = next ? Date.parse(next.at) : NEVER;
  if (isMatching(state)) {
    const more = message.acceptsOrders ? {} : { permits: [] };
    return [
      permission(message, 'continuous', stopIn(message), more),
      stopped(message, mayHaveNight(message)),
    ];
  }
  if (state === 'pre-open') {
    const more = { caveat: ASSUMED, cancelInDoubt: true };
    return [
      permission(message, 'pre-opening', changesAt - ASSUMED_MS.allocation, more),
      permission(message, 'pre-open-allocation', changesAt - ASSUMED_MS.openAllocation, more),
      permission(message, 'open-allocation', NEVER, more),
    ];
  }
  const cancelsFrom =
    {
      'after-hours': -NEVER,
      day: changesAt - ASSUMED_MS.cancelOnly,
      suspended: changesAt - ASSUMED_MS.cancelOnly,
    }[next?.state as string] ?? NEVER;
  return [
    permission(message, null, cancelsFrom),
    permission(message, null, NEVER, { cancelInDoubt: true }),
  ];
}

/**
 * What a message permits over time if no other follows it, earliest first. After the last entry
 * ends, nothing is known.
 */
export const permissionsOf = (message: MessageBody): Permission[] =>
  message.permits ? stated(message, message.permits) : assumed(message);
