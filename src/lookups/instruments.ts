import { argumentsIn, type Parameters } from '../base/arguments.js';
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
import { contractNamed, isDate } from '../orders/contract-names.js';
import { contractIn, namedIn, unreadableSymbol } from '../orders/order-names.js';
import { classInStoredName, STOCK_FUTURES } from '../orders/stock-classes.js';
import {
  hkatsSymbol,
  type Instrument,
  isOption,
  isWeeklyOption,
  type Listings,
  type Named,
  readSymbol,
} from '../orders/symbols.js';
import type { Contract } from '../rulebook/contracts.js';
import { lastCloseOn, type Product, type Rulebook } from '../rulebook/rulebook.js';

/**
 * What is listed on a date. With an instant too, a contract that has had its planned last close is
 * left out.
 */
export function listingsOn(rulebook: Rulebook, day: Day, at?: Instant): Listings {
  const isProduct = (id: string): boolean => rulebook.ids.includes(id);
  const endingOn = (id: string, date: Day): string | undefined =>
    isProduct(id) ? rulebook.product(id).contracts.expiringOn(date)?.id : undefined;
  return {
    thisYear: yearOf(day),
    isProduct,
    isClass: (code) => rulebook.classNamed(code) !== undefined,
    stillTrading(id) {
      const product = rulebook.product(id);
      const isOver = at !== undefined && at >= lastCloseOn(product, product.days.timetable(day));
      return product.contracts.idsOn(day).filter((one) => !isOver || one !== endingOn(id, day));
    },
    expiring: (id) => endingOn(id, day),
    monthEndingOn: (id, date) => endingOn(id, dayOf(date)),
  };
}

export const listingsAt = (rulebook: Rulebook, at: Instant): Listings =>
  listingsOn(rulebook, dayForSymbols(at), at);

/** The session date, except that the small hours of New Year's Day belong to their own year. */
export const dayForSymbols = (at: Instant): Day =>
  yearOf(calendarDayOf(at)) > yearOf(sessionDayOf(at)) ? calendarDayOf(at) : sessionDayOf(at);

function namedAmong(rulebook: Rulebook, listings: Listings, id: string, given?: string): Named {
  const contract = given ?? undefined;
  // A value of any other type gets the usual error for an unreadable contract.
  if (!['string', 'number', 'undefined'].includes(typeof contract)) contractIn(contract, 0);
  const product = rulebook.idOf(id) ?? rulebook.productOrClass(id).id;
  const isPlain = rulebook.idOf(id) !== undefined;
  // An unreadable contract is passed on, so that the later error can name the listed contracts.
  if (isPlain && (contract === undefined || !contractNamed(`${contract}`, listings.thisYear)))
    return { product, contract };
  const isStoredName = classInStoredName(id) !== undefined;
  const named = namedIn({ product: isPlain || isStoredName ? product : id, contract }, listings);
  return { ...named, product: rulebook.product(named.product).id };
}

/** What an id or a symbol, with or without a contract as people type it, means on a date. */
export const namedOn = (rulebook: Rulebook, day: Day, id: string, contract?: string): Named =>
  namedAmong(rulebook, listingsOn(rulebook, day), id, contract);

export const namedAt = (rulebook: Rulebook, at: Instant, id: string, contract?: string): Named =>
  namedAmong(rulebook, listingsAt(rulebook, at), id, contract);

/** The class that is named, or else the product. */
export const narrowestIn = (rulebook: Rulebook, named: Named): Product =>
  rulebook.productOrClass(named.class ?? named.product);

/** For a title: `HSI`, `TCH 2026-12` or `HSI 2026-12/2027-01`. */
export const titleOf = ({ product, contract, farContract, class: code }: Named): string =>
  [code ?? product, [contract, farContract].filter(Boolean).join('/')].join(' ').trim();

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
 * Checks that a product is listed at an instant. The small hours belong to the previous session
 * date, so either that date or the calendar date may be the listed one.
 * @throws OutsideCoverageError, NotListedError
 */
export function listedAt(rulebook: Rulebook, product: Product, at: Instant): Product {
  const date = calendarDayOf(at);
  const { firstDay } = product.days;
  return rulebook.requireListed(
    product,
    Math.max(sessionDayOf(at), Math.min(date, firstDay)),
    date,
  );
}

export function instrumentIn(rulebook: Rulebook, listings: Listings, symbol: string): Instrument {
  const instrument = typeof symbol === 'string' && readSymbol(symbol, listings);
  if (!instrument) throw unreadableSymbol(symbol);
  const { product, contract } = instrument;
  const fault = rulebook.ids.includes(product)
    ? isDate(contract) &&
      !isWeeklyOption(product) &&
      `No contract of ${product} ends on ${contract}.`
    : `There is no product ${product}.`;
  if (!fault) return instrument;
  throw new BadInputError(`${unreadableSymbol(symbol).message} ${fault}`);
}

/** Checks that an option has a right and a strike, and that only a future has a spread. */
function requireFitting(
  product: string,
  { right, strike, contract, farContract }: Instrument,
): void {
  const hasSeries =
    (right === 'call' || right === 'put') &&
    typeof strike === 'number' &&
    strike > 0 &&
    strike < 1e6;
  if (isOption(product) && !hasSeries)
    throw new BadInputError(
      `${product} is an option: give its right (call or put) and its strike.`,
    );
  if (!isOption(product) && (right ?? strike) !== undefined)
    throw new BadInputError(`${product} is a future, and has no right or strike.`);
  if (farContract && (isOption(product) || farContract <= contract))
    throw new BadInputError('A calendar spread is of two months of a future, the nearer first.');
}

const INSTRUMENT: Parameters = {
  keys: {
    product: '',
    contract: 'month expiry',
    right: '',
    strike: 'strikeprice',
    farContract: 'far farmonth',
    class: '',
  },
};

export function symbolOf(rulebook: Rulebook, day: Day, written: Instrument): string {
  const given = argumentsIn(written, INSTRUMENT);
  const month = contractIn(given.contract, yearOf(day));
  const named = namedOn(rulebook, day, given.class ?? given.product, month);
  const { product, contract = month } = named;
  if (given.class && rulebook.publishedAs(given.product) !== product)
    throw new BadInputError(`${given.class} is not a class of ${given.product}.`);
  const farContract = given.farContract && contractIn(given.farContract, yearOf(day));
  const instrument = { ...named, contract, farContract, right: given.right, strike: given.strike };
  requireFitting(product, instrument);
  const symbol = hkatsSymbol(instrument);
  if (symbol) return symbol;
  const hint = product === STOCK_FUTURES ? ' Give its class, such as TCH.' : '';
  throw new BadInputError(`No HKATS symbol is known for ${product} ${contract}.${hint}`);
}
