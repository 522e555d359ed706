import { SHARE_OF_CLASS, STOCK_FUTURES } from '../core/orders/stock-classes.js';
import { isOption, type Listings, weeklyBeside } from '../core/orders/symbols.js';
import type { ProductView } from './product-view.js';

/** What the messages that a client holds say of the listed contracts. */
export function listingsIn(views: ReadonlyMap<string, ProductView>, thisYear: number): Listings {
  const latest = (product: string) => views.get(product)?.message;
  return {
    thisYear,
    isProduct: (id) => views.has(id),
    isClass: (code) =>
      SHARE_OF_CLASS.has(code) || (latest(STOCK_FUTURES)?.classes?.includes(code) ?? false),
    stillTrading(product) {
      const { contracts = [], expiring } = latest(product) ?? {};
      return contracts.filter((id) => !(expiring?.closed && expiring.contract === id));
    },
    expiring: (product) => latest(product)?.expiring?.contract,
    monthEndingOn(product, date) {
      const { contracts, lastTradingDays } = latest(product) ?? {};
      if (lastTradingDays) return contracts?.[lastTradingDays.indexOf(date)];
      // An older service sends no last trading days, so a date stands for its month unless it names
      // a weekly option.
      const isWeekly = isOption(product) && views.get(weeklyBeside(product))?.lists(date);
      return isWeekly ? undefined : date.slice(0, 7);
    },
  };
}
