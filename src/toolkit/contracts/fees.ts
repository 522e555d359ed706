import { BadInputError } from '../../core/base/errors.js';
import {
  isMini,
  MINIS_IN_A_CONTRACT,
  OPTIONS,
  RELATED_MAKERS,
  SAME_INDEX,
} from './data/families.js';
import { LOW_BID, SPREAD_RULES, type Spread } from './data/spreads.js';
import { type Amount, Decimal, lotsOf, plain, positive } from './decimal.js';
import { NoRuleError, type ProductOnDate, type Verdict } from './product-on-date.js';

const RATES = {
  house: 'exchangeFee',
  client: 'exchangeFee',
  'market-maker': 'makerFee',
  'related-maker': 'relatedMakerFee',
} as const;

export interface Trade {
  readonly lots: Amount;
  /**
   * `client` by default. A `related-maker` makes a market in another contract on the same index.
   */
  readonly account?: keyof typeof RATES | undefined;
  /**
   * For a `related-maker`: the product in which it makes a market. Not every maker has the reduced
   * fee.
   */
  readonly makerIn?: string | undefined;
  readonly cabinet?: boolean | undefined;
}

/** The fees for one side of a trade. `levy` and `total` are `null` if no source gives the levy. */
export interface Fees {
  readonly currency: string;
  readonly exchangeFee: number;
  readonly levy: number | null;
  readonly total: number | null;
}

/**
 * We have Appendix B's lists of makers for only some products. For the rest, no maker is refused.
 */
function requireNamedMaker(maker: string, product: string): void {
  const named = RELATED_MAKERS[product];
  if (!named || named.includes(maker)) return;
  throw new NoRuleError(
    `The texts give no reduced fee in ${product} to a maker in ${maker}. Appendix B names only makers in ${named.join(', ')}.`,
  );
}

export function feesOf(
  productOnDate: ProductOnDate,
  { lots, account = 'client', cabinet, makerIn }: Trade,
): Fees {
  if (typeof account !== 'string' || !Object.hasOwn(RATES, account))
    throw new BadInputError(`The account must be one of ${Object.keys(RATES).join(', ')}.`);
  if (account === 'related-maker' && makerIn !== undefined)
    requireNamedMaker(productOnDate.rulebook.product(makerIn).id, productOnDate.id);
  if (cabinet) productOnDate.ruleIn(OPTIONS, 'cabinet trade');
  const size = lotsOf(lots).abs();
  const exchangeFee = size.times(cabinet ? 0 : productOnDate.figure(RATES[account]));
  const levy = productOnDate.terms.levy && size.times(productOnDate.terms.levy.value);
  return {
    currency: productOnDate.figure('currency'),
    exchangeFee: plain(exchangeFee),
    levy: levy ? plain(levy) : null,
    total: levy ? plain(exchangeFee.plus(levy)) : null,
  };
}

/** How many lots of another contract a month's market making earns at the reduced fee. */
export function discountedLots(made: ProductOnDate, lots: Amount, other: ProductOnDate): number {
  const { products, withoutFactor } = made.ruleIn(SAME_INDEX, 'discount in related products');
  if (other.id === made.id || !products.split(' ').includes(other.id))
    throw new NoRuleError(`${other.id} is not another contract on ${made.id}'s index.`);
  requireNamedMaker(made.id, other.id);
  const size = lotsOf(lots).abs();
  if (isMini(made.id) === isMini(other.id)) return plain(size);
  if (made.id === withoutFactor)
    throw new NoRuleError(`The texts give no factor from a maker in ${made.id} to ${other.id}.`);
  return plain(
    isMini(made.id) ? size.div(MINIS_IN_A_CONTRACT).floor() : size.times(MINIS_IN_A_CONTRACT),
  );
}

export interface Quote {
  readonly bid: Amount;
  readonly offer: Amount;
  /** `day` by default. */
  readonly session?: 'day' | 'after-hours' | undefined;
}

export function checkQuote(
  productOnDate: ProductOnDate,
  { session = 'day', ...quote }: Quote,
): Verdict & { widest: number } {
  const { bands } = productOnDate.ruleIn(SPREAD_RULES, "market makers' spread");
  if (session !== 'day' && session !== 'after-hours')
    throw new BadInputError('The session must be day or after-hours.');
  const spread: Spread | undefined = bands.find(
    ({ months }) => productOnDate.listingIndex < months,
  )?.[session];
  if (!spread)
    throw new NoRuleError(
      `The texts give no spread for a long-dated month such as ${productOnDate.contract.id}.`,
    );
  const [bid, offer] = [positive(quote.bid, 'bid'), positive(quote.offer, 'offer')];
  if (offer.lte(bid)) throw new BadInputError('The offer must be above the bid.');
  const widest = bid.gt(LOW_BID)
    ? new Decimal(spread.above)
    : Decimal.max(spread.points, bid.times(spread.percent).div(100));
  const width = offer.minus(bid);
  return {
    ok: width.lte(widest),
    widest: plain(widest),
    reason: `The spread is ${width}, and the widest allowed is ${widest}.`,
  };
}
