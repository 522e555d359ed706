import {
  type Day,
  dayOf,
  HOUR_MS,
  type Instant,
  instantAt,
  MINUTE_MS,
  minuteOf,
} from '../base/time.js';
import type { WeatherRules } from '../base/vocabulary.js';
import { type Session, sessionFrom, type Timetable } from './timetable.js';
import { type Clause, type Situation, WEATHER_TABLES } from './weather-tables.js';

export type Regime = Exclude<WeatherRules, 'auto'>;

/** HKEX's Severe Weather Trading began on this date (published). */
const TRADE_THROUGH_FROM: Day = dayOf('2024-09-23');
/** The 16:15 and 12:15 stops came with the amendment of this date (rulebook). */
const GRACE_FROM: Day = dayOf('2016-07-25');

export const ALL_CLEAR_NOTICE_MS = 2 * HOUR_MS;
const STOP_NOTICE_MS = 15 * MINUTE_MS;
const RAIN_HOLDS_BEFORE = minuteOf('08:45');

export const SEVERE_WEATHER_TRADING: Clause = {
  id: 'severe-weather-trading',
  basis: 'published',
  summary: 'Severe Weather Trading: a warning leaves the hours unchanged',
};

export const EXCHANGE_DECISION: Clause = {
  id: 'exchange-decision',
  basis: 'rulebook',
  summary: 'The Exchange decided otherwise, as every procedure lets it',
};

export const EXCHANGE_STATUS: Clause = {
  id: 'exchange-status',
  basis: 'published',
  summary: "The Exchange's own feed reports less than the timetable allows",
};

export function regimeOn(day: Day, rules: WeatherRules): Regime {
  if (rules !== 'auto') return rules;
  return day < TRADE_THROUGH_FROM ? 'suspend' : 'trade-through';
}

export function clauseFor({ weatherTable, isHalfDay }: Timetable, situation: Situation): Clause {
  return (isHalfDay && weatherTable.eve[situation]) || weatherTable.fullDay[situation];
}

/** Every clause that a message can cite, by id. */
export function allClauses(): Map<string, Clause> {
  const rows = Object.values(WEATHER_TABLES).flatMap((table) => [
    ...Object.values(table.fullDay),
    ...Object.values(table.eve),
  ]);
  const others = [
    WEATHER_TABLES.hibor.specialSession,
    SEVERE_WEATHER_TRADING,
    EXCHANGE_DECISION,
    EXCHANGE_STATUS,
  ];
  return new Map([...rows, ...others].map((clause) => [clause.id, clause]));
}

/** The rungs that a warning in force at `at` still leaves to this product, earliest first. */
export function rungsLeft(timetable: Timetable, clause: Clause, at: Instant): Instant[] {
  const usual = timetable.sessions[0]?.start;
  if (usual === undefined || !clause.rungs) return [];
  const later = clause.rungs
    .map((rung) => instantAt(timetable.day, rung))
    .filter((rung) => rung > usual && sessionFrom(timetable, rung));
  return [usual, ...later].filter((rung) => rung - ALL_CLEAR_NOTICE_MS > at);
}

/** When a storm that begins at `at` stops a session. Never later than the session's own end. */
export function stopTime(day: Day, session: Session, clause: Clause, at: Instant): Instant {
  const graceFrom =
    clause.graceFrom !== undefined && day >= GRACE_FROM ? instantAt(day, clause.graceFrom) : null;
  const inGrace = graceFrom !== null && at >= graceFrom && at < graceFrom + STOP_NOTICE_MS;
  return Math.min(session.end, inGrace ? graceFrom + 2 * STOP_NOTICE_MS : at + STOP_NOTICE_MS);
}

/** Black rain holds an opening that is still on time only if it begins this early. */
export const rainComesEarly = (day: Day, at: Instant): boolean =>
  at < instantAt(day, RAIN_HOLDS_BEFORE);

/** An unbroken stretch of storm or of black rain. `until` is infinite while it lasts. */
export interface Spell {
  readonly kind: 'storm' | 'rain';
  readonly from: Instant;
  readonly until: Instant;
}

/** 5.1.2(b)(iv): had a contract that trades 09:00-16:30 opened by `at`, under the same weather? */
export function fullDayContractTraded(day: Day, spells: readonly Spell[], at: Instant): boolean {
  const usual = instantAt(day, minuteOf('09:00'));
  const rungs = WEATHER_TABLES['no-lunch'].fullDay.stormBeforeOpening.rungs ?? [];
  let opening = usual;
  for (const { kind, from, until } of spells) {
    if (from >= opening) break;
    if (kind === 'rain' && opening === usual && !rainComesEarly(day, from)) continue;
    const earliest = Math.max(opening, until + ALL_CLEAR_NOTICE_MS);
    const rung = rungs.find((minute) => instantAt(day, minute) >= earliest);
    if (rung === undefined) return false;
    opening = instantAt(day, rung);
  }
  return opening <= at;
}
