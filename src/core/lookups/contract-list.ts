import { type Day, formatDay, type Instant, sessionDayOf } from '../base/time.js';
import { isMatching } from '../base/vocabulary.js';
import type { Contract } from '../rulebook/contracts.js';
import type { IntervalTable } from './interval-table.js';
import type { ListedContract } from './results.js';
import { Tradable } from './tradable.js';

/**
 * The day on which the final price is taken: the last trading day, unless a storm took all of it.
 */
function priceDay(table: IntervalTable, contract: Contract): Day {
  const { product } = table;
  const { lastTradingDay } = contract;
  const isLost =
    table.isDisturbedOn(lastTradingDay) &&
    new Tradable(table, contract).edgesOn(lastTradingDay).length === 0 &&
    // Until the contract has closed, a halt or a storm may yet end in time.
    table.expiryOn(lastTradingDay)?.closed !== false;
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
    // The move is inferred: its source, a broker's notice that cites HKFE's regulations, covers
    // only weekly options.
    ...(settles !== contract.finalSettlementDay && { note: { text, basis: 'inferred' } }),
  };
}

export const contractList = (table: IntervalTable, day: Day): ListedContract[] =>
  table.product.contracts.listedOn(day).map((contract) => describe(table, contract));

/** The nearest contract that has not had its last close. */
export function frontContract(table: IntervalTable, at: Instant): ListedContract {
  const { contracts } = table.product;
  const { expiring } = table.statusAt(at);
  const gone = expiring?.closed ? expiring.contract : undefined;
  // A weekly option can have no contract listed for a few days, in the week of the monthly expiry.
  for (let listedOn = sessionDayOf(at); ; listedOn++) {
    const front = contracts.listedOn(listedOn).find(({ id }) => id !== gone);
    if (front) return describe(table, front);
  }
}
