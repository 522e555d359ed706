import { type Day, formatClock, type Instant, NEVER, startOfSessionDay } from '../base/time.js';
import {
  type Action,
  isMatching,
  type PhaseName,
  PRE_OPEN_PHASES,
  permitsIn,
  type Reason,
  type SessionName,
  type State,
  TIMETABLE_RULE,
} from '../base/vocabulary.js';
import type { Message } from '../protocol/message.js';
import { cancelsFrom, earliestEndOf, endOfPhase } from '../rulebook/phases.js';
import type { Timetable } from '../rulebook/timetable.js';

interface StateChange {
  readonly state: State;
  readonly session: SessionName | null;
  readonly start: Instant;
  readonly reason: Reason;
  readonly rule: Message['rule'];
  readonly note?: string | undefined;
}

interface PhaseChange {
  readonly phase: PhaseName | null;
  readonly permits: readonly Action[];
  readonly start: Instant;
  /** Infinite for a phase that has no random end. */
  readonly mayEndFrom: Instant;
  readonly cancelInDoubt: boolean;
}

/** What holds from an instant until the next change. */
export type Change = StateChange & PhaseChange;

/** A stretch of one state. It includes its start and excludes its end. */
export type StateSpan = StateChange & { readonly end: Instant };

/** A stretch of one phase, or of none. It can run across a change of state. */
export type PhaseSpan = PhaseChange & { readonly end: Instant };

/** Turns changes into spans, leaving out any change that lasts no time or makes no difference. */
function joined<Span>(
  changes: readonly Change[],
  day: Day,
  differs: (before: Change, next: Change) => boolean,
  spanOf: (change: Change, end: Instant) => Span,
): Span[] {
  const end = startOfSessionDay(day + 1);
  const lasting = changes.filter((change, i) => change.start < (changes[i + 1]?.start ?? end));
  const distinct = lasting.filter((change, i) => {
    const before = i > 0 && lasting[i - 1];
    return !before || differs(before, change);
  });
  return distinct.map((change, i) => spanOf(change, distinct[i + 1]?.start ?? end));
}

/** Joins changes into spans that run to the end of the session date. */
export const spansFrom = (changes: readonly Change[], day: Day): StateSpan[] =>
  joined(
    changes,
    day,
    (a, b) =>
      a.state !== b.state ||
      a.session !== b.session ||
      // A closed spell is split where a clause takes over, so that a lost session has its reason.
      (b.state === 'closed' && a.rule.id !== b.rule.id),
    ({ state, session, start, reason, rule, note }, end) => ({
      state,
      session,
      start,
      end,
      reason,
      rule,
      note,
    }),
  );

export const phasesFrom = (changes: readonly Change[], day: Day): PhaseSpan[] =>
  joined(
    changes,
    day,
    (a, b) =>
      a.phase !== b.phase ||
      a.permits.length !== b.permits.length ||
      a.cancelInDoubt !== b.cancelInDoubt,
    ({ phase, permits, start, mayEndFrom, cancelInDoubt }, end) => ({
      phase,
      permits,
      start,
      mayEndFrom,
      end,
      cancelInDoubt,
    }),
  );

/** A session date in fair weather. */
export function plannedChanges({ day, sessions, phaseLengths, basis }: Timetable): Change[] {
  const rule = { id: TIMETABLE_RULE, basis };
  const changes: Change[] = [];
  const change = (state: State, start: Instant, phase: PhaseName | null, more?: Partial<Change>) =>
    changes.push({
      state,
      session: null,
      start,
      reason: 'schedule',
      rule,
      phase,
      permits: permitsIn(phase),
      mayEndFrom: NEVER,
      cancelInDoubt: false,
      ...more,
    });

  let restsFrom = startOfSessionDay(day);
  for (const session of sessions) {
    const { name, preOpen, start, end } = session;
    const isNight = name === 'after-hours';
    const rest = name === 'afternoon' ? 'lunch' : 'closed';
    change(rest, restsFrom, null);
    const cancels = isNight ? restsFrom : Math.max(restsFrom, cancelsFrom(session, phaseLengths));
    change(rest, cancels, 'cancel-only', { cancelInDoubt: isNight });
    let from = preOpen;
    for (const phase of PRE_OPEN_PHASES) {
      const mayEndFrom = earliestEndOf(phase, session, phaseLengths) ?? NEVER;
      change('pre-open', from, phase, { session: name, mayEndFrom });
      from = Math.max(from, endOfPhase(phase, session, phaseLengths));
    }
    change(isNight ? name : 'day', start, 'continuous', { session: name });
    restsFrom = end;
  }
  change('closed', restsFrom, null);
  return changes;
}

export const plannedSpans = (timetable: Timetable): StateSpan[] =>
  spansFrom(plannedChanges(timetable), timetable.day);

/** `09:15-12:00 13:00-13:55`, for people. */
export const tradedHours = (spans: readonly StateSpan[]): string =>
  spans
    .filter(({ state }) => isMatching(state))
    .map(({ start, end }) => `${formatClock(start)}-${formatClock(end)}`)
    .join(' ');
