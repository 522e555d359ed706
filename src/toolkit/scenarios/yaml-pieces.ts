import type { TextFile } from '../files/read-file.js';
import { linesIn } from '../files/table/rows.js';

const PIECE_CHARACTERS = 1 << 17;

/** Part of a file, which is a document by itself. */
export interface Piece extends TextFile {
  readonly linesBefore: number;
}

/**
 * Parsed YAML takes many times the memory of its text, so this splits a long file into pieces of
 * the list under `key`, and the rest. It returns `undefined` if the list is not in block style, or
 * if the file may have anchors, which could reach across pieces.
 */
export function piecesOf(
  file: TextFile,
  key: string,
): { rest: TextFile; pieces: Piece[] } | undefined {
  const { text } = file;
  if (text.length <= PIECE_CHARACTERS) return undefined;
  const start = new RegExp(
    `^${key} *:[ \\t]*(?:#.*)?\\n(?=(?:[ \\t]*(?:#.*)?\\n)*( *)-\\s)`,
    'm',
  ).exec(text);
  if (!start || /(?:^ *(?:- +)*|[:[{,] *)&[^\s&]/m.test(text)) return undefined;
  const from = start.index + start[0].length;
  const nextKey = /^[^\s#-]|^---/gm;
  nextKey.lastIndex = from;
  const to = nextKey.exec(text)?.index ?? text.length;

  const item = new RegExp(`\\n${start[1]}-\\s`, 'g');
  const { name, sha256 } = file;
  const pieces: Piece[] = [];
  const firstLine = linesIn(text.slice(0, from));
  let linesBefore = firstLine;
  for (let cut = from; cut < to; ) {
    item.lastIndex = cut + PIECE_CHARACTERS;
    const end = Math.min(to, (item.exec(text)?.index ?? to) + 1);
    const items = text.slice(cut, end);
    pieces.push({ name, sha256, text: `${key}:\n${items}`, linesBefore: linesBefore - 1 });
    cut = end;
    linesBefore += linesIn(items);
  }
  // Blank lines keep what follows the list at its own line numbers.
  const after = to < text.length ? '\n'.repeat(linesBefore - firstLine) + text.slice(to) : '';
  return { rest: { name, sha256, text: text.slice(0, from) + after }, pieces };
}
