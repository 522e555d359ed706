import { type Day, type Instant, NEVER, sessionDayOf } from '../base/time.js';
import type { Input } from '../protocol/input.js';
import { isListed, type Product } from '../rulebook/rulebook.js';
import { appliesTo, timeOf } from './inputs/kinds.js';
import type { InputLog } from './inputs/log.js';
import { advancedTogether, type Rules, type Run, runsFrom, withAgendaFrom } from './run.js';

/** A running service at one instant, with everything needed to work out each product's state. */
export interface Present {
  readonly now: Instant;
  readonly products: readonly Product[];
  readonly rules: Rules;
  readonly log: InputLog;
  readonly keptRuns: KeptRuns;
}

type Setting = Omit<Present, 'keptRuns'>;

/** The instant from which runs must be replayed because of an input. */
export function reachOf(input: Input, log: InputLog): Instant {
  const origin = log.originOf(input);
  // Withdrawing a report replays the whole day. A kept run may include earlier reports that have
  // since been dropped from memory, and resuming from it would put those back in effect.
  const uncoversReports = origin !== input && origin?.kind === 'exchange-status';
  return origin && !uncoversReports ? timeOf(origin) : -NEVER;
}

/** Keeps the last run, one from about two events before it, one from about four, and so on. */
function thinned(runs: readonly Run[]): Run[] {
  const latest = runs.at(-1)?.eventCount ?? 0;
  const ages = runs.map(({ eventCount }) => Math.floor(Math.log2(latest - eventCount)));
  return runs.filter((_, index) => ages[index] !== ages[index - 1]);
}

/**
 * Keeps each product's run as it is now, and as it was at a few earlier moments of the day. A late
 * input is then replayed from about its own time, and not from dawn.
 */
export class KeptRuns {
  /**
   * Each product's runs, oldest first. The key includes the weather rules, since a look-up may ask
   * for rules other than the service's.
   */
  private readonly runs = new Map<string, readonly Run[]>();
  private day: Day | undefined;

  /** Discards the runs that an input makes stale. Call this for every input that joins the log. */
  hear(input: Input, log: InputLog): void {
    const origin = log.originOf(input) ?? input;
    const from = reachOf(input, log);
    for (const [key, runs] of this.runs) {
      const last = runs.at(-1);
      if (last && last.lastEventAt >= from && appliesTo(origin, last.product))
        this.runs.set(
          key,
          runs.filter(({ lastEventAt }) => lastEventAt < from),
        );
    }
  }

  /** A copy with only the runs that would be the same had some of the log's inputs not arrived. */
  without(inputs: readonly Input[], log: InputLog): KeptRuns {
    const copy = new KeptRuns();
    copy.day = this.day;
    for (const [key, runs] of this.runs) copy.runs.set(key, runs);
    for (const input of inputs) copy.hear(input, log);
    return copy;
  }

  /** The listed products' runs at the present. */
  bringUp(setting: Setting): Run[] {
    const { now, rules } = setting;
    if (sessionDayOf(now) !== this.day) this.runs.clear();
    this.day = sessionDayOf(now);
    const resumed = this.resume(now, now, setting);
    const kept = resumed.map((run) => [
      ...this.keptFor(run.product, rules).filter(
        ({ lastEventAt }) => lastEventAt < run.lastEventAt,
      ),
      run,
    ]);
    const runs = advancedTogether(resumed, now, (run, index) => {
      kept[index] = thinned([...(kept[index] ?? []), run]);
    });
    for (const [index, { product }] of runs.entries())
      this.runs.set(keyOf(product, rules), kept[index] ?? []);
    return runs;
  }

  /**
   * The runs at any instant, of the products that are listed then. These runs are not kept, so the
   * log may be a hypothetical one, which differs from the real log from `differsFrom` on.
   */
  at(at: Instant, setting: Setting, differsFrom: Instant = NEVER): Run[] {
    return advancedTogether(this.resume(at, Math.min(at, differsFrom - 1), setting), at);
  }

  private resume(at: Instant, latest: Instant, { products, rules, log }: Setting): Run[] {
    const day = sessionDayOf(at);
    const start = runsFrom(day, log, rules);
    return products
      .filter((product) => isListed(product, day))
      .map((product) => {
        const kept = day === this.day ? this.keptFor(product, rules) : [];
        const run = kept.findLast(({ lastEventAt }) => lastEventAt <= latest);
        return run ? withAgendaFrom(log, run) : start(product);
      });
  }

  private keptFor(product: Product, rules: Rules): readonly Run[] {
    return this.runs.get(keyOf(product, rules)) ?? [];
  }
}

const keyOf = ({ id }: Product, { weatherRules }: Rules): string => `${weatherRules} ${id}`;

/** The runs at an instant, of those products that are listed then. */
export function runsAt(at: Instant, present: Present): Run[] {
  const runs = present.keptRuns.bringUp(present);
  return at === present.now ? runs : present.keptRuns.at(at, present);
}
