import { MONTH_NAMES } from '../base/time.js';

/** The letters that futures' symbols give to January and the months after it. */
export const MONTH_CODES = 'FGHJKMNQUVXZ';

const MONTH_FORMS = [
  /^(?<year>\d{4}) ?[-/.年] ?(?<month>\d\d?) ?月?$/,
  /^(?<month>\d\d?)[-/.](?<year>\d{4})$/,
  /^(?<year>20\d\d|\d\d)(?<month>\d\d)$/,
  /^(?<month>[A-Z]{3,9})[-/. ']*(?<year>\d{4}|\d\d)$/,
  /^(?<year>\d{4})[-/. ]*(?<month>[A-Z]{3,9})$/,
  /^(?<month>[A-Z])(?<year>\d\d?|20\d\d)$/,
];

const WEEK_FORMS = [
  /^(?<year>\d{4})[-/.年](?<month>\d\d?)[-/.月](?<date>\d\d?)日?$/,
  /^(?<year>\d{4}|\d\d)(?<month>\d\d)(?<date>\d\d)$/,
  /^(?<date>\d\d?)[-/. ]?(?<month>[A-Z]{3,9})[-/. ]?(?<year>\d{4}|\d\d)$/,
];

/** Full-width characters, letter case and stray spaces make no difference to a name. */
export const tidied = (text: string): string =>
  text.normalize('NFKC').trim().toUpperCase().replace(/\s+/g, ' ');

/** A one-digit year is the first such year that is not before `thisYear`. */
function fullYear(digits: string, thisYear: number): number {
  if (digits.length > 1) return digits.length === 2 ? 2000 + Number(digits) : Number(digits);
  return thisYear + ((Number(digits) - (thisYear % 10) + 10) % 10);
}

function monthNumber(text: string): number {
  if (/^\d/.test(text)) return Number(text);
  if (text.length === 1) return MONTH_CODES.indexOf(text) + 1;
  return MONTH_NAMES.findIndex((name) => name.toUpperCase().startsWith(text)) + 1;
}

/**
 * A contract as people type it, in our form: `2026-12`, or a weekly option's `2026-12-24`.
 * @example contractNamed('DEC-26', 2026); // '2026-12'
 */
export function contractNamed(text: string, thisYear: number): string | undefined {
  const name = tidied(text);
  for (const form of [...MONTH_FORMS, ...WEEK_FORMS]) {
    const { year, month = '', date } = form.exec(name)?.groups ?? {};
    if (year === undefined) continue;
    const parts = [fullYear(year, thisYear), monthNumber(month), Number(date ?? 1)];
    const day = parts.map((part) => `${part}`.padStart(2, '0')).join('-');
    const at = Date.parse(day);
    if (!Number.isNaN(at) && new Date(at).toISOString().startsWith(day))
      return date ? day : day.slice(0, 7);
  }
  return undefined;
}

/** Whether a contract in our form is a whole date, and not a month. */
export const isDate = (contract: string): boolean => contract.length > 'YYYY-MM'.length;
