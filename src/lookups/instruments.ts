import { BadInputError, NotListedError } from '../base/errors.js';
import { quote } from '../base/printable.js';
import {
  calendarDayOf,
  type Day,
  dayOf,
  formatDay,
  type Instant,
  sessionDayOf,
  yearOf,
} from '../base/time.js';
import { contractNamed } from '../orders/contract-names.js';
import { contractIn, type Named, namedIn, unreadableSymbol } from '../orders/order-names.js';
import {
  hkatsSymbol,
  type Instrument,
  isOption,
  type Listings,
  readSymbol,
} from '../orders/symbols.js';
import type { Contract } from '../rulebook/contracts.js';
import type { Product, Rulebook } from '../rulebook/rulebook.js';

export function listingsOn(rulebook: Rulebook, day: Day): Listings {
  return {
    thisYear: yearOf(day),
    mainContract: (id) =>
      rulebook
        .product(id)
        .contracts.listedOn(day)
        .find(({ lastTradingDay }) => lastTradingDay > day)?.id,
    isLastTradingDay: (id, date) =>
      rulebook.ids.includes(id) &&
      rulebook.product(id).contracts.expiringOn(dayOf(date)) !== undefined,
  };
}

/** The session date, except that the small hours of New Year's Day belong to their own year. */
export const dayForSymbols = (at: Instant): Day =>
  yearOf(calendarDayOf(at)) > yearOf(sessionDayOf(at)) ? calendarDayOf(at) : sessionDayOf(at);

/** What an id or a symbol, with or without a contract as people type it, means on a date. */
export function namedOn(rulebook: Rulebook, day: Day, id: string, contract?: string): Named {
  const product = rulebook.product(id).id;
  const named = contract === undefined ? undefined : contractNamed(`${contract}`, yearOf(day));
  // One that cannot be read is passed on, to be refused with the list of those that are listed.
  if (rulebook.idOf(id)) return { product, contract: named ?? contract };
  const read = namedIn({ product: id, contract }, listingsOn(rulebook, day), () => false);
  return { ...read, product: rulebook.product(read.product).id };
}

/** @throws NotListedError */
export function listedContract(product: Product, id: string, day: Day): Contract {
  const contract = product.contracts.listedOn(day).find((listed) => listed.id === id);
  if (contract) return contract;
  const ids = product.contracts.idsOn(day);
  const listed = ids.length > 16 ? `every month from ${ids[0]} to ${ids.at(-1)}` : ids.join(', ');
  throw new NotListedError(
    `${product.id} has no contract ${quote(id)} on ${formatDay(day)}. Listed then: ${listed}.`,
  );
}

/**
 * The small hours belong to the night before, so either date may be the listed one.
 * @throws OutsideCoverageError, NotListedError
 */
export function listedAt(rulebook: Rulebook, id: string, at: Instant): Product {
  const date = calendarDayOf(at);
  const { firstDay } = rulebook.product(id).days;
  return rulebook.listedProduct(id, Math.max(sessionDayOf(at), Math.min(date, firstDay)), date);
}

export function instrumentIn(rulebook: Rulebook, day: Day, symbol: string): Instrument {
  const instrument = typeof symbol === 'string' && readSymbol(symbol, listingsOn(rulebook, day));
  if (!instrument) throw unreadableSymbol(symbol);
  if (rulebook.ids.includes(instrument.product)) return instrument;
  throw new BadInputError(
    `${unreadableSymbol(symbol).message} There is no product ${instrument.product}.`,
  );
}

export function symbolOf(rulebook: Rulebook, day: Day, instrument: Instrument): string {
  const { right, strike } = instrument ?? {};
  const product = rulebook.product(instrument?.product).id;
  const contract = contractIn(instrument.contract, yearOf(day));
  const hasSeries =
    (right === 'call' || right === 'put') &&
    typeof strike === 'number' &&
    strike > 0 &&
    strike < 1e6;
  if (isOption(product) ? !hasSeries : (right ?? strike) !== undefined) {
    throw new BadInputError(
      isOption(product)
        ? `${product} is an option: give its right (call or put) and its strike.`
        : `${product} is a future, and has no right or strike.`,
    );
  }
  const symbol = hkatsSymbol({ product, contract, right, strike });
  if (symbol) return symbol;
  throw new BadInputError(`No HKATS symbol is known for ${product} ${contract}.`);
}
