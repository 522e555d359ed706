import { shown } from '../../core/base/arguments.js';
import { BadInputError } from '../../core/base/errors.js';
import { tidied } from '../../core/orders/contract-names.js';
import { isOption } from '../../core/orders/symbols.js';
import { FLEXIBLE, hasAnnouncedRatio, isMini, MINIS_IN_A_CONTRACT } from './data/families.js';
import { type Amount, Decimal, decimalOf, plain, positive, signedLots } from './decimal.js';
import type { ProductOnDate } from './product-on-date.js';

export interface Position {
  /** An id, or a symbol that also names the contract. */
  readonly product: string;
  readonly contract?: string | undefined;
  /** Long is above 0, and short below. */
  readonly lots: Amount;
  /** An alternative to giving `lots` a sign. */
  readonly side?: 'long' | 'short' | undefined;
  /**
   * The delta of one full-size contract held long. For a total return future or UCN, give the ratio
   * that the Exchange has announced.
   */
  readonly delta?: Amount | undefined;
  /** Without `right` and `strike`, options of one month and one delta count as one series. */
  readonly right?: 'call' | 'put' | undefined;
  readonly strike?: Amount | undefined;
  /** Limits apply to each account by itself. */
  readonly account?: string | undefined;
  /** The name by which an error refers to this position. */
  readonly place?: string | undefined;
}

/** A position that has been checked against the rulebook. */
export interface Held {
  readonly productOnDate: ProductOnDate;
  readonly account: string | undefined;
  readonly lots: Decimal;
  /** What the position counts for against a limit: lots times delta, scaled down for a mini. */
  readonly weighed: Decimal;
  /** What tells its series from the others of its month. */
  readonly series: { readonly right?: string; readonly strike?: number; readonly delta?: number };
}

function defaultDelta(id: string): Decimal {
  if (isOption(id)) throw new BadInputError(`${id} is an option, and needs its delta.`);
  if (!hasAnnouncedRatio(id)) return new Decimal(1);
  throw new BadInputError(`${id} needs, as its delta, the ratio that the Exchange has announced.`);
}

function deltaOf({ id }: ProductOnDate, { delta: given, right }: Position): Decimal {
  if (given === undefined) return defaultDelta(id);
  const delta = decimalOf(given, 'delta');
  if (!isOption(id) && !hasAnnouncedRatio(id) && !delta.eq(1))
    throw new BadInputError(
      `A future's delta is 1, not ${delta}. The lots carry the sign, and a mini is scaled for you.`,
    );
  if (isOption(id) && delta.abs().gt(1))
    throw new BadInputError(`An option's delta is from -1 to 1, not ${delta}.`);
  if (isOption(id) && right && delta.times(right === 'call' ? 1 : -1).lt(0))
    throw new BadInputError(`A ${right}'s delta cannot be ${delta}. Give that of one held long.`);
  // UCN is priced the other way round from the rest of its family.
  if (hasAnnouncedRatio(id) && (id === 'UCN' ? delta.isZero() : delta.lte(0)))
    throw new BadInputError(`${id}'s ratio cannot be ${delta}. The lots carry the sign.`);
  return delta;
}

/**
 * The standard option that a flexible one is fungible with once both have its month and strike
 * (rulebook).
 */
export const standardOf = (id: string): string =>
  FLEXIBLE.find(({ products }) => products === id)?.standard ?? id;

/** Names that differ only in their letter case or spaces are one account. */
export const accountKey = (account: string | undefined): string => tidied(`${account ?? ''}`);

/** @throws BadInputError for a position that cannot be judged. */
export function held(
  productOnDate: ProductOnDate,
  position: Position & { security?: string | undefined },
): Held {
  const { id } = productOnDate;
  // These two reads throw if the contract is not listed or no limit is known.
  void productOnDate.contract;
  if (!productOnDate.terms.monthLimit) productOnDate.figure('positionLimit');

  const { right, strike } = productOnDate.seriesIn(position);
  if (!isOption(id) && ((right ?? strike) !== undefined || position.security === 'option'))
    throw new BadInputError(
      `${id} is a future, and has no right or strike. Its options are another product.`,
    );
  const lots = signedLots(position.lots, position.side);
  const delta = deltaOf(productOnDate, { ...position, right });
  const series =
    strike === undefined
      ? { ...(isOption(id) && { delta: plain(delta) }) }
      : {
          right: right ?? (delta.isNegative() ? 'put' : 'call'),
          strike: plain(positive(strike, 'strike')),
        };
  const whole = delta.eq(1) ? lots : lots.times(delta);
  const weighed = isMini(id) ? whole.div(MINIS_IN_A_CONTRACT) : whole;
  return { productOnDate, account: accountIn(position), lots, weighed, series };
}

function accountIn({ account }: Partial<Pick<Position, 'account'>>): string | undefined {
  if (account === undefined || typeof account === 'number') return account;
  if (typeof account === 'string') return account.trim();
  throw new BadInputError(`The account must be text, not ${shown(account)}.`);
}
