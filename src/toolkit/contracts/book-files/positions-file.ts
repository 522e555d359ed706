import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import { spellingOf } from '../../../core/orders/symbol-forms.js';
import { refuse } from '../../files/place.js';
import type { TextFile } from '../../files/read-file.js';
import { meaningOf, oneOf, RIGHTS, SIDES, type Words } from '../../files/table/words.js';
import { isFailedFormula } from '../../files/workbook/workbook.js';
import { Figures, type FiguresLayout, type FiguresRow } from './figures.js';
import { isNumber } from './numbers.js';
import { linesOfPositions, openPositionsIn } from './statements.js';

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
  level: /^(level(ofdetail)?|datadiscriminator)$/,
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
    security: /^(sec(urity)?type|asset(class|category)|instrumenttype)$/,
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
  option:
    /^(o|opts?|fop|options?|futuresoptions?|optionsonfutures|(equityand)?indexoptions|期[權权])$/,
};

const SUMMARY = 'summary|[匯汇彙][總总]';

/** A statement may give a position once as a whole, and again as the lots that make it up. */
export const LEVELS: Words<'summary' | 'lot'> = {
  summary: new RegExp(`^(${SUMMARY})$`),
  lot: /^(lots?|taxlots?|明[細细])$/,
};

/** With this side, the lots carry their own sign. */
const NET = /^(net|[淨净][倉仓]?)$/i;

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

/** In place of a doubt: the row only repeats what others say. */
const REPEATS = '';

/** A row that holds a position, or one that cannot be judged as it stands, with why. */
export type PositionRow = BookRow & { readonly doubt?: string | undefined };

/** Running sums, which show whether a total is that of the last few rows. */
class RunningSums {
  private sum = 0;
  private readonly before = new Set<number>();

  add(lots: number): void {
    // No run of rows may include lots that cannot be read.
    if (Number.isNaN(lots)) this.before.clear();
    else {
      this.before.add(this.sum);
      this.sum += lots;
    }
  }

  endsWith(total: number): boolean {
    return this.before.has(this.sum - total);
  }
}

const holdingOf = ({ account, product, contract, right, strike }: BookRow['cells']): string =>
  JSON.stringify([account, product, contract, right, strike]);

/** A book of positions, as rows that have still to be checked against the rulebook. */
export class BookFile extends Figures<BookRole> {
  private readonly sums = new Map<string, RunningSums>();

  constructor(file: TextFile) {
    super(openPositionsIn(file), LAYOUT, linesOfPositions);
  }

  /** The rows that hold positions, and so not totals, or lots that a summary already has. */
  *positionRows(): Generator<PositionRow> {
    const summarised = this.summarised();
    const columns = { account: { isUsed: false, blank: '' }, side: { isUsed: false, blank: '' } };
    for (const row of this.rows()) {
      const doubt = this.doubtAboutTotal(row) ?? this.doubtAboutLevel(row, summarised);
      if (doubt === REPEATS) this.table.passOver(row.line);
      else yield { ...row, doubt };
      if (doubt !== undefined || !row.cells.product) continue;
      this.addToSums(row);
      // A spreadsheet leaves a merged cell blank below its first row.
      for (const role of ['account', 'side'] as const) {
        const column = columns[role];
        if (row.cells[role]) column.isUsed = true;
        else column.blank ||= row.place;
        if (column.isUsed && column.blank)
          refuse(column.blank, `The ${role} is missing, and other rows have one.`);
      }
    }
  }

  /** @throws BadInputError */
  positionIn(cells: BookRow['cells']): WrittenPosition {
    const [role, failed] = Object.entries(cells).find(([, text]) => isFailedFormula(text)) ?? [];
    if (failed)
      throw new BadInputError(`Its ${role} is ${failed}. Open the workbook, mend it and save it.`);
    const { product, contract, lots, side, right, strike, delta, account, security } =
      this.withNumbers(cells);
    if (product === undefined) throw new BadInputError('The product is missing.');
    if (lots === undefined) throw new BadInputError('The lots are missing.');
    const kind = security === undefined ? undefined : meaningOf(security, SECURITIES);
    if (security && !kind)
      throw new BadInputError(`${quote(security)} is neither a future nor an option.`);
    const date = contract?.replace(/ 0?0:00(:00)?$/, '');
    return {
      product,
      // A spreadsheet turns a month into its first day. Only a weekly option is named by a date.
      contract: /weekly/i.test(product) ? date : date?.replace(/^(\d{4}[-/]\d\d?)[-/]0?1$/, '$1'),
      lots,
      side: side === undefined || NET.test(side) ? undefined : oneOf(side, SIDES),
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
  private doubtAboutTotal(row: BookRow): string | undefined {
    const { product, contract = '', account = '' } = row.cells;
    if (product === undefined || TOTAL.test(product))
      return isLabelledTotal(row) ? REPEATS : undefined;
    if (!TOTAL.test(account) && !TOTAL.test(contract)) return undefined;
    const sums = this.sums.get(
      TOTAL.test(contract) || !contract ? product : `${product}\n${contract}`,
    );
    return sums?.endsWith(this.signedLotsIn(row))
      ? REPEATS
      : 'It is called a total, but the rows above it do not add up to it.';
  }

  private addToSums(row: BookRow): void {
    const { product, contract } = row.cells;
    const lots = this.signedLotsIn(row);
    for (const key of [`${product}`, ...(contract ? [`${product}\n${contract}`] : [])]) {
      const sums = this.sums.get(key) ?? new RunningSums();
      sums.add(lots);
      this.sums.set(key, sums);
    }
  }

  /** For each holding that has a summary, by how much its lots differ from that. */
  private summarised(): Map<string, number> {
    const [summaries, lots] = [new Map<string, number>(), new Map<string, number>()];
    const hasSummaries = new RegExp(SUMMARY, 'i').test(this.table.file.text);
    for (const row of hasSummaries ? this.rows() : []) {
      const level = row.cells.level && meaningOf(row.cells.level, LEVELS);
      if (!level) continue;
      const [sums, holding] = [level === 'summary' ? summaries : lots, holdingOf(row.cells)];
      sums.set(holding, (sums.get(holding) ?? 0) + this.signedLotsIn(row));
    }
    return new Map(
      [...summaries].map(([holding, sum]) => [holding, (lots.get(holding) ?? sum) - sum]),
    );
  }

  private doubtAboutLevel(
    { cells }: BookRow,
    summarised: ReadonlyMap<string, number>,
  ): string | undefined {
    if (cells.level === undefined) return undefined;
    const level = meaningOf(cells.level, LEVELS);
    if (!level) return `${quote(cells.level)} is neither a summary nor a lot.`;
    const difference = level === 'lot' ? summarised.get(holdingOf(cells)) : undefined;
    if (difference === undefined) return undefined;
    return difference === 0 ? REPEATS : 'It is a lot, and the lots do not add up to their summary.';
  }

  /** Lots that cannot be read are reported when their row is judged. */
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
