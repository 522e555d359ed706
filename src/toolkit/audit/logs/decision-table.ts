import { BadInputError } from '../../../core/base/errors.js';
import { spellingOf } from '../../../core/orders/symbol-forms.js';
import { type DateOrder, settleOrder } from '../../../core/text/read-dates.js';
import { joinedTime } from '../../files/dates-in-text.js';
import { atPlace, refuse } from '../../files/place.js';
import { kindNamed } from '../../files/security-kinds.js';
import type { Header, OutsideLine, Table, TableRow } from '../../files/table/table.js';
import { oneOf, RIGHTS } from '../../files/table/words.js';
import { saysUtc, zoneNamedIn } from '../../files/zones.js';
import { type LogEntry, type OrderEntry, orUnreadable } from './log-entry.js';
import { ACTIONS, type Columns, OUTCOMES, requireNothingUnread } from './table-layout.js';
import { Times, zoneOfHeading } from './table-times.js';

type Row = TableRow<Columns>;

const cellOf = ({ cells, header }: Row, role: keyof Columns): string =>
  cells[header.columns[role] ?? -1] ?? '';

const zoneIn = ({ headings, columns: { time = -1, date = -1 } }: Header<Columns>) =>
  zoneOfHeading(headings[time] ?? '') ?? zoneOfHeading(headings[date] ?? '');

function requireWhole({ cells, header: { columns, headings } }: Row): void {
  if (cells.length > Math.max(headings.length, 4) && cells.at(-1))
    throw new BadInputError('It has more cells than the table has columns.');
  if (headings.length > cells.length && (columns.outcome ?? 0) >= cells.length)
    throw new BadInputError('It is cut short before its outcome.');
  if (
    cells.some(
      (cell) => cell.includes('\n') && /\n.*\d:\d\d.*[,;|\t]|\n.*[,;|\t].*\d:\d\d/.test(cell),
    )
  )
    throw new BadInputError(
      'A quotation mark has joined several lines, which may each be an order.',
    );
}

function timeIn(row: Row): string {
  const time = cellOf(row, 'time');
  const isDateless =
    row.header.columns.date !== undefined && time.length <= '00:00:00.000000'.length;
  return isDateless ? joinedTime([cellOf(row, 'date'), time]) : time;
}

/** FIX's tag 52 is in UTC, so a column that was copied from it cannot be taken for Hong Kong's. */
function requireNotFixTime(row: Row): void {
  const heading = row.header.headings[row.header.columns.time ?? -1] ?? '';
  if (/^sending\W?time$/i.test(heading) && /^\d{8}-[\d:.]+$/.test(cellOf(row, 'time')))
    throw new BadInputError(
      'Its time is written as in FIX, which uses UTC. Head the column "time (UTC)" or "time (HKT)".',
    );
}

function entryOf(row: Row, times: Times, zone: string | undefined): OrderEntry {
  requireWhole(row);
  if (!cellOf(row, 'timezone')) requireNotFixTime(row);
  const cell = (role: keyof Columns): string | undefined => cellOf(row, role) || undefined;
  const [symbol, right] = [cell('symbol'), cell('right')];
  if (!symbol) throw new BadInputError('It has no symbol.');
  const hasActions = row.header.columns.action !== undefined;
  return {
    kind: 'order',
    line: row.line,
    at: times.read(timeIn(row), cell('timezone') ?? zone),
    event: oneOf(cell('outcome') ?? 'sent', OUTCOMES),
    action: hasActions ? oneOf(cell('action') ?? '', ACTIONS) : 'limit',
    auctionDoubt: hasActions ? undefined : 'unsaid',
    instruments: [
      {
        symbol,
        id: undefined,
        contract: cell('contract'),
        date: undefined,
        right: right ? oneOf(right, RIGHTS) : undefined,
        strike: cell('strike'),
        kind: kindNamed(cell('security')),
        exchange: cell('exchange'),
      },
    ],
  };
}

const mayBeOrder = ({ text, cells }: OutsideLine): boolean =>
  (/\d:\d\d/.test(text) && /limit|auction|amend|cancel/i.test(text)) ||
  (cells.filter(Boolean).length > 1 && cells.some((cell) => spellingOf(cell)?.contract));

/** One table of a gateway's decisions. */
export class DecisionTable {
  readonly times: Times;
  lastHeader: Header<Columns>;

  constructor(
    readonly table: Table<Columns>,
    given: DateOrder | undefined,
    /** The order of day and month that the other logs have shown, for a table that shows none. */
    private readonly orderElsewhere: () => DateOrder | undefined,
  ) {
    const { name, text, sheets } = table.file;
    const dates = text.match(/(?<![\d:./-])\d\d?[-/.]\d\d?[-/.]\d{4}/g) ?? [];
    const order =
      given ??
      atPlace(
        () => name,
        () => settleOrder(new Set(dates)),
      );
    this.times = new Times(order, sheets?.[0]?.dayZero);
    this.lastHeader = table.firstHeader;
  }

  *entries(): Generator<LogEntry> {
    const { table } = this;
    const zoneUnder = (header: Header<Columns>) =>
      atPlace(
        () => table.file.name,
        () => zoneIn(header),
      );
    let zone = zoneUnder(this.lastHeader);
    yield* this.ordersOutside(zone !== undefined || this.lastHeader.columns.timezone !== undefined);
    for (const row of table.rows()) {
      if (row.header !== this.lastHeader) zone = zoneUnder(row.header);
      this.lastHeader = row.header;
      if (row.header.unread.length > 0) requireNothingUnread(row, table);
      yield* this.entriesOf(row, zone);
    }
  }

  get notes(): string[] {
    const hasActions = this.lastHeader.columns.action !== undefined;
    return [
      ...this.table.passedOver(),
      ...(hasActions ? [] : ['It has no column of actions, so each row is taken for a new order.']),
    ];
  }

  private entriesOf(row: Row, zone: string | undefined): readonly LogEntry[] {
    const { times } = this;
    const read = () => orUnreadable(row.line, () => [entryOf(row, times, zone)]);
    if (!times.isAmbiguous(timeIn(row))) return read();
    const settle = () => {
      times.order ??= this.orderElsewhere();
      return read();
    };
    return [{ kind: 'waiting', line: row.line, settle }];
  }

  private *ordersOutside(hasZone: boolean): Generator<LogEntry> {
    for (const outside of this.table.outside) {
      const { line, text } = outside;
      if (mayBeOrder(outside))
        yield {
          kind: 'unreadable',
          line,
          reason: 'It may be an order, and it is outside the table.',
        };
      else if (!hasZone && (saysUtc(text) || zoneNamedIn(text)))
        refuse(
          this.table.placeOf(line),
          'If the times are UTC or in some other zone, say so in their heading, as "time (UTC)".',
        );
    }
  }
}
