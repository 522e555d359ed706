import { argumentsIn, type Parameters } from '../base/arguments.js';
import { BadInputError, NotListedError } from '../base/errors.js';
import { quote } from '../base/printable.js';
import {
  calendarDayOf,
  type Day,
  formatDay,
  type Instant,
  sessionDayOf,
  yearOf,
} from '../base/time.js';
import { isDate } from '../orders/contract-names.js';
import { contractIn, unreadableSymbol } from '../orders/order-names.js';
import { STOCK_FUTURES } from '../orders/stock-classes.js';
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
import { namedOn } from '../rulebook/naming.js';
import type { Product, Rulebook } from '../rulebook/rulebook.js';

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
  const named = namedOn(rulebook, day, given.class ?? given.product, { contract: month });
  const { product, contract = month } = named;
  if (given.class && rulebook.publishedAs(given.product) !== product)
    throw new BadInputError(`${given.class} is not a class of ${given.product}.`);
  const farContract = given.farContract && contractIn(given.farContract, yearOf(day));
  const instrument = { ...named, contract, farContract, right: given.right, strike: given.strike };
  requireFitting(product, instrument);
  // Any other key that bears on the instrument must agree with those that the symbol is made from.
  namedOn(rulebook, day, written, { securityType: isOption(product) ? 'OPT' : 'FUT' });
  const symbol = hkatsSymbol(instrument);
  if (symbol) return symbol;
  const hint = product === STOCK_FUTURES ? ' Give its class, such as TCH.' : '';
  throw new BadInputError(`No HKATS symbol is known for ${product} ${contract}.${hint}`);
}
