import { groupBy } from '../../core/base/group-by.js';
import { formatDay, MONTH_NAMES } from '../../core/base/time.js';
import { contractNamed, MONTH_CODES } from '../../core/orders/contract-names.js';
import { isOption } from '../../core/orders/symbols.js';
import { refuse } from '../files/place.js';
import { unsettledColumn } from '../files/table/column-choices.js';
import { squashed } from '../files/table/rows.js';
import { meaningOf, RIGHTS, SIDES } from '../files/table/words.js';
import { isNumber } from './book-files/numbers.js';
import { type BookRole, type BookRow, SECURITIES } from './book-files/positions-file.js';
import { familyOf } from './limits.js';
import { accountKey, type Held } from './positions.js';

/*
 * No list of headings is ever complete, so an unknown column is judged by its contents. It is tried
 * in each role that a row lacks, to see whether the result would change. It is also checked for
 * values that distinguish rows which would otherwise be netted.
 */

type Result = Held | Error;
type CheckedRow = BookRow & { readonly result: Result };
type Check = (cells: BookRow['cells']) => Result;

/** Headings of prices and other amounts, which vary by row but do not identify an account. */
const MEASURE =
  /price|cost|value|pn?l$|profit|loss|margin|premium|multiplier|^mark$|^last$|^close$|percent|^conid$|gamma|vega|theta|[價价值盈虧亏]|成本/;

/** For each role: why it would matter, and whether a cell could have it. */
const TRIALS: readonly (readonly [BookRole, string, (text: string) => boolean])[] = [
  ['side', 'it may say which positions are short', (text) => meaningOf(text, SIDES) !== undefined],
  [
    'contract',
    'it holds months or dates',
    (text) => !/\.\d+$/.test(text) && contractNamed(text, 2000) !== undefined,
  ],
  ['delta', 'it may hold the deltas', isNumber],
  [
    'strike',
    'it may hold the strikes',
    (text) => isNumber(text) && /^[1-9][\d,]{2,}(\.0+)?$/.test(text),
  ],
];

const substanceOf = ({ productOnDate, lots, weighed, series }: Held): string =>
  JSON.stringify([productOnDate.id, productOnDate.named, lots, weighed, series]);

function roleThatMatters(heading: string, text: string, row: CheckedRow, check: Check) {
  const { cells, result } = row;
  const saysOption =
    meaningOf(text, SECURITIES) === 'option' || meaningOf(text, RIGHTS) !== undefined;
  if (
    saysOption &&
    !(result instanceof Error) &&
    !isOption(result.productOnDate.id) &&
    !cells.security
  )
    return [
      meaningOf(text, RIGHTS) ? 'right' : 'security',
      'it may say which rows are of options',
    ] as const;
  if (MEASURE.test(squashed(heading)) && isNumber(text)) return undefined;
  return TRIALS.find(([role, , fits]) => {
    const tried =
      cells[role] === undefined && fits(text) ? check({ ...cells, [role]: text }) : undefined;
    if (!tried || tried instanceof Error) return false;
    return result instanceof Error || substanceOf(tried) !== substanceOf(result);
  });
}

/** Whether a cell only repeats what the row says, as a description or a vendor's symbol does. */
function restatesRow(text: string, { productOnDate, lots }: Held): boolean {
  const { id, lastTradingDay } = productOnDate.contract;
  const named = contractNamed(text, Number(id.slice(0, 4)));
  if (named) return [id, formatDay(lastTradingDay)].includes(named);
  const month = Number(id.slice(5, 7)) - 1;
  const spellings = [
    `(?<!\\d)(20)?${id.slice(2, 4)}[-/年]?${id.slice(5, 7)}`,
    `${MONTH_NAMES[month]?.slice(0, 3)}[a-z]*\\W*(\\d\\d?\\W+)?(20)?${id.slice(2, 4)}`,
    `^${productOnDate.id.slice(0, 3)}\\W*(${MONTH_CODES[month]}|\\d+[A-X])\\d?${id[3]}`,
  ];
  const isOfKind =
    meaningOf(text, SECURITIES) !== undefined || meaningOf(text, RIGHTS) !== undefined;
  const isOwnSide = meaningOf(text, SIDES) === (lots.isNegative() ? 'short' : 'long');
  const isOwnName = [productOnDate.id.slice(0, 3), productOnDate.product.facts.name]
    .map(squashed)
    .includes(squashed(text));
  return (
    isOfKind ||
    isOwnSide ||
    isOwnName ||
    (/\p{L}/u.test(text) && new RegExp(spellings.join('|'), 'i').test(text))
  );
}

/** The first row that differs, in this column, from a row with which it would be netted. */
function toldApart(
  heading: string,
  netted: readonly (readonly (BookRow & { result: Held })[])[],
): BookRow | undefined {
  const isMeasure = MEASURE.test(squashed(heading));
  const labelOf = ({ unread, result }: BookRow & { result: Held }): string => {
    const text = unread.get(heading) ?? '';
    const isAmount = isNumber(text) && (isMeasure || /\.\d+%?$/.test(text));
    return isAmount || (text && restatesRow(text, result)) ? '' : accountKey(text);
  };
  for (const rows of netted) {
    const labels = rows.map(labelOf);
    const other = rows[labels.findIndex((label) => label !== labels[0])];
    if (other) return other;
  }
  return undefined;
}

/** Refuses a book in which a column that is not understood could change the result. */
export function requireColumnsSettled(
  rows: readonly CheckedRow[],
  headings: readonly string[],
  check: Check,
): void {
  for (const row of rows) {
    for (const [heading, text] of row.unread) {
      const [role, why] = roleThatMatters(heading, text, row, check) ?? [];
      if (role && why) refuse(row.place, unsettledColumn(heading, why, role));
    }
  }
  const judged = rows.flatMap(({ result, ...row }) =>
    result instanceof Error ? [] : { ...row, result },
  );
  const netted = groupBy(
    judged,
    ({ result }) => `${accountKey(result.account)} ${familyOf(result)}`,
  );
  for (const heading of headings) {
    const row = toldApart(heading, netted);
    if (row)
      refuse(
        row.place,
        unsettledColumn(heading, 'it tells apart rows that would be netted', 'account'),
      );
  }
}
