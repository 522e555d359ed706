import { csvHeader, csvRow, localTime } from '../../text/csv.js';
import type { Schedule, SpecialDay } from '../results.js';
import type { SessionRow } from '../session-rows.js';

/** A row for each session and pre-open, and one for a date with none. */
export function schedulesCsv(schedules: readonly Schedule[]): string {
  const rows = schedules.flatMap(({ product, class: code, contract, date, sessions, notes }) => {
    const remarks = notes.map(({ text, basis }) => `${text} [${basis}]`).join('; ');
    const parts = sessions.map(({ state, session, start, end }) => [
      state,
      session,
      localTime(start),
      localTime(end),
    ]);
    return (parts.length > 0 ? parts : [['closed', '', '', '']]).map((part) =>
      csvRow([code ?? product, contract, date, ...part, remarks]),
    );
  });
  return (
    csvHeader(['product', 'contract', 'date', 'state', 'session', 'start', 'end', 'notes']) +
    rows.join('')
  );
}

export const specialDaysCsv = (product: string, days: readonly SpecialDay[]): string =>
  csvHeader(['product', 'date', 'kind', 'hours', 'reason', 'basis']) +
  days
    .map(({ date, kind, hours, reason, basis }) =>
      csvRow([product, date, kind, hours.join(' '), reason, basis]),
    )
    .join('');

/** This one is for programs, so its times keep their offset, and it has no byte-order mark. */
export function* sessionsCsv(rows: Iterable<SessionRow>): Generator<string> {
  yield csvRow(['product', 'session_date', 'trade_date', 'session', 'start', 'end']);
  for (const { product, sessionDate, tradeDate, session, start, end } of rows)
    yield csvRow([product, sessionDate, tradeDate, session, start, end]);
}
