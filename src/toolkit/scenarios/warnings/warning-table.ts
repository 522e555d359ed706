import { type Instant, NEVER } from '../../../core/base/time.js';
import type { Signal } from '../../../core/base/vocabulary.js';
import {
  type DateOrder,
  orderShownBy,
  parseInstant,
  settleOrder,
} from '../../../core/text/read-dates.js';
import { joinedTime, partOfTime } from '../../files/dates-in-text.js';
import { atPlace, refuse } from '../../files/place.js';
import type { TextFile } from '../../files/read-file.js';
import { readTable } from '../../files/table/read-table.js';
import type { Row } from '../../files/table/rows.js';
import type { Header, Table } from '../../files/table/table.js';
import type { WarningsRead } from './episodes.js';
import { Episodes, Switches } from './episodes.js';
import { warningIn } from './row-warning.js';
import { fitted } from './table-fit.js';
import type { Columns, Period, TimeColumns } from './table-header.js';
import { requirePlainOutside, titleOf, WARNINGS } from './table-kind.js';
import { actionNamed, effectOf } from './warning-names.js';

const FOOTNOTE = /\[\w\]$/;
const BLANK = /^[\s\-–—/]*$|^(n\/?a|nil|none)( \1)?$/i;

/** A row, with its header's columns as they fit the rows beneath. */
interface TableRow extends Row {
  readonly columns: Columns;
}

function* fittedRows(table: Table<Columns>): Generator<TableRow> {
  let last: { header: Header<Columns>; columns: Columns } | undefined;
  for (const { line, cells, header } of table.rows()) {
    const headings = header.headings.length > 0 ? header.headings : ['first', 'second', 'third'];
    if (last?.header !== header)
      last = { header, columns: fitted(header.columns, headings, cells) };
    yield { line, cells, columns: last.columns };
  }
}

function textAt({ cells }: TableRow, columns: TimeColumns): string {
  const own = columns.cells.map((cell) => (cells[cell] ?? '').replace(FOOTNOTE, ''));
  const half = cells[(columns.cells.at(-1) ?? 0) + 1] ?? '';
  const isDateless =
    columns.date !== undefined && own.length === 1 && partOfTime(own[0] ?? '') === 'clock';
  const text = joinedTime(isDateless ? [cells[columns.date] ?? '', ...own] : own);
  return half.length <= 4 && /^[ap]\.?m\.?$/i.test(half) ? `${text} ${half}` : text;
}

function* timeTexts(table: Table<Columns>): Generator<string> {
  for (const row of fittedRows(table)) {
    const { periods, event } = row.columns;
    for (const { start, end } of periods) yield* [textAt(row, start), textAt(row, end)];
    if (event) yield textAt(row, event.at);
  }
}

/** Reads a table of periods (`type,start,end`) or of events (`at,signal,action`). */
export function readWarningTable(file: TextFile, given?: DateOrder): WarningsRead | undefined {
  const table = readTable(file, WARNINGS);
  return table && warningsIn(table, given);
}

function warningsIn(table: Table<Columns>, given: DateOrder | undefined): WarningsRead {
  const { file } = table;
  requirePlainOutside(table);
  const placeOf = (line: number, cell: number | undefined, name: string): string =>
    `${file.name}, line ${line}, column ${(cell ?? 0) + 1} (${name})`;
  // Settling the order takes a pass of its own, which a file with its years first never needs.
  let settled: { order: DateOrder | undefined } | undefined = given && { order: given };

  function time(row: TableRow, columns: TimeColumns, name: string): Instant {
    const text = textAt(row, columns);
    if (!settled && !/^\d{4}-/.test(text) && orderShownBy(text))
      settled = {
        order: atPlace(
          () => file.name,
          () => settleOrder(timeTexts(table)),
        ),
      };
    const zone = row.cells[row.columns.zone ?? -1] || columns.zone;
    return atPlace(
      () => placeOf(row.line, columns.cells[0], name),
      () => parseInstant(text, { order: settled?.order ?? row.columns.order, zone }),
    );
  }

  const warningOf = ({ line, cells, columns: { names, event } }: TableRow) =>
    atPlace(
      () => placeOf(line, names[0]?.cell, event ? 'signal' : 'type'),
      () => warningIn(cells, names),
    );

  const episodes = new Episodes();
  const switches = new Map<Signal, Switches>();
  let actionCell: number | undefined;

  function addPeriod(row: TableRow, { start, end, warning: named }: Period): void {
    // Where the headings name the warning, a storm that never reached it has blank cells.
    if (named && [start, end].every((columns) => BLANK.test(textAt(row, columns)))) return;
    const warning = named ?? warningOf(row);
    const from = time(row, start, 'start');
    const until = time(row, end, 'end');
    atPlace(
      () => placeOf(row.line, end.cells[0], 'end'),
      () => episodes.add(warning, from, until),
    );
  }

  function addEvent(row: TableRow, event: NonNullable<Columns['event']>): void {
    actionCell = event.action;
    const at = time(row, event.at, 'at');
    const warning = warningOf(row);
    const action = atPlace(
      () => placeOf(row.line, event.action, 'action'),
      () => actionNamed(row.cells[event.action] ?? ''),
    );
    episodes.notice(at);
    const effect = effectOf(warning, action);
    if (!effect) return;
    const ofSignal = switches.get(effect.signal) ?? new Switches(effect.signal);
    switches.set(effect.signal, ofSignal);
    ofSignal.add(effect.action, at, warning.raises && row.line);
  }

  for (const row of fittedRows(table)) {
    const { periods, event } = row.columns;
    for (const period of periods) addPeriod(row, period);
    if (event) addEvent(row, event);
  }
  for (const ofSignal of switches.values()) {
    const line = ofSignal.addTo(episodes);
    if (line === undefined) continue;
    refuse(
      placeOf(line, actionCell, 'action'),
      'The warning ends before it starts: it is not in force then. If one signal gave way to another, give both rows the same time.',
    );
  }
  const { part } = episodes;
  const notices = part.episodes
    .filter(({ until }) => until === NEVER)
    .map(({ signal }) => `${file.name}: ${signal} is never turned off, so it stays in force.`);
  const title = titleOf(table);
  const passedOver = table
    .passedOver(table.outside.filter(({ line }) => line !== title?.line))
    .map((sentence) => `${file.name}: ${sentence}`);
  return { title: title?.text, ...part, notices: [...passedOver, ...notices] };
}
