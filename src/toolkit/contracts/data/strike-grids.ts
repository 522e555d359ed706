import type { Sourced } from '../../../core/base/basis.js';
import type { Grid } from '../../../core/rulebook/product.js';

export interface GridStep extends Sourced {
  readonly from: string;
  readonly shortDated: Grid;
  readonly longDated?: Grid;
}

export interface StrikeRule {
  readonly products: string;
  readonly grids: readonly GridStep[];
  /** Whether the Exchange has been seen to list strikes over 20% either side of the money. */
  readonly listsWider: boolean;
  /** Its source gives the interval, and not how many strikes must be listed. */
  readonly hasNoLadder?: true;
}

/** Keys are starts, and values intervals. */
const grid = (bands: Record<number, number>): Grid =>
  Object.entries(bands).map(([start, interval]) => ({ start: Number(start), interval }));

const TEXT: Sourced = { basis: 'rulebook', source: "HKFE's contract specifications" };
const ALWAYS = '2012-03-05';

const OLD = {
  from: ALWAYS,
  shortDated: grid({ 0: 50, 2000: 100, 8000: 200 }),
  longDated: grid({ 0: 100, 4000: 200, 8000: 400, 12000: 600, 15000: 800, 19000: 1000 }),
};
/** The date is from HKEX's release of 2017-12-01. */
const USUAL = {
  from: '2018-01-22',
  shortDated: grid({ 0: 50, 5000: 100, 20000: 200 }),
  longDated: grid({ 0: 100, 5000: 200, 20000: 400 }),
};

const REPORTS = "HKEX's daily market reports";

const WEEKLY: GridStep = {
  from: '2026-10-02',
  shortDated: grid({ 0: 10, 5000: 25, 20000: 50 }),
  basis: 'observed',
  source: REPORTS,
};
const WEEKLY_IN_DOUBT: GridStep = {
  ...USUAL,
  from: '2021-08-24',
  basis: 'inferred',
  source: 'The intervals narrowed at some time up to 2026-10-02. These strikes are on both grids',
};

export const STRIKE_RULES: readonly StrikeRule[] = [
  {
    products: 'HSI-OPT HHI-OPT PHS PHH',
    grids: [
      { ...OLD, ...TEXT },
      { ...USUAL, ...TEXT },
    ],
    listsWider: true,
  },
  {
    products: 'MHI-OPT MCH-OPT',
    grids: [
      { ...OLD, basis: 'published', source: "HKEX's release of 2017-12-01" },
      { ...USUAL, ...TEXT },
    ],
    listsWider: true,
  },
  {
    products: 'HSI-WEEKLY HHI-WEEKLY HTI-WEEKLY',
    grids: [{ ...USUAL, ...TEXT }, WEEKLY_IN_DOUBT, WEEKLY],
    listsWider: true,
  },
  {
    products: 'HTI-OPT',
    grids: [{ ...USUAL, basis: 'observed', source: REPORTS }],
    listsWider: true,
  },
  {
    products: 'PTE',
    grids: [{ ...USUAL, basis: 'published', source: "HKEX's product page" }],
    listsWider: true,
  },
  {
    products: 'MTW-OPT',
    grids: [{ from: ALWAYS, shortDated: grid({ 0: 1, 200: 2, 500: 5, 1000: 10 }), ...TEXT }],
    listsWider: false,
  },
  {
    products: 'CUS-OPT',
    grids: [
      {
        from: ALWAYS,
        shortDated: grid({ 0: 0.05 }),
        basis: 'published',
        source: "HKEX's product page",
      },
    ],
    listsWider: false,
    hasNoLadder: true,
  },
];

/** The first four months and the next three quarter months. */
export const SHORT_DATED_MONTHS = 7;

/** The spot month gains no strike from this many business days before its expiry. */
export const FREEZE_DAYS = 5;
