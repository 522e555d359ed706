import { BadInputError } from '../../core/base/errors.js';
import { formatInstant, type Instant } from '../../core/base/time.js';
import type { Action } from '../../core/base/vocabulary.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { LogClock } from './log-clock.js';
import type { LoggedOrder, OrderEntry, OrderEvent } from './logs/log-entry.js';
import type { MarketRecord } from './market-record.js';
import { type Ruling, Rulings } from './rulings.js';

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
interface Test {
  readonly kind: FindingKind;
  readonly preface: string;
  /**
   * The direction in which a small difference of clocks is excused at a known opening or stop: -1
   * excuses an event a little after it, and 1 an event a little before it.
   */
  readonly leeway: -1 | 0 | 1;
  fails(ruling: Ruling, action: Action): boolean;
}

const isShut = ({ answer }: Ruling): boolean => answer.certain && !answer.ok;
const isOpen = ({ answer }: Ruling): boolean => answer.certain && answer.ok;

const TESTS: Readonly<Record<OrderEvent, Test>> = {
  sent: { kind: 'sent-when-shut', preface: '', leeway: 0, fails: isShut },
  refused: {
    kind: 'refused-when-open',
    preface: '',
    // A careful gateway stops a moment early.
    leeway: 1,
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
    fails: isOpen,
  },
};

const MOST_LEEWAY_MS = 1000;

/** Judges one order or reply at a time. */
export class Judge {
  private readonly rulings: Rulings;
  private readonly clock: LogClock;

  constructor(
    private readonly rulebook: Rulebook,
    private readonly market: MarketRecord,
    /** How long a gateway may take to hear of a change. */
    private readonly allowMs: number,
  ) {
    this.rulings = new Rulings(rulebook, market);
    this.clock = new LogClock(market.scenario);
  }

  /** @throws BadInputError for an order of this market that cannot be judged. */
  judge(entry: OrderEntry, file: string): Finding | 'sound' | 'other-market' {
    const { line, event, order } = entry;
    const at = this.clock.marketTime(entry.at);
    const ruling = this.rulings.on(order, at);
    const seemsOurs = 'error' in ruling ? ruling.seemsOurs : !this.isBareClass(order);
    if (!seemsOurs && !entry.isMarkedOurs) return 'other-market';
    if ('error' in ruling) throw ruling.error;
    this.requireCovered(entry, at, ruling);
    const test = TESTS[event];
    if (!test.fails(ruling, order.action) || this.isExcused(entry, ruling, test)) {
      this.requireSendable(entry, ruling);
      return 'sound';
    }
    return {
      line,
      at: formatInstant(at),
      symbol: order.symbol,
      action: order.action,
      kind: test.kind,
      reason: test.preface + ruling.answer.reason,
      product: ruling.named.class ?? ruling.named.product,
      file,
      ...(this.clock.isDrill && { loggedAt: formatInstant(entry.at) }),
    };
  }

  /** An order that a gateway should have held back is not sound, even if it is no finding. */
  private requireSendable(entry: OrderEntry, ruling: Ruling): void {
    if (entry.event !== 'sent' || ruling.answer.ok) return;
    if (this.isExcused(entry, ruling, { ...TESTS.sent, fails: ({ answer }) => !answer.ok })) return;
    throw new BadInputError(
      `It was sent, and may not have been permitted. ${ruling.answer.reason}`,
    );
  }

  /** A stock class's code with no month more likely means the share than its future. */
  private isBareClass({ symbol, contract }: LoggedOrder): boolean {
    return symbol.length === 3 && !contract && this.rulebook.classNamed(symbol) !== undefined;
  }

  private requireCovered(entry: OrderEntry, at: Instant, { named }: Ruling): void {
    this.clock.requireStarted(entry.at);
    this.market.requireCovered(at);
    if (
      this.clock.isDrill &&
      !this.market.scenario?.products.some(({ id }) => id === named.product)
    )
      throw new BadInputError(`The drill did not publish ${named.product}.`);
  }

  /**
   * Whether a gateway that was behind by no more than the allowance would have done the same. If an
   * earlier message announced the stop, it gives the same answer as the latest one, so being behind
   * is no excuse.
   */
  private isExcused(entry: OrderEntry, ruling: Ruling, test: Test): boolean {
    const { clock, allowMs, rulings } = this;
    const { order, at: loggedAt } = entry;
    const at = clock.marketTime(loggedAt);
    if (entry.isActionAssumed && entry.event === 'accepted') {
      const asAuction = rulings.on({ ...order, action: 'auction' }, at);
      if ('answer' in asAuction && !isShut(asAuction)) return true;
    }
    const since = clock.marketTime(loggedAt - allowMs);
    const times = [
      at,
      clock.marketTime(loggedAt + test.leeway * Math.min(allowMs, MOST_LEEWAY_MS)),
      // A drill's clock can be stepped, and the gateway may not have heard that yet.
      clock.marketTime(loggedAt, loggedAt - allowMs),
    ];
    const isSettled = times.every((time) => ruling.from <= time && time < ruling.until);
    if (isSettled && ruling.toldAt <= since) return false;
    for (let heardAt = at; heardAt >= since; ) {
      const heard = times.map((time) => rulings.asHeard(ruling.named, order, time, heardAt));
      if (heard.some((other) => !test.fails(other, order.action))) return true;
      heardAt = Math.min(heardAt, ...heard.map(({ toldAt }) => toldAt)) - 1;
    }
    return false;
  }
}
