import type { Action } from '../../core/base/vocabulary.js';
import type { OrderEvent } from './logs/log-entry.js';
import type { Ruling } from './rulings.js';

export const FINDING_KINDS = ['refused-when-open', 'sent-when-shut', 'exchange-disagrees'] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

export interface Finding {
  readonly line: number;
  /** The market's time. In a live drill that is the drill's, and `loggedAt` is the log's own. */
  readonly at: string;
  readonly symbol: string;
  readonly action: Action;
  readonly kind: FindingKind;
  readonly reason: string;
  /** The product, or the class of stock futures. */
  readonly product: string;
  readonly file: string;
  readonly loggedAt?: string;
}

/** How to tell that one kind of logged event was wrong. */
export interface Test {
  readonly kind: FindingKind;
  readonly preface: string;
  /**
   * The direction in which a small difference of clocks is excused at a known opening or stop: -1
   * excuses an event a little after it, and 1 an event a little before it.
   */
  readonly leeway: -1 | 0 | 1;
  /** The fault is to treat an open market as shut, and not the other way round. */
  readonly isOfOpenMarket?: true;
  fails(ruling: Ruling, action: Action): boolean;
}

export const isShut = ({ answer }: Ruling): boolean => answer.certain && !answer.ok;
const isOpen = ({ answer }: Ruling): boolean => answer.certain && answer.ok;

export const TESTS: Readonly<Record<OrderEvent, Test>> = {
  sent: { kind: 'sent-when-shut', preface: '', leeway: 0, fails: isShut },
  refused: {
    kind: 'refused-when-open',
    preface: '',
    // A careful gateway stops a moment early.
    leeway: 1,
    isOfOpenMarket: true,
    // Doubt must never block a cancel, so a cancel that is refused in a halt is a fault too.
    fails: (ruling, action) =>
      isOpen(ruling) || (action === 'cancel' && ruling.answer.ok && ruling.cancelInDoubt),
  },
  accepted: {
    kind: 'exchange-disagrees',
    preface: 'The Exchange accepted it, but ',
    leeway: -1,
    fails: isShut,
  },
  filled: {
    kind: 'exchange-disagrees',
    preface: 'The Exchange filled it, but ',
    leeway: -1,
    // A pre-open takes no limit orders at the moment when it matches them.
    fails: (ruling) => isShut(ruling) && !ruling.mayMatch,
  },
  'refused-as-closed': {
    kind: 'exchange-disagrees',
    preface: 'The Exchange refused it as closed, but ',
    leeway: 1,
    isOfOpenMarket: true,
    fails: isOpen,
  },
};
