import { DAY_MS, type Day, type Instant, sessionDayOf, startOfSessionDay } from '../base/time.js';
import { isMatching } from '../base/vocabulary.js';
import { actualChanges } from '../engine/actual-day.js';
import { type Change, plannedChanges, type StateSpan, spansFrom } from '../engine/day-spans.js';
import { advancedTo, type Run, runsFrom } from '../engine/run.js';
import { type Status, statusOf } from '../engine/status.js';
import { isListed, type Product } from '../rulebook/rulebook.js';
import type { History } from './history.js';

/** When each session starts and stops matching, in milliseconds from the session date's start. */
export type Edges = readonly number[];

const NOT_COMPILED = 0;
const CLOSED: Edges = [];

/** One product's days under one history. Each is compiled on first use. */
export class IntervalTable {
  /** For each day, the index of its edges in `shapes`. Most days share their edges with others. */
  private readonly shapeOf: Uint16Array;
  private readonly shapes: Edges[] = [CLOSED];
  private readonly shapeNumbers = new Map<string, number>();
  private readonly eventful = new Map<Day, readonly Change[]>();
  /**
   * The run at the start of the date last asked about. Questions tend to come a date at a time, and
   * starting from one run lets them share its cached steps.
   */
  private dawn: { readonly day: Day; readonly run: Run } | undefined;
  private readonly origin: Instant;
  private readonly dayCount: number;

  constructor(
    readonly product: Product,
    readonly history: History,
  ) {
    const { firstDay, lastDay } = product.days;
    this.origin = startOfSessionDay(firstDay);
    // `isOpen` leaves the last day to its caller, since the calendar can end in the middle of it.
    this.dayCount = Math.max(0, lastDay - firstDay);
    this.shapeOf = new Uint16Array(this.dayCount + 1);
  }

  isDisturbedOn(day: Day): boolean {
    return isListed(this.product, day) && this.history.disturbs(day, this.product);
  }

  statusAt(at: Instant): Status {
    const day = sessionDayOf(at);
    if (this.dawn?.day !== day) {
      const { log, rules } = this.history.inputsFor(day);
      this.dawn = { day, run: runsFrom(day, log, rules)(this.product) };
    }
    return statusOf(advancedTo(this.dawn.run, at), at, Math.max(at, this.history.knownUntil()));
  }

  /** What is known so far of the close of the contract that expires on a date. */
  expiryOn(day: Day): Status['expiring'] {
    const latest = Math.min(this.history.knownUntil(), startOfSessionDay(day + 1) - 1);
    return this.statusAt(Math.max(startOfSessionDay(day), latest)).expiring;
  }

  changesOn(day: Day): readonly Change[] {
    const { product } = this;
    if (!this.isDisturbedOn(day)) return plannedChanges(product.days.timetable(day));
    const { log, rules } = this.history.inputsFor(day);
    const changes = this.eventful.get(day) ?? actualChanges(product, day, log, rules);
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
    const matching = this.isDisturbedOn(day)
      ? this.spansOn(day).filter(({ state }) => isMatching(state))
      : this.product.days.timetable(day).sessions;
    const edges: number[] = [];
    for (const { start, end } of matching)
      edges.push(start - startOfSessionDay(day), end - startOfSessionDay(day));
    const key = edges.join();
    const shapeNumber = this.shapeNumbers.get(key) ?? this.shapes.push(edges) - 1;
    this.shapeNumbers.set(key, shapeNumber);
    this.shapeOf[index] = shapeNumber;
  }
}
