import { BadInputError } from '../../core/base/errors.js';
import { dayOf, yearOf } from '../../core/base/time.js';
import { daysIn } from '../../core/lookups/ranges.js';
import { contractIn } from '../../core/orders/order-names.js';
import { isOption } from '../../core/orders/symbols.js';
import type { StrikeIntervals } from '../../core/rulebook/product.js';
import type { Product } from '../../core/rulebook/rulebook.js';

/** How long after the intervals begin a contract that they name may first be listed. */
const FURTHEST_LISTING_DAYS = 366;

const overlap = (a: StrikeIntervals, b: StrikeIntervals): boolean =>
  a.from <= (b.until ?? a.from) &&
  b.from <= (a.until ?? b.from) &&
  (a.contracts?.some((contract) => b.contracts?.includes(contract) ?? true) ?? true);

function listedContract(
  typed: string,
  { id, contracts }: Product,
  { from, until }: StrikeIntervals,
): string {
  const first = dayOf(from);
  const contract = contractIn(typed, yearOf(first));
  const to = Math.min(dayOf(until ?? '9999-12-31'), first + FURTHEST_LISTING_DAYS);
  if (daysIn({ from: first, to }).some((day) => contracts.idsOn(day).includes(contract)))
    return contract;
  throw new BadInputError(`${id} does not list ${contract} on those dates.`);
}

/** A product's strike intervals with one more entry, whose contracts are as they were typed. */
export function withStrikeIntervals(product: Product, typed: StrikeIntervals): StrikeIntervals[] {
  const { id, facts } = product;
  if (!isOption(id)) throw new BadInputError(`${id} is a future, and has no strikes.`);
  if (typed.until !== undefined && typed.until < typed.from)
    throw new BadInputError('The intervals would end before they begin.');
  const added = {
    ...typed,
    contracts: typed.contracts?.map((one) => listedContract(one, product, typed)),
  };
  const earlier = facts.strikeIntervals ?? [];
  const other = earlier.find((some) => overlap(some, added));
  if (other)
    throw new BadInputError(`These intervals overlap those that ${id} has from ${other.from}.`);
  return [...earlier, added];
}
