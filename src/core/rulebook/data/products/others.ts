import { SHARE_OF_CLASS, STOCK_FUTURES } from '../../../orders/stock-classes.js';
import { atStart, inferred, USD_CNH } from '../hours.js';
import { LISTINGS } from '../listings.js';
import type { BuiltInProduct } from './built-in.js';

const DAY_ONLY = [
  inferred(
    '2017-03-20',
    'CUS-OPT has no after-hours session today, and is taken never to have had one',
  )({ hasAfterHours: false }),
];

/** A London mini's CNH and USD contracts, which stop when the London ring does. */
function londonMinis<Letter extends string>(
  metal: string,
  letter: Letter,
  closesInSummer: string,
  cnhListed: BuiltInProduct['listed'],
): [BuiltInProduct & { id: `LR${Letter}` }, BuiltInProduct & { id: `LU${Letter}` }] {
  const shared = {
    family: 'london-minis',
    hours: [atStart({ lastDayCloses: closesInSummer, followsLondon: true })],
  } as const;
  return [
    { ...shared, id: `LR${letter}`, name: `CNH London ${metal} mini futures`, listed: cnhListed },
    {
      ...shared,
      id: `LU${letter}`,
      name: `USD London ${metal} mini futures`,
      listed: ['2019-08-05', 'published'],
    },
  ];
}

export const SECTOR_AND_STOCK_PRODUCTS = [
  {
    id: 'CHH',
    name: 'CES China 120 futures',
    family: 'sector',
    listed: ['2013-08-12', 'published'],
    hours: [atStart({ lastDayCloses: '15:00' })],
    expiry: 'china-120',
    listing: LISTINGS.shortByProductPage,
  },
  {
    id: 'MBI',
    name: 'Hang Seng Mainland Banks futures',
    family: 'sector',
    listed: ['2016-05-09', 'published'],
    listing: LISTINGS.shortByProductPage,
  },
  {
    id: 'MOI',
    name: 'Hang Seng Mainland Oil & Gas futures',
    family: 'sector',
    listed: ['2016-05-09', 'published'],
    lastSeen: '2020-08-08',
    goneBy: '2022-09-29',
    listing: LISTINGS.shortByProductPage,
  },
  {
    id: 'MPI',
    name: 'Hang Seng Mainland Properties futures',
    family: 'sector',
    listed: ['2016-05-09', 'published'],
    lastSeen: '2020-08-08',
    goneBy: '2022-09-29',
    listing: LISTINGS.shortByProductPage,
  },
  {
    id: 'MCI',
    name: 'Hang Seng Mainland Healthcare futures',
    family: 'sector',
    listed: ['2016-05-09', 'published'],
    lastSeen: '2016-07-25',
    goneBy: '2019-07-04',
  },
  {
    id: 'ITI',
    name: 'Hang Seng IT Hardware futures',
    family: 'sector',
    listed: ['2016-05-09', 'published'],
    lastSeen: '2016-07-25',
    goneBy: '2019-07-04',
  },
  {
    id: 'SSI',
    name: 'Hang Seng Software & Service futures',
    family: 'sector',
    listed: ['2016-05-09', 'published'],
    lastSeen: '2016-07-25',
    goneBy: '2019-07-04',
  },
  {
    id: 'GTI',
    name: 'CES Gaming Top 10 futures',
    family: 'sector',
    listed: ['2016-05-09', 'published'],
    lastSeen: '2016-07-25',
    goneBy: '2019-07-04',
  },
  {
    id: STOCK_FUTURES,
    name: 'Stock futures (all underlyings)',
    family: 'stock-futures',
    classes: Array.from(SHARE_OF_CLASS, ([code, share]) => ({
      code,
      name: `Stock futures on share ${share}`,
      // HKEX's List of Securities of July 2025 lacks this one's share.
      ...(code === 'HAI' && { goneBy: '2025-07-31' }),
    })),
  },
] as const satisfies readonly BuiltInProduct[];

export const OTHER_PRODUCTS = [
  // These four were last seen, and first missed, in HKEX's margin tables and calendar pages (published).
  {
    id: 'BOV',
    name: 'IBOVESPA futures',
    family: 'brics',
    listed: ['2012-03-30', 'published'],
    lastSeen: '2022-01-31',
    goneBy: '2023-05-19',
    expiry: 'ibovespa',
    listing: LISTINGS.evenMonths,
  },
  {
    id: 'MCX',
    name: 'MICEX futures',
    family: 'brics',
    listed: ['2012-03-30', 'published'],
    lastSeen: '2021-01-23',
    goneBy: '2024-10-09',
    expiry: 'russia',
  },
  {
    id: 'SAF',
    name: 'FTSE/JSE Top40 futures',
    family: 'brics',
    listed: ['2012-03-30', 'published'],
    lastSeen: '2021-01-23',
    goneBy: '2024-10-09',
    expiry: 'south-africa',
  },
  {
    id: 'BSE',
    name: 'S&P BSE SENSEX futures',
    family: 'brics',
    listed: ['2012-03-30', 'published'],
    lastSeen: '2018-12-12',
    goneBy: '2024-10-09',
    expiry: 'india',
    listing: LISTINGS.assumed,
  },
  {
    id: 'CUS',
    name: 'USD/CNH futures',
    family: 'currencies',
    listed: ['2012-09-17', 'inferred'],
    hours: USD_CNH,
    expiry: 'third-wednesday',
    listing: LISTINGS.usdCnh,
  },
  {
    id: 'CUS-OPT',
    name: 'USD/CNH options',
    family: 'currencies',
    listed: ['2017-03-20', 'inferred'],
    hours: DAY_ONLY,
    expiry: 'third-wednesday',
    listing: LISTINGS.usdCnhOptions,
  },
  {
    id: 'MCS',
    name: 'Mini USD/CNH futures',
    family: 'currencies',
    listed: ['2021-04-26', 'inferred'],
    listing: LISTINGS.miniUsdCnh,
  },
  { id: 'CEU', name: 'EUR/CNH futures', family: 'currencies', listed: ['2016-05-30', 'published'] },
  { id: 'CJP', name: 'JPY/CNH futures', family: 'currencies', listed: ['2016-05-30', 'published'] },
  { id: 'CAU', name: 'AUD/CNH futures', family: 'currencies', listed: ['2016-05-30', 'published'] },
  {
    id: 'UCN',
    name: 'CNH/USD futures',
    family: 'currencies',
    listed: ['2016-05-30', 'published'],
    listing: LISTINGS.cnhUsd,
  },
  { id: 'HB1', name: 'One-month HIBOR futures', family: 'hibor' },
  {
    id: 'HB3',
    name: 'Three-month HIBOR futures',
    family: 'hibor',
    listing: LISTINGS.threeMonthHibor,
  },
  {
    id: 'CGB',
    name: 'Five-year China government bond futures',
    family: 'government-bonds',
    listed: ['2026-08-03', 'inferred'],
    yieldsToAmendment: true,
  },
  {
    id: 'GDU',
    name: 'USD gold futures',
    family: 'precious-metals',
    listed: ['2017-07-10', 'published'],
  },
  {
    id: 'GDR',
    name: 'CNH gold futures',
    family: 'precious-metals',
    listed: ['2017-07-10', 'published'],
  },
  // The launch date is from HKEX's announcement and its product page for silver.
  {
    id: 'SIU',
    name: 'USD silver futures',
    family: 'precious-metals',
    listed: ['2020-06-08', 'published'],
  },
  {
    id: 'SIR',
    name: 'CNH silver futures',
    family: 'precious-metals',
    listed: ['2020-06-08', 'published'],
  },
  ...londonMinis('aluminium', 'A', '20:00', ['2014-12-01', 'published']),
  ...londonMinis('zinc', 'Z', '19:55', ['2014-12-01', 'published']),
  ...londonMinis('copper', 'C', '19:35', ['2014-12-01', 'published']),
  ...londonMinis('nickel', 'N', '20:05', ['2015-12-14', 'inferred']),
  ...londonMinis('tin', 'S', '19:45', ['2015-12-14', 'inferred']),
  ...londonMinis('lead', 'P', '19:50', ['2015-12-14', 'inferred']),
] as const satisfies readonly BuiltInProduct[];
