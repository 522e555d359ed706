import { type Day, type Instant, sessionDayOf } from '../base/time.js';
import type { Input } from '../protocol/input.js';
import { isListed, type Product } from '../rulebook/rulebook.js';
import { appliesTo, earliestEffectOf } from './inputs/kinds.js';
import type { InputLog } from './inputs/log.js';
import { advancedTogether, type Rules, type Run, runsFrom, withAgendaFrom } from './run.js';

/** Runs are kept this far behind the present, so that a fresh input seldom means replaying the day. */
export const KEPT_BEHIND_MS = 10_000;

/** A running service at one instant: all that it takes to say how things stand. */
export interface Present {
  readonly now: Instant;
  readonly products: readonly Product[];
  readonly rules: Rules;
  readonly log: InputLog;
  readonly recentRuns: RecentRuns;
}

/** Keeps today's runs, on an instance that need not be leading. */
export class RecentRuns {
  /** By weather rules and product, since a question may name other rules than the service's. */
  private readonly runs = new Map<string, Run>();
  private day: Day | undefined;

  /** To be told of every input that joins the log. */
  hear(input: Input): void {
    const from = earliestEffectOf(input);
    for (const [key, run] of this.runs)
      if (from <= run.lastEventAt && appliesTo(input, run.product)) this.runs.delete(key);
  }

  /** The listed products' runs, a little behind the present. */
  behind({ now, products, rules, log }: Omit<Present, 'recentRuns'>): Run[] {
    const day = sessionDayOf(now);
    if (day !== this.day) this.runs.clear();
    this.day = day;
    const until = now - KEPT_BEHIND_MS;
    const keyOf = ({ id }: Product): string => `${rules.weatherRules} ${id}`;
    const start = runsFrom(day, log, rules);
    const resumed = products
      .filter((product) => isListed(product, day))
      .map((product) => {
        const kept = this.runs.get(keyOf(product));
        return kept && kept.lastEventAt <= until ? withAgendaFrom(log, kept) : start(product);
      });
    const runs = advancedTogether(resumed, until);
    for (const run of runs) this.runs.set(keyOf(run.product), run);
    return runs;
  }
}

/** The runs at an instant, of those products that are listed then. */
export function runsAt(at: Instant, present: Present): Run[] {
  const { now, products, rules, log, recentRuns } = present;
  const day = sessionDayOf(at);
  const runs =
    day === sessionDayOf(now) && at >= now - KEPT_BEHIND_MS
      ? recentRuns.behind(present)
      : products.filter((product) => isListed(product, day)).map(runsFrom(day, log, rules));
  return advancedTogether(runs, at);
}
