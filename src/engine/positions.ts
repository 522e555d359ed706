import type { Rules } from '../../machines/context.js';
import { type Instant, sessionDayOf } from '../base/time.js';
import type { Input } from '../protocol/input.js';
import { isListed, type Product } from '../rulebook/rulebook.js';
import { appliesTo, earliestEffectOf } from './inputs/entries.js';
import type { InputLog } from './inputs/log.js';
import { type Position, walk } from './outlook.js';
import { advanceTogether, type ProductRun, runsFrom } from './product-run.js';

/** Runs are kept this far behind, so that a fresh input seldom means replaying the day. */
export const KEPT_BEHIND_MS = 10_000;

export type Positioned = Position & { readonly product: Product };

/** Where each product's machine stands at an instant, on an instance that need not be leading. */
export class Positions {
  private readonly runs = new Map<Product, ProductRun>();
  private day: number | undefined;

  constructor(private readonly rules: Rules) {}

  /** To be told of every input that joins the log. */
  hear(input: Input): void {
    const from = earliestEffectOf(input);
    for (const [product, run] of this.runs)
      if (from <= run.at && appliesTo(input, product)) this.runs.delete(product);
  }

  /** The runs that are kept, if they are of that instant's day and have not passed it. */
  runsBy(at: Instant): ProductRun[] {
    return this.day === sessionDayOf(at)
      ? [...this.runs.values()].filter((run) => run.at <= at)
      : [];
  }

  /** Of those that are listed then. */
  at(at: Instant, products: readonly Product[], log: InputLog): Positioned[] {
    const day = sessionDayOf(at);
    if (day !== this.day) this.runs.clear();
    this.day = day;
    const starts = runsFrom(day, log, this.rules);
    const runs = products
      .filter((product) => isListed(product, day))
      .map((product) => {
        const kept = this.runs.get(product);
        const run = kept && kept.at <= at - KEPT_BEHIND_MS ? kept : starts(product);
        if (run === kept) run.reschedule(log);
        this.runs.set(product, run);
        return run;
      });
    advanceTogether(runs, at - KEPT_BEHIND_MS);
    return runs.map((run) => {
      let { snapshot } = run;
      if (run.due.at <= at) {
        walk(run, (next, nextAt) => {
          if (nextAt <= at) snapshot = next;
          return nextAt >= at;
        });
      }
      const agenda = run.agenda.filter((event) => event.at > at);
      return { product: run.product, snapshot, at, agenda };
    });
  }
}
