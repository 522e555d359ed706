import type { View } from '../../../../machines/narrowing.js';
import { viewOf } from '../../../../machines/selectors.js';
import { type Instant, sessionDayOf } from '../../base/time.js';
import { isListed, namesOf, type Product } from '../../rulebook/rulebook.js';
import type { Present } from '../kept-runs.js';
import type { Run } from '../run.js';

/**
 * The runs of some products and classes. The statechart of stock futures knows every class's halts,
 * so it is run once, and each class is given that same run. Read such a run with `viewIn`.
 */
export function withClassRuns(
  subjects: readonly Product[],
  at: Instant,
  { products }: Present,
  runsOf: (products: readonly Product[]) => Run[],
): Run[] {
  const ids = new Set(subjects.map((subject) => namesOf(subject).product));
  const runs = runsOf(products.filter(({ id }) => ids.has(id)));
  const byId = new Map(runs.map((run) => [run.product.id, run]));
  return subjects.flatMap((product) => {
    const run = byId.get(namesOf(product).product);
    return run && isListed(product, sessionDayOf(at)) ? { ...run, product } : [];
  });
}

export const viewIn = ({ snapshot, product }: Run): View =>
  viewOf(snapshot, namesOf(product).class);
