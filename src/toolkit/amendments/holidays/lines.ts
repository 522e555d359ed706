import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import { calendarDayOf, formatDay } from '../../../core/base/time.js';
import { parseInstant } from '../../../core/text/read-dates.js';
import { datesWithin } from '../../files/dates-in-text.js';
import { type Entry, weekdayIn } from './entry.js';

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
const DAY = String.raw`(?<![\d/.-])\d\d?(?:st|nd|rd|th)?`;
const TO = String.raw`\s*(?:-+|[–—~～至到]|\.\.+|to|until|till|through)\s*`;
const pattern = (source: string): RegExp => new RegExp(source, 'i');

/** Patterns for ranges that give the month or year only once, each with its expansion in full. */
const SHORT_RUNS = [
  [pattern(`(${DAY})${TO}(\\d\\d?(?:st|nd|rd|th)?) (${MONTH},? \\d{4})`), '$1 $3 to $2 $3'],
  [
    pattern(`(${DAY} ${MONTH})${TO}(\\d\\d?(?:st|nd|rd|th)? ${MONTH}),? (\\d{4})`),
    '$1 $3 to $2 $3',
  ],
  [pattern(`(${MONTH}) (\\d\\d?)${TO}(\\d\\d?),? (\\d{4})`), '$1 $2 $4 to $1 $3 $4'],
  [pattern(`(\\d{4}年\\d\\d?月)(\\d\\d?)日?${TO}(\\d\\d?)日`), '$1$2日 to $1$3日'],
] as const;

const NUMBERING = /^\s*\d+[.)]\s/;
const IS_RUN = pattern(`^${TO}$`);
/**
 * These match a bare day, such as the 9 of "9, 11 March 2027" or "2027-03-07, 9", which would
 * otherwise be lost.
 */
const DAY_BEFORE = pattern(`(^|\\s)${DAY}(\\s+${MONTH})?\\s*([-–~,&至]|to|and)\\s*$`);
const DAY_AFTER = /^\s*([-–~至,&、]|to|and)\s*\d{1,2}(?!\d|st|nd|rd|th)/i;
const PART_OF_A_DATE = pattern(`\\d[-:/.]\\d|\\d月|\\d ${MONTH}\\b`);
const A_LENGTH = /(\d|two|three|four|five)[ -]days?\b|[\d兩三四五]天/i;

/**
 * A spreadsheet's date that has lost its format is a count of days. These run from 2009 to 2064.
 */
export const withSerialAsDate = (text: string): string =>
  text.replace(/^\s*([45]\d{4})(?:\.0+)?(?=\s*([,;\t|]|$))/, (_, serial) =>
    formatDay(calendarDayOf(parseInstant(serial))),
  );

/** Adds the title's year to a date that has none. The Government's list is written that way. */
export const withYear = (line: string, year: string | undefined): string =>
  !year || /\d{4}/.test(line)
    ? line
    : line
        .replace(
          pattern(`(\\d(?:st|nd|rd|th)? ${MONTH}|${MONTH} \\d\\d?)\\b(?!.*\\d)`),
          `$1 ${year}`,
        )
        .replace(/\d\d?月\d\d?日/, `${year}年$&`);

/** The dates of a line, with whatever else it says as their name. */
export function entriesOfLine(line: string): Entry[] {
  const inFull = SHORT_RUNS.reduce(
    (text, [short, full]) => text.replace(short, full),
    line.replace(NUMBERING, ''),
  );
  const { dates, between } = datesWithin(inFull);
  const [first, last] = dates;
  if (first === undefined) return [];
  const isRun = dates.length === 2 && IS_RUN.test(between[1] ?? '');
  const words = (isRun ? [between[0], between[2]] : between)
    .flatMap((text = '') => text.replace(/\[\d+\]/g, '').split(/[\t|;,"]/))
    .map((text) => text.replace(/^[\s\-–—*+•#:]+|[\s\-–—:]+$/g, ''));
  const name = words
    .filter((text) => text && weekdayIn(text) === undefined && !/^(and|&|、)$/.test(text))
    .join(', ');
  if (
    DAY_BEFORE.test(between[0] ?? '') ||
    between.slice(1).some((text) => DAY_AFTER.test(text)) ||
    PART_OF_A_DATE.test(name) ||
    (!isRun && A_LENGTH.test(name))
  )
    throw new BadInputError(
      `${quote(line.trim())} has a time, a length or part of a date. Write each date in full, as 2027-03-09 to 2027-03-11.`,
    );
  if (isRun) return [{ first, last, name }];
  if (between.slice(1, -1).some((text) => !/^[\s,;|"、&]*(and\s*)?$/.test(text)))
    throw new BadInputError(
      'It has several dates. Give each a line, or for a run of days put "to" between two.',
    );
  if (dates.length === 1)
    return [{ first, name, weekday: words.map(weekdayIn).find((day) => day !== undefined) }];
  const mayBeTwo = dates.length === 2 && !/and|&|、/.test(between[1] ?? '');
  return mayBeTwo
    ? [{ first, last, name, mayBeTwo }]
    : dates.map((date) => ({ first: date, name }));
}
