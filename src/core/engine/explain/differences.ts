import { type Instant, NEVER } from '../../base/time.js';
import { isMatching, permitsIn } from '../../base/vocabulary.js';
import { advancedTo, dueAt, type Run } from '../run.js';
import { viewIn } from './class-runs.js';

/** Enough steps to reach the end of the next trading day, and few enough to keep a write quick. */
const MOST_STEPS = 30;

/** A product's state and phase, in words that differ whenever what it permits does. */
export function stateInWords(run: Run): string {
  const { state, phase, permits } = viewIn(run);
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

/** The first instant at which two runs of one product differ in state, if within `MOST_STEPS`. */
export function firstDifference(without: Run, withIt: Run, from: Instant): Difference | undefined {
  let before = without;
  let after = withIt;
  let at = from;
  for (let steps = 0; steps <= MOST_STEPS && at !== NEVER; steps++) {
    before = advancedTo(before, at);
    after = advancedTo(after, at);
    const was = stateInWords(before);
    const is = stateInWords(after);
    if (was !== is) return { at, was, is };
    at = Math.min(dueAt(before), dueAt(after));
  }
  return undefined;
}
