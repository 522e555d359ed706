import type { Sourced } from '../base/basis.js';
import { type Day, dayOf, formatClock, formatDay, formatInstant } from '../base/time.js';
import { isMatching, SIGNAL_NAMES } from '../base/vocabulary.js';
import {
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
import { untilExpiry } from './expiry.js';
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

/** The phases that lead up to sessions. Those of a delayed opening are taken to be the usual ones. */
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

export function scheduleOf(tradable: Tradable, day: Day): Schedule {
  const { product, table } = tradable;
  const contract = tradable.contract?.id;
  const about = { product: product.id, date: formatDay(day), ...(contract && { contract }) };
  if (!tradable.isListedOn(day)) {
    const basis = contract ? product.contracts.listingOn(day).basis : 'inferred';
    return { ...about, sessions: [], cancelOnly: [], notes: [{ text: 'Not listed', basis }] };
  }
  const timetable = product.days.timetable(day);
  const planned = plannedChanges(timetable);
  const happenings = table.happeningsOn(day);
  const changes = happenings ? table.changesOn(day) : planned;
  let spans = spansFrom(changes, day);
  const lost = happenings ? disruptions(spans, spansFrom(planned, day)).map(remarkOn) : [];
  const notes = [...timetable.remarks, ...lost];
  if (happenings && lost.length > 0) notes.push(...inferences(happenings.sources));
  const caveat = timetable.sessions.length > 0 && table.past.caveatOn?.(day);
  if (caveat) notes.push(caveat);

  const hours = inForceOn(product.hours, day);
  if (tradable.contract?.lastTradingDay === day) {
    spans = untilExpiry(spans, product, day);
    const end = spans.at(-1)?.end;
    const text = `Last trading day of ${contract}${end ? `: it stops at ${formatClock(end)}` : ''}`;
    notes.push({ text, basis: hours.setBy.lastDayCloses?.basis ?? hours.basis });
  }
  const applied = stepsBehind(hours).filter(({ from }) => dayOf(from) <= day);
  if (timetable.sessions.length > 0) notes.push(...inferences(applied));
  const doubts = doubtsOn(product, day);
  notes.push(...doubts.map(({ text }) => ({ text, basis: 'inferred' as const })));

  const lastEnd = spans.at(-1)?.end ?? 0;
  const phases = leadingPhases(
    phasesFrom(changes, day).filter(({ start }) => start < lastEnd),
    phasesFrom(planned, day),
    hours,
  );
  const sessions = spans.flatMap(({ state, session, ...span }): ScheduledSession[] => {
    if (state !== 'pre-open' && state !== 'day' && state !== 'after-hours') return [];
    const [start, end] = [formatInstant(span.start), formatInstant(span.end)];
    const own = phases.filter((phase) => start <= phase.start && phase.start < end);
    return [{ state, session, start, end, ...(state === 'pre-open' && { phases: own }) }];
  });
  return {
    ...about,
    sessions,
    cancelOnly: phases.filter(({ name }) => name === 'cancel-only'),
    notes: notes.map((note) => ({ ...note })),
    ...(doubts.length > 0 && { doubts }),
  };
}
