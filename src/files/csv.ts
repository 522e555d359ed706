import { CsvError, parse } from 'csv-parse/sync';
import { refuse } from './place.js';
import type { TextFile } from './read-file.js';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export const DELIMITERS = [',', '\t', ';', '|'];
/** How far down a file its header can be. */
export const PREAMBLE_LINES = 40;

const CHUNK_CHARACTERS = 1 << 17;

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
    // A spreadsheet keeps text as text by writing ="…" or a leading apostrophe.
    const plain = cells.map((cell) =>
      cell
        .trim()
        .replace(/^="(.*)"$|^'/, '$1')
        .trim(),
    );
    // A row can begin with #8, so a comment is one with no date after its first cell.
    const isComment = plain[0]?.startsWith('#') && !plain.slice(1).some((cell) => /\d/.test(cell));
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

/** A chunk at a time, so that a large file's rows are never all in memory. */
export function* rowsOf(
  file: TextFile,
  text: string,
  delimiter: string,
  linesBefore: number,
): Generator<Row> {
  for (let [start, length, lines] = [0, CHUNK_CHARACTERS, linesBefore]; start < text.length; ) {
    const end = text.indexOf('\n', start + length) + 1 || text.length;
    const chunk = text.slice(start, end);
    const rows = rowsInChunk(file, chunk, delimiter, lines, end === text.length);
    if (!rows) {
      length *= 2;
      continue;
    }
    yield* rows;
    file.progress?.(end / text.length);
    start = end;
    length = CHUNK_CHARACTERS;
    lines += chunk.split('\n').length - 1;
  }
}

/** A heading or a name, without its case, spaces and punctuation. */
export const squashed = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
