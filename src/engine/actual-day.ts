import { type Day, startOfSessionDay } from '../base/time.js';
import type { Product } from '../rulebook/rulebook.js';
import { type Change, type StateSpan, spansFrom } from './day-spans.js';
import type { InputLog } from './inputs/log.js';
import { advancedTogether, type Rules, runsFrom } from './run.js';
import { summaryOf } from './status.js';

/** A session date as the products' statecharts run it, knowing the whole log from the start. */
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
