import { type Instant, NEVER, startOfSessionDay } from '../src/core/base/time.js';
import { SIGNALS, type Signal } from '../src/core/base/vocabulary.js';
import { cancelsFrom, endOfPhase, type PreOpenPhase } from '../src/core/rulebook/phases.js';
import {
  nextBoundary,
  type Session,
  type Timetable,
  tradeDayOf,
} from '../src/core/rulebook/timetable.js';
import {
  ALL_CLEAR_NOTICE_MS,
  clauseFor,
  EXCHANGE_DECISION,
  rungsLeft,
  SEVERE_WEATHER_TRADING,
  type Spell,
  stopTime,
} from '../src/core/rulebook/weather.js';
import type { Situation } from '../src/core/rulebook/weather-tables.js';
import {
  BY_TIMETABLE,
  type Cause,
  type Hold,
  type ProductContext,
  type ProductInput,
  type Step,
} from './context.js';
import { addsEveningSession, weatherSuspends } from './guards.js';
import { causeOfState, nextOpening, withCutOff } from './holds.js';
import { classHaltsAfter, reportsAfter } from './standing.js';

/** Each action is a pure function from a step to the part of the context that it changes. */
type Update = Partial<ProductContext>;

const NO_HOLDS: readonly Hold[] = [];

const kindOf = (signal: Signal): Spell['kind'] => (signal === 'black-rain' ? 'rain' : 'storm');

const signalOf = (weather: readonly Signal[], kind: Spell['kind']): Signal | undefined =>
  weather.find((signal) => kindOf(signal) === kind);

const decisionIn = ({ event }: Step): Cause => ({
  reason: 'override',
  clause: EXCHANGE_DECISION,
  note: 'note' in event ? event.note : undefined,
});

const freshDay = (timetable: Timetable, spells: readonly Spell[]) => ({
  timetable,
  spells,
  holds: NO_HOLDS,
  cutOff: NEVER,
  hasTraded: false,
  tradeDay: tradeDayOf(timetable, false),
  cause: BY_TIMETABLE,
});

export function initialContext({
  product,
  weatherRules,
  followsExchange = false,
  firstDay,
  ownClass,
}: ProductInput): ProductContext {
  return {
    ...freshDay(product.timetable(firstDay - 1), []),
    product,
    weatherRules,
    followsExchange,
    session: null,
    deadline: startOfSessionDay(firstDay),
    weather: [],
    halt: null,
    report: null,
    reportedHalts: [],
    classHalts: [],
    ownClass,
  };
}

// The day

export function beginDay({ context: { product, timetable, spells } }: Step): Update {
  const inForce = spells.filter((spell) => spell.until === NEVER);
  return freshDay(product.timetable(timetable.day + 1), inForce);
}

/** What every state without trading sets on entry. */
const rest = (step: Step, deadline: Instant, session: Session | null = null): Update => ({
  deadline,
  session,
  cause: causeOnEntry(step),
});

function causeOnEntry(step: Step): Cause {
  const cause = causeOfState(step.context);
  if (cause !== BY_TIMETABLE) return cause;
  // An added session begins and ends by the Exchange's decision, so that decision stays the cause.
  return step.context.session?.name === 'special' || step.event.type === 'exchange.open'
    ? step.context.cause
    : cause;
}

function endOfWait({ context, event }: Step): Instant {
  const preOpen = nextOpening(context, event.at)?.preOpen ?? NEVER;
  return Math.min(preOpen, nextBoundary(context.timetable, event.at));
}

export const awaitOpening = (step: Step): Update => rest(step, endOfWait(step));

export function awaitCancels({ context, event }: Step): Update {
  const opening = nextOpening(context, event.at);
  const from = opening ? cancelsFrom(opening, context.timetable.phaseLengths) : NEVER;
  return { deadline: Math.min(context.deadline, from) };
}

export const beginCancels = (step: Step): Update => ({ deadline: endOfWait(step) });

export const awaitNextDay = (step: Step): Update =>
  rest(step, startOfSessionDay(step.context.timetable.day + 1));

export const awaitNothing = (): Update => ({ deadline: NEVER });

export function beginPreOpen(step: Step): Update {
  const session = nextOpening(step.context, step.event.at) ?? null;
  return rest(step, session?.start ?? NEVER, session);
}

export const beginPhase = (
  { context: { session, timetable } }: Step,
  name: PreOpenPhase,
): Update => (session ? { deadline: endOfPhase(name, session, timetable.phaseLengths) } : {});

export function beginSession(step: Step): Update {
  const { halt, hasTraded, tradeDay, timetable } = step.context;
  const session = nextOpening(step.context, step.event.at) ?? null;
  return {
    session,
    deadline: session?.end ?? NEVER,
    holds: NO_HOLDS,
    cutOff: NEVER,
    hasTraded: hasTraded || !halt,
    tradeDay: session?.name === 'after-hours' ? tradeDayOf(timetable, true) : tradeDay,
    cause: causeOnEntry(step),
  };
}

// The weather

/**
 * Records a warning's start or end. After an all-clear, a hold loses no more rungs, so its earliest
 * remaining rung is when trading may start.
 */
export function noteWeather(step: Step): Update {
  const { context, event } = step;
  if (!('signal' in event)) return {};
  const weather = SIGNALS.filter((signal) =>
    signal === event.signal ? event.type.endsWith('.on') : context.weather.includes(signal),
  );
  const kind = kindOf(event.signal);
  const inForce = signalOf(weather, kind);
  const spells = context.spells.map((spell) =>
    spell.kind === kind && spell.until === NEVER && !inForce
      ? { ...spell, until: event.at }
      : spell,
  );
  if (!signalOf(context.weather, kind)) spells.push({ kind, from: event.at, until: NEVER });

  const holds = context.holds.map((hold): Hold => {
    if (hold.awaiting !== kind) return hold;
    return inForce ? { ...hold, reason: inForce } : { ...hold, awaiting: null };
  });
  const held = causeOfState({ ...context, holds });
  const earlier = context.cause.reason === event.signal ? context.cause.clause : null;
  const clause = weatherSuspends(step) ? earlier : SEVERE_WEATHER_TRADING;
  const cause = held === BY_TIMETABLE ? { reason: event.signal, clause } : held;
  return { ...withCutOff(holds), weather, spells, cause };
}

function causeIn({ context, event }: Step, situation: Situation) {
  const kind: Spell['kind'] = event.type === 'rain.begins' ? 'rain' : 'storm';
  const reason = signalOf(context.weather, kind) ?? 'typhoon';
  return { kind, reason, clause: clauseFor(context.timetable, situation) };
}

/** Keeps trading from starting, for as long as the situation's clause says. */
export function hold(step: Step, situation: Situation): Update {
  const { context, event } = step;
  const { kind, reason, clause } = causeIn(step, situation);
  const rungs = rungsLeft(context.timetable, clause, event.at);
  const holds = [...context.holds, { reason, clause, rungs, awaiting: rungs[0] ? kind : null }];
  return { ...withCutOff(holds), cause: causeOfState({ ...context, holds }) };
}

/** Lets the session run to the clause's stop, and holds whatever follows it. */
export function stop(step: Step, situation: Situation): Update {
  const { timetable, session, deadline } = step.context;
  if (!session) return {};
  const at = stopTime(timetable.day, session, clauseFor(timetable, situation), step.event.at);
  return { ...hold(step, situation), deadline: Math.min(deadline, at) };
}

/** Changes no hours, but cites the clause that says so. */
export function carryOn(step: Step, situation: Situation): Update {
  const { reason, clause } = causeIn(step, situation);
  return causeOfState(step.context) === BY_TIMETABLE ? { cause: { reason, clause } } : {};
}

/** A cut-off has passed with no all-clear, so its rung is lost. */
export function climbLadder({ context, event }: Step): Update {
  const holds = context.holds.map((hold): Hold => {
    if (!hold.awaiting) return hold;
    const rungs = hold.rungs.filter((rung) => rung - ALL_CLEAR_NOTICE_MS > event.at);
    return { ...hold, rungs, awaiting: rungs[0] ? hold.awaiting : null };
  });
  return { ...withCutOff(holds), cause: causeOfState({ ...context, holds }) };
}

// The Exchange

export const closeForTheDay = (step: Step): Update =>
  withCutOff([{ ...decisionIn(step), rungs: [], awaiting: null }]);

export const liftHolds = (step: Step): Update => ({
  ...withCutOff(NO_HOLDS),
  cause: decisionIn(step),
});

/**
 * Starts a session that the Exchange has added. The holds are kept, so that they apply again when
 * it ends.
 */
export function beginAddedSession(step: Step): Update {
  const { context, event } = step;
  const end = ('until' in event && event.until) || event.at;
  return {
    session: { name: 'special', preOpen: event.at, start: event.at, end },
    deadline: end,
    tradeDay: addsEveningSession(step) ? tradeDayOf(context.timetable, true) : context.tradeDay,
    hasTraded: true,
    cause: decisionIn(step),
  };
}

export const noteHalt = (step: Step): Update => ({
  halt: decisionIn(step),
  cause: decisionIn(step),
});

/** If a warning or a close still keeps the product shut, that is the cause, and not the resume. */
function causeAfterResume(step: Step): Cause {
  const held = step.context.session ? BY_TIMETABLE : causeOfState(step.context);
  return held === BY_TIMETABLE ? decisionIn(step) : held;
}

export function liftHalt(step: Step): Update {
  const { session, hasTraded } = step.context;
  const inSession = session !== null && session.start <= step.event.at;
  return { halt: null, cause: causeAfterResume(step), hasTraded: hasTraded || inSession };
}

export const updateReports = (step: Step): Update => reportsAfter(step);

/** An operator's resume lifts every reported halt. */
export const overruleHalts = (step: Step): Update => ({
  ...reportsAfter(step),
  cause: causeAfterResume(step),
});

export const updateClassHalts = (step: Step): Update => ({ classHalts: classHaltsAfter(step) });
