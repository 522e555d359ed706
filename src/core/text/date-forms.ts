import { MONTH_NAMES, WEEKDAY_NAMES } from '../base/time.js';

export const MONTHS: readonly string[] = MONTH_NAMES.map((name) => name.toLowerCase());

const ENGLISH_WEEKDAY = String.raw`^(?:${WEEKDAY_NAMES.join('|').toLowerCase()})[a-z]*\.?,?\s+`;
const CHINESE_WEEKDAY = /\(?(?:星期|週|周)[一二三四五六日天]\)?/;
const WEEKDAY = new RegExp(`${ENGLISH_WEEKDAY}|${CHINESE_WEEKDAY.source}`);
export const YEAR_FIRST = /^(\d{4})\s*[-/.年]\s*(\d{1,2})\s*[-/.月]\s*(\d{1,2})(?!\d)\s*日?/;
export const COMPACT = /^(\d{4})(\d\d)(\d\d)/;
export const YEAR_LAST = /^(\d{1,2})[-/.](\d{1,2})[-/.](\d{4}|\d\d)(?![\d:])/;
export const DAY_THEN_NAME =
  /^(\d{1,2})(?:st|nd|rd|th)?[-/. ]*([a-z]{3,9})[-/., ]*(\d{4}|\d\d)(?![\d:])/;
export const NAME_THEN_DAY =
  /^([a-z]{3,9})[-/. ]*(\d{1,2})(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)(?![\d:])/;

export const SPREADSHEET_SERIAL = /^[1-5]\d{4}([.,]\d+)?$/;

export const DATE_FORMS = [YEAR_FIRST, COMPACT, DAY_THEN_NAME, NAME_THEN_DAY, YEAR_LAST];

const CLOCK_FIRST =
  /^((?:上午|下午|凌晨|中午|晚上)? ?(?:\d{1,2}[:.時时h]\d\d分?(?::\d\d)?|\d{4}|\d{1,2}(?= ?[ap]\.?m))(?: ?[ap]\.?m\.?)?)(?: ?(?:hrs?|hours))?( ?\(?(?:hkt|utc|gmt)(?:[-+][\d:]+)?\)?)?(?:, ?| )(?:on )?(.+)$/;

/** Lower case with single spaces and no weekday, and with the date before the time of day. */
export function tidy(text: string): string {
  const plain = text
    .normalize('NFKC')
    .trim()
    .toLowerCase()
    .replace(WEEKDAY, '')
    .replace(/\s+/g, ' ');
  const [, clock, zone = '', after = ''] = CLOCK_FIRST.exec(plain) ?? [];
  if (clock === undefined) return plain;
  const rest = after.replace(WEEKDAY, '');
  const date = DATE_FORMS.map((form) => form.exec(rest)?.[0]).find(Boolean);
  return date ? `${date} ${clock}${zone.replace(/[()]/g, '')}${rest.slice(date.length)}` : plain;
}
