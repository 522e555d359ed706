import { Decimal as Library } from 'decimal.js';
import { shown } from '../../core/base/arguments.js';
import { BadInputError } from '../../core/base/errors.js';
import { meaningOf, SIDES } from '../files/table/words.js';

/**
 * The precision is far more than any figure needs. Only a mean can exceed it, and then far beyond
 * the place at which the mean is rounded.
 */
export const Decimal = Library.clone({ precision: 80 });
export type Decimal = Library;

/**
 * A number is taken as it prints, so 0.1 is exactly a tenth. Text keeps digits that a number would
 * lose.
 */
export type Amount = number | string;

export function decimalOf(amount: Amount | undefined, name: string): Decimal {
  const isNumber = typeof amount === 'number' && Math.abs(amount) < 1e15;
  if (
    isNumber ||
    (typeof amount === 'string' && /^[-+]?(\d{1,15}(\.\d{0,30})?|\.\d{1,30})$/.test(amount))
  )
    return new Decimal(amount);
  throw new BadInputError(
    `The ${name} must be a number, not ${typeof amount === 'object' ? shown(amount) : JSON.stringify(String(amount).slice(0, 40))}.`,
  );
}

export function positive(amount: Amount | undefined, name: string): Decimal {
  const value = decimalOf(amount, name);
  if (value.gt(0)) return value;
  throw new BadInputError(`The ${name} must be above 0, not ${value}.`);
}

/** Long is above 0, and short below. */
export function lotsOf(amount: Amount | undefined, name = 'number of lots'): Decimal {
  const value = decimalOf(amount, name);
  if (value.isInteger()) return value;
  throw new BadInputError(`The ${name} must be whole, not ${value}.`);
}

export const sumOf = (values: readonly Decimal[]): Decimal =>
  values.reduce((sum, value) => sum.plus(value), new Decimal(0));

/**
 * Converts a final result to a number, never -0. A result has few enough digits to print exactly.
 */
export const plain = (value: Decimal): number => value.toNumber() + 0;

/** Signed lots. The direction comes from the number's sign, or from `side`. */
export function signedLots(given: Amount | undefined, side: string | undefined): Decimal {
  const lots = lotsOf(given);
  const meant = typeof side === 'string' ? meaningOf(side, SIDES) : undefined;
  if (meant === 'short') return lots.abs().neg();
  if (side === undefined || (meant === 'long' && lots.gte(0))) return lots;
  throw new BadInputError('The side must be short, or long with lots that are not below 0.');
}
