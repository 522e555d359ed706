import { BadInputError } from '../../../core/base/errors.js';
import type { Instant } from '../../../core/base/time.js';
import type { Action } from '../../../core/base/vocabulary.js';
import type { SecurityKind } from '../../files/security-kinds.js';

/** What the gateway did with an order, or what the Exchange said of one. */
export type OrderEvent = 'sent' | 'refused' | 'accepted' | 'filled' | 'refused-as-closed';

export const isReply = (event: OrderEvent): boolean => event !== 'sent' && event !== 'refused';

/** The symbol of a cancel that names no instrument, so that the user can say what it was for. */
export const NO_SYMBOL = '[none]';

/** All that a log says of one instrument, as it was written. */
export interface LoggedInstrument {
  readonly symbol: string | undefined;
  /** A second name, which may be the series' own or only a number. */
  readonly id: string | undefined;
  readonly contract: string | undefined;
  /** The day on which it ends, where that is given apart from the month. */
  readonly date: string | undefined;
  readonly right: 'call' | 'put' | undefined;
  readonly strike: string | undefined;
  readonly kind: SecurityKind | undefined;
  readonly exchange: string | undefined;
}

/** What a log leaves unsaid of whether a `limit` order may really be an auction order. */
export type AuctionDoubt =
  /** It has no price, which in a pre-open makes it one. */
  | 'priceless'
  /** The log does not say. */
  | 'unsaid';

export interface OrderEntry {
  readonly kind: 'order';
  readonly line: number;
  /** By the clock of whoever wrote the log. */
  readonly at: Instant;
  readonly event: OrderEvent;
  readonly action: Action;
  /** A multileg order has several. */
  readonly instruments: readonly [LoggedInstrument, ...LoggedInstrument[]];
  readonly auctionDoubt?: AuctionDoubt | undefined;
  /** It is a reply that was sent again, and `at` may be long after what it tells of. */
  readonly isUndated?: boolean | undefined;
  readonly sender?: string | undefined;
}

/** Everything in a log becomes one of these, so that nothing is passed over uncounted. */
export type LogEntry =
  | OrderEntry
  | { readonly kind: 'no-order' | 'repeat'; readonly line: number }
  | { readonly kind: 'unreadable'; readonly line: number; readonly reason: string }
  /** What it is depends on lines that may come later, so it is settled after the last log. */
  | { readonly kind: 'waiting'; readonly line: number; settle(): readonly LogEntry[] };

/** What a step reads from a line, or else why the line cannot be read. */
export function orUnreadable(line: number, read: () => readonly LogEntry[]): readonly LogEntry[] {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof BadInputError)) throw error;
    return [{ kind: 'unreadable', line, reason: error.message }];
  }
}
