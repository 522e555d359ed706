import { quote } from '../../core/base/printable.js';
import { formatDay, MONTH_NAMES } from '../../core/base/time.js';
import { contractNamed, MONTH_CODES } from '../../core/orders/contract-names.js';
import { isOption } from '../../core/orders/symbols.js';
import { refuse } from '../files/place.js';
import { columnFlag, unsettledColumn } from '../files/table/column-choices.js';
import { squashed } from '../files/table/rows.js';
import { meaningOf, RIGHTS, SIDES } from '../files/table/words.js';
import { isNumber } from './book-files/numbers.js';
import { type BookRole, type BookRow, LEVELS, SECURITIES } from './book-files/positions-file.js';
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

const QUANTITY =
  /qty|quantity|lots|contracts|^(net|open)?pos(ition)?$|^(net|long|short)$|[張张手][數数]|[數数]量|[持昨今][倉仓]$|^[淨净多空好淡][倉仓頭头]$/;
/** These count a part of the position, and never the whole. */
const PART_OF_LOTS = /avail|sellable|frozen|closable|^[昨今][倉仓]$|可[用賣卖平]|[凍冻][結结]/;
const ONE_SIDE = /long|short|buy|sell|[多空好淡買买賣卖]/;

/** What an unknown column's heading suggests. */
interface Heading {
  readonly isMeasure: boolean;
  readonly mayBeLots: boolean;
}

function suggestedBy(heading: string): Heading {
  const word = squashed(heading);
  const isCount = QUANTITY.test(word) || PART_OF_LOTS.test(word);
  return {
    isMeasure: isCount || MEASURE.test(word),
    mayBeLots: isCount && !PART_OF_LOTS.test(word) && !MEASURE.test(word),
  };
}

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

function roleThatMatters({ isMeasure }: Heading, text: string, row: CheckedRow, check: Check) {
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
  if (isMeasure && isNumber(text)) return undefined;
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

/** What a cell says that could tell its row from others. */
function labelIn({ isMeasure }: Heading, text: string, position: Held): string {
  const isAmount = isNumber(text) && (isMeasure || /\.\d+%?$/.test(text));
  return isAmount || restatesRow(text, position) ? '' : accountKey(text);
}

const NO_LABELS: ReadonlyMap<string, string> = new Map();

/** Refuses a book in which a column that is not understood could change the result. */
export class UnreadColumns {
  /** For each account and family, the labels of its first row. */
  private readonly firstLabels = new Map<string, ReadonlyMap<string, string>>();
  private readonly headings = new Map<string, Heading>();
  private toldApart: readonly [place: string, heading: string] | undefined;
  private readonly areLotsChosen: boolean;

  constructor(
    private readonly check: Check,
    chosenLots: string | undefined,
  ) {
    // A column of longs is not the position while there is one of shorts beside it.
    this.areLotsChosen = chosenLots !== undefined && !ONE_SIDE.test(squashed(chosenLots));
  }

  read(row: CheckedRow): void {
    for (const [heading, text] of row.unread) {
      const { isMeasure, mayBeLots } = this.heading(heading);
      if (isMeasure && !mayBeLots && /^-?[\d.,]+$/.test(text)) continue;
      this.requireNoOtherLots(heading, text, row);
      const [role, why] = roleThatMatters(this.heading(heading), text, row, this.check) ?? [];
      if (role && why) refuse(row.place, unsettledColumn(heading, why, role));
    }
    if (!(row.result instanceof Error)) this.compare(row, row.result);
  }

  /** This comes last, since a column that has a role explains itself better. */
  requireNoneTellsApart(): void {
    const [place, heading] = this.toldApart ?? [];
    if (!place || !heading) return;
    const ofDates = /date|asof|日期/.test(squashed(heading))
      ? " If the file has several days' positions, give one day's at a time."
      : '';
    refuse(
      place,
      unsettledColumn(heading, 'it tells apart rows that would be netted', 'account') + ofDates,
    );
  }

  private heading(text: string): Heading {
    const heading = this.headings.get(text) ?? suggestedBy(text);
    this.headings.set(text, heading);
    return heading;
  }

  private requireNoOtherLots(heading: string, text: string, { cells, place }: BookRow): void {
    // To ignore such a column would count a position twice, so that is not suggested.
    if (cells.level === undefined && meaningOf(text, LEVELS) === 'summary')
      refuse(
        place,
        `The column ${quote(heading)} seems to tell summaries from their lots. If it does, give ${columnFlag('level', heading)}.`,
      );
    const holdsLots = this.heading(heading).mayBeLots && isNumber(text);
    if (this.areLotsChosen || !holdsLots || !/[1-9]/.test(text) || text === cells.lots) return;
    refuse(
      place,
      `Several columns hold lots, and ${quote(heading)} is one. Name the one that is the whole position, as in ${columnFlag('lots', 'HEADING')}. Longs or shorts alone are not, so add a column of the net lots if there is none.`,
    );
  }

  private compare({ unread, place }: BookRow, position: Held): void {
    const labels = new Map<string, string>();
    for (const [heading, text] of unread) {
      const label = labelIn(this.heading(heading), text, position);
      if (label) labels.set(heading, label);
    }
    const netted = `${accountKey(position.account)} ${familyOf(position)}`;
    const first = this.firstLabels.get(netted) ?? (labels.size > 0 ? labels : NO_LABELS);
    this.firstLabels.set(netted, first);
    const heading = [...labels.keys(), ...first.keys()].find(
      (one) => labels.get(one) !== first.get(one),
    );
    if (heading) this.toldApart ??= [place, heading];
  }
}
