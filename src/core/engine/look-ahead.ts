import {
  ownViewOf,
  permitsOf,
  phaseOf,
  reportedStatusOf,
  sessionStateOf,
  stateOf,
} from '../../../machines/selectors.js';
import { type Instant, NEVER } from '../base/time.js';
import {
  type Action,
  isInSession,
  isMatching,
  type PhaseName,
  permitsIn,
  SHORTEST_PHASE_MS,
  type State,
} from '../base/vocabulary.js';
import { ahead, type Run } from './run.js';
import { step } from './step.js';

export interface NextChange {
  readonly state: State;
  readonly at: Instant;
  readonly firm: boolean;
}

/**
 * The same run as it would be if every warning had just ended. A warning that is known to end by
 * `knownUntil` keeps that end. If there is no other warning, the run itself is returned.
 */
export function asIfWarningsEnded(run: Run, knownUntil: Instant): Run {
  const at = run.lastEventAt + 1;
  const snapshot = run.snapshot.context.weather
    .filter(
      (signal) => !run.agenda.some((end) => end.type === `${signal}.off` && end.at <= knownUntil),
    )
    .reduce((before, signal) => step(before, { type: `${signal}.off`, signal, at }), run.snapshot);
  return snapshot === run.snapshot ? run : { ...run, snapshot };
}

function firstChange(from: Run, state: State): NextChange | null {
  let before = from.snapshot;
  for (const { snapshot, lastEventAt: at } of ahead(from)) {
    if (stateOf(snapshot) !== state) return { state: stateOf(snapshot), at, firm: true };
    if (reportedStatusOf(snapshot)) {
      // An opening that waits for a report from the Exchange may come on time, or never.
      const own = ownViewOf(snapshot).state;
      if (isInSession(own) && own !== state && own !== ownViewOf(before).state)
        return { state: own, at, firm: false };
    }
    before = snapshot;
  }
  return null;
}

/**
 * The next change of state, found by running the statechart ahead. A product that is waiting out a
 * warning is given the earliest change that could come. One that takes orders is given its stop.
 */
export function nextChange(run: Run, knownUntil: Instant): NextChange | null {
  const state = stateOf(run.snapshot);
  const ifNothingNew = firstChange(run, state);
  if (isInSession(state)) return ifNothingNew;
  const cleared = asIfWarningsEnded(run, knownUntil);
  if (cleared === run) return ifNothingNew;
  const ifCleared = firstChange(cleared, state);
  if (!ifCleared || !ifNothingNew) return ifNothingNew;
  if (ifCleared.state !== ifNothingNew.state) return { ...ifCleared, firm: false };
  return {
    state: ifCleared.state,
    at: Math.min(ifCleared.at, ifNothingNew.at),
    firm: ifCleared.at === ifNothingNew.at && ifNothingNew.firm,
  };
}

/**
 * At a change of phase, a gateway goes on sending what both phases permit until the next message
 * comes. This says whether a report that is about to take effect forbids any of those actions.
 */
function isSoonBarred(from: Run, actions: readonly Action[]): boolean {
  const bars = ({ snapshot }: Run): boolean =>
    actions.some((action) => !permitsOf(snapshot).includes(action));
  for (const run of ahead(from)) {
    if (run.lastEventAt >= from.lastEventAt + SHORTEST_PHASE_MS) break;
    if (bars(run)) return true;
  }
  return bars(from);
}

/** When the phase that is running ends if nothing new arrives, and the one that then begins. */
export function nextPhaseChange(from: Run): { at: Instant; next: PhaseName | null } {
  const phase = phaseOf(from.snapshot);
  const permits = permitsOf(from.snapshot);
  for (const run of ahead(from)) {
    const next = phaseOf(run.snapshot);
    if (next === phase && permitsOf(run.snapshot).length === permits.length) continue;
    const isBarred =
      from.agenda.some((event) => 'status' in event) &&
      isSoonBarred(
        run,
        permits.filter((action) => permitsIn(next).includes(action)),
      );
    return { at: run.lastEventAt, next: isBarred ? null : next };
  }
  return { at: NEVER, next: null };
}

/** The last moment of trading up to `limit` that is still to come, if any is. */
export function lastTradingBefore(from: Run, limit: Instant): Instant | null {
  let isTrading = isMatching(sessionStateOf(from.snapshot));
  let last: Instant | null = null;
  for (const { snapshot, lastEventAt: at } of ahead(from)) {
    if (isTrading) last = Math.min(at, limit);
    if (at >= limit) break;
    isTrading = isMatching(sessionStateOf(snapshot));
  }
  return last;
}
