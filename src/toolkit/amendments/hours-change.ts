import { BadInputError } from '../../core/base/errors.js';
import { quote } from '../../core/base/printable.js';
import { DAY_MINUTES, formatDay, formatMinute, minuteOf } from '../../core/base/time.js';
import type { Hours, HoursFacts } from '../../core/rulebook/hours.js';
import type { HoursChange } from './schema.js';

/**
 * When a storm suspends trading, it restarts two hours or more after the all-clear. A session date
 * begins at 05:00, so with no earlier opening than this, a warning that ended before the date began
 * cannot delay it.
 */
const EARLIEST_OPENING = '07:00';

function clock(text: string): string {
  const [, hour, minute] = /^([01]?\d|2[0-4]):([0-5]\d)(?::00)?$/.exec(text.trim()) ?? [];
  if (!hour) throw new BadInputError(`Expected a time such as 16:30, not ${quote(text)}.`);
  return `${hour.padStart(2, '0')}:${minute}`;
}

function edges(text: string, counts: readonly number[], example: string): string[] {
  const times = text.split(/[\s,\-–—]+/).filter(Boolean);
  if (counts.includes(times.length)) return times.map(clock);
  throw new BadInputError(`Expected sessions such as ${example}, not ${quote(text)}.`);
}

/** The facts that an amendment changes, in the rulebook's own terms. */
export function changedFacts(change: HoursChange): Partial<HoursFacts> {
  const optional = (text: string | undefined) => text && clock(text);
  const facts: { -readonly [Key in keyof HoursFacts]?: HoursFacts[Key] } = {
    preOpenMinutes: change.preOpenMinutes,
    preOpenAllocationMinutes: change.preOpenAllocationMinutes,
    openAllocationMinutes: change.openAllocationMinutes,
    randomEndMinutes: change.randomEndMinutes,
    cancelOnlyMinutes: change.cancelOnlyMinutes,
    holidayTrading: change.holidayTrading,
    afterHoursOpens: optional(change.afterHoursOpens),
    afterHoursCloses: optional(change.afterHoursCloses),
    eveCloses: optional(change.eveCloses),
    lastDayCloses: optional(change.lastDayCloses),
  };
  if (change.day) {
    const times = edges(change.day, [2, 4], '09:15-12:00 13:00-16:30');
    const [opens, lunchFrom = '', lunchTo] = times;
    Object.assign(facts, {
      opens,
      closes: times.at(-1),
      lunch: lunchTo ? [lunchFrom, lunchTo] : null,
    });
  }
  if (change.afterHours) {
    facts.hasAfterHours = change.afterHours.toLowerCase() !== 'none';
    if (facts.hasAfterHours) {
      const [opens, closes] = edges(change.afterHours, [2], '17:00-03:00');
      facts.afterHoursOpens = opens;
      facts.afterHoursCloses = closes;
    }
  }
  if (Object.values(facts).some((value) => value !== undefined)) return facts;
  throw new BadInputError('This entry changes no hours.');
}

function faultInSession(
  span: Hours['day'][number],
  previousEnd: number,
  { day, afterHours, eveCloses, facts }: Hours,
): string | undefined {
  const shown = `${formatMinute(span.start)}-${formatMinute(span.end)}`;
  if (span.end <= span.start) return `${shown} ends before it starts, or after 05:00 next morning`;
  const preOpen = span === afterHours ? 0 : facts.preOpenMinutes;
  const begins = span.start - preOpen;
  if (span === day[0]) {
    if (begins < previousEnd) return `${shown} begins before ${EARLIEST_OPENING}`;
    if (eveCloses <= span.start || eveCloses > DAY_MINUTES)
      return 'an eve would close before it opens';
  } else if (begins <= previousEnd) {
    const what = preOpen > 0 ? `${shown}, with its pre-open,` : shown;
    return `${what} overlaps or touches the session that ends at ${formatMinute(previousEnd)}`;
  }
  return undefined;
}

function faultIn(hours: Hours): string | undefined {
  const { day, afterHours, facts } = hours;
  const lastDayCloses = minuteOf(facts.lastDayCloses ?? facts.closes);
  if (lastDayCloses <= minuteOf(facts.opens) || lastDayCloses > DAY_MINUTES) {
    return 'a last trading day would close before it opens, or after midnight';
  }
  let previousEnd = minuteOf(EARLIEST_OPENING);
  for (const span of afterHours ? [...day, afterHours] : day) {
    const fault = faultInSession(span, previousEnd, hours);
    if (fault) return fault;
    previousEnd = span.end;
  }
  return undefined;
}

/** @throws BadInputError if any period of a product's hours is impossible. */
export function requireOrderlyHours(id: string, periods: readonly Hours[]): void {
  for (const hours of periods) {
    const fault = faultIn(hours);
    if (fault) throw new BadInputError(`For ${id} from ${formatDay(hours.from)}, ${fault}.`);
  }
}
