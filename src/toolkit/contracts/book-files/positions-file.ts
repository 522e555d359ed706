import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import { spellingOf } from '../../../core/orders/symbol-forms.js';
import { refuse } from '../../files/place.js';
import type { TextFile } from '../../files/read-file.js';
import { meaningOf, oneOf, RIGHTS, SIDES, type Words } from '../../files/table/words.js';
import { Figures, type FiguresLayout, type FiguresRow } from './figures.js';
import { isNumber } from './numbers.js';

const HEADINGS = {
  product: /^(product(id|code)?|symbol|instrument|code|產品|代號)$/,
  contract: /^(contract(month)?|month|expiry|合約(月份)?|月份)$/,
  lots: /^(lots|quantity|qty|(net)?position|contracts|張數|數量)$/,
  delta: /^(delta|對沖值)$/,
  side: /^(side|direction|long(or)?short|ls|buy(or)?sell|bs|方向|買賣)$/,
  right: /^(right|call(or)?put|put(or)?call|cp|pc|optiontype)$/,
  strike: /^(strike(price)?|行使價)$/,
  account:
    /^((account|acct?|ac|client|customer)(id|no|number|name|code)?|book|戶口|帳戶|賬戶|客戶)$/,
  security: /^security$/,
};

export type BookRole = keyof typeof HEADINGS;
export type BookRow = FiguresRow<BookRole>;

const LAYOUT: FiguresLayout<BookRole> = {
  headings: HEADINGS,
  otherHeadings: {
    product: /^(ticker|产品|代号|(合[約约]|證券|证券)?代[碼码])$/,
    contract:
      /^(lasttradedate(orcontractmonth)?|expir(y|ation)(date)?|maturity(date)?|合约(月份)?|到期日)$/,
    lots: /^(net(qty|quantity|lots)|张数|手[數数]|数量|持[倉仓有]([數数]量)?)$/,
    side: /^(持[倉仓]方向|买卖)$/,
    strike: /^行[权權使][价價]$/,
    account: /^((client|customer)account(id|no|number)?|[账帐]户|[賬帳账帐][號号]|客户|户口)$/,
    security: /^(sec(urity)?type|assetclass|instrumenttype)$/,
  },
  required: [['product'], ['lots']],
  documented: ['product', 'contract', 'lots', 'delta'],
  numbers: ['lots', 'delta', 'strike'],
  small: 'delta',
  areLarge: true,
  isDocumentedRow: ([product = '', contract = '', lots = '']) =>
    (/^[\w.-]+$/.test(product) || spellingOf(product) !== undefined) &&
    /\d|^$/.test(contract) &&
    /^[-+(−]?\d/.test(lots),
  mayBeRow: (cells, hasHeader) =>
    cells.slice(1).some(isNumber) &&
    (hasHeader ? cells.some((cell) => spellingOf(cell)) : cells.length >= 3),
};

export const SECURITIES: Words<'future' | 'option'> = {
  future: /^(f|futs?|futures?|期[貨货])$/,
  option: /^(o|opts?|fop|options?|futuresoptions?|期[權权])$/,
};

/** One row of a book. Its numbers are in plain digits. */
export interface WrittenPosition {
  readonly product: string;
  readonly contract: string | undefined;
  readonly lots: string;
  readonly side: 'long' | 'short' | undefined;
  readonly delta: string | undefined;
  readonly right: 'call' | 'put' | undefined;
  readonly strike: string | undefined;
  readonly account: string | undefined;
  /** Whether the file calls this position a future or an option. */
  readonly security: 'future' | 'option' | undefined;
}

const TOTAL =
  /^(grand |sub-? ?)?totals?(:|$| for )|\b(sub-?)?totals?:?$|^sum:?$|[合總总小][計计]$/i;

const isLabelledTotal = ({ cells, unread }: BookRow): boolean =>
  [...Object.values(cells), ...unread.values()].some(
    (text) => TOTAL.test(text) || /^total\b/i.test(text),
  );

/** A book of positions, as rows that have still to be checked against the rulebook. */
export class BookFile extends Figures<BookRole> {
  /** The rows that hold positions, and so not those of totals. */
  readonly positionRows: BookRow[] = [];
  /** Rows that are called totals, and that the rows above them do not add up to. */
  readonly doubtfulTotals: BookRow[] = [];

  constructor(file: TextFile) {
    super(file, LAYOUT);
    for (const row of this.rows) {
      const kind = this.kindOf(row);
      if (kind === 'total') this.table.passOver(row.line);
      else (kind === 'position' ? this.positionRows : this.doubtfulTotals).push(row);
    }
    // A spreadsheet leaves a merged cell blank below its first row.
    for (const role of ['account', 'side'] as const) {
      const rows = this.positionRows.filter(({ cells }) => cells.product);
      const blank = rows.some(({ cells }) => cells[role]) && rows.find(({ cells }) => !cells[role]);
      if (blank) refuse(blank.place, `The ${role} is missing, and other rows have one.`);
    }
  }

  /** @throws BadInputError */
  positionIn(cells: BookRow['cells']): WrittenPosition {
    const { product, contract, lots, side, right, strike, delta, account, security } =
      this.withNumbers(cells);
    if (product === undefined) throw new BadInputError('The product is missing.');
    if (lots === undefined) throw new BadInputError('The lots are missing.');
    const kind = security === undefined ? undefined : meaningOf(security, SECURITIES);
    if (security && !kind)
      throw new BadInputError(`${quote(security)} is neither a future nor an option.`);
    return {
      product,
      // A spreadsheet turns a month into its first day. Only a weekly option is named by a date.
      contract: /weekly/i.test(product)
        ? contract
        : contract?.replace(/^(\d{4}[-/]\d\d?)[-/]0?1( 0?0:00(:00)?)?$/, '$1'),
      lots,
      side: side === undefined ? side : oneOf(side, SIDES),
      delta,
      // Some brokers give a future a strike and a right of zero.
      right: right === undefined || right === '0' ? undefined : oneOf(right, RIGHTS),
      strike: strike === '0' ? undefined : strike,
      account,
      security: kind,
    };
  }

  /**
   * Tells a position from a total. A client may be named Total, so a total that names a product
   * must equal the sum of that product's last few rows.
   */
  private kindOf(row: BookRow): 'position' | 'total' | 'doubtful' {
    const { product, contract, account = '' } = row.cells;
    if (product === undefined || TOTAL.test(product))
      return isLabelledTotal(row) ? 'total' : 'position';
    if (![account, contract ?? ''].some((text) => TOTAL.test(text))) return 'position';
    return this.addsUp(row, TOTAL.test(contract ?? '') ? undefined : contract)
      ? 'total'
      : 'doubtful';
  }

  private addsUp(total: BookRow, contract: string | undefined): boolean {
    const totalLots = this.signedLotsIn(total);
    let sum = 0;
    return this.positionRows
      .filter(
        ({ cells }) =>
          cells.product === total.cells.product && (contract ?? cells.contract) === cells.contract,
      )
      .reverse()
      .some((row) => {
        sum += this.signedLotsIn(row);
        return sum === totalLots;
      });
  }

  /** Lots that cannot be read add up to nothing. Their row is reported when it is judged. */
  private signedLotsIn({ cells: { lots = '', side = '' } }: BookRow): number {
    try {
      const count = Number(this.withNumbers({ lots }).lots);
      return meaningOf(side, SIDES) === 'short' ? -Math.abs(count) : count;
    } catch (error) {
      if (error instanceof BadInputError) return Number.NaN;
      throw error;
    }
  }
}
