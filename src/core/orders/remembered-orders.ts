import type { Order } from './answers.js';
import { hasStrike } from './instrument-facts.js';

const MOST_ORDERS = 50_000;

/**
 * All of an option's strikes get the same answer, so orders that differ only in strike share an
 * entry.
 */
interface Entry<Value> extends Pick<Order, 'action' | 'right'> {
  readonly hasStrike: boolean | undefined;
  value: Value;
}

function entryFor<Value>(
  entries: readonly Entry<Value>[],
  { action, right, strike }: Order,
): Entry<Value> | undefined {
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index];
    if (
      entry &&
      entry.action === action &&
      entry.right === right &&
      entry.hasStrike === hasStrike(strike)
    )
      return entry;
  }
  return undefined;
}

/**
 * Caches a value for each order, keyed by its fields as written. A gateway checks the same orders
 * again and again, so each is parsed only once. A look-up allocates nothing.
 */
export class RememberedOrders<Value> {
  /** By symbol or product, and then by contract. */
  private readonly byName = new Map<unknown, Map<unknown, Entry<Value>[]>>();
  private size = 0;

  get(order: Order): Value | undefined {
    const { symbol, product, contract } = order;
    if (symbol !== undefined && product !== undefined) return undefined;
    const entries = this.byName.get(symbol ?? product)?.get(contract);
    return entries && entryFor(entries, order)?.value;
  }

  /** An order with both a symbol and a product, or an unusual strike, is read every time. */
  set(order: Order, value: Value): void {
    const { symbol, product, contract, action, right, strike } = order;
    if (symbol !== undefined && product !== undefined) return;
    if (hasStrike(strike) === undefined) return;
    if (this.size >= MOST_ORDERS) this.clear();
    const byContract = this.byName.get(symbol ?? product) ?? new Map<unknown, Entry<Value>[]>();
    const entries = byContract.get(contract) ?? [];
    this.byName.set(symbol ?? product, byContract.set(contract, entries));
    const entry = entryFor(entries, order);
    if (entry) entry.value = value;
    else {
      entries.push({ action, right, hasStrike: hasStrike(strike), value });
      this.size++;
    }
  }

  clear(): void {
    this.byName.clear();
    this.size = 0;
  }
}
