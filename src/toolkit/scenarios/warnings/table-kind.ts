import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import { refuse } from '../../files/place.js';
import { plainMarkdown } from '../../files/table/markdown.js';
import { squashed } from '../../files/table/rows.js';
import type { Header, Table, TableKind } from '../../files/table/table.js';
import { saysUtc, zoneNamedIn } from '../../files/zones.js';
import {
  type Columns,
  headingsIn,
  impliedBy,
  roleOf,
  stacked,
  timeColumnsIn,
} from './table-header.js';
import { isSubheading } from './time-headings.js';

const FOOTER = /^(sources?|notes?|total|資料來源)\b|^\(\d+ rows?\)$/i;

/** A year, a time of day or a date, and not a zone's offset or a signal's number. */
const hasTime = (cells: readonly string[]): boolean =>
  cells.some((cell) => /(?<![+\d])(?:\d{4}|\d\d?[:/.-]\d)|[０-９]{2}/.test(cell));

const timesIn = (text: string): number => text.match(/(?<![+\d:])\d\d?:\d\d/g)?.length ?? 0;

function cellsRead(columns: Columns): (number | undefined)[] {
  const { names, event, zone } = columns;
  return [
    ...names.map(({ cell }) => cell),
    ...timeColumnsIn(columns).flatMap(({ cells, date }) => [...cells, date]),
    event?.action,
    zone,
  ];
}

function headerWith(columns: Columns, headings: readonly string[]): Header<Columns> {
  if (columns.strange)
    throw new BadInputError(`The heading ${quote(columns.strange)} names no known warning.`);
  const read = cellsRead(columns);
  // A heading that is repeated stands over the second half of a time.
  const unread = headings.flatMap((heading, cell) =>
    read.includes(cell) || heading === headings[cell - 1] || isSubheading([heading]) ? [] : cell,
  );
  return { columns, headings, unread };
}

/**
 * Reads several rows of headings as one header. If they do not line up, as after pasting, the first
 * row may be used alone.
 */
function headerOf(rows: readonly (readonly string[])[]): Header<Columns> | undefined {
  const [first = [], ...rest] = rows;
  // If a lower row is a whole header by itself, the first row can only be a title.
  if (rest.some((row) => headingsIn(row)?.names.length)) return undefined;
  const isRagged = rest.some((row) => row.length < first.length) && rest.every(isSubheading);
  const readings =
    rest.length === 0 || isRagged
      ? [first, stacked(rows)]
      : [stacked(rows), ...(rest.every(isSubheading) ? [first] : [])];
  for (const cells of readings) {
    const columns = headingsIn(cells);
    // A row of lesser headings may still say that the times are UTC.
    if (columns && (cells !== first || !rest.flat().some(saysUtc)))
      return headerWith(columns, cells);
  }
  return undefined;
}

const hasZones = ({ zone, periods, event }: Columns): boolean =>
  zone !== undefined ||
  Boolean(event?.at.zone) ||
  periods.some(({ start, end }) => start.zone ?? end.zone);

export const WARNINGS: TableKind<Columns> = {
  roles: ['type', 'start', 'end', 'at', 'signal', 'action', 'timezone'],
  roleOf: (heading) => roleOf(squashed(heading)),
  mostHeaderRows: 4,
  headerOf,
  impliedBy,
  isData: hasTime,
  isFooter: ([first = '']) => FOOTER.test(first),
};

function mayBeWarning(text: string, cells: readonly string[], table: Table<Columns>): boolean {
  if (!table.delimiter) return timesIn(text) > 1 && /[|\t]/.test(text);
  const timed = cells.filter((cell) => /\d:\d\d/.test(cell)).length;
  const hasHeader = table.firstHeader.headings.length > 0;
  return hasHeader ? timed > 1 : timed > 0 || cells.filter(Boolean).length >= 3;
}

/**
 * Lines outside a table are skipped, so this refuses any that may hold a warning or a time zone.
 */
export function requirePlainOutside(table: Table<Columns>): void {
  for (const { line, headerLine = line, text, cells } of table.outside) {
    if (mayBeWarning(text, cells, table))
      refuse(
        table.placeOf(headerLine),
        'Expected a header (type,start,end or at,signal,action) or a known warning in this row.',
      );
    if (!hasZones(table.firstHeader.columns) && (saysUtc(text) || zoneNamedIn(text)))
      refuse(
        table.placeOf(line),
        'If the times are UTC or in some other zone, say so in their headings, as "start (UTC)", and not above them.',
      );
  }
}

/** The first line above the table that says anything. */
export function titleOf(table: Table<Columns>): { line: number; text: string } | undefined {
  const [first] = table.rows();
  return table.outside
    .filter(({ line }) => !first || line < first.line)
    .map(({ line, text, isProse }) => ({
      line,
      text: (isProse ? plainMarkdown(text) : text).replace(/^[#"\s]+|[",;|\s]+$/g, ''),
    }))
    .find(({ text }) => text && !/^sep=?$/i.test(text));
}
