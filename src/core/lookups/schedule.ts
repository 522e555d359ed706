import type { Sourced } from '../base/basis.js';
import { clockOf, type Day, dayOf, formatDay, formatInstant } from '../base/time.js';
import { isMatching, SIGNAL_NAMES } from '../base/vocabulary.js';
import {
  type Change,
  type PhaseSpan,
  phasesFrom,
  plannedChanges,
  type StateSpan,
  spansFrom,
} from '../engine/day-spans.js';
import { doubtsOn } from '../rulebook/doubts.js';
import { type Hours, inForceOn, stepsBehind } from '../rulebook/hours.js';
import { basisOfPhase } from '../rulebook/phases.js';
import type { Remark } from '../rulebook/timetable.js';
import { allClauses } from '../rulebook/weather.js';
import type { IntervalTable } from './interval-table.js';
import type { Schedule, ScheduledPhase, ScheduledSession } from './results.js';
import type { Tradable } from './tradable.js';

export interface Disruption {
  /** The warning's name, or the operator's words. */
  readonly cause: string;
  readonly rule: StateSpan['rule'];
}

/** What took trading time out of a plan, each cause and clause once. */
export function disruptions(
  spans: readonly StateSpan[],
  planned: readonly StateSpan[],
): Disruption[] {
  const found = new Map<string, Disruption>();
  for (const { state, start, end, reason, rule, note } of spans) {
    const lostTime = planned.some(
      (plan) => isMatching(plan.state) && plan.start < end && start < plan.end,
    );
    if (isMatching(state) || !lostTime || reason === 'schedule' || reason === 'correction')
      continue;
    const cause = `${reason === 'override' ? note : SIGNAL_NAMES[reason]}`;
    found.set(`${rule.id} ${cause}`, { cause, rule });
  }
  return [...found.values()];
}

const remarkOn = ({ cause, rule }: Disruption): Remark => ({
  text: `${cause}, under ${rule.id}. ${allClauses().get(rule.id)?.summary}`,
  basis: rule.basis,
});

const inferences = (facts: readonly Sourced[]): Remark[] =>
  facts
    .filter(({ basis }) => basis === 'inferred')
    .map(({ source, basis }) => ({ text: source, basis }));

/** The phases that lead up to sessions. A delayed opening is assumed to have the usual phases. */
function leadingPhases(
  phases: readonly PhaseSpan[],
  planned: readonly PhaseSpan[],
  hours: Hours,
): ScheduledPhase[] {
  return phases.flatMap(({ phase, permits, start, mayEndFrom, end, cancelInDoubt }) => {
    if (!phase || phase === 'continuous') return [];
    const isUsual =
      !cancelInDoubt && planned.some((plan) => plan.phase === phase && plan.start === start);
    return {
      name: phase,
      start: formatInstant(start),
      mayEndFrom: formatInstant(Math.max(start, Math.min(mayEndFrom, end))),
      end: formatInstant(end),
      permits,
      basis: isUsual ? basisOfPhase(phase, hours) : 'inferred',
    };
  });
}

/** Remarks on the trading time that a day lost, and on any inferred source for its inputs. */
function remarksOnLosses(table: IntervalTable, day: Day, planned: readonly Change[]): Remark[] {
  if (!table.isDisturbedOn(day)) return [];
  const lost = disruptions(table.spansOn(day), spansFrom(planned, day)).map(remarkOn);
  return lost.length > 0 ? [...lost, ...inferences(table.history.sourcesOn?.(day) ?? [])] : [];
}

function remarkOnExpiry(tradable: Tradable, day: Day, hours: Hours): Remark[] {
  const { table, contract } = tradable;
  if (contract?.lastTradingDay !== day) return [];
  const expiring = tradable.edgesOn(day).length > 0 && table.expiryOn(day);
  const stop = expiring ? `: it stops at ${clockOf(expiring.closesAt)}` : '';
  const basis = hours.setBy.lastDayCloses?.basis ?? hours.basis;
  return [{ text: `Last trading day of ${contract.id}${stop}`, basis }];
}

export function scheduleOf(tradable: Tradable, day: Day): Schedule {
  const { product, table } = tradable;
  const contract = tradable.contract?.id;
  const { product: id, ...parts } = tradable.names;
  const date = formatDay(day);
  if (!tradable.isListedOn(day)) {
    const basis = contract ? product.contracts.listingOn(day).basis : 'inferred';
    const notes = [{ text: 'Not listed', basis }];
    return { product: id, date, ...parts, sessions: [], cancelOnly: [], notes };
  }
  const timetable = product.days.timetable(day);
  const planned = plannedChanges(timetable);
  const changes = table.isDisturbedOn(day) ? table.changesOn(day) : planned;
  const spans = tradable.untilLastClose(spansFrom(changes, day), day);

  const hours = inForceOn(product.hours, day);
  const trades = timetable.sessions.length > 0;
  const caveat = trades && table.history.caveatOn?.(day);
  const applied = stepsBehind(hours).filter(({ from }) => trades && dayOf(from) <= day);
  const doubts = doubtsOn(product, day);
  const notes = [
    ...timetable.remarks,
    ...remarksOnLosses(table, day, planned),
    ...(caveat ? [caveat] : []),
    ...remarkOnExpiry(tradable, day, hours),
    ...inferences(applied),
    ...doubts.map(({ text }) => ({ text, basis: 'inferred' as const })),
  ];

  const lastEnd = spans.at(-1)?.end ?? 0;
  const actualPhases = phasesFrom(changes, day);
  const plannedPhases = changes === planned ? actualPhases : phasesFrom(planned, day);
  const phases = leadingPhases(
    actualPhases.filter(({ start }) => start < lastEnd),
    // On a projected day no phase is known to be the usual one.
    timetable.isProjected ? [] : plannedPhases,
    hours,
  );
  const sessions = spans.flatMap((span): ScheduledSession[] => {
    const { state, session } = span;
    if (state !== 'pre-open' && state !== 'day' && state !== 'after-hours') return [];
    const start = formatInstant(span.start);
    const end = formatInstant(span.end);
    if (state !== 'pre-open') return [{ state, session, start, end }];
    const own = phases.filter((phase) => start <= phase.start && phase.start < end);
    return [{ state, session, start, end, phases: own }];
  });
  return {
    product: id,
    date,
    ...parts,
    sessions,
    cancelOnly: phases.filter(({ name }) => name === 'cancel-only'),
    notes: notes.map((note) => ({ ...note })),
    ...(doubts.length > 0 && { doubts }),
  };
}
