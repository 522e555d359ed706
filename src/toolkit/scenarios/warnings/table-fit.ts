import { partOfTime } from '../../files/dates-in-text.js';
import { type Columns, type TimeColumns, timeColumnsIn } from './table-header.js';
import { isSubheading } from './time-headings.js';

const widthOf = (cells: readonly string[]): number => cells.findLastIndex(Boolean) + 1;

function spansNextCell(header: readonly string[], cell: number): boolean {
  const next = header[cell + 1];
  return !next || next === header[cell] || isSubheading([next]);
}

/**
 * Adjusts a header's columns to its first row. One heading may span a date cell and a time cell.
 * Pasting drops the blank cell after such a heading, which shifts every later column.
 */
export function fitted(
  columns: Columns,
  header: readonly string[],
  row: readonly string[],
): Columns {
  const { periods, event, names, zone } = columns;
  const times = timeColumnsIn(columns);
  const spare = widthOf(row) - widthOf(header);
  const split = new Set<TimeColumns>();
  /** The headings after which the row has a cell more than the header. */
  const widened: number[] = [];
  const moved = (cell: number): number => cell + widened.filter((heading) => heading < cell).length;

  for (const time of times.toSorted((a, b) => (a.cells[0] ?? 0) - (b.cells[0] ?? 0))) {
    const [cell = 0, other] = time.cells;
    const halves = [0, 1].map((step) => partOfTime(row[moved(cell) + step] ?? ''));
    if (other !== undefined || !halves.includes('date') || !halves.includes('clock')) continue;
    const hasRoom = spansNextCell(header, cell);
    if (!hasRoom && widened.length >= spare) continue;
    split.add(time);
    if (!hasRoom) widened.push(cell);
  }

  const refit = (time: TimeColumns): TimeColumns => {
    const cells = time.cells.map(moved);
    return { ...time, cells: split.has(time) ? [...cells, (cells[0] ?? 0) + 1] : cells };
  };
  return {
    ...columns,
    names: names.map((name) => ({ ...name, cell: moved(name.cell) })),
    periods: periods.map((period) => ({
      ...period,
      start: refit(period.start),
      end: refit(period.end),
    })),
    event: event && { at: refit(event.at), action: moved(event.action) },
    zone: zone === undefined ? zone : moved(zone),
  };
}
