import { shown } from '../base/arguments.js';
import { BadInputError, SYMBOL_EXAMPLES } from '../base/errors.js';
import { ACTIONS, type Action } from '../base/vocabulary.js';
import { contractNamed } from './contract-names.js';

export const unreadableContract = (text: unknown): BadInputError =>
  new BadInputError(
    `Cannot read the contract ${shown(text)}. Expected one such as 2026-12, 202612 or DEC-26.`,
  );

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
  throw unreadableContract(text);
}
