import type { Rules } from '../../machines/context.js';
import { type Day, startOfSessionDay } from '../base/time.js';
import type { Product } from '../rulebook/rulebook.js';
import { type Change, type StateSpan, spansFrom } from './day-spans.js';
import type { InputLog } from './inputs/log.js';
import { advanceTogether, runsFrom } from './product-run.js';
import { describe } from './status.js';

export type { Rules };

/** A session date as the products' machines run it, knowing the whole log from the start. */
export function actualChangesOf(
  products: readonly Product[],
  day: Day,
  log: InputLog,
  rules: Rules,
): Change[][] {
  const runs = products.map(runsFrom(day, log, rules));
  const changes = new Map(runs.map((run) => [run, [] as Change[]]));
  advanceTogether(runs, startOfSessionDay(day + 1) - 1, (run) =>
    changes.get(run)?.push({ ...describe(run.snapshot), start: run.at }),
  );
  return [...changes.values()];
}

export const actualChanges = (product: Product, day: Day, log: InputLog, rules: Rules): Change[] =>
  actualChangesOf([product], day, log, rules)[0] ?? [];

export const actualSpans = (product: Product, day: Day, log: InputLog, rules: Rules): StateSpan[] =>
  spansFrom(actualChanges(product, day, log, rules), day);
