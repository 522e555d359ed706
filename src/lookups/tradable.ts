import { type Day, startOfSessionDay } from '../base/time.js';
import type { StateSpan } from '../engine/day-spans.js';
import type { Contract } from '../rulebook/contracts.js';
import { isListed, type Product } from '../rulebook/rulebook.js';
import { untilExpiry } from './expiry.js';
import type { Edges, IntervalTable } from './interval-table.js';

/** What a look-up is about: a product, or one of its contracts, under one past. */
export class Tradable {
  readonly product: Product;

  constructor(
    readonly table: IntervalTable,
    readonly contract?: Contract,
  ) {
    this.product = table.product;
  }

  get name(): string {
    return this.contract ? `${this.product.id} ${this.contract.id}` : this.product.id;
  }

  isListedOn(day: Day): boolean {
    const { product, contract } = this;
    return (
      isListed(product, day) && (!contract || product.contracts.idsOn(day).includes(contract.id))
    );
  }

  /** On a contract's last trading day, they end when it does. */
  spansOn(day: Day): StateSpan[] {
    const spans = this.table.spansOn(day);
    return this.contract?.lastTradingDay === day ? untilExpiry(spans, this.product, day) : spans;
  }

  edgesOn(day: Day): Edges {
    const edges = this.table.edgesOn(day);
    if (!this.contract) return edges;
    if (!this.isListedOn(day)) return [];
    if (day !== this.contract.lastTradingDay) return edges;
    const close = this.product.contracts.lastDayClose(day) - startOfSessionDay(day);
    const before = edges.filter((edge) => edge < close);
    return before.length % 2 === 1 ? [...before, close] : before;
  }
}
