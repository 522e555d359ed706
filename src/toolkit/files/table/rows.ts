import { CsvError, parse } from 'csv-parse/sync';
import { refuse } from '../place.js';
import type { TextFile } from '../read-file.js';
import { isFailedFormula } from '../workbook/workbook.js';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export const DELIMITERS = [',', '\t', ';', '|'];
/** How far down a file its header can be. */
export const PREAMBLE_LINES = 40;

const CHUNK_CHARACTERS = 1 << 17;
/** A quoted cell that runs on for longer than this has lost its closing mark. */
const LONGEST_CELL = 1 << 20;

/** A spreadsheet keeps text as text by writing ="…" or a leading apostrophe. */
function plainCell(cell: string): string {
  const text = cell.trim();
  return text[0] === '=' || text[0] === "'" ? text.replace(/^="(.*)"$|^'/, '$1').trim() : text;
}

/** The rows of some whole lines, or nothing if they end inside a quoted cell that may go on. */
function rowsInChunk(
  file: TextFile,
  chunk: string,
  delimiter: string,
  linesBefore: number,
  isLast: boolean,
): Row[] | undefined {
  const rows: Row[] = [];
  const take = (cells: string[], line: number): void => {
    const plain = cells.map(plainCell);
    // A data row can begin with "#8", so a comment must have no digit after its first cell.
    const [first = ''] = plain;
    const isComment =
      first.startsWith('#') &&
      !isFailedFormula(first) &&
      !plain.slice(1).some((cell) => /\d/.test(cell));
    if (plain.some(Boolean) && !isComment) rows.push({ line: linesBefore + line, cells: plain });
  };
  // Text with no quotation mark needs no parser, and is split several times as fast.
  if (!chunk.includes('"')) {
    for (const [index, line] of chunk.split('\n').entries()) take(line.split(delimiter), index + 1);
    return rows;
  }
  try {
    parse(chunk, {
      delimiter,
      trim: true,
      relax_column_count: true,
      relax_quotes: true,
      on_record: (cells: string[], { lines }) => void take(cells, lines),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code === 'CSV_QUOTE_NOT_CLOSED' && !isLast) return undefined;
    refuse(
      `${file.name}, line ${linesBefore + Number(error.lines)}`,
      'A quotation mark is unpaired.',
    );
  }
  return rows;
}

function* chunksOf(file: TextFile, text: string): Generator<string> {
  for (let start = 0; start < text.length; ) {
    const end = text.indexOf('\n', start + CHUNK_CHARACTERS) + 1 || text.length;
    yield text.slice(start, end);
    file.progress?.(end / text.length);
    start = end;
  }
  yield* file.rest ?? [];
}

export function linesIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Parses a chunk at a time, so that a large file's rows are never all in memory. */
export function* rowsOf(
  file: TextFile,
  text: string,
  delimiter: string,
  linesBefore: number,
): Generator<Row> {
  let lines = linesBefore;
  let unread = '';
  for (const chunk of chunksOf(file, text)) {
    const isHopeless = unread.length > LONGEST_CELL;
    unread += chunk;
    const rows = rowsInChunk(file, unread, delimiter, lines, isHopeless);
    if (!rows) continue;
    yield* rows;
    lines += linesIn(unread);
    unread = '';
  }
  yield* rowsInChunk(file, unread, delimiter, lines, true) ?? [];
}

/** A heading or a name, without its case, spaces and punctuation. */
export const squashed = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
