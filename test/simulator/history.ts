import { DAY_MS, HOUR_MS } from '../../src/core/base/time.js';
import { inputAt } from '../support/logs.js';
import { PRODUCTS } from './deployment.js';

/** At a level that no halt has, and old enough to be outdated, so it fills the log and decides nothing. */
export const filler = (random) => ({
  status: 'open',
  omdLevel: 3,
  products: [random.pick(PRODUCTS)],
});

export const isFiller = ({ omdLevel }) => omdLevel === 3;

/** A long log for a run to start from. Most of it will be let go, and the last of it may still stand. */
export function history({ random, now }) {
  const series = (name, count, ageMs, content) =>
    Array.from({ length: count }, (_, index) =>
      inputAt(now - ageMs + (index * HOUR_MS) / count, `${name}-${index}`, content()),
    );
  const products = [random.pick(PRODUCTS)];
  const ageMs = random.pick([40 * DAY_MS, 3 * DAY_MS, 4 * HOUR_MS]);
  return [
    ...series('decision', random.pick([0, 1, 7]), ageMs, () => ({
      kind: 'override',
      action: random.pick(['halt', 'resume']),
      reason: 'Earlier',
      products,
    })),
    ...series('old-report', random.pick([0, 1, 7]), ageMs - HOUR_MS, () => ({
      kind: 'exchange-status',
      status: random.pick(['halted', 'open']),
      products,
    })),
    ...series('filler', random.pick([260, 600]), 2 * HOUR_MS, () => ({
      kind: 'exchange-status',
      ...filler(random),
    })),
  ];
}
