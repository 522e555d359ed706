import type { Figures, Known, PositionLimit, TermsStep } from '../../terms.js';

export type TermsEntry = TermsStep & { readonly products: readonly string[] };

/** Figures from one source, for each list of products. */
export const given = (known: Known, byProducts: Record<string, Partial<Figures>>): TermsEntry[] =>
  Object.entries(byProducts).map(([ids, figures]) => ({
    ...known,
    products: ids.split(' '),
    figures,
  }));

export const page = (asOf?: string): Known => ({
  basis: 'published',
  source: "HKEX's product page",
  asOf,
});

export const brokers: Known = { basis: 'observed', source: "Brokers' pages" };

export const dailyReport = (asOf?: string): Known => ({
  basis: 'published',
  source: "HKEX's daily market report",
  asOf,
});

export const blockPage: Known = {
  basis: 'published',
  source: "HKEX's page on block trades",
  asOf: '2017',
};

const change = (from: string, source: string): Known => ({
  basis: 'published',
  source,
  from,
  asOf: from,
  isChange: true,
});

export const LIMITS_OF_2023 = change(
  '2023-12-22',
  "Reports of the SFC's changes to position limits",
);
export const LIMITS_OF_2025 = change(
  '2025-07-02',
  "Reports of the SFC's conclusions of 2025-04-30",
);

/** A limit that the report of its change gives as the one before. */
export const before = ({ source }: Known, lastDay: string): Known => ({
  basis: 'published',
  source,
  asOf: lastDay,
});

export const delta = (amount: number, ids: string): { positionLimit: PositionLimit } => ({
  positionLimit: { amount, measure: 'delta', combines: ids.split(' ') },
});

export const net = (amount: number): { positionLimit: PositionLimit } => ({
  positionLimit: { amount, measure: 'net-contracts' },
});
