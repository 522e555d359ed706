import { clockOf, dayOf } from '../../core/base/time.js';
import { isMatching } from '../../core/base/vocabulary.js';
import { schedulesCsv } from '../../core/lookups/exports/csv.js';
import { titleOf } from '../../core/lookups/instruments.js';
import type { Schedule, ScheduledPhase } from '../../core/lookups/results.js';
import { columns } from '../../core/text/columns.js';
import { formatWeekdayAndDay } from '../../core/text/dates.js';
import {
  dateAsked,
  type ExportOptions,
  recordedLookups,
  recordedSequences,
} from '../lookup-options.js';
import { rulebookFor } from '../options.js';
import { print, printJson } from '../output.js';

function printDay(schedule: Schedule): void {
  const { sessions, cancelOnly, notes } = schedule;
  const phaseRow = (
    { name, start, mayEndFrom, end, permits, basis }: ScheduledPhase,
    indent = '',
  ): string[] => [
    `${clockOf(start)}-${clockOf(end)}`,
    indent + name,
    `takes ${permits.join(', ') || 'nothing'}${mayEndFrom < end ? `; may end from ${clockOf(mayEndFrom)}` : ''} [${basis}]`,
  ];
  const entries = [
    ...cancelOnly.map((phase) => ({ start: phase.start, rows: [phaseRow(phase)] })),
    ...sessions.map(({ state, session, start, end, phases = [] }) => {
      const name = state === 'day' && session !== 'day' ? session : '';
      const remark = end.startsWith(schedule.date) ? name : 'ends the next morning';
      const own = [`${clockOf(start)}-${clockOf(end)}`, state, remark ?? ''];
      return { start, rows: [own, ...phases.map((phase) => phaseRow(phase, '  '))] };
    }),
  ];
  const rows = entries
    .sort((a, b) => a.start.localeCompare(b.start))
    .flatMap((entry) => entry.rows);
  print(`${titleOf(schedule)} on ${formatWeekdayAndDay(dayOf(schedule.date))}, Hong Kong time\n`);
  print(rows.length > 0 ? columns(rows, '  ') : '  Closed all day\n');
  print(columns(notes.map(({ text, basis }) => [`${text} [${basis}]`])));
}

/** Prints a line for each date. A note is left out if the previous date with trading had it too. */
function printRange(name: string, schedules: readonly Schedule[]): void {
  let said: string[] = [];
  const rows = schedules.map(({ date, sessions, notes }) => {
    const texts = notes.map(({ text, basis }) => (text === 'Weekend' ? '' : `${text} [${basis}]`));
    const hours = sessions
      .filter(({ state }) => isMatching(state))
      .map(({ start, end }) => `${clockOf(start)}-${clockOf(end)}`);
    const fresh = texts.filter((text) => text && !said.includes(text));
    if (hours.length > 0) said = texts;
    return [formatWeekdayAndDay(dayOf(date)), hours.join(' ') || 'Closed', fresh];
  });
  print(`${name}, Hong Kong time\n${columns(rows, '  ')}`);
}

export async function run(
  id: string,
  date: string | undefined,
  options: ExportOptions & { to?: string },
): Promise<void> {
  const [from, to] = [dateAsked(date), dateAsked(options.to ?? date)];
  const lookups = recordedLookups(await rulebookFor(options));
  const schedules = lookups.schedules(id, from, to, options);
  const [first] = schedules as [Schedule];
  const isRange = options.to !== undefined;
  const format = options.json ? 'json' : options.format;
  if (format === 'json') return printJson(isRange ? schedules : first);
  if (format === 'csv') return print(schedulesCsv(schedules));
  if (format === 'table') return isRange ? printRange(titleOf(first), schedules) : printDay(first);
  const { icalOf } = await import('../../core/lookups/exports/ical.js');
  const specialDays = lookups.specialDays(id, from, to, options);
  print(
    icalOf({
      name: titleOf(first),
      schedules,
      specialDays,
      madeAt: Date.now(),
      sequenceOn: recordedSequences(options),
    }),
  );
}
