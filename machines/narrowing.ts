import {
  type Action,
  type ExchangeStatus,
  isInSession,
  isPreOpenPhase,
  type PhaseName,
  PRE_OPEN_PHASES,
  permitsIn,
  type State,
} from '../src/core/base/vocabulary.js';
import { EXCHANGE_STATUS } from '../src/core/rulebook/weather.js';
import type { Cause } from './context.js';

/** All that gateways are told of a product at one moment. */
export interface View {
  readonly state: State;
  readonly phase: PhaseName | null;
  readonly permits: readonly Action[];
  readonly cancelInDoubt: boolean;
  readonly cause: Cause;
}

/** The phases, in order from continuous trading to no phase at all. */
const BY_DISTANCE: readonly (PhaseName | null)[] = [
  'continuous',
  ...PRE_OPEN_PHASES,
  'cancel-only',
  null,
];

const phaseReported = (status: ExchangeStatus): PhaseName | null =>
  status === 'open' ? 'continuous' : status === 'closed' || status === 'halted' ? null : status;

/**
 * The view under a halt. Cancels are in doubt, since no rule says if a halted market takes them.
 */
export const halted = (view: View, cause: Cause): View => ({
  state: isInSession(view.state) ? 'suspended' : view.state,
  phase: null,
  permits: permitsIn(null),
  cancelInDoubt: true,
  cause,
});

/**
 * Narrows a view to what the Exchange's report also permits. Returns the same object if the report
 * takes nothing away.
 */
export function narrowed(view: View, status: ExchangeStatus): View {
  if (view.phase === null) return view;
  const note = `The Exchange reports ${status}`;
  const cause = { reason: 'override', clause: EXCHANGE_STATUS, note } as const;
  if (status === 'halted') return halted(view, cause);

  const reported = phaseReported(status);
  const permits = view.permits.filter((action) => permitsIn(reported).includes(action));
  const further =
    BY_DISTANCE.indexOf(reported) > BY_DISTANCE.indexOf(view.phase) ? reported : view.phase;
  const phase = further === 'cancel-only' && permits.length === 0 ? null : further;
  if (phase === view.phase && permits.length === view.permits.length) return view;

  // A pre-open's phases end at random, so a report of a different pre-open phase is expected. Any
  // other report that bars cancels may be stale, left by a relay that has died, so cancels are in
  // doubt.
  const isExpected = isPreOpenPhase(view.phase) && isPreOpenPhase(reported);
  const barsCancels = view.permits.includes('cancel') && !permits.includes('cancel');
  return {
    state: isInSession(view.state) ? (isPreOpenPhase(phase) ? 'pre-open' : 'closed') : view.state,
    phase,
    permits,
    cancelInDoubt: view.cancelInDoubt || (barsCancels && !isExpected),
    cause,
  };
}

/**
 * Whether the Exchange takes something that we refuse, or matches while we say that it does not.
 */
export function permitsMore(status: ExchangeStatus, view: View): boolean {
  const sent = view.cancelInDoubt ? [...view.permits, 'cancel'] : view.permits;
  const reported = phaseReported(status);
  return (
    (reported === 'continuous' && view.phase !== reported) ||
    permitsIn(reported).some((action) => !sent.includes(action))
  );
}
