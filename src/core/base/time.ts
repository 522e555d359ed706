/** Epoch milliseconds. */
export type Instant = number;
/** A Hong Kong calendar date, as days since 1970-01-01. */
export type Day = number;
/** Minutes after a date's midnight. A night session ends past 24:00: 03:00 is 1620. */
export type Minute = number;
/** A calendar month, as months since January of year 0. */
export type Month = number;

/** Session dates, inclusive. */
export interface DayRange {
  readonly from: Day;
  readonly to: Day;
}

export const MINUTE_MS = 60_000;
export const HOUR_MS = 3_600_000;
export const DAY_MS = 86_400_000;
export const DAY_MINUTES = 1440;

export const NEVER: Instant = Number.POSITIVE_INFINITY;

// Hong Kong has kept UTC+8 all year since 1979, so integers do the work of a zone database.
const OFFSET_MS = 8 * HOUR_MS;

/** One session date gives way to the next at 05:00, when nothing trades. */
const SESSION_DAY_STARTS: Minute = 300;

export const SUNDAY = 0;
export const MONDAY = 1;
export const WEDNESDAY = 3;
export const THURSDAY = 4;
export const FRIDAY = 5;
const SATURDAY = 6;

/** In full, from January. */
export const MONTH_NAMES: readonly string[] = [
  'January',
  'February',
  'March',
  'April',
  'May',
  'June',
  'July',
  'August',
  'September',
  'October',
  'November',
  'December',
];

/** Three letters each, from Monday. */
export const WEEKDAY_NAMES: readonly string[] = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

export const instantAt = (day: Day, minute: Minute): Instant =>
  day * DAY_MS + minute * MINUTE_MS - OFFSET_MS;

export const calendarDayOf = (at: Instant): Day => Math.floor((at + OFFSET_MS) / DAY_MS);

/** The session date that an instant belongs to: 02:00 on a Saturday is still Friday's. */
export const sessionDayOf = (at: Instant): Day =>
  calendarDayOf(at - SESSION_DAY_STARTS * MINUTE_MS);

export const startOfSessionDay = (day: Day): Instant => instantAt(day, SESSION_DAY_STARTS);

export const weekdayOf = (day: Day): number => (((day + THURSDAY) % 7) + 7) % 7;

/** The first day, from `day` itself on, that falls on a weekday such as `MONDAY`. */
export const onOrAfter = (weekday: number, day: Day): Day =>
  day + ((weekday - weekdayOf(day) + 7) % 7);

export const isWeekend = (day: Day): boolean =>
  weekdayOf(day) === SATURDAY || weekdayOf(day) === SUNDAY;

export const dayFrom = (year: number, month: number, date: number): Day =>
  Date.UTC(year, month - 1, date) / DAY_MS;

export function monthOf(day: Day): Month {
  const date = new Date(day * DAY_MS);
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}

export const yearOf = (day: Day): number => Math.floor(monthOf(day) / 12);

export const firstDayOf = (month: Month): Day =>
  dayFrom(Math.floor(month / 12), (month % 12) + 1, 1);

/** Reads a `YYYY-MM-DD` that is known to be valid. */
export const dayOf = (isoDate: string): Day => Date.parse(isoDate) / DAY_MS;

/** Reads a valid `HH:MM`. A time up to 05:00 counts as the previous date's night, past 24:00. */
export function minuteOf(clock: string): Minute {
  const minute = Number(clock.slice(0, -3)) * 60 + Number(clock.slice(-2));
  return minute <= SESSION_DAY_STARTS ? minute + DAY_MINUTES : minute;
}

const twoDigits = (value: number): string => (value < 10 ? `0${value}` : `${value}`);

/** A day's messages format the same few values thousands of times, so the recent ones are kept. */
function remembering(format: (value: number) => string): (value: number) => string {
  let texts = new Map<number, string>();
  return (value) => {
    let text = texts.get(value);
    if (text === undefined) {
      if (texts.size >= 256) texts = new Map();
      text = format(value);
      texts.set(value, text);
    }
    return text;
  };
}

export const formatDay: (day: Day) => string = remembering((day) =>
  new Date(day * DAY_MS).toISOString().slice(0, 10),
);

export const formatMonth = (month: Month): string =>
  `${Math.floor(month / 12)}-${twoDigits((month % 12) + 1)}`;

export const formatMinute = (minute: Minute): string =>
  `${twoDigits(Math.floor(minute / 60) % 24)}:${twoDigits(minute % 60)}`;

/** ISO 8601 in Hong Kong time. Milliseconds appear only when there are some. */
export const formatInstant: (at: Instant) => string = remembering((at) => {
  const text = new Date(at + OFFSET_MS).toISOString();
  return `${text.slice(0, at % 1000 === 0 ? 19 : 23)}+08:00`;
});

/** The `HH:MM` of a time that `formatInstant` wrote. */
export const clockOf = (time: string): string => time.slice(11, 16);

export const formatClock = (at: Instant): string => clockOf(formatInstant(at));

/** `2019-07-31 13:55`, for people. */
export const formatDayAndClock = (at: Instant): string =>
  formatInstant(at).slice(0, 16).replace('T', ' ');
