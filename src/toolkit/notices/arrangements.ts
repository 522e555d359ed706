import {
  clockOf,
  type Day,
  formatInstant,
  type Instant,
  instantAt,
  isWeekend,
  startOfSessionDay,
} from '../../core/base/time.js';
import { isMatching, SIGNALS, TIMETABLE_RULE } from '../../core/base/vocabulary.js';
import { actualChangesOf } from '../../core/engine/actual-day.js';
import { plannedSpans, type StateSpan, spansFrom } from '../../core/engine/day-spans.js';
import { endOfSessionDay, openEndedHalts } from '../../core/engine/inputs/open-ended.js';
import type { Rules } from '../../core/engine/run.js';
import { doubtsOn } from '../../core/rulebook/doubts.js';
import { inForceOn } from '../../core/rulebook/hours.js';
import { lastCloseOn, type Product } from '../../core/rulebook/rulebook.js';
import { EARLY_REPORT_MS, type Timetable } from '../../core/rulebook/timetable.js';
import { EXCHANGE_STATUS } from '../../core/rulebook/weather.js';
import { laddersOf, type Prospect } from './ladder.js';
import type { Arrangement, Expiry, Hours } from './notice.js';

/** All that a notice can say of one product on one session date. */
export interface ProductDay {
  readonly product: Product;
  readonly arrangement: Arrangement;
  readonly expiry: Expiry | undefined;
  readonly isConfirmed: boolean;
}

const spanAt = (spans: readonly StateSpan[], at: Instant): StateSpan | undefined =>
  spans.find(({ start, end }) => start <= at && at < end);

const tradesAt = (spans: readonly StateSpan[], at: Instant): boolean =>
  isMatching(spanAt(spans, at)?.state ?? 'closed');

/**
 * Where the Exchange is followed, each opening waits for its report. That is no news, so unless a
 * report is keeping the product shut now, the rest of the day is taken from a run that does not wait.
 */
function spansOf(products: readonly Product[], { day, log, rules, now }: Prospect): StateSpan[][] {
  const under = (some: Rules) =>
    actualChangesOf(products, day, log, some).map((changes) => spansFrom(changes, day));
  if (!rules.followsExchange || now > endOfSessionDay(day)) return under(rules);
  const unfollowed = under({ ...rules, followsExchange: false });
  return under(rules).map((past, index) => {
    const ahead = unfollowed[index] ?? [];
    if (tradesAt(ahead, now) && !tradesAt(past, now)) return past;
    return [
      ...past.map((span) => ({ ...span, end: Math.min(span.end, now) })),
      ...ahead.map((span) => ({ ...span, start: Math.max(span.start, now) })),
    ].filter(({ start, end }) => start < end);
  });
}

/** The spells of trading. A relay's report may be a moment off the timetable, which is no news. */
function hoursIn(spans: readonly StateSpan[], { sessions }: Timetable): Hours {
  const edges = sessions.flatMap(({ start, end }) => [start, end]);
  const written = (at: Instant): string =>
    formatInstant(edges.find((edge) => Math.abs(edge - at) <= EARLY_REPORT_MS) ?? at);
  const hours: Hours = [];
  for (const span of spans.filter(({ state }) => isMatching(state))) {
    const [start, end] = [written(span.start), written(span.end)];
    // People read minutes, so a gap or a spell within one minute would look like none.
    const joined = clockOf(hours.at(-1)?.end ?? '') === clockOf(start) ? hours.pop() : undefined;
    if (joined || clockOf(start) !== clockOf(end))
      hours.push({ start: joined?.start ?? start, end });
  }
  return hours;
}

function usualHours(product: Product, day: Day): Hours {
  const { day: daytime, afterHours } = inForceOn(product.hours, day);
  const spans = isWeekend(day) ? [] : [...daytime, ...(afterHours ? [afterHours] : [])];
  const written = (minute: number): string => formatInstant(instantAt(day, minute));
  return spans.map(({ start, end }) => ({ start: written(start), end: written(end) }));
}

const clocksOf = (hours: Hours): string =>
  hours.flatMap(({ start, end }) => [clockOf(start), clockOf(end)]).join();

export const isAsUsual = ({ hours, usual, suspended }: Arrangement): boolean =>
  !suspended && clocksOf(hours) === clocksOf(usual);

export const endsAsUsual = ({ hours, usual }: Arrangement): boolean =>
  hours.length > 0 && hours.at(-1)?.end === usual.at(-1)?.end;

function stopByWeather(spans: readonly StateSpan[], now: Instant): string | null {
  const stop = spans.find(({ state, end }) => now < end && !isMatching(state));
  const isByWeather = SIGNALS.some((signal) => signal === stop?.reason);
  return stop && isByWeather && tradesAt(spans, now) ? formatInstant(stop.start) : null;
}

function expiryOn(
  product: Product,
  timetable: Timetable,
  { hours, ladder, suspended, awaitsReport }: Arrangement,
  now: Instant,
): Expiry | undefined {
  const contract = product.contracts.expiringOn(timetable.day)?.id;
  if (!contract || timetable.sessions.length === 0) return undefined;
  const planned = lastCloseOn(product, timetable);
  const last = hours.findLast(({ start }) => Date.parse(start) < planned);
  const closesAt = last && Math.min(planned, Date.parse(last.end));
  const mayYetTrade =
    ladder.some(({ opensAt }) => Date.parse(opensAt) < planned) ||
    ((suspended || awaitsReport) && now < planned);
  return mayYetTrade && closesAt !== planned
    ? { contract, closesAt: formatInstant(planned), firm: false }
    : { contract, closesAt: closesAt ? formatInstant(closesAt) : null, firm: true };
}

/** How each product fares on a session date. The statechart is run for those that an input touches. */
export function productDays(products: readonly Product[], prospect: Prospect): ProductDay[] {
  const { day, log, rules, now } = prospect;
  const touched = products.filter((product) =>
    log.bearsOn(startOfSessionDay(day) - 1, endOfSessionDay(day), product),
  );
  const spansOfTouched = spansOf(touched, prospect);
  const ladders = laddersOf(touched, { ...prospect, rules: { ...rules, followsExchange: false } });
  return products.map((product) => {
    const timetable = product.days.timetable(day);
    const planned = plannedSpans(timetable);
    const spans = spansOfTouched[touched.indexOf(product)] ?? planned;
    const losses = spans.filter(
      ({ state, start, end }) =>
        !isMatching(state) &&
        timetable.sessions.some(
          (session) =>
            Math.min(end, session.end) - Math.max(start, session.start) > EARLY_REPORT_MS,
        ),
    );
    const cutByReports = losses.filter(
      ({ state, rule }) => rule.id === EXCHANGE_STATUS.id && state !== 'suspended',
    );
    const arrangement = {
      hours: hoursIn(spans, timetable),
      usual: usualHours(product, day),
      occasion: product.days.occasionOn(day) ?? null,
      halfDayEndsAt: timetable.isHalfDay ? formatInstant(timetable.sessions[0]?.end ?? 0) : null,
      awaitsReport:
        Boolean(rules.followsExchange) &&
        tradesAt(planned, now) &&
        spanAt(cutByReports, now) !== undefined,
      stopsAt: stopByWeather(spans, now),
      ladder: ladders[touched.indexOf(product)] ?? [],
      suspended: [product, product.whole ?? product].some(
        (part) => openEndedHalts(log, endOfSessionDay(day), part).length > 0,
      ),
      reported: cutByReports.length > 0,
    };
    const isInferred = losses.some(
      ({ rule }) => rule.id !== TIMETABLE_RULE && rule.basis === 'inferred',
    );
    return {
      product,
      arrangement,
      expiry: expiryOn(product, timetable, arrangement, now),
      isConfirmed: !timetable.isProjected && !isInferred && doubtsOn(product, day).length === 0,
    };
  });
}
