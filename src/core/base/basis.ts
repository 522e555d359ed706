/**
 * How a fact is known, strongest first: HKFE's own text, an HKEX page or notice, what the market
 * was seen to do, or reasoning from those.
 */
export const BASES = ['rulebook', 'published', 'observed', 'inferred'] as const;
export type Basis = (typeof BASES)[number];

export interface Sourced {
  readonly basis: Basis;
  readonly source: string;
}

export const weakest = (bases: readonly Basis[]): Basis =>
  BASES.findLast((basis) => bases.includes(basis)) ?? 'inferred';
