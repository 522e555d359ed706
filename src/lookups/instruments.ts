import { BadInputError } from '../base/errors.js';
import {
  calendarDayOf,
  type Day,
  dayOf,
  type Instant,
  sessionDayOf,
  yearOf,
} from '../base/time.js';
import { contractNamed } from '../orders/contract-names.js';
import { contractIn, type Subject, subjectOf, unreadableSymbol } from '../orders/order-names.js';
import {
  hkatsSymbol,
  type Instrument,
  isOption,
  type Listings,
  readSymbol,
} from '../orders/symbols.js';
import type { Rulebook } from '../rulebook/rulebook.js';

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
export function subjectOn(rulebook: Rulebook, day: Day, id: string, contract?: string): Subject {
  const product = rulebook.product(id).id;
  const named = contract === undefined ? undefined : contractNamed(`${contract}`, yearOf(day));
  // One that cannot be read is passed on, to be refused with the list of those that are listed.
  if (rulebook.idOf(id)) return { product, contract: named ?? contract };
  const subject = subjectOf({ product: id, contract }, listingsOn(rulebook, day), () => false);
  return { ...subject, product: rulebook.product(subject.product).id };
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
