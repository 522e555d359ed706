import { refuse } from '../../files/place.js';
import type { TextFile } from '../../files/read-file.js';
import { type RoleColumns, type RoleLayout, tableOf } from '../../files/table/by-roles.js';
import { headingAt, IGNORED } from '../../files/table/column-choices.js';
import type { Table, TableRow } from '../../files/table/table.js';
import { type DecimalMark, markShownBy, readNumber } from './numbers.js';

/** A kind of table that holds amounts, as a book of positions or a file of prices does. */
export interface FiguresLayout<Role extends string> extends RoleLayout<Role> {
  readonly numbers: readonly Role[];
  /**
   * A numeric column that is always below 1000, so that a comma or point in it is the decimal mark.
   */
  readonly small?: Role;
  /**
   * No number outside `small` has three decimal places, so a mark before three digits separates
   * thousands.
   */
  readonly areLarge: boolean;
  /** Whether a line above the table may be a row, and so must not be passed over as a title. */
  mayBeRow(cells: readonly string[], hasHeader: boolean): boolean;
}

/** A row as it was written, without its blank cells. */
export interface FiguresRow<Role extends string> {
  readonly line: number;
  readonly place: string;
  readonly cells: Readonly<Partial<Record<Role, string>>>;
  /** The cells of the columns that were not understood, by their headings. */
  readonly unread: ReadonlyMap<string, string>;
}

const isBlank = (cell: string): boolean => /^(|-|n\/?a)$/i.test(cell);

/**
 * Guesses the decimal mark when no number shows it, as when every mark has three digits after it.
 */
function likeliestMark(
  hasPoint: boolean,
  delimiter: string | undefined,
  areLarge: boolean,
): DecimalMark | undefined {
  if (!hasPoint) return delimiter === ',' || areLarge ? '.' : undefined;
  if (delimiter === ';') return areLarge ? ',' : undefined;
  return areLarge ? undefined : '.';
}

export class Figures<Role extends string> {
  readonly table: Table<RoleColumns<Role>>;
  private readonly isRead: (line: number) => boolean;
  private readonly mark: DecimalMark | undefined;

  constructor(
    file: TextFile,
    private readonly layout: FiguresLayout<Role>,
    /** For a file with other things in it too: which of the table's lines to read. */
    linesOf: (table: Table<RoleColumns<Role>>) => (line: number) => boolean = () => () => true,
  ) {
    this.table = tableOf(file, layout);
    this.isRead = linesOf(this.table);
    const above = this.table.outside.find(({ cells }) => layout.mayBeRow(cells, this.hasHeader));
    if (above)
      refuse(
        this.table.placeOf(above.line),
        `This may be a row, and it is above the table. Put a header such as ${layout.documented.join(',')} over it, or if it is a title, take it out.`,
      );
    this.mark = file.sheets ? '.' : this.markShown();
  }

  /** Each call reads the text again, so that a large book's rows are never all in memory. */
  *rows(): Generator<FiguresRow<Role>> {
    for (const row of this.table.rows()) if (this.isRead(row.line)) yield this.byRoles(row);
  }

  get hasHeader(): boolean {
    return this.table.firstHeader.headings.length > 0;
  }

  /** A row's cells, with its numbers in plain digits. @throws BadInputError */
  withNumbers(cells: FiguresRow<Role>['cells']): Partial<Record<Role, string>> {
    const read: Partial<Record<Role, string>> = { ...cells };
    for (const role of this.layout.numbers) {
      const text = cells[role];
      if (text !== undefined) read[role] = readNumber(text, this.markFor(role, text));
    }
    return read;
  }

  /** A workbook's own numbers end in no zero after the point, so this is text that someone typed. */
  private markFor(role: Role, text: string): DecimalMark | undefined {
    const { small, areLarge } = this.layout;
    const mayHoldThousands = areLarge && role !== small && /^\D?[1-9]\d{0,2}\.\d\d0\D?$/.test(text);
    return this.table.file.sheets && mayHoldThousands ? undefined : this.mark;
  }

  private markShown(): DecimalMark | undefined {
    const { numbers, small, areLarge } = this.layout;
    let [hasPoint, smallMark] = [false, ''];
    for (const { cells } of this.rows()) {
      const texts = numbers
        .flatMap((role) => cells[role] ?? [])
        .filter((text) => /[.,]/.test(text));
      const shown = markShownBy(texts);
      if (shown) return shown;
      hasPoint ||= texts.some((text) => text.includes('.'));
      if (small && smallMark !== '.') smallMark = /[.,]/.exec(cells[small] ?? '')?.[0] ?? smallMark;
    }
    return (
      (['.', ','] as const).find((mark) => mark === smallMark) ??
      likeliestMark(hasPoint, this.table.delimiter, areLarge)
    );
  }

  /** Whether an unquoted thousands comma seems to have split a number into two cells. */
  private hasSplitNumber({ cells, header }: TableRow<RoleColumns<Role>>, width: number): boolean {
    const { numbers, areLarge } = this.layout;
    return numbers.some((role) => {
      const cell = header.columns[role] ?? -2;
      const mayHoldAnything =
        areLarge && !/price|premium|strike|cost/i.test(header.headings[cell + 1] ?? '');
      return (
        /^[-+]?\d{1,3}$/.test(cells[cell] ?? '') &&
        /^\d{3}(\.\d+)?$/.test(cells[cell + 1] ?? '') &&
        (cells.length > width || mayHoldAnything)
      );
    });
  }

  private byRoles(row: TableRow<RoleColumns<Role>>): FiguresRow<Role> {
    const { line, cells, header } = row;
    const place = this.table.placeOf(line);
    const width = header.headings.length || this.layout.documented.length;
    if (
      cells.slice(width).some(Boolean) ||
      (this.table.delimiter === ',' && this.hasSplitNumber(row, width))
    )
      refuse(
        place,
        'Its cells do not fit the columns. Put a number that has a comma in quotation marks.',
      );
    const read: Partial<Record<Role, string>> = {};
    for (const role in header.columns) {
      const text = cells[header.columns[role] ?? -1] ?? '';
      if (!isBlank(text)) read[role] = text;
    }
    const unread = new Map<string, string>();
    for (const cell of header.unread) {
      const text = cells[cell] ?? '';
      if (header.headings[cell] !== IGNORED && !isBlank(text))
        unread.set(headingAt(header.headings, cell), text);
    }
    return { line, place, cells: read, unread };
  }
}
