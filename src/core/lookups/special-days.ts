import { type Day, type DayRange, formatDay, isWeekend } from '../base/time.js';
import { isMatching } from '../base/vocabulary.js';
import { plannedSpans, type StateSpan, tradedHours } from '../engine/day-spans.js';
import { inForceOn } from '../rulebook/hours.js';
import type { Remark } from '../rulebook/timetable.js';
import { daysIn } from './ranges.js';
import type { SpecialDay } from './results.js';
import { disruptions } from './schedule.js';
import type { Tradable } from './tradable.js';

const hoursIn = (spans: readonly StateSpan[], state: StateSpan['state']): string =>
  tradedHours(spans.filter((span) => span.state === state));

function kindOf(
  spans: readonly StateSpan[],
  planned: readonly StateSpan[],
  isHalfDay: boolean,
): SpecialDay['kind'] {
  if (!spans.some(({ state }) => isMatching(state))) return 'closed';
  if (hoursIn(spans, 'day') !== hoursIn(planned, 'day')) return 'shortened';
  if (isHalfDay) return 'half-day';
  return hoursIn(spans, 'after-hours') ? 'shortened' : 'no-night';
}

function specialDay(tradable: Tradable, day: Day): SpecialDay | undefined {
  if (isWeekend(day) || !tradable.isListedOn(day)) return undefined;
  const { product, table, contract } = tradable;
  const timetable = product.days.timetable(day);
  const isLastDay = contract?.lastTradingDay === day;
  if (!timetable.shortenedBy && !isLastDay && !table.isDisturbedOn(day)) return undefined;

  const [spans, planned] = [tradable.spansOn(day), plannedSpans(timetable)];
  const ownSpans = table.spansOn(day);
  const causes: Remark[] = [
    ...(timetable.shortenedBy ? [timetable.shortenedBy] : []),
    ...disruptions(ownSpans, planned).map(({ cause, rule }) => ({
      text: cause,
      basis: rule.basis,
    })),
  ];
  if (contract && tradedHours(spans) !== tradedHours(ownSpans)) {
    const hours = inForceOn(product.hours, day);
    causes.push({
      text: `Last trading day of ${contract.id}`,
      basis: hours.setBy.lastDayCloses?.basis ?? hours.basis,
    });
  }
  const [first] = causes;
  if (!first) return undefined;
  return {
    date: formatDay(day),
    kind: kindOf(spans, planned, timetable.isHalfDay),
    reason: [...new Set(causes.map(({ text }) => text))].join('; '),
    basis: causes.some(({ basis }) => basis === 'inferred') ? 'inferred' : first.basis,
    hours: tradedHours(spans).split(' ').filter(Boolean),
  };
}

export const specialDaysIn = (tradable: Tradable, range: DayRange): SpecialDay[] =>
  daysIn(range).flatMap((day) => specialDay(tradable, day) ?? []);
