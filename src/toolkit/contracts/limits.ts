import { groupBy } from '../../core/base/group-by.js';
import { quote } from '../../core/base/printable.js';
import { isOption } from '../../core/orders/symbols.js';
import { squashed } from '../files/table/rows.js';
import { type Decimal, plain, sumOf } from './decimal.js';
import type { Holdings } from './holdings.js';
import { type Held, standardOf } from './positions.js';

export interface Limit {
  readonly name: string;
  /** Long is above 0, and short below. */
  readonly position: number;
  readonly limit: number;
  /** A position equal to its limit is allowed. */
  readonly breach: boolean;
  /** A row that may count towards this limit was not judged, so the true position is not known. */
  readonly incomplete?: true;
  readonly account?: string;
}

export interface Reportable {
  readonly product: string;
  readonly contract: string;
  readonly right?: string;
  readonly strike?: number;
  readonly delta?: number;
  readonly side: 'long' | 'short';
  readonly lots: number;
  readonly threshold: number;
  readonly account?: string;
}

export interface NotJudged {
  /** The line of the file, or the place in the list, from 1. */
  readonly line: number;
  readonly reason: string;
}

export interface PositionReport extends Judgement {
  readonly notJudged: readonly NotJudged[];
}

export interface Judgement {
  readonly limits: readonly Limit[];
  /** Large open positions, which are reported and not refused. */
  readonly reportable: readonly Reportable[];
  readonly warnings: readonly string[];
}

const accountOf = ({ account }: Held): { account?: string } =>
  account === undefined ? {} : { account };

const deltaOf = (some: readonly Held[]): Decimal => sumOf(some.map(({ weighed }) => weighed));

const limitOn = (name: string, position: Decimal, limit: number, first: Held): Limit => ({
  name,
  position: plain(position),
  limit,
  breach: position.abs().gt(limit),
  ...accountOf(first),
});

/** The name of a product's limit. A limit that a family shares is named after its first product. */
export function familyOf({ productOnDate: { id, terms } }: Pick<Held, 'productOnDate'>): string {
  const limit = terms.positionLimit?.value;
  return typeof limit === 'object' && limit.combines ? `${limit.combines[0]} family` : id;
}

/**
 * Longs and shorts of one month or series are counted apart. A flexible series counts with its
 * standard one.
 */
const sidesOf = (book: readonly Held[]): { first: Held; lots: Decimal }[] =>
  groupBy(book, ({ productOnDate: { id, named }, series, lots }) =>
    JSON.stringify([series.strike === undefined ? id : standardOf(id), named, series, lots.gt(0)]),
  ).map((alike) => ({
    first: alike.find(({ productOnDate: { id } }) => standardOf(id) === id) ?? alike[0],
    lots: sumOf(alike.map(({ lots }) => lots)),
  }));

function judgeFamilies(book: readonly Held[]): Judgement {
  const limits: Limit[] = [];
  const warnings: string[] = [];
  for (const family of groupBy(book, familyOf)) {
    const [first] = family;
    const name = familyOf(first);
    const limit = first.productOnDate.terms.positionLimit?.value;
    if (typeof limit === 'object') limits.push(limitOn(name, deltaOf(family), limit.amount, first));

    const minis = family.filter(({ productOnDate }) => productOnDate.terms.miniLimit);
    const miniLimit = minis[0]?.productOnDate.terms.miniLimit?.value;
    if (typeof miniLimit !== 'number') continue;
    limits.push(limitOn(name.replace('family', 'minis'), deltaOf(minis), miniLimit, first));
    // The rule says futures "or" options, so the limit may apply to each kind separately.
    for (const kind of groupBy(minis, ({ productOnDate }) => `${isOption(productOnDate.id)}`)) {
      if (deltaOf(kind).abs().gt(miniLimit) && deltaOf(minis).abs().lte(miniLimit))
        warnings.push(
          `${kind[0].productOnDate.id} alone has a delta of ${deltaOf(kind)}, which is over the minis' limit of ${miniLimit}.`,
        );
    }
  }
  return { limits, reportable: [], warnings };
}

function judgeSides(book: readonly Held[]): Judgement {
  const limits: Limit[] = [];
  const reportable: Reportable[] = [];
  const warnings: string[] = [];
  for (const { first, lots } of sidesOf(book)) {
    const { id: product, terms, contract } = first.productOnDate;
    const side = lots.gt(0) ? 'long' : 'short';
    if (terms.monthLimit)
      limits.push(
        limitOn(`${product} ${contract.id} ${side}`, lots, terms.monthLimit.value, first),
      );
    const threshold = terms.largeOpenPosition?.value;
    if (threshold === undefined)
      warnings.push(`No source says when a position in ${product} must be reported.`);
    else if (lots.abs().gte(threshold))
      reportable.push({
        product,
        contract: contract.id,
        ...first.series,
        side,
        lots: plain(lots.abs()),
        threshold,
        ...accountOf(first),
      });
  }
  return { limits, reportable, warnings };
}

/** One client's name may have been typed in two ways, which would split its position. */
const lookalikesAmong = (accountKeys: Iterable<string>): string[] =>
  groupBy(accountKeys, squashed)
    .filter((alike) => alike.length > 1)
    .map((alike) => alike.map(quote).join(' and '))
    .map((names) => `The accounts ${names} differ only in punctuation, and were judged apart.`);

/** Each account is judged by itself. */
export function judgementOf(holdings: Holdings): Judgement {
  const [limits, reportable, warnings] = [[] as Limit[], [] as Reportable[], new Set<string>()];
  for (const book of holdings.byAccount())
    for (const report of [judgeFamilies(book), judgeSides(book)]) {
      for (const limit of report.limits) limits.push(limit);
      for (const position of report.reportable) reportable.push(position);
      for (const warning of report.warnings) warnings.add(warning);
    }
  return { limits, reportable, warnings: [...lookalikesAmong(holdings.accountKeys), ...warnings] };
}
