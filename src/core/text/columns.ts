import stringWidth from 'fast-string-width';
import { printable } from '../base/printable.js';

/** Pads by a terminal's columns, of which a Chinese character takes two. */
export const padToWidth = (text: string, width: number): string =>
  text + ' '.repeat(Math.max(0, width - stringWidth(text)));

export function wrap(words: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && stringWidth(last) + stringWidth(word) < width)
      lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Aligns a table. A cell that is a list takes one line for each entry. */
export function columns(
  rows: readonly (readonly (string | readonly string[])[])[],
  indent = '',
): string {
  const lines = rows.flatMap((row) => {
    const cells = row.map((cell) => [cell].flat());
    const height = Math.max(...cells.map((cell) => cell.length));
    return Array.from({ length: height }, (_, line) =>
      cells.map((cell) => printable(cell[line] ?? '')),
    );
  });
  const widths =
    lines[0]?.map((_, column) =>
      lines.reduce((most, line) => Math.max(most, stringWidth(line[column] ?? '')), 0),
    ) ?? [];
  return lines
    .map(
      (line) =>
        `${(indent + line.map((cell, i) => padToWidth(cell, widths[i] ?? 0)).join('  ')).trimEnd()}\n`,
    )
    .join('');
}
