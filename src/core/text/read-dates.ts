import { type DateObjectUnits, DateTime, FixedOffsetZone, type Zone } from 'luxon';
import { BadInputError } from '../base/errors.js';
import { quote } from '../base/printable.js';
import {
  calendarDayOf,
  DAY_MINUTES,
  type Day,
  type Instant,
  MINUTE_MS,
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
import { dateOf, ENGLISH } from './dates.js';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const CLOCK =
  /^(?<before>上午|下午|凌晨|中午|晚上)?\s*(?<hour>\d{1,2})(?:[:.時时h]?(?<minute>\d\d)分?(?:[:.]?(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?)?\s*(?<half>[ap](?=\.?m\.?))?(?:\.?m\.?)?\s*(?<zone>.*)$/;
const OFFSET = /^(?:utc|gmt)?\s*([-+])(\d{1,2})(?::?(\d\d))?$/;

// Hong Kong has kept UTC+8 since 1979, and a fixed zone is six times faster than an IANA one.
const HONG_KONG = FixedOffsetZone.instance(8 * 60);

/** A date as it was written, which may not exist. */
interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

const SPREADSHEET_EPOCH: CalendarDate = { year: 1899, month: 12, day: 30 };

/** The instant, if there is such a date and time. */
function instantOf(parts: DateObjectUnits, zone: Zone): Instant | undefined {
  try {
    const time = DateTime.fromObject(parts, { zone, ...ENGLISH });
    return time.isValid ? time.toMillis() : undefined;
  } catch {
    // Luxon throws instead if a host program has set `Settings.throwOnInvalid`.
    return undefined;
  }
}

const monthNumber = (name = ''): number => MONTHS.findIndex((month) => month.startsWith(name)) + 1;

function dateFrom(year = '', month: string | number = '', day = ''): CalendarDate | undefined {
  // Luxon would accept the year 0019, but it can only be a typo.
  if (year.length === 4 && Number(year) < 100) return undefined;
  // The Observatory's records begin in 1946.
  const century = year.length === 4 ? 0 : Number(year) >= 46 ? 1900 : 2000;
  return { year: century + Number(year), month: Number(month), day: Number(day) };
}

function dateOn(on: Day): CalendarDate {
  const { year, month, day } = dateOf(on);
  return { year, month, day };
}

/** The date at the start of the text, and what follows it. */
function readDate(text: string, order: DateOrder | undefined): [CalendarDate | undefined, string] {
  const forms: [RegExp, (a?: string, b?: string, c?: string) => CalendarDate | undefined][] = [
    [YEAR_FIRST, dateFrom],
    [COMPACT, dateFrom],
    [DAY_THEN_NAME, (date, name, year) => dateFrom(year, monthNumber(name), date)],
    [NAME_THEN_DAY, (name, date, year) => dateFrom(year, monthNumber(name), date)],
    [YEAR_LAST, (a, b, year) => (order === 'mdy' ? dateFrom(year, a, b) : dateFrom(year, b, a))],
  ];
  for (const [pattern, read] of forms) {
    const match = pattern.exec(text);
    if (match) return [read(match[1], match[2], match[3]), text.slice(match[0].length)];
  }
  return [undefined, text];
}

function zoneNamed(name: string): Zone | undefined {
  if (['', 'hkt', 'hk', 'asia/hong_kong'].includes(name)) return HONG_KONG;
  if (['z', 'utc', 'gmt'].includes(name)) return FixedOffsetZone.utcInstance;
  const [, sign, hours, minutes = '00'] = OFFSET.exec(name) ?? [];
  // Luxon takes any two digits for an offset.
  if (!sign || Number(hours) > 14 || Number(minutes) > 59) return undefined;
  return FixedOffsetZone.parseSpecifier(`utc${sign}${hours}:${minutes}`);
}

type HalfOfDay = 'am' | 'pm';

/** The half of the day in which each word puts an hour, or nothing where that is in doubt. */
const HALF_MEANT_BY: Readonly<Record<string, (hour: number) => HalfOfDay | undefined>> = {
  // Spreadsheets use these two as plain AM and PM, so 上午12:00 is midnight.
  上午: () => 'am',
  下午: () => 'pm',
  // Ten or eleven "before dawn" may be meant for the night before.
  凌晨: (hour) => (hour <= 9 || hour === 12 ? 'am' : undefined),
  // Midday lies on both sides of noon. Six to nine is far from it either way.
  中午: (hour) => {
    if (hour === 10 || hour === 11) return 'am';
    return hour <= 5 || hour >= 12 ? 'pm' : undefined;
  },
  // With "evening", midnight and the small hours could be at the start or the end of that date.
  晚上: (hour) => (hour >= 5 && hour !== 12 ? 'pm' : undefined),
};

/** The hour on a 24-hour clock, given the Chinese word before it and the `a` or `p` after it. */
function hourOfDay(hour: number, word?: string, letter?: string): number | undefined {
  if (!word && !letter) return hour;
  const half = word ? HALF_MEANT_BY[word]?.(hour) : `${letter}m`;
  if (half === undefined || (letter && half !== `${letter}m`)) return undefined;
  if (half === 'am') return hour <= 12 ? hour % 12 : undefined;
  return hour < 12 ? hour + 12 : hour;
}

function readClock(text: string, date: CalendarDate, usualZone: Zone): Instant | undefined {
  const clock = text.replace(/^(?:t|,|at\b|[ _-])*/, '').replace(/^(12(:00)? ?)?noon/, '12:00');
  const written = CLOCK.exec(clock)?.groups;
  if (!written || !(written.minute || written.half)) return undefined;
  const zone = written.zone ? zoneNamed(written.zone) : usualZone;
  const hour = hourOfDay(Number(written.hour), written.before, written.half);
  if (zone === undefined || hour === undefined) return undefined;

  const minute = Number(written.minute ?? 0);
  const second = Number(written.second ?? 0);
  // The fraction is added afterwards, since it can round up to a whole second.
  const fractionMs =
    Math.round(Number(`${second}.${written.fraction ?? 0}`) * 1000) - second * 1000;
  if (hour === 24 && fractionMs > 0) return undefined;
  const { year, month, day } = date;
  const at = instantOf({ year, month, day, hour, minute, second }, zone);
  return at === undefined ? undefined : at + fractionMs;
}

/** An unformatted spreadsheet cell counts days. It is too coarse for seconds, so it is rounded. */
function readSerial(text: string, zone: Zone): Instant | undefined {
  const epoch = instantOf(SPREADSHEET_EPOCH, zone);
  const minutes = Math.round(Number(text.replace(',', '.')) * DAY_MINUTES);
  return epoch === undefined ? undefined : epoch + minutes * MINUTE_MS;
}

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
  /**
   * Like `on`, but a session date. A bare time before 05:00 is refused, since it could mean the
   * morning before the sessions or the night after them.
   */
  readonly sessionDay?: Day | undefined;
  /** The zone of a time that has no offset of its own. Hong Kong's by default. */
  readonly zone?: string;
  /** Lets a bare date stand for its first instant. */
  readonly midnight?: boolean;
}

function refuseTime(text: string): never {
  throw new BadInputError(`Expected a date and time such as 2019-07-31 13:40, not ${quote(text)}.`);
}

/** Reads a date and time in any usual spelling. */
export function parseInstant(text: string, reading: Reading = {}): Instant {
  const { order, sessionDay, on = sessionDay, zone: zoneName = '', midnight } = reading;
  const zone = zoneNamed(tidy(zoneName));
  if (zone === undefined)
    throw new BadInputError(`Expected a zone such as HKT, UTC or +08:00, not ${quote(zoneName)}.`);
  const tidied = tidy(text);
  if (SPREADSHEET_SERIAL.test(tidied)) return readSerial(tidied, zone) ?? refuseTime(text);

  const [written, rest] = readDate(tidied, orderFor(text, order));
  const isUndated = rest === tidied;
  const date = (isUndated && on !== undefined ? dateOn(on) : written) ?? refuseTime(text);
  if (midnight && rest === '') return instantOf(date, HONG_KONG) ?? refuseTime(text);
  const at = readClock(rest, date, zone) ?? refuseTime(text);
  if (isUndated && sessionDay !== undefined && at < startOfSessionDay(sessionDay)) {
    throw new BadInputError(
      `${quote(text)} could be before that day's sessions or in its night. Add the date.`,
    );
  }
  return at;
}

export function parseDay(text: string, order?: DateOrder): Day {
  const [date, rest] = readDate(tidy(text), orderFor(text, order));
  const midnight = date && instantOf(date, HONG_KONG);
  // A spreadsheet adds midnight to a date that it has formatted.
  if (midnight !== undefined && /^([ t]0?0:00(:00)?)?$/.test(rest)) return calendarDayOf(midnight);
  throw new BadInputError(`Expected a date such as 2019-07-31, not ${quote(text)}.`);
}
