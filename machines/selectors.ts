import {
  type Action,
  type ExchangeStatus,
  isInSession,
  isMatching,
  PHASES,
  type PhaseName,
  permitsIn,
  type State,
} from '../src/core/base/vocabulary.js';
import type { Session } from '../src/core/rulebook/timetable.js';
import { EXCHANGE_DECISION, EXCHANGE_STATUS } from '../src/core/rulebook/weather.js';
import { BY_TIMETABLE, type Cause, type ClockEvent } from './context.js';
import { causeOfState } from './holds.js';
import { halted, narrowed, permitsMore, type View } from './narrowing.js';
import type { ProductSnapshot } from './product-machine.js';

/** The session region's state, ignoring any halt. */
export function sessionStateOf({ value: { session } }: ProductSnapshot): State {
  if (session === 'reviewing' || 'suspended' in session) return 'suspended';
  if ('day' in session) return 'day';
  if ('preOpen' in session) return 'pre-open';
  if ('lunch' in session) return 'lunch';
  return 'afterHours' in session ? 'after-hours' : 'closed';
}

/** The session region's phase, ignoring any halt. */
function sessionPhaseOf(snapshot: ProductSnapshot): PhaseName | null {
  if (isMatching(sessionStateOf(snapshot))) return 'continuous';
  let leaf: unknown = snapshot.value.session;
  while (typeof leaf === 'object' && leaf) leaf = Object.values(leaf)[0];
  return PHASES.find((name) => name === leaf) ?? null;
}

/** The session region and any operator's halt, without the Exchange's report. */
export function ownViewOf(snapshot: ProductSnapshot): View {
  const { halt, cause } = snapshot.context;
  const [state, phase] = [sessionStateOf(snapshot), sessionPhaseOf(snapshot)];
  // No rule says whether a suspended market takes cancels, or for how long they are taken before an
  // after-hours session.
  const cancelInDoubt =
    phase === null
      ? state === 'suspended'
      : state === 'closed' && snapshot.matches({ session: { closed: 'beforeAfterHours' } });
  const view = { state, phase, permits: permitsIn(phase), cancelInDoubt, cause };
  return halt && phase ? halted(view, halt) : view;
}

/** What the Exchange has reported and still counts. A halt at any level outranks a later report. */
export const reportedStatusOf = ({ context }: ProductSnapshot): ExchangeStatus | undefined =>
  context.reportedHalts.length > 0 ? 'halted' : context.report?.status;

/** The view of the product, or of one class of it. */
export function viewOf(snapshot: ProductSnapshot, ownClass = snapshot.context.ownClass): View {
  const { classHalts } = snapshot.context;
  const status = reportedStatusOf(snapshot);
  const view = status ? narrowed(ownViewOf(snapshot), status) : ownViewOf(snapshot);
  const halt = view.phase && classHalts.find(({ class: code }) => code === ownClass);
  if (!halt) return view;
  const clause = halt.level === undefined ? EXCHANGE_DECISION : EXCHANGE_STATUS;
  return halted(view, { reason: 'override', clause, note: halt.note });
}

/**
 * Whether the session region alone decides the view. This is true of most snapshots, and a replay
 * reads millions, so the selectors below skip `viewOf` for them.
 */
const isPlain = (snapshot: ProductSnapshot): boolean =>
  !snapshot.context.halt && !snapshot.context.ownClass && !reportedStatusOf(snapshot);

/** The state that gateways are told. */
export const stateOf = (snapshot: ProductSnapshot): State =>
  isPlain(snapshot) ? sessionStateOf(snapshot) : viewOf(snapshot).state;

/** The phase that is running, or null if there is none, as during a halt. */
export const phaseOf = (snapshot: ProductSnapshot): PhaseName | null =>
  isPlain(snapshot) ? sessionPhaseOf(snapshot) : viewOf(snapshot).phase;

/** What may be sent: what the phase permits, less whatever the Exchange's report does not. */
export const permitsOf = (snapshot: ProductSnapshot): readonly Action[] =>
  isPlain(snapshot) ? permitsIn(sessionPhaseOf(snapshot)) : viewOf(snapshot).permits;

export const causeOf = (snapshot: ProductSnapshot): Cause => viewOf(snapshot).cause;

/** The session that is trading, or that would be but for a halt or a report. */
export const runningSessionOf = (snapshot: ProductSnapshot): Session | null =>
  isMatching(sessionStateOf(snapshot)) ? snapshot.context.session : null;

/** Whether a halt is in force for the whole product, in a session or out of one. */
export const isHalted = ({ context }: ProductSnapshot): boolean =>
  context.halt !== null || context.reportedHalts.length > 0;

export const isOverForTheDay = (snapshot: ProductSnapshot): boolean =>
  snapshot.matches({ session: { closed: 'forTheDay' } });

/** Whether the next opening waits for a warning, or is later because of one. */
export const awaitsTheWeather = (snapshot: ProductSnapshot): boolean =>
  !isInSession(sessionStateOf(snapshot)) && causeOfState(snapshot.context) !== BY_TIMETABLE;

export function disagrees(snapshot: ProductSnapshot): boolean {
  const status = reportedStatusOf(snapshot);
  return status !== undefined && permitsMore(status, ownViewOf(snapshot));
}

/** The next clock event that the scheduler must send. Its `at` is infinite if there is none. */
export function nextClockEvent({ context: { deadline, cutOff } }: ProductSnapshot): ClockEvent {
  return deadline <= cutOff ? { type: 'deadline', at: deadline } : { type: 'cutOff', at: cutOff };
}
