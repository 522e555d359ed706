import type { Instant } from '../../../core/base/time.js';
import type { Action } from '../../../core/base/vocabulary.js';

/** What the gateway did with an order, or what the Exchange said of one. */
export type OrderEvent = 'sent' | 'refused' | 'accepted' | 'filled' | 'refused-as-closed';

export interface LoggedOrder {
  readonly symbol: string;
  readonly contract: string | undefined;
  readonly right: 'call' | 'put' | undefined;
  readonly strike: string | undefined;
  readonly action: Action;
}

export interface OrderEntry {
  readonly kind: 'order';
  readonly line: number;
  /** By the clock of whoever wrote the log. */
  readonly at: Instant;
  readonly event: OrderEvent;
  readonly order: LoggedOrder;
  /** A reply need not say whether its order was a limit or an auction order. */
  readonly isActionAssumed?: boolean;
  /** The log itself says that the order is for the Futures Exchange. */
  readonly isMarkedOurs?: boolean;
}

/** Everything in a log becomes one of these, so that nothing is passed over uncounted. */
export type LogEntry =
  | OrderEntry
  | { readonly kind: 'other-market'; readonly symbol: string; readonly isReply: boolean }
  | { readonly kind: 'other-message' | 'resend' }
  | { readonly kind: 'unreadable'; readonly line: number; readonly reason: string };
