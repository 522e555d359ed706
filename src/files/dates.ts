import { BadInputError } from '../base/errors.js';
import { quote } from '../base/printable.js';
import {
  DAY_MINUTES,
  DAY_MS,
  type Day,
  dayFrom,
  HOUR_MS,
  type Instant,
  instantAt,
  MINUTE_MS,
  monthOf,
  startOfSessionDay,
} from '../base/time.js';
import {
  COMPACT,
  DAY_THEN_NAME,
  MONTHS,
  NAME_THEN_DAY,
  SPREADSHEET_SERIAL,
  tidy,
  YEAR_FIRST,
  YEAR_LAST,
} from './date-forms.js';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const CLOCK =
  /^(?<before>上午|下午|凌晨|中午|晚上)?\s*(?<hour>\d{1,2})(?:[:.時时h]?(?<minute>\d\d)分?(?:[:.]?(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?)?\s*(?<half>[ap](?=\.?m\.?))?(?:\.?m\.?)?\s*(?<zone>.*)$/;
const OFFSET = /^(?:utc|gmt)?\s*([-+])(\d{1,2})(?::?(\d\d))?$/;

const monthNumber = (name = ''): number => MONTHS.findIndex((month) => month.startsWith(name)) + 1;

function validDay(year = '', month: string | number = '', date = ''): Day | undefined {
  // The Observatory's records begin in 1946.
  const century = year.length === 4 ? 0 : Number(year) >= 46 ? 1900 : 2000;
  const parts = [century + Number(year), Number(month), Number(date)] as const;
  const day = dayFrom(...parts);
  // A date that does not exist rolls over into another month.
  return parts[1] >= 1 && parts[1] <= 12 && monthOf(day) === parts[0] * 12 + parts[1] - 1
    ? day
    : undefined;
}

/** The date at the start of the text, and what follows it. */
function readDate(text: string, order: DateOrder | undefined): [Day | undefined, string] {
  const forms: [RegExp, (a?: string, b?: string, c?: string) => Day | undefined][] = [
    [YEAR_FIRST, validDay],
    [COMPACT, validDay],
    [DAY_THEN_NAME, (date, name, year) => validDay(year, monthNumber(name), date)],
    [NAME_THEN_DAY, (name, date, year) => validDay(year, monthNumber(name), date)],
    [YEAR_LAST, (a, b, year) => (order === 'mdy' ? validDay(year, a, b) : validDay(year, b, a))],
  ];
  for (const [pattern, read] of forms) {
    const match = pattern.exec(text);
    if (match) return [read(match[1], match[2], match[3]), text.slice(match[0].length)];
  }
  return [undefined, text];
}

function offsetMs(zone: string): number | undefined {
  if (['', 'hkt', 'hk', 'asia/hong_kong'].includes(zone)) return 8 * HOUR_MS;
  if (['z', 'utc', 'gmt'].includes(zone)) return 0;
  const [, sign, hours, minutes = '0'] = OFFSET.exec(zone) ?? [];
  if (!sign || Number(hours) > 14 || Number(minutes) > 59) return undefined;
  return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS);
}

function readClock(text: string, day: Day, usualOffset: number): Instant | undefined {
  const clock = text.replace(/^(?:t|,|at\b|[ _-])*/, '').replace(/^(12(:00)? ?)?noon/, '12:00');
  const { before, hour, minute, second, fraction, half, zone } = CLOCK.exec(clock)?.groups ?? {};
  const offset = zone ? offsetMs(zone) : usualOffset;
  if (hour === undefined || offset === undefined || (minute === undefined && !half))
    return undefined;

  let hours = Number(hour);
  const isPm = half === 'p' || ['下午', '中午', '晚上'].includes(before ?? '');
  if (half || before) {
    // Twelve at night could be either end of that date.
    if ((hours > 12 && !isPm) || (hours === 12 && before === '晚上')) return undefined;
    if (hours <= 12) hours = (hours % 12) + (isPm ? 12 : 0);
  }
  const [minutes, seconds] = [Number(minute ?? 0), Number(second ?? 0)];
  const ms =
    hours * HOUR_MS +
    minutes * MINUTE_MS +
    Math.round(Number(`${seconds}.${fraction ?? 0}`) * 1000);
  if (minutes > 59 || seconds > 59 || ms > DAY_MS) return undefined;
  return day * DAY_MS + ms - offset;
}

/** An unformatted spreadsheet cell: days since 1899-12-30, too coarse to trust below the minute. */
const fromSerial = (days: number): Instant =>
  dayFrom(1899, 12, 30) * DAY_MS + Math.round(days * DAY_MINUTES) * MINUTE_MS;

/** What a text says about day-month order: one order, `either`, or nothing at all. */
export function orderShownBy(text: string): DateOrder | 'either' | undefined {
  const [, a, b] = (YEAR_LAST.exec(tidy(text)) ?? []).map(Number);
  if (a === undefined || b === undefined || a === b) return undefined;
  if (a > 12 || b > 12) return a > 12 ? 'dmy' : 'mdy';
  return 'either';
}

/** The one order that a file's dates show, if they show any. */
export function settleOrder(texts: Iterable<string>): DateOrder | undefined {
  const examples = new Map<string | undefined, string>();
  for (const text of texts) examples.set(orderShownBy(text), text);
  const [dayFirst, monthFirst] = DATE_ORDERS.map((order) => examples.get(order));
  if (dayFirst && monthFirst) {
    throw new BadInputError(
      `${quote(dayFirst)} has the day first and ${quote(monthFirst)} the month first. Use one order throughout.`,
    );
  }
  return DATE_ORDERS.find((order) => examples.has(order));
}

function orderFor(text: string, order: DateOrder | undefined): DateOrder | undefined {
  const shown = orderShownBy(text);
  if (order || shown !== 'either') return order ?? (shown as DateOrder | undefined);
  throw new BadInputError(
    `${quote(text)} could be day first or month first. Write it as YYYY-MM-DD, or for a drill's file give --date-order dmy or mdy.`,
  );
}

export interface Reading {
  readonly order?: DateOrder | undefined;
  /** The date of a bare time of day. */
  readonly on?: Day | undefined;
  /** The same for a session date, whose small hours could be meant for either end of it. */
  readonly sessionDay?: Day | undefined;
  /** The zone of a time that has no offset of its own. Hong Kong's by default. */
  readonly zone?: string;
  /** Lets a bare date stand for its first instant. */
  readonly midnight?: boolean;
}

/** Reads a date and time in any usual spelling. */
export function parseInstant(text: string, reading: Reading = {}): Instant {
  const { order, sessionDay, on = sessionDay, zone = '', midnight } = reading;
  const offset = offsetMs(tidy(zone));
  if (offset === undefined)
    throw new BadInputError(`Expected a zone such as HKT, UTC or +08:00, not ${quote(zone)}.`);
  const tidied = tidy(text);
  if (SPREADSHEET_SERIAL.test(tidied)) return fromSerial(Number(tidied.replace(',', '.'))) - offset;

  const [dated, rest] = readDate(tidied, orderFor(text, order));
  const day = dated ?? (rest === tidied ? on : undefined);
  if (day !== undefined && midnight && rest === '') return instantAt(day, 0);
  const at = day === undefined ? undefined : readClock(rest, day, offset);
  if (at === undefined)
    throw new BadInputError(
      `Expected a date and time such as 2019-07-31 13:40, not ${quote(text)}.`,
    );
  if (dated === undefined && sessionDay !== undefined && at < startOfSessionDay(sessionDay)) {
    throw new BadInputError(
      `${quote(text)} could be before that day's sessions or in its night. Add the date.`,
    );
  }
  return at;
}

export function parseDay(text: string, order?: DateOrder): Day {
  const [day, rest] = readDate(tidy(text), orderFor(text, order));
  // A spreadsheet adds midnight to a date that it has formatted.
  if (day !== undefined && /^([ t]0?0:00(:00)?)?$/.test(rest)) return day;
  throw new BadInputError(`Expected a date such as 2019-07-31, not ${quote(text)}.`);
}
