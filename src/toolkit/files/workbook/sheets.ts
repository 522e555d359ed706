// Reads the parts of a workbook, as ECMA-376 part 1, section 18, lays them out.
import { posix } from 'node:path';
import {
  DAYS_TO_1904,
  isoText,
  numberText,
  plainCellText,
  type TimeShown,
  timeShownBy,
  timeText,
} from './cell-text.js';
import { type Sheet, UNSAVED_FORMULA } from './workbook.js';
import { type Attributes, elementsIn, isTrue, walk } from './xml.js';

/** Gives a part's XML by its path in the archive, and throws if there is none. */
export type Parts = (path: string) => string;

/** What every sheet of a workbook shares. */
interface Shared {
  readonly strings: readonly string[];
  readonly formats: readonly TimeShown[];
  readonly dayZero: number;
  /** Programs that cannot work out a formula save 0 for it, and ask for it to be worked out. */
  readonly hasPlaceholders: boolean;
}

const [LAST_ROW, LAST_COLUMN] = [2 ** 20, 2 ** 14];

/** The parts that a part refers to. */
function relationsOf(parts: Parts, path: string): { id: string; type: string; path: string }[] {
  const { dir, base } = posix.parse(path);
  return elementsIn(parts(posix.join(dir, '_rels', `${base}.rels`)), 'Relationship').map(
    ({ Id = '', Type = '', Target = '' }) => ({
      id: Id,
      type: posix.basename(Type),
      path: posix.resolve('/', dir, Target).slice(1),
    }),
  );
}

/** Gathers the runs of a rich text, but not the guides to their pronunciation. */
class RichText {
  private text = '';
  private kept = '';

  open(name: string): void {
    if (name === 'rPh') this.kept = this.text;
  }

  close(name: string, text: string): void {
    if (name === 't') this.text += text;
    if (name === 'rPh') this.text = this.kept;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return plainCellText(text);
  }
}

function stringsIn(xml: string): string[] {
  const [strings, rich] = [[] as string[], new RichText()];
  walk(xml, {
    open: (name) => rich.open(name),
    close: (name, text) => (name === 'si' ? strings.push(rich.take()) : rich.close(name, text)),
  });
  return strings;
}

function formatsIn(xml: string): TimeShown[] {
  const codes = new Map<string | undefined, string | undefined>();
  const formats: TimeShown[] = [];
  let list = '';
  walk(xml, {
    open(name, { numFmtId, formatCode }) {
      if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) list = name;
      if (name === 'numFmt' && list === 'numFmts') codes.set(numFmtId, formatCode);
      if (name === 'xf' && list === 'cellXfs')
        formats.push(timeShownBy(Number(numFmtId), codes.get(numFmtId)));
    },
  });
  return formats;
}

interface Cell {
  readonly attributes: Attributes;
  hasFormula?: boolean;
  value?: string;
}

function isUnsaved({ attributes: { t }, hasFormula, value }: Cell, shared: Shared): boolean {
  if (!hasFormula || t === 'inlineStr') return false;
  // A formula whose result is empty text says that it is text.
  if (value === '') return t !== 'str' || shared.hasPlaceholders;
  return value === undefined || (shared.hasPlaceholders && value === '0');
}

function cellText(cell: Cell, inline: string, shared: Shared): string {
  const { t: type = 'n', s: style = '0' } = cell.attributes;
  const [value = '', shown] = [cell.value, shared.formats[Number(style)]];
  if (isUnsaved(cell, shared)) return UNSAVED_FORMULA;
  if (value === '') return inline;
  if (type === 'd') return isoText(value, shown);
  if (type === 'b') return `${isTrue(value)}`;
  if (type === 's') {
    const text = shared.strings[Number(value)];
    if (text === undefined) throw new Error(`the shared text ${value} is missing`);
    return text;
  }
  if (type !== 'n' || !Number.isFinite(Number(value))) return plainCellText(value);
  return shown ? timeText(Number(value), shown, shared.dayZero) : numberText(Number(value));
}

/** A row or a cell need not say where it is, and then follows the last. */
function indexOf(stated: number, next: number, last: number): number {
  const place = stated || next + 1;
  if (place >= 1 && place <= last && Number.isInteger(place)) return place - 1;
  throw new Error('a cell lies outside the sheet');
}

const columnIn = (reference = ''): number =>
  [...reference.replace(/\d+$/, '')].reduce((sum, mark) => sum * 26 + mark.charCodeAt(0) - 64, 0);

function textOfSheet(xml: string, shared: Shared): string {
  const [rows, rich] = [[] as string[][], new RichText()];
  let [row, column] = [-1, -1];
  let cell: Cell = { attributes: {} };
  walk(xml, {
    open(name, attributes) {
      rich.open(name);
      if (name === 'row') [row, column] = [indexOf(Number(attributes.r), row + 1, LAST_ROW), -1];
      if (name !== 'c') return;
      column = indexOf(columnIn(attributes.r), column + 1, LAST_COLUMN);
      cell = { attributes };
    },
    close(name, text) {
      rich.close(name, text);
      if (name === 'f') cell.hasFormula = true;
      if (name === 'v') cell.value = text.trim();
      const written = name === 'c' && cellText(cell, rich.take(), shared);
      if (!written) return;
      const cells = rows[row] ?? [];
      cells[column] = written;
      rows[row] = cells;
    },
  });
  const width = rows.reduce((most, cells) => Math.max(most, cells.length), 0);
  const filled = (cells: string[] = []) =>
    cells.length > 0 ? cells.join('\t') + '\t'.repeat(width - cells.length) : '';
  return Array.from(rows, filled).join('\n');
}

export function sheetsOf(parts: Parts): Sheet[] {
  const main = relationsOf(parts, '').find(({ type }) => type === 'officeDocument')?.path ?? '';
  const [workbook, related] = [parts(main), relationsOf(parts, main)];
  const partOfType = (wanted: string): string => {
    const relation = related.find(({ type }) => type === wanted);
    return relation ? parts(relation.path) : '';
  };
  const isSet = (element: string, name: string): boolean =>
    elementsIn(workbook, element).some((attributes) => isTrue(attributes[name]));
  const shared = {
    strings: stringsIn(partOfType('sharedStrings')),
    formats: formatsIn(partOfType('styles')),
    dayZero: isSet('workbookPr', 'date1904') ? DAYS_TO_1904 : 0,
    hasPlaceholders: isSet('calcPr', 'fullCalcOnLoad'),
  };
  const sheets = elementsIn(workbook, 'sheet');
  if (sheets.length === 0) throw new Error('it has no sheet');
  return sheets
    .map(({ name = '', ...attributes }) => {
      const [, id] = Object.entries(attributes).find(([key]) => key.endsWith(':id')) ?? [];
      const path = related.find((relation) => relation.id === id)?.path ?? name;
      return { name, text: textOfSheet(parts(path), shared), dayZero: shared.dayZero };
    })
    .filter(({ text }) => text.trim() !== '');
}
