import { BadInputError } from '../../core/base/errors.js';
import { formatInstant, type Instant } from '../../core/base/time.js';
import type { Action } from '../../core/base/vocabulary.js';
import { isOption, type Named } from '../../core/orders/symbols.js';
import { type Finding, isShut, TESTS, type Test } from './findings.js';
import { type Placing, shownName } from './instruments.js';
import type { LogClock } from './log-clock.js';
import type { OrderEntry } from './logs/log-entry.js';
import type { MarketRecord } from './market-record.js';
import type { Ruling, Rulings } from './rulings.js';

export interface Judged {
  readonly kind: 'judged';
  /** By the market's clock. */
  readonly at: Instant;
  readonly named: readonly Named[];
  readonly finding: Finding | undefined;
}

/** An order that is neither sound nor a finding is not judged. */
export type Judgement =
  | Judged
  | { readonly kind: 'other-market' }
  | {
      readonly kind: 'not-judged';
      readonly reason: string;
      readonly unknownSymbol?: string | undefined;
    };

/** One order on one instrument, with the ruling at its time. */
interface Case {
  readonly entry: OrderEntry;
  readonly named: Named;
  readonly action: Action;
  readonly ruling: Ruling;
}

const MOST_LEEWAY_MS = 1000;
const WAS_HELD_BACK: Test = { ...TESTS.sent, fails: ({ answer }) => !answer.ok };

/** Two months of one future are a calendar spread, which has a rule of its own. */
function withSpread(legs: readonly Named[]): readonly Named[] {
  if (legs.length !== 2) return legs;
  const [near, far] = legs.toSorted((a, b) => `${a.contract}`.localeCompare(`${b.contract}`));
  const isSpread =
    near?.contract &&
    far?.contract &&
    near.contract < far.contract &&
    !isOption(near.product) &&
    near.product === far.product &&
    near.class === far.class;
  return isSpread ? [{ ...near, farContract: far.contract }] : legs;
}

/** Judges one order or reply at a time. */
export class Judge {
  constructor(
    private readonly rulings: Rulings,
    private readonly market: MarketRecord,
    private readonly clock: LogClock,
    /** How long a gateway may take to hear of a change. */
    private readonly allowMs: number,
  ) {}

  judge(entry: OrderEntry, file: string): Judgement {
    const at = this.clock.marketTime(entry.at);
    const placings = entry.instruments.map((logged) => this.rulings.place(logged, at));
    if (placings.every(({ kind }) => kind === 'elsewhere')) return { kind: 'other-market' };
    try {
      return this.judgePlaced(entry, placings, at, file);
    } catch (error) {
      if (error instanceof BadInputError) return { kind: 'not-judged', reason: error.message };
      throw error;
    }
  }

  private judgePlaced(
    entry: OrderEntry,
    placings: readonly Placing[],
    at: Instant,
    file: string,
  ): Judgement {
    const legs: Named[] = [];
    for (const placing of placings) if (placing.kind === 'ours') legs.push(placing.named);
    const named = withSpread(legs);
    const cases = named.map((one) => this.caseOf(entry, one, at));
    const unplaced = placings.find((placing) => placing.kind === 'unplaced');
    const test = TESTS[entry.event];
    const failed = test.isOfOpenMarket
      ? !unplaced && this.allFail(cases, test)
      : (cases.find((one) => this.fails(one, test)) ??
        this.failsWhateverIsMeant(entry, cases, unplaced?.candidates, at));
    if (failed && entry.isUndated)
      throw new BadInputError(
        'It is a resent reply with no original time, so it may be from before a stop.',
      );
    if (failed)
      return {
        kind: 'judged',
        at,
        named: [failed.named],
        finding: this.findingOf(failed, at, file),
      };
    if (unplaced)
      return { kind: 'not-judged', reason: unplaced.reason, unknownSymbol: unplaced.unknownSymbol };
    if (entry.event === 'sent') for (const one of cases) this.requireSendable(one, at);
    return { kind: 'judged', at, named, finding: undefined };
  }

  private caseOf(entry: OrderEntry, named: Named, at: Instant): Case {
    const { clock, market, rulings } = this;
    clock.requireStarted(entry.at);
    market.requireCovered(at);
    if (clock.isDrill && !market.scenario?.products.some(({ id }) => id === named.product))
      throw new BadInputError(`The drill did not publish ${named.product}.`);
    const ruling = rulings.on(named, entry.action, at);
    // An order that may be an auction order is given the benefit of that, unless it was refused.
    const mayBeAuction =
      entry.auctionDoubt === 'priceless' ||
      (entry.auctionDoubt && !TESTS[entry.event].isOfOpenMarket);
    return mayBeAuction && ruling.isPreOpen
      ? { entry, named, action: 'auction', ruling: rulings.on(named, 'auction', at) }
      : { entry, named, action: entry.action, ruling };
  }

  private fails(one: Case, test: Test): boolean {
    return test.fails(one.ruling, one.action) && !this.isExcused(one, test);
  }

  private allFail(cases: readonly Case[], test: Test): Case | undefined {
    return cases.every((one) => this.fails(one, test)) ? cases[0] : undefined;
  }

  /** An order whose contract is in doubt is still a finding if every product that it may be was shut. */
  private failsWhateverIsMeant(
    entry: OrderEntry,
    cases: readonly Case[],
    candidates: readonly Named[] | undefined,
    at: Instant,
  ): Case | undefined {
    // Doubt lets a cancel go.
    if (entry.action === 'cancel') return undefined;
    const doubted = cases.find(
      ({ ruling: { answer } }) =>
        !answer.certain && (answer.code === 'not-listed' || answer.code === 'expired'),
    )?.named;
    const wholes = doubted ? [{ product: doubted.product, class: doubted.class }] : candidates;
    return (
      wholes &&
      this.allFail(
        wholes.map((whole) => this.caseOf(entry, whole, at)),
        TESTS[entry.event],
      )
    );
  }

  /** An order that a gateway should have held back is not sound, even if it is no finding. */
  private requireSendable(one: Case, at: Instant): void {
    const { entry, named, action, ruling } = one;
    if (!ruling.answer.ok && !this.isExcused(one, WAS_HELD_BACK))
      throw new BadInputError(
        `It was sent, and may not have been permitted. ${ruling.answer.reason}`,
      );
    if (entry.auctionDoubt !== 'unsaid' || action === entry.action) return;
    const asLimit = this.rulings.on(named, entry.action, at);
    if (isShut(asLimit))
      throw new BadInputError(
        `Nothing says whether it was an auction order. ${asLimit.answer.reason}`,
      );
  }

  private findingOf({ entry, named, action, ruling }: Case, at: Instant, file: string): Finding {
    const test = TESTS[entry.event];
    return {
      line: entry.line,
      at: formatInstant(at),
      symbol: entry.instruments.map(shownName).join(' '),
      action,
      kind: test.kind,
      reason: test.preface + ruling.answer.reason,
      product: named.class ?? named.product,
      file,
      ...(this.clock.isDrill && { loggedAt: formatInstant(entry.at) }),
    };
  }

  /**
   * Whether a gateway that was behind by no more than the allowance would have done the same. If an
   * earlier message announced the stop, it gives the same answer as the latest one, so being behind
   * is no excuse.
   */
  private isExcused({ entry, named, action, ruling }: Case, test: Test): boolean {
    const { clock, allowMs, rulings } = this;
    const loggedAt = entry.at;
    const at = clock.marketTime(loggedAt);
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
      const heard = times.map((time) => rulings.asHeard(named, action, time, heardAt));
      if (heard.some((other) => !test.fails(other, action))) return true;
      heardAt = Math.min(heardAt, ...heard.map(({ toldAt }) => toldAt)) - 1;
    }
    return false;
  }
}
