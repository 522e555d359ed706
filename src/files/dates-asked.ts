import { calendarDayOf, type Day, formatDay, type Instant } from '../base/time.js';
import { parseDay, parseInstant } from './dates.js';

const DAYS_FROM_TODAY: Readonly<Record<string, number>> = { yesterday: -1, today: 0, tomorrow: 1 };

/** Puts its date in place of `yesterday`, `today` or `tomorrow`. */
const withDayNamed = (text: string, today: Day): string =>
  text.replace(/^\s*(yesterday|today|tomorrow)\b/i, (_, word: string) =>
    formatDay(today + (DAYS_FROM_TODAY[word.toLowerCase()] ?? 0)),
  );

/** A date that someone asks about. With none, today. */
export const dayAsked = (text: string | undefined, now: Instant): Day =>
  parseDay(withDayNamed(text ?? 'today', calendarDayOf(now)));

/** A time that someone asks about. A bare time of day is today's, and a bare date its midnight. */
export function instantAsked(text: string | undefined, now: Instant): Instant {
  const on = calendarDayOf(now);
  return text === undefined ? now : parseInstant(withDayNamed(text, on), { on, midnight: true });
}
