import { type Basis, weakest } from '../base/basis.js';
import { type Instant, MINUTE_MS, NEVER } from '../base/time.js';
import { type PhaseName, PRE_OPEN_PHASES } from '../base/vocabulary.js';
import type { Hours, HoursFacts } from './hours.js';
import { type PhaseLengths, type Session, sessionFrom, type Timetable } from './timetable.js';

export type PreOpenPhase = (typeof PRE_OPEN_PHASES)[number];

/** The latest that a phase can end. Phases are counted back from the opening, usual or delayed. */
export function endOfPhase(name: PreOpenPhase, { start }: Session, lengths: PhaseLengths): Instant {
  if (name === 'open-allocation') return start;
  const allocation = name === 'pre-opening' ? lengths.preOpenAllocationMinutes : 0;
  return start - (lengths.openAllocationMinutes + allocation) * MINUTE_MS;
}

/** The earliest that a phase can end, if it is one that the Exchange cuts off at random. */
export function earliestEndOf(
  name: PhaseName,
  session: Session,
  lengths: PhaseLengths,
): Instant | undefined {
  if (name !== 'pre-opening' && name !== 'pre-open-allocation') return undefined;
  return endOfPhase(name, session, lengths) - lengths.randomEndMinutes * MINUTE_MS;
}

export function preOpenPhaseAt(
  at: Instant,
  session: Session,
  lengths: PhaseLengths,
): PreOpenPhase | undefined {
  if (at < session.preOpen) return undefined;
  return PRE_OPEN_PHASES.find((name) => at < endOfPhase(name, session, lengths));
}

/**
 * When cancels are first taken before a day session. If it has a pre-open, that is when the
 * pre-open starts.
 */
export const cancelsFrom = (session: Session, lengths: PhaseLengths): Instant =>
  session.preOpen < session.start || session.name === 'after-hours'
    ? session.preOpen
    : session.start - lengths.cancelOnlyMinutes * MINUTE_MS;

const FACTS_BEHIND: Readonly<Record<PhaseName, readonly (keyof HoursFacts)[]>> = {
  'pre-opening': [
    'preOpenMinutes',
    'preOpenAllocationMinutes',
    'openAllocationMinutes',
    'randomEndMinutes',
  ],
  'pre-open-allocation': ['preOpenAllocationMinutes', 'openAllocationMinutes', 'randomEndMinutes'],
  'open-allocation': ['openAllocationMinutes'],
  continuous: ['opens', 'closes'],
  'cancel-only': ['cancelOnlyMinutes'],
};

export const basisOfPhase = (name: PhaseName, { setBy }: Hours): Basis =>
  weakest(FACTS_BEHIND[name].flatMap((fact) => setBy[fact]?.basis ?? []));

/** When the timetable next goes from one phase to another, or to or from none. */
export function nextChangeOfPhase(timetable: Timetable, at: Instant): Instant {
  const { phaseLengths: lengths } = timetable;
  const session = sessionFrom(timetable, at);
  if (!session) return NEVER;
  const ends = PRE_OPEN_PHASES.map((name) =>
    Math.max(session.preOpen, endOfPhase(name, session, lengths)),
  );
  const changes = [cancelsFrom(session, lengths), session.preOpen, ...ends, session.end];
  return Math.min(...changes.filter((change) => change > at));
}
