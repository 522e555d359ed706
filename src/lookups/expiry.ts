import { NotListedError } from '../base/errors.js';
import { quote } from '../base/printable.js';
import { type Day, formatDay, formatInstant, type Instant } from '../base/time.js';
import { isMatching } from '../base/vocabulary.js';
import { plannedSpans, type StateSpan } from '../engine/day-spans.js';
import type { Contract } from '../rulebook/contracts.js';
import type { Product } from '../rulebook/rulebook.js';
import type { ProductState } from './results.js';

/** @throws NotListedError */
export function listedContract(product: Product, id: string, day: Day): Contract {
  const contract = product.contracts.listedOn(day).find((listed) => listed.id === id);
  if (contract) return contract;
  const ids = product.contracts.idsOn(day);
  const listed = ids.length > 16 ? `every month from ${ids[0]} to ${ids.at(-1)}` : ids.join(', ');
  throw new NotListedError(
    `${product.id} has no contract ${quote(id)} on ${formatDay(day)}. Listed then: ${listed}.`,
  );
}

/** The spans in which a contract takes part on its last trading day. */
export function untilExpiry(spans: readonly StateSpan[], product: Product, day: Day): StateSpan[] {
  const close = product.contracts.lastDayClose(day);
  const clipped = spans
    .filter(({ start }) => start < close)
    .map((span) => ({ ...span, end: Math.min(span.end, close) }));
  // A pre-open is of no use to a contract that stops before the session does.
  return clipped.slice(0, clipped.findLastIndex(({ state }) => isMatching(state)) + 1);
}

export function expiringAt(
  at: Instant,
  product: Product,
  day: Day,
  spans: readonly StateSpan[],
): ProductState['expiring'] {
  const contract = product.contracts.expiringOn(day);
  if (!contract) return null;
  const endIn = (some: readonly StateSpan[]) => untilExpiry(some, product, day).at(-1)?.end;
  const stops = endIn(spans);
  const closesAt = stops ?? endIn(plannedSpans(product.days.timetable(day)));
  if (closesAt === undefined) return null;
  return { contract: contract.id, closesAt: formatInstant(closesAt), closed: at >= (stops ?? at) };
}
