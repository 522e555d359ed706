import { DATE_FORMS, MONTHS, SPREADSHEET_SERIAL, tidy } from '../../core/text/date-forms.js';

/** Whether a cell holds a date, a time of day, or both. */
export function partOfTime(text: string): 'date' | 'clock' | 'both' | undefined {
  const tidied = tidy(text);
  if (SPREADSHEET_SERIAL.test(tidied)) return 'both';
  const date = DATE_FORMS.map((form) => form.exec(tidied)?.[0]).find(Boolean);
  if (date) return date === tidied ? 'date' : 'both';
  return /^\D{0,3}\d{1,2}(?:[:.時时h ]?\d\d|(?= ?[ap]\.?m))(?![-/\d])|^(12 )?noon/.test(tidied)
    ? 'clock'
    : undefined;
}

/**
 * Joins a date cell and a time cell, in either order. It allows for a spreadsheet adding midnight
 * to the date, and dropping the time's leading zero.
 */
export function joinedTime(cells: readonly string[]): string {
  const [first = '', second] = cells;
  if (second === undefined) return first;
  const [fraction = 1, serial = 0] = cells.map(Number).sort((a, b) => a - b);
  if (fraction < 1 && first && second && SPREADSHEET_SERIAL.test(`${serial}`))
    return `${serial + fraction}`;
  const [date, clock] = partOfTime(first) === 'clock' ? [second, first] : [first, second];
  if (clock === '') return date;
  const padded = clock.replace(/^(\d\d?) (\d\d)$/, '$1:$2').replace(/^\d{3}$/, '0$&');
  return `${date.replace(/[ T]0?0:00(:00)?$/, '')} ${padded}`;
}

const MONTH = `(?:${MONTHS.map((name) => name.slice(0, 3)).join('|')})[a-z]{0,6}`;
const DAY = String.raw`\d\d?(?:st|nd|rd|th)?`;
/** These are stricter than `DATE_FORMS`, since a line has other words and numbers in it. */
const DATES_IN_A_LINE = [
  String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?|\d{4} ?年 ?\d\d? ?月 ?\d\d? ?日?|\d{8}`,
  String.raw`\d\d?[-/.](?:\d\d?|${MONTH})[-/.](?:\d{4}|\d\d)`,
  String.raw`${DAY} ?${MONTH}\.?,? ?\d{4}|${MONTH}\.? ${DAY},? \d{4}`,
];
const MIDNIGHT = String.raw`[ t]0?0:00(?::00(?:\.0+)?)?(?:z|\+08:?00)?`;
const ANY_DATE = new RegExp(
  `(?<![\\da-z])(${DATES_IN_A_LINE.join('|')})(?!\\d)(?:${MIDNIGHT})?`,
  'i',
);

/** The dates in a line, as they are written, and the text before, between and after them. */
export function datesWithin(line: string): { dates: string[]; between: string[] } {
  const parts = line.normalize('NFKC').split(ANY_DATE);
  return {
    dates: parts.filter((_, index) => index % 2 === 1).map((date) => date.trim()),
    between: parts.filter((_, index) => index % 2 === 0),
  };
}
