import { type Day, formatInstant, type Instant, NEVER } from '../../core/base/time.js';
import { isMatching } from '../../core/base/vocabulary.js';
import { actualChangesOf } from '../../core/engine/actual-day.js';
import { spansFrom } from '../../core/engine/day-spans.js';
import type { InputLog } from '../../core/engine/inputs/log.js';
import {
  endOfSessionDay,
  logWith,
  openEndedWarnings,
  supposedWarning,
} from '../../core/engine/inputs/open-ended.js';
import { advancedTogether, type Rules, runsFrom } from '../../core/engine/run.js';
import type { Product } from '../../core/rulebook/rulebook.js';
import type { Ladder } from './notice.js';

/** One session date under one log, as it looks at an instant. */
export interface Prospect {
  readonly day: Day;
  readonly log: InputLog;
  readonly rules: Rules;
  readonly now: Instant;
}

/** Every cut-off still to come that any of the statecharts names, if no warning ends. */
function cutOffsOf(products: readonly Product[], { day, log, rules, now }: Prospect): Instant[] {
  const cutOffs = new Set<Instant>();
  advancedTogether(products.map(runsFrom(day, log, rules)), endOfSessionDay(day), (run) =>
    cutOffs.add(run.snapshot.context.cutOff),
  );
  return [...cutOffs].filter((at) => now <= at && at < NEVER).sort((a, b) => a - b);
}

const openingsOf = (products: readonly Product[], { day, log, rules }: Prospect): Instant[][] =>
  actualChangesOf(products, day, log, rules).map((changes) =>
    spansFrom(changes, day).flatMap(({ state, start }) => (isMatching(state) ? start : [])),
  );

/**
 * Each product's ladder. The day is run once for each cut-off, with an all-clear exactly on it, and
 * the first opening that this gains is a rung. So no rule of the procedure is repeated here.
 */
export function laddersOf(products: readonly Product[], prospect: Prospect): Ladder[] {
  const warnings = openEndedWarnings(prospect.log);
  const cutOffs = warnings.length > 0 ? cutOffsOf(products, prospect) : [];
  if (cutOffs.length === 0) return products.map(() => []);
  const anyway = openingsOf(products, prospect);
  const ifCleared = cutOffs.map((at) => {
    const allClear = warnings.map(({ signal }) => supposedWarning(signal, 'off', at));
    return openingsOf(products, { ...prospect, log: logWith(prospect.log, allClear) });
  });
  return products.map((_, product) => {
    const gained = ifCleared.map((openings) =>
      openings[product]?.find((at) => !anyway[product]?.includes(at)),
    );
    // Of the cut-offs that give one opening, only the last is this product's own.
    return cutOffs.flatMap((endsBy, index) => {
      const opensAt = gained[index];
      return opensAt === undefined || opensAt === gained[index + 1]
        ? []
        : { endsBy: formatInstant(endsBy), opensAt: formatInstant(opensAt) };
    });
  });
}
