import type { Sourced } from '../../base/basis.js';
import type { Listing, ListingStep } from '../product.js';
import { FIRST_COVERED_DATE } from './hong-kong-holidays.js';
import type { WrittenDate } from './written.js';

const RULEBOOK: Sourced = { basis: 'rulebook', source: "HKFE's contract specifications" };
const PRODUCT_PAGE: Sourced = { basis: 'published', source: "HKEX's product pages" };
const RELEASE: Sourced = { basis: 'published', source: "HKEX's news releases" };
const DAILY_REPORT: Sourced = { basis: 'published', source: "HKEX's daily market reports" };
const guess = (source: string): Sourced => ({ basis: 'inferred', source });

const since = (from: WrittenDate, listing: Listing, known: Sourced): ListingStep => ({
  from,
  ...listing,
  ...known,
});
const always = (listing: Listing, known: Sourced): ListingStep =>
  since(FIRST_COVERED_DATE, listing, known);

const SHORT = { months: 2, quarters: 2 };
const LONG = { months: 4, quarters: 3, halfYears: 3, decembers: 3 };
const MSCI = { months: 2, quarters: 4 };
const TECH = { months: 4, quarters: 3, halfYears: 3 };
const UNKNOWN = guess('Listed months: no source found, so the nearest few are assumed');

const hangSengOptions = (halfYears: number): ListingStep[] => [
  always({ months: 4, quarters: 3, halfYears }, RELEASE),
  since('2018-03-05', LONG, RULEBOOK),
];
const flexible = (steps: ListingStep[]): ListingStep[] =>
  steps.map((step) => ({ ...step, flexible: true }));

const fourQuartersThenSix = (notBefore: WrittenDate): ListingStep[] => [
  always({ months: 4, quarters: 4 }, PRODUCT_PAGE),
  since(
    notBefore,
    { months: 4, quarters: 4 },
    guess(`Four quarter months became six at some time from ${notBefore} to 2022-05-03`),
  ),
  since('2022-05-03', { months: 4, quarters: 6 }, PRODUCT_PAGE),
];

export const LISTINGS = {
  assumed: [always(SHORT, UNKNOWN)],
  short: [always(SHORT, RULEBOOK)],
  shortByProductPage: [always(SHORT, PRODUCT_PAGE)],
  hangSengFutures: [
    always(SHORT, RELEASE),
    since('2018-03-05', { ...SHORT, decembers: 5 }, RULEBOOK),
    since(
      '2022-06-13',
      LONG,
      guess('HSI and HHI list the same months as their options: HKEX gave this date as tentative'),
    ),
    since('2025-12-30', LONG, DAILY_REPORT),
  ],
  hsiOptions: hangSengOptions(5),
  hhiOptions: hangSengOptions(3),
  hsiFlexible: flexible(hangSengOptions(5)),
  hhiFlexible: flexible(hangSengOptions(3)),
  optionsOnFutures: [always(LONG, RULEBOOK)],
  tech: [always(SHORT, UNKNOWN), since('2022-11-28', TECH, PRODUCT_PAGE)],
  techOptions: [
    always(SHORT, UNKNOWN),
    since(
      '2022-11-28',
      TECH,
      guess('HTI-OPT gained months with HTI, and is taken to list the same'),
    ),
  ],
  biotech: [always({ months: 4, quarters: 3 }, DAILY_REPORT)],
  totalReturn: [always({ ...SHORT, decembers: 2 }, RULEBOOK)],
  weekly: [always({ weeks: 2 }, RULEBOOK)],
  dividend: [always({ decembers: 5 }, RELEASE)],
  volatility: [always({ months: 3 }, PRODUCT_PAGE)],
  stockFutures: [always({ months: 3, quarters: 2 }, PRODUCT_PAGE)],
  msci: [always(MSCI, RULEBOOK)],
  msciByProductPage: [always(MSCI, PRODUCT_PAGE)],
  likeOtherMsci: [
    always(MSCI, guess('No source found: taken to list the same months as other MSCI futures')),
  ],
  asiaExJapan: [always({ quarters: 5 }, PRODUCT_PAGE)],
  quarterly: [always({ quarters: 4 }, UNKNOWN)],
  evenMonths: [always({ evenMonths: 4 }, UNKNOWN)],
  usdCnh: [
    always({ months: 4, quarters: 3 }, RELEASE),
    since('2014-04-07', { months: 4, quarters: 4 }, RELEASE),
    since(
      '2017-02-14',
      { months: 4, quarters: 5 },
      guess('CUS gains a month, which is taken to be a fifth quarter month'),
    ),
    since('2018-06-19', { months: 4, quarters: 6 }, RELEASE),
  ],
  usdCnhOptions: fourQuartersThenSix('2017-10-21'),
  cnhUsd: fourQuartersThenSix('2019-10-18'),
  miniUsdCnh: [always({ months: 4, quarters: 6 }, PRODUCT_PAGE)],
  oneMonthHibor: [always({ months: 6 }, PRODUCT_PAGE)],
  threeMonthHibor: [always({ months: 3, quarters: 7 }, guess("HB3's months: from third parties"))],
  governmentBonds: [always({ quarters: 2 }, UNKNOWN)],
  metals: [always({ months: 12 }, PRODUCT_PAGE)],
} satisfies Record<string, readonly ListingStep[]>;
