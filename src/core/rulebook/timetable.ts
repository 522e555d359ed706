import type { Basis } from '../base/basis.js';
import { type Day, type Instant, instantAt, isWeekend, NEVER } from '../base/time.js';
import type { SessionName } from '../base/vocabulary.js';
import { type Calendar, isNewYearsEve } from './calendar.js';
import { isForeignHoliday } from './foreign-calendars.js';
import { type Hours, type HoursFacts, inForceOn, type Span } from './hours.js';
import type { WeatherTable } from './weather-tables.js';

export interface Session {
  readonly name: SessionName;
  /** Equal to `start` when there is no pre-open. */
  readonly preOpen: Instant;
  readonly start: Instant;
  readonly end: Instant;
}

/** Why a day is short or closed, or otherwise unusual. */
export interface Remark {
  readonly text: string;
  readonly basis: Basis;
}

/** What makes a weekday unusual, as data, so that it can be said in any language. */
export type Occasion =
  | { readonly kind: 'holiday' | 'eve' | 'closure'; readonly name: string }
  | { readonly kind: 'bank-holiday'; readonly countries: readonly string[] };

export type PhaseLengths = Pick<
  HoursFacts,
  'preOpenAllocationMinutes' | 'openAllocationMinutes' | 'randomEndMinutes' | 'cancelOnlyMinutes'
>;

/** One session date in fair weather. */
export interface Timetable {
  readonly day: Day;
  readonly sessions: readonly Session[];
  readonly phaseLengths: PhaseLengths;
  readonly isHalfDay: boolean;
  /** Its year's holidays are projected, and so whether it trades at all is inferred. */
  readonly isProjected: boolean;
  readonly nextTradingDay: Day;
  readonly weatherTable: WeatherTable;
  readonly basis: Basis;
  readonly remarks: readonly Remark[];
  /** The remark, among `remarks`, that explains why some or all of the usual hours are lost. */
  readonly shortenedBy: Remark | undefined;
}

/** A product as its machine sees it. */
export interface TradingDays {
  readonly firstDay: Day;
  readonly lastDay: Day;
  timetable(day: Day): Timetable;
  occasionOn(day: Day): Occasion | undefined;
  /** Equal for two products whose timetables are the same from this day on. */
  likenessFrom(day: Day): string;
}

export interface TradingDayFacts {
  readonly firstDay: Day;
  readonly lastDay: Day;
  readonly hours: readonly Hours[];
  readonly weatherTable: WeatherTable;
  /** One-off closures, with their reasons. */
  readonly closures: ReadonlyMap<Day, Remark>;
}

export const COUNTRY_NAMES: Readonly<Record<string, string>> = {
  england: 'the UK',
  'united-states': 'the US',
  china: 'mainland China',
};

const PROJECTED: Remark = {
  text: "This year's holidays are projected by the Ordinance's rules, and are not the gazetted ones",
  basis: 'inferred',
};

function asProjected(timetable: Timetable): Timetable {
  const inferred = (remark: Remark): Remark => ({ ...remark, basis: 'inferred' });
  const { remarks, shortenedBy } = timetable;
  return {
    ...timetable,
    isProjected: true,
    basis: 'inferred',
    remarks: [...remarks.map(inferred), PROJECTED],
    shortenedBy: shortenedBy && inferred(shortenedBy),
  };
}

const isBankHoliday = ({ bankHolidays }: HoursFacts, day: Day): boolean =>
  bankHolidays.length > 0 && bankHolidays.every((country) => isForeignHoliday(country, day));

function whyNoAfterHours({ facts, setBy }: Hours, calendar: Calendar, day: Day): Remark | null {
  if (calendar.eveOn(day) && isNewYearsEve(day)) {
    return { text: "New Year's Eve: no after-hours session", basis: 'published' };
  }
  if (!isBankHoliday(facts, day)) return null;
  const names = facts.bankHolidays.map((country) => COUNTRY_NAMES[country]).join(' and ');
  const basis = setBy.bankHolidays?.basis ?? 'inferred';
  return { text: `A bank holiday in ${names}: no after-hours session`, basis };
}

function sessionsOn(hours: Hours, calendar: Calendar, day: Day) {
  const session = (name: SessionName, { start, end }: Span, preOpen: number): Session => ({
    name,
    preOpen: instantAt(day, start - preOpen),
    start: instantAt(day, start),
    end: instantAt(day, end),
  });
  const { preOpenMinutes, holidayTrading, lunch } = hours.facts;
  const names: SessionName[] = lunch ? ['morning', 'afternoon'] : ['day'];
  const remarks: Remark[] = [];
  const eve = calendar.eveOn(day);
  const isHalfDay = eve !== undefined && !holidayTrading;
  const spans = isHalfDay
    ? hours.day.slice(0, 1).map(({ start }) => ({ start, end: hours.eveCloses }))
    : hours.day;
  const sessions = spans.map((span, index) => session(names[index] ?? 'day', span, preOpenMinutes));

  if (isHalfDay) {
    remarks.push({ text: `${eve}: a half day`, basis: hours.setBy.eveCloses?.basis ?? 'inferred' });
    return { sessions, remarks, isHalfDay, shortenedBy: remarks[0] };
  }
  const holiday = calendar.holidayOn(day);
  if (holiday) remarks.push({ text: `${holiday}: holiday trading`, basis: 'published' });
  if (eve) remarks.push({ text: `${eve}: a full day, under holiday trading`, basis: 'inferred' });
  const shortenedBy = (hours.afterHours && whyNoAfterHours(hours, calendar, day)) ?? undefined;
  if (shortenedBy) remarks.push(shortenedBy);
  else if (hours.afterHours) sessions.push(session('after-hours', hours.afterHours, 0));
  return { sessions, remarks, isHalfDay, shortenedBy };
}

export function tradingDays(facts: TradingDayFacts, calendar: Calendar): TradingDays {
  const { firstDay, lastDay, weatherTable, closures } = facts;

  const usuallyTrades = (day: Day): boolean =>
    inForceOn(facts.hours, day).facts.holidayTrading
      ? calendar.isHolidayTradingDay(day)
      : calendar.isBusinessDay(day);

  function whyClosed(day: Day): Remark | undefined {
    if (usuallyTrades(day)) return closures.get(day);
    const text = isWeekend(day) ? 'Weekend' : `${calendar.holidayOn(day)}: a general holiday`;
    return { text, basis: 'published' };
  }

  function timetable(day: Day): Timetable {
    const hours = inForceOn(facts.hours, day);
    const closed: Remark | undefined =
      day < firstDay || day > lastDay ? { text: 'Not listed', basis: 'inferred' } : whyClosed(day);
    const { sessions, remarks, isHalfDay, shortenedBy } = closed
      ? { sessions: [], remarks: [closed], isHalfDay: false, shortenedBy: closed }
      : sessionsOn(hours, calendar, day);
    let nextTradingDay = day + 1;
    while (!usuallyTrades(nextTradingDay) || closures.has(nextTradingDay)) nextTradingDay++;
    const planned = {
      day,
      isProjected: false,
      sessions,
      phaseLengths: hours.facts,
      isHalfDay,
      nextTradingDay,
      weatherTable,
      basis: hours.basis,
      remarks,
      shortenedBy,
    };
    return calendar.isProjected(day) ? asProjected(planned) : planned;
  }

  function occasionOn(day: Day): Occasion | undefined {
    if (isWeekend(day)) return undefined;
    const [closure, holiday, eve] = [
      closures.get(day),
      calendar.holidayOn(day),
      calendar.eveOn(day),
    ];
    if (closure && usuallyTrades(day)) return { kind: 'closure', name: closure.text };
    if (holiday) return { kind: 'holiday', name: holiday };
    if (eve) return { kind: 'eve', name: eve };
    const hours = inForceOn(facts.hours, day);
    return hours.afterHours && isBankHoliday(hours.facts, day)
      ? { kind: 'bank-holiday', countries: hours.facts.bankHolidays }
      : undefined;
  }

  const likenesses = new Map<Hours, string>();
  function likenessFrom(day: Day): string {
    const current = inForceOn(facts.hours, day);
    if (!likenesses.has(current)) {
      // An expiring contract's close is no part of the product's timetable.
      const periods = facts.hours
        .filter(({ from }) => from >= current.from)
        .map((hours) => [
          hours === current || hours.from,
          hours.basis,
          { ...hours.facts, lastDayCloses: null },
        ]);
      likenesses.set(
        current,
        JSON.stringify([lastDay, weatherTable.title, periods, [...closures]]),
      );
    }
    return likenesses.get(current) ?? '';
  }

  return { firstDay, lastDay, timetable, occasionOn, likenessFrom };
}

/** The session that is under way at `at`, or else the next one that day. */
export const sessionFrom = (timetable: Timetable, at: Instant): Session | undefined =>
  timetable.sessions.find((session) => session.end > at);

/** The stretches between sessions: before the first, at lunch, and before after-hours. */
export type Interval = 'dawn' | 'lunch' | 'gap';

export function intervalAt(timetable: Timetable, at: Instant): Interval | undefined {
  const session = sessionFrom(timetable, at);
  if (!session || at >= session.preOpen) return undefined;
  if (session.name === 'after-hours') return 'gap';
  return session.name === 'afternoon' ? 'lunch' : 'dawn';
}

/** When the timetable next passes between an interval and a session, pre-open included. */
export function nextBoundary(timetable: Timetable, at: Instant): Instant {
  const session = sessionFrom(timetable, at);
  if (!session) return NEVER;
  return at < session.preOpen ? session.preOpen : session.end;
}

/** A relay's clock may date the start of a break this much early. */
export const EARLY_REPORT_MS = 5000;

/** Whether an instant is at lunch, in the gap before the night, or after the day's last close. */
export const isInBreak = (timetable: Timetable, at: Instant): boolean =>
  [at, at + EARLY_REPORT_MS].some(
    (time) => !sessionFrom(timetable, time) || (intervalAt(timetable, time) ?? 'dawn') !== 'dawn',
  );

/** The date that trades carry. A night, or a day with no session, belongs to the next trading day. */
export const tradeDayOf = (timetable: Timetable, isNight: boolean): Day =>
  isNight || timetable.sessions.length === 0 ? timetable.nextTradingDay : timetable.day;
