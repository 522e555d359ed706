import type { Sourced } from '../base/basis.js';
import { type Day, dayOf, NEVER, sessionDayOf } from '../base/time.js';
import { InputLog } from '../engine/inputs/log.js';
import type { Input } from '../protocol/input.js';
import {
  RECORDED_CLOSURES,
  RECORDED_WARNINGS,
  WARNINGS_RECORDED_TO,
} from '../rulebook/data/recorded-past.js';
import type { Remark } from '../rulebook/timetable.js';
import type { HistoryUnder } from './history.js';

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

export const recordedHistory: HistoryUnder = (weatherRules = 'auto') => ({
  knownUntil: () => NEVER,
  inputsFor: () => ({ log: RECORD.log, rules: { weatherRules } }),
  // The record adds no session, so a storm changes nothing on a date that has none.
  disturbs: (day, { days }) => RECORD.days.has(day) && days.timetable(day).sessions.length > 0,
  sourcesOn: (day) => RECORD.days.get(day),
  caveatOn: (day) =>
    weatherRules === 'suspend' && day > dayOf(WARNINGS_RECORDED_TO) ? UNRECORDED : undefined,
});
