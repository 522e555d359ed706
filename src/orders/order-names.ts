import { argumentsIn, type Parameters, parameterMeantBy, shown } from '../base/arguments.js';
import { BadInputError, SYMBOL_EXAMPLES } from '../base/errors.js';
import { ACTIONS, type Action } from '../base/vocabulary.js';
import type { Order } from './answers.js';
import { contractNamed, tidied } from './contract-names.js';
import { type Spelling, spellingOf } from './symbol-forms.js';
import { isOption, type Listings, type Named, namedBy } from './symbols.js';

export const unreadableSymbol = (text: unknown): BadInputError =>
  new BadInputError(
    `Cannot read the symbol ${shown(text)}. Expected one such as ${SYMBOL_EXAMPLES}.`,
  );

/** @throws BadInputError */
export function actionIn(order: { readonly action: string }): Action {
  const name = typeof order?.action === 'string' ? order.action.trim().toLowerCase() : undefined;
  const action = ACTIONS.find((known) => known === name);
  if (action) return action;
  const fault =
    order?.action === undefined
      ? 'The order has no action'
      : `Unknown action ${shown(order.action)}`;
  throw new BadInputError(
    `${fault}. Expected one of ${ACTIONS.join(', ')}, as in { symbol: 'HSIZ6', action: 'limit' }.`,
  );
}

/** @throws BadInputError */
export function contractIn(text: unknown, thisYear: number): string {
  const contract =
    typeof text === 'string' || typeof text === 'number'
      ? contractNamed(`${text}`, thisYear)
      : undefined;
  if (contract) return contract;
  throw new BadInputError(
    `Cannot read the contract ${shown(text)}. Expected one such as 2026-12, 202612 or DEC-26.`,
  );
}

const ORDER: Parameters = {
  keys: {
    symbol: '',
    product: '',
    contract:
      'month contractmonth expiry expiration maturity maturitymonthyear lasttradedateorcontractmonth',
    right: 'putcall callput putorcall callorput optiontype',
    strike: 'strikeprice',
  },
};

export function namesItsContract({ symbol, product }: Omit<Order, 'action'>): boolean {
  const name = symbol ?? product;
  const spelling = typeof name === 'string' ? spellingOf(name) : undefined;
  return Boolean(spelling?.contract ?? spelling?.rolling);
}

/**
 * The fields that say what an order is for. If its symbol names the contract, keys other than the
 * standard five are ignored.
 */
export function fieldsOf(order: Omit<Order, 'action'>): Omit<Order, 'action'> {
  const { symbol, product, contract, right, strike } = order;
  return argumentsIn(
    namesItsContract(order) ? { symbol, product, contract, right, strike } : order,
    ORDER,
  );
}

/**
 * Whether an order whose symbol names no contract has a synonym or a typo of a standard key, even
 * one with no value.
 */
export const reliesOnOtherKeys = (order: Order): boolean =>
  !namesItsContract(order) &&
  Object.keys(order).some((key) => !Object.hasOwn(ORDER.keys, key) && parameterMeantBy(key, ORDER));

export const hasStrike = (strike: unknown): boolean =>
  typeof strike === 'string' ? Number(strike) > 0 : typeof strike === 'number' && strike > 0;

/**
 * An order for a future may have a blank or a zero in `right` and `strike`, as at Interactive
 * Brokers.
 */
function rightIn({ right, strike }: Omit<Order, 'action'>): string | undefined {
  const word = typeof right === 'string' ? tidied(right) : shown(right ?? 0);
  if (/^(C|P|CALL|PUT)$/.test(word)) return word.charAt(0);
  if (!/^[?0]?$/.test(word)) throw new BadInputError(`Expected call or put, not ${shown(right)}.`);
  // Calls and puts keep the same hours, so a strike alone is enough.
  return hasStrike(strike) ? 'C' : undefined;
}

function spellingIn(text: unknown, listings: Listings, mayBeAnyId: boolean): Spelling {
  if (typeof text !== 'string') throw unreadableSymbol(text);
  const id = tidied(text);
  const spelling = listings.isProduct(id) ? { root: id } : spellingOf(id);
  if (spelling) return spelling;
  if (mayBeAnyId ? /^[A-Z\d][A-Z\d-]*$/.test(id) : isOption(id)) return { root: id };
  throw unreadableSymbol(text);
}

/** The one value that the readings of an order give, if they give any. */
function agreed(readings: readonly Named[], key: keyof Named): string | undefined {
  const distinct = [...new Set(readings.flatMap((named) => named[key] ?? []))];
  if (distinct.length <= 1) return distinct[0];
  throw new BadInputError(`Both ${distinct.join(' and ')} are named. Give one.`);
}

/**
 * What an order is about. A symbol may stand for the product, and a product for the symbol. Where
 * the order names something twice, the two must agree.
 * @throws BadInputError
 */
export function namedIn(order: Omit<Order, 'action'>, listings: Listings): Named {
  const right = rightIn(order);
  const contract =
    order.contract === undefined ? undefined : contractIn(order.contract, listings.thisYear);
  const readings = (['symbol', 'product'] as const).flatMap((key) => {
    const text = order[key];
    if (text === undefined) return [];
    const own = { ...spellingIn(text, listings, key === 'product'), ...(right && { right }) };
    const beside = { root: own.root, right: own.right, contract };
    const namesContract = Boolean(own.contract ?? own.rolling);
    const spellings = namesContract ? [own, ...(contract ? [beside] : [])] : [beside];
    return spellings.map((spelling) => {
      const named = namedBy(spelling, listings);
      if (named) return named;
      throw unreadableSymbol(text);
    });
  });
  const product = agreed(readings, 'product');
  if (product === undefined)
    throw new BadInputError(
      `The order needs a product such as HSI, or a symbol such as ${SYMBOL_EXAMPLES}.`,
    );
  return {
    product,
    contract: agreed(readings, 'contract'),
    farContract: agreed(readings, 'farContract'),
    class: agreed(readings, 'class'),
  };
}
