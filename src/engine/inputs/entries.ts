import { type Instant, NEVER } from '../../base/time.js';
import { STATUSES } from '../../base/vocabulary.js';
import type { Input, OverrideInput, ReportInput, WarningInput } from '../../protocol/input.js';
import { type InputEvent, rankOf } from './kinds.js';

export interface Entry<T extends Input> {
  readonly input: T;
  readonly event: InputEvent;
}

export type Scoped = OverrideInput | ReportInput;
export type AnyEntry = Entry<WarningInput | Scoped>;

/** The Exchange can pass through two statuses in one tick of a relay's clock. */
const byArrival = ({ input: a }: AnyEntry, { input: b }: AnyEntry): number =>
  a.kind === 'exchange-status' && b.kind === a.kind
    ? Date.parse(a.receivedAt) - Date.parse(b.receivedAt) ||
      STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status)
    : 0;

export const inOrder = (a: AnyEntry, b: AnyEntry): number =>
  a.event.at - b.event.at ||
  rankOf(a.input) - rankOf(b.input) ||
  byArrival(a, b) ||
  (a.event.type + a.input.id < b.event.type + b.input.id ? -1 : 1);

/** The index of the first entry after `at`. */
export function firstAfter(entries: readonly AnyEntry[], at: Instant): number {
  let low = 0;
  let high = entries.length;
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

export const isResume = ({ input }: Entry<OverrideInput>): boolean => input.action === 'resume';
