import { BadInputError } from '../../../core/base/errors.js';
import { DAY_MS, type Instant } from '../../../core/base/time.js';
import type { Action } from '../../../core/base/vocabulary.js';
import { contractNamed } from '../../../core/orders/contract-names.js';
import { SPREADSHEET_SERIAL } from '../../../core/text/date-forms.js';
import { type DateOrder, parseInstant, settleOrder } from '../../../core/text/read-dates.js';
import { joinedTime, partOfTime, saysUtc } from '../../files/dates-in-text.js';
import { atPlace, refuse } from '../../files/place.js';
import type { TextFile } from '../../files/read-file.js';
import { type RoleColumns, type RoleLayout, tableOf } from '../../files/table/by-roles.js';
import { headingAt, IGNORED, unsettledColumn } from '../../files/table/column-choices.js';
import type { Header, Table, TableRow } from '../../files/table/table.js';
import { meaningOf, oneOf, RIGHTS, type Words } from '../../files/table/words.js';
import type { LogEntry } from './log-entry.js';

const HEADINGS = {
  time: /^(time|at|when|datetime|timestamp|sendingtime|sentat|時間|时间)(hkt|utc|gmt)?$/,
  date: /^(date|日期)$/,
  symbol: /^(symbol|product|instrument|code|代號|代码)$/,
  contract: /^(contract(month)?|month|expiry)$/,
  right: /^(right|call(or)?put|put(or)?call)$/,
  strike: /^strike(price)?$/,
  action: /^action$/,
  outcome: /^(outcome|decision|result)$/,
  timezone: /^(timezone|zone|tz)$/,
};
type Role = keyof typeof HEADINGS;
type Columns = RoleColumns<Role>;

const ACTIONS: Words<Action> = {
  limit: /^limit(order)?$/,
  auction: /^auction(order)?$/,
  amend: /^(amend(ment)?|modify|replace)$/,
  cancel: /^cancel(l?ation)?$/,
};
const OUTCOMES: Words<'sent' | 'refused'> = {
  sent: /^(sent|send|)$/,
  refused: /^(refused?|blocked)$/,
};

const LAYOUT: RoleLayout<Role> = {
  headings: HEADINGS,
  required: [['time'], ['symbol'], ['action']],
  documented: ['time', 'symbol', 'action', 'outcome'],
  isDocumentedRow: ([time = '', , action = '']) =>
    partOfTime(time) === 'both' && meaningOf(action, ACTIONS) !== undefined,
};

/**
 * Values that suggest that an unknown column has a role. The table is then refused, unless another
 * column has that role.
 */
const TELLTALES: readonly (readonly [Role, string, (text: string) => boolean])[] = [
  [
    'outcome',
    'it may say what was refused',
    (text) => /^(refus|block|reject|denied|false$|no?$)/i.test(text),
  ],
  [
    'right',
    'it may say which orders are for options',
    (text) => meaningOf(text, RIGHTS) !== undefined,
  ],
  ['timezone', 'it holds time zones', (text) => /^(utc|gmt|z|[-+]\d\d:\d\d)$/i.test(text)],
  [
    'contract',
    'it may hold contract months',
    // Any four digits could be a price, and a whole date is likelier to be the order's own.
    (text) => !/^\d{4}$|^\d+\.\d+$|^\w\d+$/.test(text) && contractNamed(text, 2000)?.length === 7,
  ],
];

function requireNothingUnread(
  { header, cells, line }: TableRow<Columns>,
  table: Table<Columns>,
): void {
  for (const cell of header.unread.filter((column) => header.headings[column] !== IGNORED)) {
    const telltale = TELLTALES.find(
      ([role, , holds]) => header.columns[role] === undefined && holds(cells[cell] ?? ''),
    );
    if (telltale)
      refuse(
        table.placeOf(line),
        unsettledColumn(headingAt(header.headings, cell), telltale[1], telltale[0]),
      );
  }
}

const WITH_SECONDS = /^(.*\d:\d\d):([0-5]\d(?:\.\d+)?)((?:Z|[-+]\d\d:\d\d)?)$/;

/** Five decimal places of a day are just under a second. */
const PLACES_FOR_SECONDS = 5;

/**
 * Reads a spreadsheet's count of days to the second. Other files are read to the minute, but in an
 * order log a second can decide a finding.
 */
function serialTime(text: string, zone: string | undefined): Instant {
  const [days = '', fraction = ''] = text.split(/[.,]/);
  if (fraction.length < PLACES_FOR_SECONDS)
    throw new BadInputError(
      `The time ${text} is a spreadsheet's count of days, with too few decimal places to give the second.`,
    );
  return (
    parseInstant(days, { zone }) + Math.round((Number(`0.${fraction}`) * DAY_MS) / 1000) * 1000
  );
}

/** Reads the rows' times. Thousands of orders share a minute, so each minute is read once. */
class Times {
  private minute = '';
  private minuteAt: Instant = 0;

  constructor(private readonly order: DateOrder | undefined) {}

  read(text: string, zone: string | undefined): Instant {
    if (/^1\d{12}$/.test(text)) return Number(text);
    if (SPREADSHEET_SERIAL.test(text)) return serialTime(text, zone);
    const [, start, seconds, offset] = WITH_SECONDS.exec(text) ?? [];
    if (start === undefined) return parseInstant(text, { order: this.order, zone });
    const minute = `${start}${offset}${zone}`;
    if (minute !== this.minute) {
      this.minuteAt = parseInstant(`${start}:00${offset}`, { order: this.order, zone });
      this.minute = minute;
    }
    return this.minuteAt + Math.round(Number(seconds) * 1000);
  }
}

const zoneIn = ({ headings, columns }: Header<Columns>): string | undefined =>
  /(utc|gmt)( ?[-+] ?[\d:]+)?/i.exec(headings[columns.time ?? 0] ?? '')?.[0].replaceAll(' ', '');

function entryOf(
  { line, cells, header }: TableRow<Columns>,
  times: Times,
  zone?: string,
): LogEntry {
  const { columns } = header;
  const cell = (column: number | undefined): string =>
    column === undefined ? '' : (cells[column] ?? '');
  if (cells.length > Math.max(header.headings.length, 4) && cells.at(-1))
    throw new BadInputError('It has more cells than the table has columns.');
  if (
    columns.outcome !== undefined &&
    header.headings.length > cells.length &&
    columns.outcome >= cells.length
  )
    throw new BadInputError('It is cut short before its outcome.');
  const symbol = cell(columns.symbol);
  if (!symbol) throw new BadInputError('It has no symbol.');
  const time = cell(columns.time);
  const isDateless = columns.date !== undefined && time.length <= '00:00:00.000000'.length;
  const at = times.read(
    isDateless ? joinedTime([cell(columns.date), time]) : time,
    cell(columns.timezone) || zone,
  );
  const right = cell(columns.right);
  const order = {
    symbol,
    contract: cell(columns.contract) || undefined,
    right: right ? oneOf(right, RIGHTS) : undefined,
    strike: cell(columns.strike) || undefined,
    action: oneOf(cell(columns.action), ACTIONS),
  };
  return {
    kind: 'order',
    line,
    at,
    event: oneOf(cell(columns.outcome) || 'sent', OUTCOMES),
    order,
  };
}

function* ordersOutside(table: Table<Columns>): Generator<LogEntry> {
  for (const { line, text } of table.outside) {
    if (/\d:\d\d/.test(text) && /limit|auction|amend|cancel/i.test(text))
      yield { kind: 'unreadable', line, reason: 'It may be an order, and it is above the table.' };
    else if (saysUtc(text) && !zoneIn(table.firstHeader))
      refuse(
        table.placeOf(line),
        'If the times are UTC, say so in their heading, as "time (UTC)".',
      );
  }
}

/** Reads a table of a gateway's decisions. `tell` gets notes on any skipped lines and columns. */
export function* tableEntries(
  file: TextFile,
  given: DateOrder | undefined,
  tell: (note: string) => void,
): Generator<LogEntry> {
  const table = tableOf(file, LAYOUT);
  yield* ordersOutside(table);
  // A log can be of any length, so only its start can show the order of day and month.
  const dates = file.text.match(/(?<![\d:./-])\d\d?[-/.]\d\d?[-/.]\d{4}/g) ?? [];
  const times = new Times(
    given ??
      atPlace(
        () => file.name,
        () => settleOrder(new Set(dates)),
      ),
  );
  let last: { header: Header<Columns>; zone: string | undefined } | undefined;
  for (const row of table.rows()) {
    if (last?.header !== row.header) last = { header: row.header, zone: zoneIn(row.header) };
    if (row.header.unread.length > 0) requireNothingUnread(row, table);
    try {
      yield entryOf(row, times, last.zone);
    } catch (error) {
      if (!(error instanceof BadInputError)) throw error;
      yield { kind: 'unreadable', line: row.line, reason: error.message };
    }
  }
  for (const sentence of table.passedOver()) tell(`${file.name}: ${sentence}`);
}
