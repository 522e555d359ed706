import { DAY_MS, type Day, type Instant, startOfSessionDay } from '../base/time.js';
import { isMatching } from '../base/vocabulary.js';
import { type Change, plannedChanges, type StateSpan, spansFrom } from '../engine/day-spans.js';
import type { Product } from '../rulebook/rulebook.js';
import type { Happenings, Past } from './past.js';

/** When each session starts and stops matching, in milliseconds after the turn of the day. */
export type Edges = readonly number[];

const NOT_COMPILED = 0;
const CLOSED: Edges = [];

/** One product's days under one past. Each is compiled on first use. */
export class IntervalTable {
  /** For each day, its place among the shapes, which most days share. */
  private readonly shapeOf: Uint16Array;
  private readonly shapes: Edges[] = [CLOSED];
  private readonly places = new Map<string, number>();
  private readonly eventful = new Map<Day, readonly Change[]>();
  private readonly origin: Instant;
  private readonly dayCount: number;

  constructor(
    readonly product: Product,
    readonly past: Past,
  ) {
    const { firstDay, lastDay } = product.days;
    this.origin = startOfSessionDay(firstDay);
    // The last day is left to the caller, since the calendar can end in the middle of it.
    this.dayCount = Math.max(0, lastDay - firstDay);
    this.shapeOf = new Uint16Array(this.dayCount + 1);
  }

  happeningsOn(day: Day): Happenings | undefined {
    return this.past.on(day, this.product);
  }

  changesOn(day: Day): readonly Change[] {
    const { product } = this;
    const happenings = this.happeningsOn(day);
    if (!happenings || day < product.days.firstDay || day > product.days.lastDay)
      return plannedChanges(product.days.timetable(day));
    const changes = this.eventful.get(day) ?? happenings.changesOf(product, day);
    this.eventful.set(day, changes);
    return changes;
  }

  spansOn(day: Day): StateSpan[] {
    return spansFrom(this.changesOn(day), day);
  }

  edgesOn(day: Day): Edges {
    const index = day - this.product.days.firstDay;
    return index >= 0 && day <= this.product.days.lastDay ? this.edgesAt(index) : CLOSED;
  }

  /** The hot path: it allocates nothing. Gives `undefined` for an instant outside the table. */
  isOpen(at: Instant): boolean | undefined {
    const elapsed = at - this.origin;
    const index = Math.floor(elapsed / DAY_MS);
    if (!(index >= 0 && index < this.dayCount)) return undefined;
    const edges = this.edgesAt(index);
    const sinceTurn = elapsed - index * DAY_MS;
    let passed = 0;
    while (passed < edges.length && (edges[passed] ?? DAY_MS) <= sinceTurn) passed++;
    return passed % 2 === 1;
  }

  private edgesAt(index: number): Edges {
    if (this.shapeOf[index] === NOT_COMPILED) this.compile(index);
    return this.shapes[this.shapeOf[index] ?? 0] ?? CLOSED;
  }

  private compile(index: number): void {
    const day = this.product.days.firstDay + index;
    const matching = this.happeningsOn(day)
      ? this.spansOn(day).filter(({ state }) => isMatching(state))
      : this.product.days.timetable(day).sessions;
    const edges: number[] = [];
    for (const { start, end } of matching)
      edges.push(start - startOfSessionDay(day), end - startOfSessionDay(day));
    const key = edges.join();
    const place = this.places.get(key) ?? this.shapes.push(edges) - 1;
    this.places.set(key, place);
    this.shapeOf[index] = place;
  }
}
