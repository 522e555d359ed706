import { nextOpening, openingIsDelayed } from '../../../machines/holds.js';
import type { ProductSnapshot } from '../../../machines/product-machine.js';
import { sessionStateOf, viewOf } from '../../../machines/selectors.js';
import { type Basis, weakest } from '../base/basis.js';
import { firstOfEach } from '../base/group-by.js';
import { formatDay, formatInstant, type Instant, isWeekend, NEVER } from '../base/time.js';
import {
  acceptsOrders,
  isInSession,
  isMatching,
  isPreOpenPhase,
  type PhaseName,
  TIMETABLE_RULE,
} from '../base/vocabulary.js';
import { isWeeklyOption } from '../orders/symbols.js';
import type { MessageBody } from '../protocol/message.js';
import { inForceOn } from '../rulebook/hours.js';
import { earliestEndOf } from '../rulebook/phases.js';
import { classesListedOn, lastCloseOn } from '../rulebook/rulebook.js';
import { sessionFrom, type Timetable } from '../rulebook/timetable.js';
import { asIfWarningsEnded, lastTradingBefore, nextChange, nextPhaseChange } from './look-ahead.js';
import { knownAhead, type Run, withinSight } from './run.js';

/** The fields that only some messages have. */
type OccasionalField = 'note' | 'lastTradingDays' | 'classes' | 'classHalts' | 'projected';

/**
 * A message's body with every field required, so that a field added to the schema does not compile
 * until it is worked out here.
 */
export type Status = Required<Omit<MessageBody, OccasionalField>> & {
  readonly [Field in OccasionalField]: MessageBody[Field];
};

/** What a snapshot says by itself, with no look ahead. */
export function summaryOf(snapshot: ProductSnapshot) {
  const { state, phase, permits, cancelInDoubt, cause } = viewOf(snapshot);
  const { reason, clause, note } = cause;
  const { session, timetable } = snapshot.context;
  // A pre-open that the Exchange reports in mid-session has no planned phase times to go by.
  const planned = sessionStateOf(snapshot) === 'pre-open' ? session : null;
  return {
    state,
    session: (isInSession(state) && session?.name) || null,
    reason,
    rule: {
      id: clause?.id ?? TIMETABLE_RULE,
      basis: (!timetable.isProjected && clause?.basis) || timetable.basis,
    },
    note,
    phase,
    permits,
    mayEndFrom:
      (phase && planned && earliestEndOf(phase, planned, timetable.phaseLengths)) ?? NEVER,
    cancelInDoubt,
  };
}

/**
 * The contract that expires today, if any, and when it closes: at its planned time, or earlier if
 * the weather ends its day.
 */
export function expiringIn(run: Run, now: Instant, knownUntil: Instant): Status['expiring'] {
  const { product, snapshot, lastEventAt, traded } = run;
  const { timetable } = snapshot.context;
  const contract = product.contracts.expiringOn(timetable.day);
  if (!contract || timetable.sessions.length === 0) return null;
  const planned = lastCloseOn(product, timetable);
  const toCome =
    lastEventAt < planned ? lastTradingBefore(asIfWarningsEnded(run, knownUntil), planned) : null;
  const past = traded.findLast(({ start }) => start < planned)?.end ?? planned;
  const closesAt = toCome ?? Math.min(past, planned);
  const closed = toCome === null || now >= closesAt;
  return { contract: contract.id, closesAt: formatInstant(closesAt), closed };
}

/**
 * The session that is running, or that would be but for a suspension. An added session counts as
 * `day` or `after-hours`.
 */
function sessionBeneath(snapshot: ProductSnapshot, now: Instant): Status['concerns'] {
  const { session, timetable } = snapshot.context;
  const name = (session ?? sessionFrom(timetable, now))?.name ?? null;
  if (name !== 'special') return name;
  return sessionStateOf(snapshot) === 'after-hours' ? 'after-hours' : 'day';
}

/**
 * Whether a weekday is closed in a year whose holidays are only projected. The market may be open
 * after all, so a cancel must not be held back.
 */
const isProjectedHoliday = ({ isProjected, sessions, day }: Timetable): boolean =>
  isProjected && sessions.length === 0 && !isWeekend(day);

/** A delayed opening is taken to have the usual phases, which no source confirms. */
function basisOfPermits(
  { product, snapshot }: Run,
  phase: PhaseName | null,
  rule: Status['rule'],
): Basis {
  const { timetable, session } = snapshot.context;
  const byClause = rule.id !== TIMETABLE_RULE;
  if (byClause && !phase) return rule.basis;
  const isDelayed = !timetable.sessions.some(({ start }) => start === session?.start);
  if (timetable.isProjected || (isPreOpenPhase(phase) && isDelayed)) return 'inferred';
  const { sessions, preOpen } = inForceOn(product.hours, timetable.day).settledBasis;
  const byHours = isPreOpenPhase(phase) ? preOpen : sessions;
  return byClause ? weakest([rule.basis, byHours]) : byHours;
}

/** When delayed trading starts, once no all-clear is awaited. */
function resumptionOf({ snapshot: { context }, lastEventAt }: Run): Status['resumesAt'] {
  const isSettled = openingIsDelayed(context) && context.holds.every((hold) => !hold.awaiting);
  const session = isSettled ? nextOpening(context, lastEventAt) : undefined;
  return session ? formatInstant(session.start) : null;
}

/** Each class's halt. A future halt is included, so that a gateway can stop on time. */
function classHaltsIn(run: Run): Status['classHalts'] {
  const toCome = knownAhead(run).flatMap((event) => (event.type === 'class.halt' ? event : []));
  return firstOfEach([...run.snapshot.context.classHalts, ...toCome], (halt) => halt.class)
    .map(({ class: code, at, note }) => ({ class: code, from: formatInstant(at), note }))
    .sort((a, b) => a.class.localeCompare(b.class, 'en'));
}

/**
 * A product's status, for a run that has been brought up to `now`. Messages, look-ups and order
 * checks all come from here. A question about the past can know how a warning ended, up to
 * `knownUntil`.
 */
export function statusOf(whole: Run, now: Instant, knownUntil: Instant = now): Status {
  const run = withinSight(whole);
  const { product, snapshot } = run;
  const { timetable, tradeDay, weather } = snapshot.context;
  const { state, session, reason, rule, note, phase, permits, mayEndFrom, cancelInDoubt } =
    summaryOf(snapshot);
  const next = nextChange(run, knownUntil);
  const phaseEnd = phase && nextPhaseChange(run);
  return {
    product: product.id,
    state,
    session,
    sessionDate: formatDay(timetable.day),
    tradeDate: formatDay(tradeDay),
    acceptsOrders: acceptsOrders(permits),
    matching: isMatching(state),
    weather,
    reason,
    rule,
    note,
    next: next && { state: next.state, at: formatInstant(next.at), firm: next.firm },
    resumesAt: resumptionOf(run),
    expiring: expiringIn(run, now, knownUntil),
    contracts: product.contracts.idsOn(timetable.day),
    permits,
    phase: phaseEnd && {
      name: phase,
      mayEndFrom: formatInstant(Math.min(mayEndFrom, phaseEnd.at)),
      endsAt: formatInstant(phaseEnd.at),
    },
    nextPhase: phaseEnd?.next ?? null,
    cancelInDoubt: cancelInDoubt || isProjectedHoliday(timetable),
    concerns: isInSession(state) || state === 'suspended' ? sessionBeneath(snapshot, now) : null,
    contractsBasis: product.contracts.basisOn(timetable.day),
    permitsBasis: basisOfPermits(run, phase, rule),
    expiryBasis: product.expiryRule.basis,
    lastTradingDays: isWeeklyOption(product.id)
      ? undefined
      : product.contracts.lastTradingDaysOn(timetable.day),
    classes: classesListedOn(product, timetable.day),
    classHalts: product.classes && classHaltsIn(whole),
    projected: timetable.isProjected || undefined,
  };
}
