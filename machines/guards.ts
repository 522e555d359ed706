import { instantAt, minuteOf } from '../src/core/base/time.js';
import type { SessionName } from '../src/core/base/vocabulary.js';
import { cancelsFrom, type PreOpenPhase, preOpenPhaseAt } from '../src/core/rulebook/phases.js';
import { type Interval, intervalAt, nextBoundary } from '../src/core/rulebook/timetable.js';
import { fullDayContractTraded, rainComesEarly, regimeOn } from '../src/core/rulebook/weather.js';
import type { Step } from './context.js';
import { nextOpening, openingIsDelayed } from './holds.js';
import { classHaltsAfter, reportsAfter } from './standing.js';

const NOON = minuteOf('12:00');

// The clock

export const nothingLeftToday = ({ context, event }: Step): boolean =>
  !nextOpening(context, event.at);

export function phaseIsDue({ context, event }: Step, name: PreOpenPhase): boolean {
  const opening = nextOpening(context, event.at);
  return (
    opening !== undefined &&
    preOpenPhaseAt(event.at, opening, context.timetable.phaseLengths) === name
  );
}

export function takesCancels({ context, event }: Step): boolean {
  const opening = nextOpening(context, event.at);
  return (
    opening !== undefined &&
    cancelsFrom(opening, context.timetable.phaseLengths) <= event.at &&
    event.at < opening.preOpen
  );
}

/**
 * Whether this deadline only starts the cancel-only phase. If the timetable has a boundary at the
 * same instant, as when lunch ends, the deadline ends the whole wait instead.
 */
export function onlyCancelsAreDue(step: Step): boolean {
  const { context, event } = step;
  return takesCancels(step) && nextBoundary(context.timetable, event.at - 1) > event.at;
}

export function isDue({ context, event }: Step, name: SessionName): boolean {
  const opening = nextOpening(context, event.at);
  return opening?.name === name && opening.start <= event.at;
}

/** Whether the timetable is in this interval now, with some trading still to come today. */
export const timetableHas = (step: Step, interval: Interval): boolean =>
  intervalAt(step.context.timetable, step.event.at) === interval && !nothingLeftToday(step);

export const isLastDay = ({ context }: Step): boolean =>
  context.timetable.day >= context.product.lastDay;

export const isNoonOrEarlier = ({ context, event }: Step): boolean =>
  event.at <= instantAt(context.timetable.day, NOON);

// The weather

export const weatherSuspends = ({ context }: Step): boolean =>
  regimeOn(context.timetable.day, context.weatherRules) === 'suspend';

/** No. 8 and Extreme Conditions make one storm: only the first of them begins it. */
export const beginsStorm = (step: Step): boolean =>
  weatherSuspends(step) && step.context.weather.every((signal) => signal === 'black-rain');

export const rainIsEarly = ({ context, event }: Step): boolean =>
  rainComesEarly(context.timetable.day, event.at);

export const isDelayed = ({ context }: Step): boolean => openingIsDelayed(context);

export const hasTraded = ({ context }: Step): boolean => context.hasTraded;

/**
 * Whether the day counts as traded for the black rain clause. A product with a lunch break must
 * itself have traded. For any other product, a contract with hours of 09:00-16:30 must have opened.
 */
export function dayCountsAsTraded(step: Step): boolean {
  const { timetable, spells } = step.context;
  return timetable.weatherTable.hasLunchBreak
    ? hasTraded(step)
    : fullDayContractTraded(timetable.day, spells, step.event.at);
}

// The Exchange

export const addsSession = ({ event }: Step): boolean =>
  'until' in event && event.until !== undefined;

export function addsEveningSession(step: Step): boolean {
  const close = step.context.timetable.sessions.findLast(({ name }) => name !== 'after-hours')?.end;
  return addsSession(step) && close !== undefined && step.event.at >= close;
}

export function stormBarsSpecialSession(step: Step): boolean {
  const { timetable, spells } = step.context;
  const rule = timetable.weatherTable.specialSession;
  if (!rule || !addsEveningSession(step) || !weatherSuspends(step)) return false;
  const allClearBy = instantAt(timetable.day, rule.allClearBy);
  return spells.some(({ kind, until }) => kind === 'storm' && until > allClearBy);
}

export const aReportedHaltStands = (step: Step): boolean =>
  reportsAfter(step).reportedHalts.length > 0;

export const theReportStands = (step: Step): boolean => reportsAfter(step).report !== null;

export const theReportEnds = (step: Step): boolean => !theReportStands(step);

export const aClassStaysHalted = (step: Step): boolean => classHaltsAfter(step).length > 0;
