import { BadInputError, SYMBOL_EXAMPLES } from '../base/errors.js';
import { ACTIONS, type Action } from '../base/vocabulary.js';
import type { Order } from './answers.js';
import { contractNamed, tidied } from './contract-names.js';
import { type Listings, readSymbol } from './symbols.js';

/** What an order or a question names. */
export interface Named {
  readonly product: string;
  readonly contract: string | undefined;
}

const shown = (value: unknown): string =>
  typeof value === 'string'
    ? JSON.stringify(value.slice(0, 60))
    : typeof value === 'object' && value
      ? 'an object'
      : String(value);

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

/**
 * The product and contract that an order is about. A symbol may stand for the product, and a
 * product for the symbol. Where the order names either twice, they must agree.
 * @throws BadInputError
 */
export function namedIn(
  { symbol, product, contract }: Omit<Order, 'action'>,
  listings: Listings,
  isProduct: (id: string) => boolean,
): Named {
  const read = (text: unknown, mustBeKnown: boolean): Named => {
    if (typeof text !== 'string') throw unreadableSymbol(text);
    const id = tidied(text);
    const instrument = isProduct(id) ? undefined : readSymbol(id, listings);
    if (instrument) return instrument;
    if (isProduct(id) || (!mustBeKnown && /^[A-Z\d][A-Z\d-]*$/.test(id)))
      return { product: id, contract: undefined };
    throw unreadableSymbol(text);
  };
  const [first, second] = [
    ...(symbol === undefined ? [] : [read(symbol, true)]),
    ...(product === undefined ? [] : [read(product, false)]),
  ];
  if (!first)
    throw new BadInputError(
      `The order needs a product such as HSI, or a symbol such as ${SYMBOL_EXAMPLES}.`,
    );
  const contracts = [
    first.contract,
    second?.contract,
    contract === undefined ? undefined : contractIn(contract, listings.thisYear),
  ];
  for (const names of [[first.product, second?.product], contracts]) {
    const distinct = [...new Set(names.filter(Boolean))];
    if (distinct.length > 1)
      throw new BadInputError(`Both ${distinct.join(' and ')} are named. Give one.`);
  }
  return { product: first.product, contract: contracts.find(Boolean) };
}
