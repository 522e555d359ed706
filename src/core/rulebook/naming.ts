import { UnknownProductError } from '../base/errors.js';
import { nearest } from '../base/nearest.js';
import { calendarDayOf, type Day, type Instant, sessionDayOf, yearOf } from '../base/time.js';
import { type InstrumentName, namedIn } from '../orders/instrument-names.js';
import type { Listings, Named } from '../orders/symbols.js';
import { lastCloseOn, type Product, type Rulebook } from './rulebook.js';

/**
 * What is listed on a date. With an instant too, a contract that has had its planned last close is
 * left out.
 */
export function listingsOn(rulebook: Rulebook, day: Day, at?: Instant): Listings {
  const expiring = (id: string): string | undefined =>
    rulebook.isProduct(id) ? rulebook.product(id).contracts.expiringOn(day)?.id : undefined;
  return {
    thisYear: yearOf(day),
    isProduct: (id) => rulebook.isProduct(id),
    isClass: (code) => rulebook.isClass(code),
    monthEndingOn: (id, date) => rulebook.monthEndingOn(id, date),
    productCalled: (name) => rulebook.productCalled(name),
    expiring,
    stillTrading(id) {
      const product = rulebook.product(id);
      const isOver = at !== undefined && at >= lastCloseOn(product, product.days.timetable(day));
      return product.contracts.idsOn(day).filter((one) => !isOver || one !== expiring(id));
    },
  };
}

export const listingsAt = (rulebook: Rulebook, at: Instant): Listings =>
  listingsOn(rulebook, dayForSymbols(at), at);

/** The session date, except that the small hours of New Year's Day belong to their own year. */
export const dayForSymbols = (at: Instant): Day =>
  yearOf(calendarDayOf(at)) > yearOf(sessionDayOf(at)) ? calendarDayOf(at) : sessionDayOf(at);

function namedAmong(
  rulebook: Rulebook,
  listings: Listings,
  name: InstrumentName,
  more = {},
): Named {
  const hasFields = typeof name === 'object' && name !== null;
  // For a name that is not known, this gives the error with the best suggestion.
  if (!hasFields) rulebook.productOrClass(name);
  const named = namedIn([hasFields ? name : { product: name }, more ?? {}], listings);
  if (rulebook.isProduct(named.product)) return named;
  const written = hasFields ? (name.symbol ?? name.product ?? named.product) : name;
  throw new UnknownProductError(written, nearest(named.product, rulebook.ids));
}

/**
 * What a name means on a date. `more` may have further fields, such as a look-up's `contract`.
 * @throws BadInputError
 */
export const namedOn = (rulebook: Rulebook, day: Day, name: InstrumentName, more?: object): Named =>
  namedAmong(rulebook, listingsOn(rulebook, day), name, more);

export const namedAt = (
  rulebook: Rulebook,
  at: Instant,
  name: InstrumentName,
  more?: object,
): Named => namedAmong(rulebook, listingsAt(rulebook, at), name, more);

/** The class that is named, or else the product. */
export const narrowestIn = (rulebook: Rulebook, named: Named): Product =>
  rulebook.productOrClass(named.class ?? named.product);
