import { groupBy } from '../../core/base/group-by.js';

/** What two reasons share if they differ only in a value. A FIX tag's number is no value. */
export const causeOfReason = (reason: string): string =>
  reason.replace(/"(?:[^"\\]|\\.)*"|(?<!tag \d*)\d+| If it is HKFE's.*/g, '');

export const byCause = <Fault extends { readonly reason: string }>(faults: readonly Fault[]) =>
  groupBy(faults, ({ reason }) => causeOfReason(reason));
