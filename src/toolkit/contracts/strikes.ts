import type { Sourced } from '../../core/base/basis.js';
import { BadInputError } from '../../core/base/errors.js';
import { formatDay, formatMonth, monthOf } from '../../core/base/time.js';
import { isDate } from '../../core/orders/contract-names.js';
import { shift } from '../../core/rulebook/day-counter.js';
import { OPTIONS } from './data/families.js';
import { FREEZE_DAYS, SHORT_DATED_MONTHS, STRIKE_RULES } from './data/strike-grids.js';
import { type Amount, plain, positive } from './decimal.js';
import {
  above,
  atOrAbove,
  atOrBelow,
  below,
  isOn,
  nearest,
  orLowest,
  pointsBetween,
} from './grid.js';
import type { ProductOnDate } from './product-on-date.js';

const HIGHEST_REFERENCE = 1_000_000;

export interface Strikes extends Sourced {
  readonly atTheMoney: number;
  /**
   * The strikes that the rules guarantee. The Exchange lists more, so never refuse a strike for
   * being absent from this list.
   */
  readonly required: readonly number[];
  /** The spot month gains no new strikes in its last days, and `required` is then empty. */
  readonly frozen: boolean;
  readonly dated: 'short' | 'long';
  /** The range of strikes that the Exchange has been seen to list. No rule guarantees it. */
  readonly estimate: { readonly lowest: number; readonly highest: number } | null;
  /** Says in words which price the caller should give as the reference. */
  readonly referenceIs: string;
}

const isWeekly = ({ contract }: ProductOnDate): boolean => isDate(contract.id);

function usualGridOf(productOnDate: ProductOnDate) {
  const { grids, listsWider, hasNoLadder } = productOnDate.ruleIn(STRIKE_RULES, 'grid of strikes');
  const { shortDated, longDated, basis, source } = grids.reduce((last, step) =>
    step.from <= formatDay(productOnDate.day) ? step : last,
  );
  const long = productOnDate.listingIndex >= SHORT_DATED_MONTHS ? longDated : undefined;
  return {
    grid: long ?? shortDated,
    isLong: long !== undefined,
    listsWider,
    hasNoLadder,
    basis,
    source,
  };
}

/** The usual grid, with any intervals that an amendment sets for this contract on this date. */
function gridOf(productOnDate: ProductOnDate) {
  const usual = usualGridOf(productOnDate);
  const date = formatDay(productOnDate.day);
  const amended = productOnDate.product.facts.strikeIntervals?.find(
    ({ from, until = date, contracts }) =>
      from <= date && date <= until && (contracts?.includes(productOnDate.contract.id) ?? true),
  );
  if (!amended) return usual;
  const { grid, basis, source } = amended;
  const lower = usual.grid.filter(({ start }) => start < (grid[0]?.start ?? 0));
  return { ...usual, grid: [...lower, ...grid], basis, source };
}

function referenceOf(productOnDate: ProductOnDate, dayBefore: string): string {
  if (isWeekly(productOnDate)) return `the index's close on ${dayBefore}`;
  const { day, product } = productOnDate;
  const [spot] = product.contracts.listedOn(day);
  const month = monthOf(spot?.lastTradingDay ?? day) + (spot?.lastTradingDay === day ? 1 : 0);
  const { future } = productOnDate.ruleIn(OPTIONS, 'underlying future');
  return `the closing quotation of ${future} ${formatMonth(month)} on ${dayBefore}`;
}

export function strikesOf(productOnDate: ProductOnDate, price: Amount): Strikes {
  const { grid, isLong, listsWider, hasNoLadder, basis, source } = gridOf(productOnDate);
  const reference = positive(price, 'reference');
  if (reference.gt(HIGHEST_REFERENCE))
    throw new BadInputError(`The reference ${reference} is too high to be a price.`);
  const businessDaysBefore = (day: number, count: number) =>
    shift(day, -count, (other) => productOnDate.rulebook.calendar.isBusinessDay(other));

  const money = nearest(grid, reference);
  if (hasNoLadder) {
    const atTheMoney = plain(money);
    const referenceIs =
      'the rate of the underlying. No source says how many strikes must be listed around it';
    return {
      atTheMoney,
      required: [atTheMoney],
      frozen: false,
      dated: 'short',
      estimate: null,
      referenceIs,
      basis,
      source,
    };
  }
  const [lowest, highest] = isLong
    ? [nearest(grid, money.times('0.8')), nearest(grid, money.times('1.2'))]
    : [atOrBelow(grid, money.times('0.9')), atOrAbove(grid, money.times('1.1'))];
  const frozen =
    productOnDate.listingIndex === 0 &&
    !isWeekly(productOnDate) &&
    productOnDate.day >= businessDaysBefore(productOnDate.contract.lastTradingDay, FREEZE_DAYS);
  return {
    atTheMoney: plain(money),
    required: frozen ? [] : pointsBetween(grid, lowest, highest).map(plain),
    frozen,
    dated: isLong ? 'long' : 'short',
    estimate:
      listsWider && !frozen
        ? {
            lowest: plain(orLowest(grid, below(grid, money.times('0.8')))),
            highest: plain(above(grid, money.times('1.2'))),
          }
        : null,
    referenceIs: referenceOf(productOnDate, formatDay(businessDaysBefore(productOnDate.day, 1))),
    basis,
    source,
  };
}

export const isOnGrid = (productOnDate: ProductOnDate, strike: Amount | undefined): boolean =>
  isOn(gridOf(productOnDate).grid, positive(productOnDate.seriesIn({ strike }).strike, 'strike'));
