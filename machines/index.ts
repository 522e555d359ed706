import { Rulebook } from '../src/core/rulebook/rulebook.js';
import type { TradingDays } from '../src/core/rulebook/timetable.js';

export { dayOf } from '../src/core/base/time.js';
export type { ProductContext, ProductEvent, ProductInput } from './context.js';
export { type ProductSnapshot, productMachine } from './product-machine.js';
export { causeOf, nextClockEvent, permitsOf, phaseOf, stateOf } from './selectors.js';

let rulebook: Rulebook | undefined;

/** A built-in product, in the form that the machine takes as input. */
export function tradingDaysOf(id: string): TradingDays {
  rulebook ??= new Rulebook();
  return rulebook.product(id).days;
}
