import type { ExchangeEvent, ReportEvent, WarningEvent } from '../../../machines/context.js';
import { type Instant, NEVER } from '../../base/time.js';
import { STATUSES } from '../../base/vocabulary.js';
import type { Input, OverrideInput, ReportInput, WarningInput } from '../../protocol/input.js';
import type { Product } from '../../rulebook/rulebook.js';

export type InputEvent = WarningEvent | ExchangeEvent | ReportEvent;

export interface Entry<T extends Input> {
  readonly input: T;
  readonly event: InputEvent;
}

/**
 * The order of events that share an instant, so that the order of arrival never matters. Starts
 * come before ends, which keeps a storm unbroken; of two decisions, the stricter has the last word.
 */
const RANKS = ['on', 'off', 'resume', 'open', 'halt', 'close'];

export type Scoped = OverrideInput | ReportInput;
export type AnyEntry = Entry<WarningInput | Scoped>;

const rankOf = ({ input }: AnyEntry): number =>
  input.kind === 'exchange-status' ? RANKS.length : RANKS.indexOf(input.action);

/** The Exchange can pass through two statuses in one tick of a relay's clock. */
const byArrival = ({ input: a }: AnyEntry, { input: b }: AnyEntry): number =>
  a.kind === 'exchange-status' && b.kind === a.kind
    ? Date.parse(a.receivedAt) - Date.parse(b.receivedAt) ||
      STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status)
    : 0;

export const inOrder = (a: AnyEntry, b: AnyEntry): number =>
  a.event.at - b.event.at ||
  rankOf(a) - rankOf(b) ||
  byArrival(a, b) ||
  (a.event.type + a.input.id < b.event.type + b.input.id ? -1 : 1);

/** The index of the first entry after `at`. */
export function firstAfter(entries: readonly AnyEntry[], at: Instant): number {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((entries[middle]?.event.at ?? NEVER) <= at) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function insert<T extends AnyEntry>(entries: T[], entry: T): void {
  entries.splice(entries.findLastIndex((other) => inOrder(other, entry) < 0) + 1, 0, entry);
}

/** Whether an input can bear on a product. A warning or a withdrawal can on any. */
export function appliesTo(input: Input, product: Product): boolean {
  if (input.kind === 'warning' || input.kind === 'withdrawal') return true;
  const { products, family } = input;
  if (!products && !family) return true;
  return family === product.facts.family || (products?.includes(product.id) ?? false);
}

/** The names under which an input applies. With none, it applies to all. */
export const scopesOf = ({ products = [], family }: Scoped): string[] =>
  family ? [...products, `family ${family}`] : products;

export const isResume = ({ input }: Entry<OverrideInput>): boolean => input.action === 'resume';

/** A withdrawal can reach back to any time. */
export const earliestEffectOf = (input: Input): Instant =>
  input.kind === 'withdrawal' ? -NEVER : Date.parse(input.at);
