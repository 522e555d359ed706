import type { Day } from '../../../core/base/time.js';
import type { Advisory, Signal } from '../../../core/base/vocabulary.js';
import type { Product } from '../../../core/rulebook/rulebook.js';
import type { Occasion } from '../../../core/rulebook/timetable.js';
import type { Expiry, Hours, InputOccurrence, Ladder, Occurrence } from '../notice.js';

type Of<Kind> = Extract<InputOccurrence, { kind: Kind }>;

/**
 * Every sentence of a notice. A language is one object of this type, so one that lacks a sentence
 * does not compile. A time is a timestamp, and `products` is a list that `list` has already joined.
 */
export interface Wording {
  // Names
  product(product: Product): string;
  family(member: Product, codes: readonly string[]): string;
  readonly allProducts: string;
  readonly otherProducts: string;
  list(names: readonly string[]): string;
  dates(from: Day, to: Day): string;
  occasion(occasion: Occasion & { name: string }): string;
  heading(dates: string, occasion: string): string;

  // The title and the end
  /** `trades` says whether any of the products is trading just after it. */
  topic(about: Occurrence, trades: boolean): string;
  title(topic: string): string;
  supposedTitle(topic: string): string;
  /** It begins with DRILL in every language. */
  drillTitle(title: string): string;
  late(sinceAt: string): string;
  times(asOf: string | null): string;
  readonly cutShort: string;
  readonly testTitle: string;
  readonly test: string;

  // What happened
  warning(warning: Of<'warning'>): string;
  supposedWarning(signal: Signal, at: string): string;
  decision(decision: Of<'decision'>, products: string): string;
  report(report: Of<'report'>, products: string): string;
  withdrawal(sentence: string, restores: boolean): string;
  advisory(advisory: Advisory): string;
  assumedOver(sentence: string): string;

  // A day
  readonly tradesThrough: string;
  readonly weatherChangesNothing: string;
  readonly weekend: string;
  readonly asUsual: string;
  stops(at: string): string;
  hours(hours: Hours): string;
  usualHours(hours: Hours): string;
  halfDay(endsAt: string): string;
  noTrading(isByCalendar: boolean): string;
  readonly delayed: string;
  suspended(hasHours: boolean): string;
  readonly awaitsReport: string;
  readonly reported: string;
  reason(typed: string): string;
  bankHoliday(countries: readonly string[]): string;
  /** One sentence for some rungs, of which the first is said in full. */
  rungs(weather: readonly Signal[], rungs: Ladder, hasTraded: boolean): string;
  otherwise(hasTraded: boolean): string;
  expiry(expiry: Expiry, products: string): string;
  unconfirmed(products: string): string;
  readonly someUnconfirmed: string;

  // What comes next, and what came before
  readonly nextHeading: string;
  readonly backgroundHeading: string;
  /** With no time, each product opens at its usual one. */
  nextDay(day: Day, opensAt: string | null): string;
  nextDayIsHeld(day: Day): string;

  // One product, on a line of the board
  inForce(signal: Signal): string;
  stoppedBy(signal: Signal): string;
  readonly reportedHalt: string;
  readonly reportedClosed: string;
  opens(at: string): string;
}
