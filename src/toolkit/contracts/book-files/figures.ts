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
  texts: readonly string[],
  delimiter: string | undefined,
  areLarge: boolean,
): DecimalMark | undefined {
  if (!texts.some((text) => text.includes('.')))
    return delimiter === ',' || areLarge ? '.' : undefined;
  if (delimiter === ';') return areLarge ? ',' : undefined;
  return areLarge ? undefined : '.';
}

export class Figures<Role extends string> {
  readonly table: Table<RoleColumns<Role>>;
  readonly rows: readonly FiguresRow<Role>[];
  /** The headings of the columns that were not understood, and that the user has not set aside. */
  readonly unreadHeadings: readonly string[];
  private readonly mark: DecimalMark | undefined;

  constructor(
    file: TextFile,
    private readonly layout: FiguresLayout<Role>,
  ) {
    this.table = tableOf(file, layout);
    const above = this.table.outside.find(({ cells }) => layout.mayBeRow(cells, this.hasHeader));
    if (above)
      refuse(
        this.table.placeOf(above.line),
        `This may be a row, and it is above the table. Put a header such as ${layout.documented.join(',')} over it, or if it is a title, take it out.`,
      );
    this.rows = Array.from(this.table.rows(), (row) => this.byRoles(row));
    this.unreadHeadings = [...new Set(this.rows.flatMap(({ unread }) => [...unread.keys()]))];
    this.mark = file.sheets ? '.' : this.markShown();
  }

  get hasHeader(): boolean {
    return this.table.firstHeader.headings.length > 0;
  }

  /** A row's cells, with its numbers in plain digits. @throws BadInputError */
  withNumbers(cells: FiguresRow<Role>['cells']): Partial<Record<Role, string>> {
    const read: Partial<Record<Role, string>> = { ...cells };
    for (const role of this.layout.numbers) {
      const text = cells[role];
      if (text !== undefined) read[role] = readNumber(text, this.mark);
    }
    return read;
  }

  private markShown(): DecimalMark | undefined {
    const { numbers, small, areLarge } = this.layout;
    const texts = this.rows.flatMap(({ cells }) => numbers.flatMap((role) => cells[role] ?? []));
    const smallOnes = this.rows.map(({ cells }) => (small && cells[small]) ?? '').join('');
    return (
      markShownBy(texts) ??
      (['.', ','] as const).find((mark) => smallOnes.includes(mark)) ??
      likeliestMark(texts, this.table.delimiter, areLarge)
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
    const filled = (pairs: [string, number | undefined][]) =>
      pairs
        .map(([name, cell = -1]) => [name, cells[cell] ?? ''] as const)
        .filter(([, text]) => !isBlank(text));
    const unread = header.unread.filter((cell) => header.headings[cell] !== IGNORED);
    return {
      line,
      place,
      cells: Object.fromEntries(
        filled(Object.entries(header.columns)),
      ) as FiguresRow<Role>['cells'],
      unread: new Map(filled(unread.map((cell) => [headingAt(header.headings, cell), cell]))),
    };
  }
}
