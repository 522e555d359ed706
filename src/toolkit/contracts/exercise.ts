import { BadInputError } from '../../core/base/errors.js';
import { FUNGIBLE, MINIS_IN_A_CONTRACT, OPTIONS } from './data/families.js';
import { SETTLEMENT_RULES } from './data/settlement-rules.js';
import { type Amount, Decimal, decimalOf, lotsOf, plain, positive, signedLots } from './decimal.js';
import type { ProductOnDate, Series } from './product-on-date.js';
import { rounded } from './settlement.js';

/** A symbol gives its own right and strike. */
export interface Holding extends Series {
  /** Positive for options held, and negative for options written. The default is 1. */
  readonly lots?: Amount | undefined;
  /** An alternative to giving `lots` a sign. */
  readonly side?: 'long' | 'short' | undefined;
  /**
   * A clearing participant's margin and variation adjustments up to and including the expiry day.
   * It is positive for what the Clearing House holds for the participant.
   */
  readonly balance?: Amount | undefined;
}

export interface Exercise {
  readonly exercised: boolean;
  readonly currency: string;
  /** Positive if received, and negative if paid. */
  readonly cash: number;
  /** The futures of the same month that an option on futures becomes. */
  readonly delivers: {
    readonly product: string;
    readonly lots: number;
    readonly price: number;
  } | null;
  /** What the holder pays for the exercise; `null` if no source gives it. */
  readonly fee: number | null;
  /**
   * With a `balance`: the cash, with that set off against it. It is `null` for an option on
   * futures, which has no Final Settlement Value to set anything off against.
   */
  readonly net?: number | null;
}

/** Every option is European and is exercised automatically. An option at the money lapses. */
export function exerciseOf(
  productOnDate: ProductOnDate,
  holding: Holding,
  price: Amount,
): Exercise {
  const { future, delivers } = productOnDate.ruleIn(OPTIONS, 'rule of exercise');
  const { right, strike: given } = productOnDate.seriesIn(holding);
  if (!right) throw new BadInputError('Give the right: call or put.');
  const [strike, lots] = [positive(given, 'strike'), signedLots(holding.lots ?? 1, holding.side)];
  const direction = right === 'call' ? 1 : -1;
  // A settlement price is always rounded by its rule, so an unrounded mean is rounded here.
  const settled = rounded(
    positive(price, 'settlement price'),
    productOnDate.ruleIn(SETTLEMENT_RULES, 'settlement price'),
  );
  const points = settled.minus(strike).times(direction);
  const cash =
    delivers || points.lte(0)
      ? new Decimal(0)
      : points.times(productOnDate.figure('multiplier')).times(lots);
  const balance = holding.balance === undefined ? undefined : decimalOf(holding.balance, 'balance');
  const lapsed = {
    exercised: false,
    currency: productOnDate.figure('currency'),
    cash: plain(cash),
    delivers: null,
    fee: 0,
    ...(balance && { net: delivers ? null : plain(cash.plus(balance)) }),
  };
  if (points.lte(0)) return lapsed;

  const rate = productOnDate.terms.exchangeFee?.value;
  return {
    ...lapsed,
    exercised: true,
    fee: rate === undefined ? null : plain(Decimal.max(lots, 0).times(rate)),
    ...(delivers && {
      delivers: { product: future, lots: plain(lots.times(direction)), price: plain(strike) },
    }),
  };
}

export interface MinisHeld {
  /** Signed lots of one month or series. */
  readonly full: Amount;
  readonly minis: Amount;
  readonly account: 'house' | 'market-maker' | 'client';
  /** A client's positions are netted only if it asks. */
  readonly closeOut?: boolean | undefined;
}

/** What is left once opposite positions have been netted, five minis to one contract. */
export function nettedMinis(
  productOnDate: ProductOnDate,
  held: MinisHeld,
): { full: number; minis: number } {
  productOnDate.ruleIn(FUNGIBLE, 'netting of minis');
  if (!['house', 'market-maker', 'client'].includes(held.account))
    throw new BadInputError('The account must be house, market-maker or client.');
  const [full, minis] = [lotsOf(held.full), lotsOf(held.minis)];
  const nets = (held.account !== 'client' || held.closeOut) && full.times(minis).lt(0);
  const netted = nets
    ? Decimal.min(full.abs(), minis.abs().div(MINIS_IN_A_CONTRACT).floor()).times(
        Decimal.sign(full),
      )
    : new Decimal(0);
  return {
    full: plain(full.minus(netted)),
    minis: plain(minis.plus(netted.times(MINIS_IN_A_CONTRACT))),
  };
}
