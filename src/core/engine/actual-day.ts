import { type Day, sessionDayOf, startOfSessionDay } from '../base/time.js';
import { isListed, type Product } from '../rulebook/rulebook.js';
import { type Change, type StateSpan, spansFrom } from './day-spans.js';
import { isAbout, timeOf } from './inputs/kinds.js';
import type { InputLog } from './inputs/log.js';
import { advancedTogether, type Rules, runsFrom } from './run.js';
import { summaryOf } from './status.js';

/**
 * Each product's changes on a session date, from running its statechart with the whole log known.
 */
export function actualChangesOf(
  products: readonly Product[],
  day: Day,
  log: InputLog,
  rules: Rules,
): Change[][] {
  const changes = products.map((): Change[] => []);
  advancedTogether(
    products.map(runsFrom(day, log, rules)),
    startOfSessionDay(day + 1) - 1,
    (run, index) => changes[index]?.push({ ...summaryOf(run.snapshot), start: run.lastEventAt }),
  );
  return changes;
}

export const actualChanges = (product: Product, day: Day, log: InputLog, rules: Rules): Change[] =>
  actualChangesOf([product], day, log, rules)[0] ?? [];

export const actualSpans = (product: Product, day: Day, log: InputLog, rules: Rules): StateSpan[] =>
  spansFrom(actualChanges(product, day, log, rules), day);

/**
 * The rows of a day's timeline: the products, and each class of stock futures that is halted when
 * the day begins or is named by an input during it.
 */
export function withHaltedClasses(
  products: readonly Product[],
  day: Day,
  log: InputLog,
): Product[] {
  const eve = startOfSessionDay(day) - 1;
  const isNamedThatDay = (one: Product): boolean =>
    log
      .inputsAfter(eve, one)
      .some((input) => isAbout(input, one) && sessionDayOf(timeOf(input)) === day);
  return log
    .withNamedClasses(products)
    .filter(
      (one) =>
        products.includes(one) ||
        (isListed(one, day) && (log.haltsAt(eve, [one]).length > 0 || isNamedThatDay(one))),
    );
}
