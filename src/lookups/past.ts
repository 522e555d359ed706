import type { Sourced } from '../base/basis.js';
import { type Day, dayOf, sessionDayOf } from '../base/time.js';
import type { WeatherRules } from '../base/vocabulary.js';
import type { Rules } from '../engine/day-spans.js';
import { InputLog } from '../engine/input-log.js';
import type { Input } from '../protocol/input.js';
import {
  RECORDED_CLOSURES,
  RECORDED_WARNINGS,
  WARNINGS_RECORDED_TO,
} from '../rulebook/data/recorded-past.js';
import type { Product } from '../rulebook/rulebook.js';
import type { Remark } from '../rulebook/timetable.js';

/** The inputs that bear on a session date, and the rules under which to run them. */
export interface Happenings extends Rules {
  readonly log: InputLog;
  /** How they are known, if they are from the record. */
  readonly sources: readonly Sourced[];
}

/** What the look-ups know beyond the rulebook. */
export interface Past {
  /** Nothing for a date that simply follows its timetable. */
  on(day: Day, product: Product): Happenings | undefined;
  /** Why something may have happened that is not known. */
  caveatOn?(day: Day): Remark | undefined;
}

/** With no rules given, those that are usual for that past. */
export type PastUnder = (weatherRules: WeatherRules | undefined) => Past;

export const FAIR_WEATHER: Past = { on: () => undefined };

const UNRECORDED: Remark = {
  text: `Warnings are recorded only to ${WARNINGS_RECORDED_TO}, so this date is taken to be fair`,
  basis: 'inferred',
};

/** The recorded warnings and closures as inputs, and the session dates that each touches. */
function readRecord(): { log: InputLog; days: ReadonlyMap<Day, readonly Sourced[]> } {
  const inputs: Input[] = [];
  const days = new Map<Day, Sourced[]>();
  const stamp = (time: string) => {
    const at = `${time.replace(' ', 'T')}:00+08:00`;
    return { v: 1, id: `record-${inputs.length}`, at, receivedAt: at, source: 'record' } as const;
  };
  const touch = (from: string, to: string, { basis, source }: Sourced): void => {
    const last = sessionDayOf(Date.parse(stamp(to).at));
    for (let day = sessionDayOf(Date.parse(stamp(from).at)); day <= last; day++) {
      days.set(day, [...(days.get(day) ?? []), { basis, source }]);
    }
  };
  for (const record of RECORDED_WARNINGS) {
    for (const [from, to] of record.episodes) {
      inputs.push({ ...stamp(from), kind: 'warning', signal: record.signal, action: 'on' });
      inputs.push({ ...stamp(to), kind: 'warning', signal: record.signal, action: 'off' });
      touch(from, to, record);
    }
  }
  for (const closure of RECORDED_CLOSURES) {
    inputs.push({
      ...stamp(closure.at),
      kind: 'override',
      action: 'close',
      reason: closure.reason,
    });
    touch(closure.at, closure.at, closure);
  }
  return { log: new InputLog(inputs), days };
}

export const RECORD: ReturnType<typeof readRecord> = readRecord();

export const recordedPast: PastUnder = (weatherRules = 'auto') => ({
  on(day) {
    const sources = RECORD.days.get(day);
    return sources && { log: RECORD.log, weatherRules, sources };
  },
  caveatOn: (day) =>
    weatherRules === 'suspend' && day > dayOf(WARNINGS_RECORDED_TO) ? UNRECORDED : undefined,
});
