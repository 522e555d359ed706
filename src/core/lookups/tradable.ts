import { type Day, type Instant, startOfSessionDay } from '../base/time.js';
import { isMatching } from '../base/vocabulary.js';
import type { StateSpan } from '../engine/day-spans.js';
import type { Named } from '../orders/symbols.js';
import type { Contract } from '../rulebook/contracts.js';
import { isListed, lastCloseOn, namesOf, type Product } from '../rulebook/rulebook.js';
import { titleOf } from './instruments.js';
import type { Edges, IntervalTable } from './interval-table.js';

/** What a look-up is about: a product, or one of its contracts, under one history. */
export class Tradable {
  readonly product: Product;

  constructor(
    readonly table: IntervalTable,
    readonly contract?: Contract,
    /** For a calendar spread, its later leg. */
    readonly farContract?: string,
  ) {
    this.product = table.product;
  }

  /** The fields that name it in a result. */
  get names(): Named {
    const { product, contract, farContract } = this;
    return {
      ...namesOf(product),
      ...(contract && { contract: contract.id }),
      ...(farContract && { farContract }),
    };
  }

  get name(): string {
    return titleOf(this.names);
  }

  isListedOn(day: Day): boolean {
    const { product, contract, farContract } = this;
    const lists = (id: string | undefined): boolean =>
      id === undefined || product.contracts.idsOn(day).includes(id);
    return isListed(product, day) && lists(contract?.id) && lists(farContract);
  }

  /** A day's spans. On a contract's last trading day, they are cut off at the contract's close. */
  spansOn(day: Day): StateSpan[] {
    return this.untilLastClose(this.table.spansOn(day), day);
  }

  untilLastClose(spans: StateSpan[], day: Day): StateSpan[] {
    if (day !== this.contract?.lastTradingDay) return spans;
    const close = this.lastCloseOn(day);
    const clipped = spans
      .filter(({ start }) => start < close)
      .map((span) => ({ ...span, end: Math.min(span.end, close) }));
    // The spans end with the last trading, so a pre-open whose session the contract misses is
    // dropped.
    return clipped.slice(0, clipped.findLastIndex(({ state }) => isMatching(state)) + 1);
  }

  edgesOn(day: Day): Edges {
    const edges = this.table.edgesOn(day);
    if (!this.contract) return edges;
    if (!this.isListedOn(day)) return [];
    if (day !== this.contract.lastTradingDay) return edges;
    const close = this.lastCloseOn(day) - startOfSessionDay(day);
    const before = edges.filter((edge) => edge < close);
    return before.length % 2 === 1 ? [...before, close] : before;
  }

  private lastCloseOn(day: Day): Instant {
    return lastCloseOn(this.product, this.product.days.timetable(day));
  }
}
