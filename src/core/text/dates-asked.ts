import { calendarDayOf, type Day, formatDay, type Instant } from '../base/time.js';
import { parseDay, parseInstant } from './read-dates.js';

const DAYS_FROM_TODAY: Readonly<Record<string, number>> = { yesterday: -1, today: 0, tomorrow: 1 };

/** Replaces a leading `yesterday`, `today` or `tomorrow` with the date that it means. */
const withDayNamed = (text: string, today: Day): string =>
  text.replace(/^\s*(yesterday|today|tomorrow)\b/i, (_, word: string) =>
    formatDay(today + (DAYS_FROM_TODAY[word.toLowerCase()] ?? 0)),
  );

/** Parses the date in a user's question. The default is today. */
export const dayAsked = (text: string | undefined, now: Instant): Day =>
  parseDay(withDayNamed(text ?? 'today', calendarDayOf(now)));

/**
 * Parses the time in a user's question. A bare time is on the date `on`, and a bare date means
 * midnight.
 */
export function instantAsked(
  text: string | undefined,
  now: Instant,
  on: Day = calendarDayOf(now),
): Instant {
  if (text === undefined || /^\s*now\s*$/i.test(text)) return now;
  return parseInstant(withDayNamed(text, calendarDayOf(now)), { on, midnight: true });
}
