import { type Day, formatDay, type Instant } from '../base/time.js';
import { isMatching } from '../base/vocabulary.js';
import type { Contract } from '../rulebook/contracts.js';
import { expiringAt, untilExpiry } from './expiry.js';
import type { IntervalTable } from './interval-table.js';
import type { ListedContract } from './results.js';

/** The day on which the final price is taken: the last trading day, unless a storm took all of it. */
function priceDay(table: IntervalTable, { lastTradingDay }: Contract): Day {
  const { product } = table;
  const isLost =
    table.happeningsOn(lastTradingDay) &&
    untilExpiry(table.spansOn(lastTradingDay), product, lastTradingDay).length === 0;
  if (!isLost) return lastTradingDay;
  let day = lastTradingDay + 1;
  while (day < product.days.lastDay && !table.spansOn(day).some(({ state }) => isMatching(state)))
    day++;
  return day;
}

function describe(table: IntervalTable, contract: Contract): ListedContract {
  const { id, lastTradingDay, provisional } = contract;
  const pricedOn = priceDay(table, contract);
  const settles = table.product.contracts.settlementAfter(contract, pricedOn);
  const text = `The weather took the last trading day of ${id}. Its price is taken on ${formatDay(pricedOn)}, and it settles that much later`;
  return {
    contract: id,
    lastTradingDay: formatDay(lastTradingDay),
    finalSettlementDay: settles === null ? null : formatDay(settles),
    provisional,
    // A broker's notice, citing HKFE's regulations, shows this for weekly options alone.
    ...(settles !== contract.finalSettlementDay && { note: { text, basis: 'inferred' } }),
  };
}

export const contractList = (table: IntervalTable, day: Day): ListedContract[] =>
  table.product.contracts.listedOn(day).map((contract) => describe(table, contract));

/** The nearest contract that has not had its last close. */
export function frontContract(table: IntervalTable, day: Day, at: Instant): ListedContract {
  const { contracts } = table.product;
  const expiring = expiringAt(at, table.product, day, table.spansOn(day));
  const gone = expiring?.closed ? expiring.contract : undefined;
  // A weekly option can have none for a few days, in the week of the monthly expiry.
  for (let listedOn = day; ; listedOn++) {
    const front = contracts.listedOn(listedOn).find(({ id }) => id !== gone);
    if (front) return describe(table, front);
  }
}
