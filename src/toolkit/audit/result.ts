import type { Complaint, NotJudged } from './complaints.js';
import type { Reaction } from './coverage.js';
import type { Finding } from './findings.js';
import type { Lines } from './line-counts.js';

export interface FileRead {
  readonly name: string;
  readonly sha256: string;
  readonly lines: Lines;
}

/** What became of the messages and rows. A list counts once for each of its orders. */
export interface Tally {
  /** The orders, amendments and cancels that were judged. */
  orders: number;
  /** The orders that were skipped because they are for other markets. */
  skipped: number;
  /** The first hundred skipped symbols, so that the user can check that none is really HKFE's. */
  readonly skippedSymbols: string[];
  /** The Exchange's replies that were judged. */
  replies: number;
  /** Session messages, an engine's own lines, and all else that says nothing of this market. */
  otherMessages: number;
  resends: number;
}

/** All that an audit finds, but for the findings themselves. */
export interface Summary extends Readonly<Tally> {
  readonly verdict: 'PASSED' | 'FAILED' | 'INCOMPLETE';
  /** The verdict is PASSED. */
  readonly clean: boolean;
  readonly notJudgedCount: number;
  /** The first thousand of the lines that could not be read or judged. */
  readonly notJudged: readonly NotJudged[];
  /** All of them, by cause. */
  readonly complaints: readonly Complaint[];
  readonly notes: readonly string[];
  readonly lines: Lines;
  /** Each stop and reopening that the scenario causes. */
  readonly coverage: readonly Reaction[];
  readonly gateway: string | null;
  readonly files: readonly FileRead[];
  /** The market's times of the earliest and the latest order or reply that was judged. */
  readonly firstAt: string | null;
  readonly lastAt: string | null;
  readonly version: string;
  /** A hash of the rulebook with its amendments, as `/healthz` gives it. */
  readonly rulebook: string;
}

export interface AuditResult extends Summary {
  readonly findings: readonly Finding[];
}
