import type { Action } from '../../../core/base/vocabulary.js';
import { contractNamed } from '../../../core/orders/contract-names.js';
import { partOfTime } from '../../files/dates-in-text.js';
import { refuse } from '../../files/place.js';
import { kindNamed } from '../../files/security-kinds.js';
import type { RoleColumns, RoleLayout } from '../../files/table/by-roles.js';
import { headingAt, IGNORED, unsettledColumn } from '../../files/table/column-choices.js';
import type { Table, TableRow } from '../../files/table/table.js';
import { meaningOf, RIGHTS, type Words } from '../../files/table/words.js';
import { zoneNamedIn } from '../../files/zones.js';

const HEADINGS = {
  time: /^(time|at|when|datetime|timestamp|sendingtime|sentat|時間|时间)(hkt|utc|gmt)?$/,
  date: /^(date|日期)(hkt|utc|gmt)?$/,
  symbol: /^(symbol|product|instrument|code|代號|代码)$/,
  contract: /^(contract(month)?|month|expiry)$/,
  right: /^(right|call(or)?put|put(or)?call)$/,
  strike: /^strike(price)?$/,
  action: /^action$/,
  outcome: /^(outcome|decision|result)$/,
  timezone: /^(timezone|zone|tz)$/,
  security: /^(security|sec(urity)?type)$/,
  exchange: /^exchange$/,
};
type Role = keyof typeof HEADINGS;
export type Columns = RoleColumns<Role>;

export const ACTIONS: Words<Action> = {
  limit: /^(limit(order)?|new(order)?|buy|sell)$/,
  auction: /^auction(order)?$/,
  amend: /^(amend(ment)?|modify|replace)$/,
  cancel: /^cancel(l?ation)?$/,
};
export const OUTCOMES: Words<'sent' | 'refused'> = {
  sent: /^(sent|send|)$/,
  refused: /^(refused?|blocked)$/,
};

export const LAYOUT: RoleLayout<Role> = {
  headings: HEADINGS,
  otherHeadings: {
    time: /^(order(date)?time|(下[單单]|委[託托]|落盤)[時时][間间])$/,
    symbol: /^(ticker|(合[約约]|證券|证券)?代[碼码])$/,
  },
  required: [['time'], ['symbol']],
  documented: ['time', 'symbol', 'action', 'outcome'],
  isDocumentedRow: ([time = '', , action = '']) =>
    partOfTime(time) === 'both' && meaningOf(action, ACTIONS) !== undefined,
};

/**
 * Values that suggest that an unknown column has a role. The table is then refused, unless another
 * column has that role.
 */
const TELLTALES: readonly (readonly [Role, string, (text: string, heading: string) => boolean])[] =
  [
    [
      'outcome',
      'it may say what was refused',
      (text, heading) =>
        /^(refus|block|reject|denied|false$|no?$)/i.test(text) ||
        (/refus|blocked|reject|denied/i.test(heading) && !/^0?$/.test(text)),
    ],
    [
      'action',
      'it may say which rows are not new limit orders',
      (text) =>
        /^(auction|amend|modif|replace|cancel(?!l?ed)|cxl|[撤改][單单盤盘]|[競竞][價价])/i.test(
          text,
        ),
    ],
    ['security', 'it may say which orders are for options', (text) => kindNamed(text) === 'option'],
    [
      'right',
      'it may say which orders are for options',
      (text) => meaningOf(text, RIGHTS) !== undefined,
    ],
    [
      'timezone',
      'it holds time zones',
      (text) =>
        /^((utc|gmt)([-+][\d:]+)?|z|[-+]\d\d:\d\d)$/i.test(text) || zoneNamedIn(text) === text,
    ],
    [
      'contract',
      'it may hold contract months',
      // Any four digits could be a price, and a whole date is likelier to be the order's own.
      (text) => !/^\d{4}$|^\d+\.\d+$|^\w\d+$/.test(text) && contractNamed(text, 2000)?.length === 7,
    ],
  ];

export function requireNothingUnread(
  { header, cells, line }: TableRow<Columns>,
  table: Table<Columns>,
): void {
  for (const cell of header.unread.filter((column) => header.headings[column] !== IGNORED)) {
    const telltale = TELLTALES.find(
      ([role, , holds]) =>
        header.columns[role] === undefined && holds(cells[cell] ?? '', header.headings[cell] ?? ''),
    );
    if (telltale)
      refuse(
        table.placeOf(line),
        unsettledColumn(headingAt(header.headings, cell), telltale[1], telltale[0]),
      );
  }
}
