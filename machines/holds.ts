import { type Instant, NEVER } from '../src/core/base/time.js';
import { type Session, sessionFrom, type Timetable } from '../src/core/rulebook/timetable.js';
import { ALL_CLEAR_NOTICE_MS } from '../src/core/rulebook/weather.js';
import { BY_TIMETABLE, type Cause, type Hold, type ProductContext } from './context.js';

const rungOf = (hold: Hold): Instant => hold.rungs[0] ?? NEVER;

const delays = (hold: Hold, { sessions }: Timetable): boolean =>
  rungOf(hold) !== sessions[0]?.start;

/** The hold that keeps trading back longest. On a tie, one that still awaits its all-clear. */
function longestHold(holds: readonly Hold[]): Hold | undefined {
  let longest: Hold | undefined;
  for (const hold of holds) {
    const winsTie =
      longest && rungOf(hold) === rungOf(longest) && hold.awaiting && !longest.awaiting;
    if (!longest || rungOf(hold) > rungOf(longest) || winsTie) longest = hold;
  }
  return longest;
}

/** The session that runs next today, from the time that the holds allow. */
export function nextOpening(
  { timetable, holds }: ProductContext,
  at: Instant,
): Session | undefined {
  const hold = longestHold(holds);
  const rung = hold ? rungOf(hold) : at;
  // Once a warning has delayed the opening, its last rung is the latest possible start. If another
  // hold reaches past that rung, the day is lost.
  if (
    hold &&
    holds.some((other) => delays(other, timetable) && (other.rungs.at(-1) ?? rung) < rung)
  )
    return undefined;
  const session = sessionFrom(timetable, Math.max(rung, at));
  if (!hold || !session || rung <= session.start) return session;
  return { ...session, start: rung, preOpen: rung - (session.start - session.preOpen) };
}

export function openingIsDelayed({ timetable, holds }: ProductContext): boolean {
  return holds.some((hold) => delays(hold, timetable));
}

/** A hold explains the state unless it was lifted in time for the usual opening. */
export function causeOfState(context: ProductContext): Cause {
  const hold = longestHold(context.holds);
  return hold && (hold.awaiting || openingIsDelayed(context)) ? hold : BY_TIMETABLE;
}

/**
 * The holds, with their next cut-off: the last instant at which an all-clear is in time for the
 * earliest rung.
 */
export function withCutOff(holds: readonly Hold[]): Pick<ProductContext, 'holds' | 'cutOff'> {
  const cutOffs = holds.map((hold) => (hold.awaiting ? rungOf(hold) - ALL_CLEAR_NOTICE_MS : NEVER));
  return { holds, cutOff: Math.min(NEVER, ...cutOffs) };
}
