import type { Sourced } from '../base/basis.js';

export interface PositionLimit {
  readonly amount: number;
  readonly measure: 'net-contracts' | 'delta';
  /** The products whose positions count together. */
  readonly combines?: readonly string[];
}

/**
 * Money is in `currency`, and fees are for one contract and one side. The value `none` means that
 * the term is known not to exist.
 */
export interface Figures {
  readonly currency: string;
  /** Money for each unit of the price. */
  readonly multiplier: number;
  readonly tick: number;
  readonly exchangeFee: number;
  readonly makerFee: number;
  /** For a market maker in another contract on the same index. */
  readonly relatedMakerFee: number;
  readonly levy: number;
  readonly positionLimit: PositionLimit | 'none';
  /** The delta that the minis of a family may have. */
  readonly miniLimit: number | 'none';
  /** Open contracts in any one month. */
  readonly monthLimit: number;
  /** The number of open contracts in one month or series at which a position must be reported. */
  readonly largeOpenPosition: number;
  /** `none` if the product has no block trades. */
  readonly blockTradeMinimum: number | 'none';
}

export type FigureName = keyof Figures;

export interface Known extends Sourced {
  /** The first date on which the figure is known to hold. If absent, it holds from the listing. */
  readonly from?: string | undefined;
  /**
   * The last date, or year, on which the figure is known to have held. Absent if the source is
   * undated.
   */
  readonly asOf?: string | undefined;
  /** The figure began on `from`, so it is not assumed for earlier dates. */
  readonly isChange?: true;
  /** Any evidence against the figure. */
  readonly doubt?: string | undefined;
}

export type TermsStep = Known & { readonly figures: Partial<Figures> };

export type Figure<Value> = Omit<Known, 'from' | 'asOf' | 'isChange'> & {
  readonly value: Value;
  readonly from: string | null;
  readonly asOf: string | null;
};

/** What is not known is left out. */
export type Terms = { readonly [Name in FigureName]?: Figure<Figures[Name]> };

/**
 * Each figure in force on a date. Before a figure's first known value, that value is inferred to
 * have held, unless it is marked `isChange`.
 */
export function termsIn(steps: readonly TermsStep[], date: string): Terms {
  const terms: Record<string, Figure<unknown>> = {};
  const inOrder = steps.toSorted((a, b) => (a.from ?? '').localeCompare(b.from ?? ''));
  for (const { figures, from = null, asOf = null, isChange, ...known } of inOrder) {
    const hasBegun = from === null || from <= date;
    for (const [name, value] of Object.entries(figures)) {
      if (value === undefined) continue;
      if (hasBegun) terms[name] = { value, ...known, from, asOf };
      else if (!isChange) terms[name] ??= { value, ...known, basis: 'inferred', from, asOf };
    }
  }
  return terms;
}

/** The terms as `products` gives them. Fees and limits may have changed since their sources. */
export interface ContractTerms {
  /** The year of the oldest source. */
  readonly asOf: number;
  readonly currency: string;
  /** Money per index point. */
  readonly multiplier: number;
  /** In index points. */
  readonly tick: number;
  /** Per contract per side, in `currency`. */
  readonly exchangeFee: number;
  readonly positionLimit: PositionLimit;
  /** Open contracts in one month or series. */
  readonly largeOpenPosition: number;
  readonly blockTradeMinimum?: number;
}

/** Programs rely on every required field, so a product that lacks any of them gets `undefined`. */
export function contractTerms(terms: Terms): ContractTerms | undefined {
  const { currency, multiplier, tick, exchangeFee, positionLimit, largeOpenPosition } = terms;
  if (!currency || !multiplier || !tick || !exchangeFee || !largeOpenPosition) return undefined;
  if (!positionLimit || positionLimit.value === 'none') return undefined;
  const years = [multiplier, tick, exchangeFee, positionLimit, largeOpenPosition].flatMap(
    ({ asOf }) => (asOf ? Number(asOf.slice(0, 4)) : []),
  );
  if (years.length === 0) return undefined;
  const block = terms.blockTradeMinimum?.value;
  return {
    asOf: Math.min(...years),
    currency: currency.value,
    multiplier: multiplier.value,
    tick: tick.value,
    exchangeFee: exchangeFee.value,
    positionLimit: positionLimit.value,
    largeOpenPosition: largeOpenPosition.value,
    ...(typeof block === 'number' && { blockTradeMinimum: block }),
  };
}
