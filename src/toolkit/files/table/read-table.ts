import { quote } from '../../../core/base/printable.js';
import { atPlace } from '../place.js';
import { requireOneSheet, type TextFile } from '../read-file.js';
import { requireChoicesFit } from './column-choices.js';
import { hasMarkdownTable, markdownLines } from './markdown.js';
import { DELIMITERS, PREAMBLE_LINES, type Row, rowsOf } from './rows.js';
import {
  type Block,
  type Cells,
  type Header,
  headingsOf,
  type OutsideLine,
  Table,
  type TableKind,
} from './table.js';

/** The header that begins at the first of some rows. */
function headerAtTop<Columns>(
  rows: readonly Cells[],
  file: TextFile,
  kind: TableKind<Columns>,
): Header<Columns> | undefined {
  const [first = []] = rows;
  // A title has one cell, and no heading of ours in it.
  if (first.filter(Boolean).length < 2) return undefined;
  const firstData = rows.findIndex((cells) => kind.isData(cells));
  // A heading such as "start (2019)" passes for data.
  const block = rows
    .slice(0, firstData < 0 ? undefined : Math.max(1, firstData))
    .filter((cells) => cells.some(Boolean))
    .map((cells) => headingsOf(cells, file, kind));
  for (let height = Math.min(block.length, kind.mostHeaderRows); height > 0; height--) {
    const header = kind.headerOf(block.slice(0, height));
    if (!header) continue;
    if (file.choices && !file.choices.areShared) requireChoicesFit(first, file.choices, kind);
    return header;
  }
  return undefined;
}

/** Splits a line well enough to find a header. The rows themselves are read by a real parser. */
const roughCells = (line: string, delimiter: string): string[] =>
  line
    .replace(/"[^"]*"/g, (quoted) => quoted.replaceAll(delimiter, '\0'))
    .split(delimiter)
    .map((cell) => cell.trim().replace(/^"|"$/g, '').replaceAll('\0', delimiter));

/** The table that begins at one of the file's top lines, if one does with this delimiter. */
function tableAt<Columns>(
  file: TextFile,
  kind: TableKind<Columns>,
  top: readonly string[],
  index: number,
  delimiter: string,
): Table<Columns> | undefined {
  const lines = top.slice(index, index + 2 * kind.mostHeaderRows);
  const rows = lines.map((line) => roughCells(line, delimiter));
  const [first = []] = rows;
  const { linesBefore = 0 } = file;
  const found = atPlace(
    () => `${file.name}, line ${linesBefore + index + 1}`,
    () => headerAtTop(rows, file, kind),
  );
  const implied = found ? undefined : kind.impliedBy?.(first);
  const header = found ?? (implied && { columns: implied, headings: [], unread: [] });
  if (!header) return undefined;

  const skipped = found && kind.isData(first) ? index + 1 : index;
  const start = top.slice(0, skipped).reduce((length, line) => length + line.length + 1, 0);
  const outside = top
    .slice(0, index)
    .map((text, line) => ({
      line: linesBefore + line + 1,
      text,
      cells: roughCells(text, delimiter),
      isProse: false,
    }))
    .filter(({ cells }) => cells.some(Boolean));
  const block = {
    header,
    rows: () => rowsOf(file, file.text.slice(start), delimiter, linesBefore + skipped),
  };
  return new Table(file, kind, [block], outside, delimiter);
}

function delimitedTable<Columns>(
  file: TextFile,
  kind: TableKind<Columns>,
): Table<Columns> | undefined {
  const top = file.text.split('\n', PREAMBLE_LINES + kind.mostHeaderRows);
  for (const index of top.slice(0, PREAMBLE_LINES).keys()) {
    for (const delimiter of file.sheets ? ['\t'] : DELIMITERS) {
      const table = tableAt(file, kind, top, index, delimiter);
      if (table) return table;
    }
  }
  return undefined;
}

/** Finds this kind's tables in a Markdown document. Rows of other tables count as outside lines. */
function markdownTable<Columns>(
  file: TextFile,
  kind: TableKind<Columns>,
): Table<Columns> | undefined {
  const tables: Row[][] = [];
  const outside: OutsideLine[] = [];
  for (const entry of markdownLines([file.text, ...(file.rest ?? [])].join(''))) {
    if (entry.kind === 'header') tables.push([entry]);
    else if (entry.kind !== 'prose') tables.at(-1)?.push(entry);
    else if (entry.text.trim()) outside.push({ ...entry, cells: [entry.text], isProse: true });
  }
  const [first, ...others] = tables.flatMap((all): Block<Columns>[] => {
    const rows = all.filter(({ cells }) => cells.some(Boolean));
    const top = rows.slice(0, 2 * kind.mostHeaderRows).map(({ cells }) => cells);
    const header = atPlace(
      () => `${file.name}, line ${rows[0]?.line}`,
      () => headerAtTop(top, file, kind),
    );
    if (header) return [{ header, rows: () => rows.slice(kind.isData(top[0] ?? []) ? 1 : 0) }];
    for (const row of rows)
      outside.push({
        ...row,
        text: row.cells.join('\t'),
        isProse: row === all[0],
        headerLine: all[0]?.line,
      });
    return [];
  });
  outside.sort((a, b) => a.line - b.line);
  return first && new Table(file, kind, [first, ...others], outside);
}

/** Of several sheets, the one that has a header of this kind. */
function tableAmongSheets<Columns>(
  file: TextFile,
  kind: TableKind<Columns>,
): Table<Columns> | undefined {
  const { sheets = [] } = file;
  const found = sheets.flatMap((sheet) => {
    const others = sheets.filter((other) => other !== sheet).map(({ name }) => quote(name));
    const notes = [`These sheets were passed over: ${others.join(', ')}.`];
    const table = delimitedTable({ ...file, text: sheet.text, notes }, kind);
    return table ? { sheet, table } : [];
  });
  requireOneSheet({ ...file, sheets: found.length > 0 ? found.map(({ sheet }) => sheet) : sheets });
  return found[0]?.table;
}

/** Finds a table of one kind in a file, past any title, with its header and its delimiter. */
export function readTable<Columns>(
  file: TextFile,
  kind: TableKind<Columns>,
): Table<Columns> | undefined {
  if (file.sheets && file.sheets.length > 1) return tableAmongSheets(file, kind);
  return hasMarkdownTable(file.text) ? markdownTable(file, kind) : delimitedTable(file, kind);
}
