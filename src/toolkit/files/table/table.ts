import { quote } from '../../../core/base/printable.js';
import { atPlace, refuse } from '../place.js';
import type { TextFile } from '../read-file.js';
import { offsetIn, unreadZone, zoneNamedInHeading } from '../zones.js';
import { chosenHeadings, headingAt, IGNORED, type Roles } from './column-choices.js';
import type { Row } from './rows.js';

export type Cells = readonly string[];

export interface Header<Columns> {
  readonly columns: Columns;
  /** One for each column, after the user's choices. A table with no header has none. */
  readonly headings: Cells;
  /** The indexes of the columns that this kind of table does not read. */
  readonly unread: readonly number[];
}

/** What one kind of file declares: how to know its header, and its rows. */
export interface TableKind<Columns> extends Roles {
  /** How many rows its headings may run over. */
  readonly mostHeaderRows: number;
  /** The header that these rows make together, if they make one. */
  headerOf(rows: readonly Cells[]): Header<Columns> | undefined;
  /** For a table with no header: the columns of a first row that is in the documented order. */
  impliedBy?(cells: Cells): Columns | undefined;
  /** A quick test that is true of nearly every row, and of no usual header. */
  isData(cells: Cells): boolean;
  /** A closing line such as "Source: …", which is passed over. */
  isFooter?(cells: Cells): boolean;
}

/** A row, with the header that it is under. Joined files have several headers. */
export interface TableRow<Columns> extends Row {
  readonly header: Header<Columns>;
}

/**
 * A line outside the table, such as a title. The table's reader must check that it holds no data.
 */
export interface OutsideLine extends Row {
  readonly text: string;
  readonly isProse: boolean;
  /** For a row of some other table in a document: the line of that table's header. */
  readonly headerLine?: number | undefined;
}

/** A run of rows that begins with its header. */
export interface Block<Columns> {
  readonly header: Header<Columns>;
  rows(): Iterable<Row>;
}

const MOST_LINES_NAMED = 12;

/** A table that has been found in a file. */
export class Table<Columns> {
  private readonly footers = new Set<number>();
  private readonly unreadHeadings = new Set<string>();

  constructor(
    readonly file: TextFile,
    private readonly kind: TableKind<Columns>,
    private readonly blocks: readonly [Block<Columns>, ...Block<Columns>[]],
    readonly outside: readonly OutsideLine[],
    /** The delimiter is `undefined` for a Markdown table. */
    readonly delimiter?: string,
  ) {}

  get firstHeader(): Header<Columns> {
    return this.blocks[0].header;
  }

  placeOf(line: number): string {
    return `${this.file.name}, line ${line}`;
  }

  *rows(): Generator<TableRow<Columns>> {
    for (const block of this.blocks) yield* this.underHeaders(block);
  }

  /**
   * Records a row as skipped, when the reader finds that it is not data, such as a row of totals.
   */
  passOver(line: number): void {
    this.footers.add(line);
  }

  /** Once the rows have been read: the lines and columns that were passed over, in sentences. */
  passedOver(outside: readonly Row[] = this.outside): string[] {
    const lines = [...outside.map(({ line }) => line), ...this.footers].sort((a, b) => a - b);
    const more =
      lines.length > MOST_LINES_NAMED ? ` and ${lines.length - MOST_LINES_NAMED} more` : '';
    const columns = [...this.unreadHeadings].map(quote);
    return [
      ...(this.file.notes ?? []),
      lines.length > 0 &&
        `These lines were passed over: ${lines.slice(0, MOST_LINES_NAMED).join(', ')}${more}.`,
      columns.length > 0 && `These columns were not read: ${columns.join(', ')}.`,
    ].filter((sentence) => sentence !== false);
  }

  private adopted(header: Header<Columns>): Header<Columns> {
    for (const [cell, heading] of header.headings.entries()) {
      const zone =
        !header.unread.includes(cell) && !offsetIn(heading) && zoneNamedInHeading(heading);
      if (zone) refuse(this.file.name, unreadZone(heading, zone));
    }
    for (const cell of header.unread)
      if (header.headings[cell] && header.headings[cell] !== IGNORED)
        this.unreadHeadings.add(headingAt(header.headings, cell));
    return header;
  }

  private headerAmong(rows: readonly Row[]): Header<Columns> | undefined {
    if (rows.length > this.kind.mostHeaderRows) return undefined;
    const cells = rows.map((row) => row.cells);
    return atPlace(
      () => this.placeOf(rows[0]?.line ?? 1),
      () => this.kind.headerOf(cells.map((row) => headingsOf(row, this.file, this.kind))),
    );
  }

  /**
   * Sorts the rows that did not look like data into new headers, footers and data after all. Yields
   * the data, and returns the header that applies to the rows that follow.
   */
  private *settled(
    waiting: Row[],
    header: Header<Columns>,
  ): Generator<TableRow<Columns>, Header<Columns>> {
    let current = header;
    for (let row = waiting[0]; row; row = waiting[0]) {
      const whole = this.headerAmong(waiting);
      // Joined files with no rows leave one header straight above another.
      const found = whole ?? this.headerAmong([row]);
      waiting.splice(0, whole ? waiting.length : 1);
      if (found) current = this.adopted(found);
      else if (this.kind.isFooter?.(row.cells)) this.footers.add(row.line);
      else yield { ...row, header: current };
    }
    return current;
  }

  private *underHeaders(block: Block<Columns>): Generator<TableRow<Columns>> {
    let header = this.adopted(block.header);
    const waiting: Row[] = [];
    for (const row of block.rows()) {
      const isData = this.kind.isData(row.cells);
      if (!isData) waiting.push(row);
      if (waiting.length > (isData ? 0 : 1000)) header = yield* this.settled(waiting, header);
      if (isData) yield { line: row.line, cells: row.cells, header };
    }
    yield* this.settled(waiting, header);
  }
}

export const headingsOf = (cells: Cells, { choices }: TextFile, kind: Roles): Cells =>
  choices ? chosenHeadings(cells, choices, kind) : cells;
