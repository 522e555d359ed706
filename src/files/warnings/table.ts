import { quote } from '../../base/printable.js';
import { DELIMITERS, PREAMBLE_LINES, type Row, rowsOf } from '../csv.js';
import { hasMarkdownTable, markdownLines, plainMarkdown } from '../markdown.js';
import { refuse } from '../place.js';
import type { TextFile } from '../read-file.js';
import { fitted } from './table-fit.js';
import { type Columns, headingsIn, impliedBy, stacked } from './table-header.js';
import { isSubheading } from './time-headings.js';

const MOST_HEADER_ROWS = 4;
const ANOTHER_ZONE =
  /\b(JST|KST|[EMP][SD]T|CDT|BST|CES?T|AE[SD]T)\b|(Tokyo|Japan|London|UK|New York|Eastern|Pacific|Sydney) time/;
const FOOTER = /^(sources?|notes?|total|資料來源)\b|^\(\d+ rows?\)$/i;

/** A row, with the columns of the header that it is under. Joined files have several headers. */
export interface TableRow extends Row {
  readonly columns: Columns;
}

export interface Table {
  readonly title: string | undefined;
  rows(): Generator<TableRow>;
}

interface Header {
  readonly columns: Columns;
  readonly cells: readonly string[];
}

/** A year, a time of day or a date, and not a zone's offset or a signal's number. */
const hasTime = (cells: readonly string[]): boolean =>
  cells.some((cell) => /(?<![+\d])(?:\d{4}|\d\d?[:/.-]\d)|[０-９]{2}/.test(cell));

const timesIn = (text: string): number => text.match(/(?<![+\d:])\d\d?:\d\d/g)?.length ?? 0;

/** Rows of headings, read together. Where they do not line up, as in a paste, the first may do alone. */
function headerOf(rows: readonly (readonly string[])[]): Header | undefined {
  const [first = [], ...rest] = rows;
  // Above a row that is a whole header by itself, there can only be a title.
  if (rest.some((row) => headingsIn(row)?.names.length)) return undefined;
  const isRagged = rest.some((row) => row.length < first.length) && rest.every(isSubheading);
  const readings =
    rest.length === 0 || isRagged
      ? [first, stacked(rows)]
      : [stacked(rows), ...(rest.every(isSubheading) ? [first] : [])];
  for (const cells of readings) {
    const columns = headingsIn(cells);
    // A row of lesser headings may still say that the times are UTC.
    if (columns && (cells !== first || !rest.flat().some(saysUtc))) return { columns, cells };
  }
  return undefined;
}

const saysUtc = (text: string): boolean => /\b(utc|gmt)\b(?!\s*\+\s*0?8)/i.test(text);

const hasZones = ({ zone, periods, event }: Columns): boolean =>
  zone !== undefined ||
  Boolean(event?.at.zone) ||
  periods.some(({ start, end }) => start.zone ?? end.zone);

/** What stands outside a table is passed over, so it must be nothing that bears on the table. */
function requirePlain(place: string, line: string, isRow: boolean, columns: Columns): void {
  if (isRow)
    refuse(
      place,
      'Expected a header (type,start,end or at,signal,action) or a known warning in this row.',
    );
  if (!hasZones(columns) && (saysUtc(line) || ANOTHER_ZONE.test(line)))
    refuse(
      place,
      'If the times are UTC or in some other zone, say so in their headings, as "start (UTC)", and not above them.',
    );
}

/** The header that rows with no times make together, if they make one. */
function headerAmong(file: TextFile, rows: readonly Row[]): Header | undefined {
  if (rows.length > MOST_HEADER_ROWS) return undefined;
  const header = headerOf(rows.map(({ cells }) => cells));
  const strange = header?.columns.strange;
  if (strange)
    refuse(
      `${file.name}, line ${rows[0]?.line}`,
      `The heading ${quote(strange)} names no known warning.`,
    );
  return header;
}

/** Gives each row the columns of the last header above it. */
function* underHeaders(file: TextFile, rows: Iterable<Row>, first: Header): Generator<TableRow> {
  let header = first;
  let columns: Columns | undefined;
  let waiting: Row[] = [];

  function* settle(): Generator<TableRow> {
    for (let row = waiting[0]; row; row = waiting[0]) {
      const found = headerAmong(file, waiting);
      if (found) {
        header = found;
        columns = undefined;
        waiting = [];
        return;
      }
      waiting.shift();
      // Joined files with no rows leave one header straight above another.
      if (!headingsIn(row.cells) && !FOOTER.test(row.cells[0] ?? ''))
        yield { ...row, columns: columns ?? header.columns };
    }
  }

  for (const row of rows) {
    if (!hasTime(row.cells)) {
      if (waiting.push(row) > 1000) yield* settle();
      continue;
    }
    if (waiting.length > 0) yield* settle();
    columns ??= fitted(header.columns, header.cells, row.cells);
    yield { line: row.line, cells: row.cells, columns };
  }
  yield* settle();
}

const titleIn = (lines: readonly string[]): string | undefined =>
  lines
    .map((text) => text.replace(/^[#"\s]+|[",;|\s]+$/g, ''))
    .find((text) => text && !/^sep=?$/i.test(text));

function headerAt(lines: readonly string[], delimiter: string): Header | undefined {
  const rows = lines.map((line) =>
    line.split(delimiter).map((cell) => cell.trim().replace(/^"|"$/g, '')),
  );
  const [first = []] = rows;
  if (first.length < 2 || hasTime(first)) {
    const columns = headingsIn(first);
    return columns && { columns, cells: first };
  }
  // A title has one cell, and no heading of ours in it.
  const isTitle = first.filter(Boolean).length < 2;
  const above = rows.findIndex(hasTime);
  const block = rows.slice(0, above < 0 ? undefined : above).filter((row) => row.some(Boolean));
  for (let height = isTitle ? 0 : Math.min(block.length, MOST_HEADER_ROWS); height > 0; height--) {
    const header = headerOf(block.slice(0, height));
    if (header) return header;
  }
  return undefined;
}

function impliedHeader(cells: readonly string[]): Header | undefined {
  const columns = impliedBy(cells);
  return columns && { columns, cells: ['first', 'second', 'third'] };
}

/** The table that begins at one of the file's top lines, if one does with this delimiter. */
function tableAt(
  file: TextFile,
  top: readonly string[],
  index: number,
  delimiter: string,
): Table | undefined {
  const firstCells = (top[index] ?? '').split(delimiter);
  const found = headerAt(top.slice(index, index + 2 * MOST_HEADER_ROWS), delimiter);
  const header = found ?? impliedHeader(firstCells);
  if (!header) return undefined;

  const above = top.slice(0, index);
  for (const [number, text] of above.entries()) {
    const cells = text.split(delimiter).filter((cell) => cell.trim());
    const timed = cells.filter((cell) => /\d:\d\d/.test(cell)).length;
    const isRow = found ? timed > 1 : timed > 0 || cells.length >= 3;
    requirePlain(`${file.name}, line ${number + 1}`, text, isRow, header.columns);
  }
  const text = file.text.slice(above.reduce((length, title) => length + title.length + 1, 0));
  // A heading such as "start (2019)" would pass for a row.
  const skipped = found && hasTime(firstCells) ? text.indexOf('\n') + 1 || text.length : 0;
  const rows = () => rowsOf(file, text.slice(skipped), delimiter, index + Math.sign(skipped));
  return { title: titleIn(above), rows: () => underHeaders(file, rows(), header) };
}

function delimitedTable(file: TextFile): Table | undefined {
  const top = file.text.split('\n', PREAMBLE_LINES + MOST_HEADER_ROWS);
  for (const index of top.slice(0, PREAMBLE_LINES).keys()) {
    for (const delimiter of DELIMITERS) {
      const table = tableAt(file, top, index, delimiter);
      if (table) return table;
    }
  }
  return undefined;
}

/** Every table of the document that has times in it must be one of warnings. */
function markdownTable(file: TextFile): Table | undefined {
  const tables: Row[][] = [];
  const prose: { line: number; text: string }[] = [];
  for (const entry of markdownLines(file.text)) {
    if (entry.kind === 'prose') prose.push(entry);
    else if (entry.kind === 'header') tables.push([entry]);
    else if (entry.cells.some(Boolean)) tables.at(-1)?.push(entry);
  }
  const read = tables.map((rows) => {
    const headings = rows.slice(0, MOST_HEADER_ROWS).map(({ cells }) => cells);
    return {
      rows,
      header: [1, 2].map((height) => headerOf(headings.slice(0, height))).find(Boolean),
    };
  });
  const columns = read.find(({ header }) => header)?.header?.columns;
  if (!columns) return undefined;
  for (const { line, text } of prose)
    requirePlain(
      `${file.name}, line ${line}`,
      text,
      timesIn(text) > 1 && /[|\t]/.test(text),
      columns,
    );
  for (const { rows, header } of read) {
    const isTimed = rows.some(({ cells }) => timesIn(cells.join(' ')) > 1);
    if (!header) requirePlain(`${file.name}, line ${rows[0]?.line}`, '', isTimed, columns);
  }
  return {
    title: titleIn(
      prose
        .filter(({ line }) => line < (tables[0]?.[0]?.line ?? 0))
        .map(({ text }) => plainMarkdown(text)),
    ),
    *rows() {
      for (const { rows, header } of read) if (header) yield* underHeaders(file, rows, header);
    },
  };
}

/** Finds a table of warnings, past any title, with its header and its delimiter. */
export const readTable = (file: TextFile): Table | undefined =>
  hasMarkdownTable(file.text) ? markdownTable(file) : delimitedTable(file);
