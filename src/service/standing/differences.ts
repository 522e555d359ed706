import type { ProductSnapshot } from '../../../machines/product-machine.js';
import { viewOf } from '../../../machines/selectors.js';
import { type Instant, NEVER } from '../../base/time.js';
import { isMatching, permitsIn } from '../../base/vocabulary.js';
import { Lookahead, type Position } from '../../engine/outlook.js';

/** Enough to see the next trading day out, and few enough that a write stays quick. */
const MOST_STEPS = 30;

/** A product's state and phase, in words that differ whenever what it permits does. */
export function standingOf(snapshot: ProductSnapshot): string {
  const { state, phase, permits } = viewOf(snapshot);
  const name = isMatching(state) ? 'trading' : state;
  if (permits.length < permitsIn(phase).length)
    return `${name} (taking ${permits.join(', ') || 'nothing'})`;
  return phase && phase !== 'continuous' ? `${name} (${phase})` : name;
}

export interface Difference {
  readonly at: Instant;
  readonly was: string;
  readonly is: string;
}

/** The first instant from which one product stands differently under two logs, if one comes soon. */
export function firstDifference(before: Position, after: Position): Difference | undefined {
  const [old, now] = [new Lookahead(before), new Lookahead(after)];
  for (let [at, steps] = [after.at, 0]; at !== NEVER && steps <= MOST_STEPS; steps++) {
    for (const ahead of [old, now]) if (steps > 0 && ahead.nextAt === at) ahead.step();
    const [was, is] = [standingOf(old.snapshot), standingOf(now.snapshot)];
    if (was !== is) return { at, was, is };
    at = Math.min(old.nextAt, now.nextAt);
  }
  return undefined;
}
