import type { Family } from '../product.js';
import * as hours from './hours.js';
import { LISTINGS } from './listings.js';

const INDEX = { weather: 'lunch', expiry: 'second-last-day', listing: LISTINGS.assumed } as const;
const INDEX_HOURS = [...hours.INDEX_DAY, ...hours.INDEX_NIGHT, hours.HANG_SENG_TEXT_2021];

export const FAMILIES = {
  'hang-seng-futures': {
    ...INDEX,
    title: 'Hang Seng futures',
    hours: [...INDEX_HOURS, hours.atStart({ preOpenMinutes: 30 })],
  },
  'hang-seng-options': { ...INDEX, title: 'Hang Seng options', hours: INDEX_HOURS },
  'total-return': {
    ...INDEX,
    title: 'Total return futures',
    hours: INDEX_HOURS,
    listing: LISTINGS.totalReturn,
  },
  dividend: {
    title: 'Dividend futures',
    weather: 'lunch',
    expiry: 'dividend',
    hours: [...hours.INDEX_DAY, hours.atStart({ lastDayCloses: null })],
    listing: LISTINGS.dividend,
  },
  volatility: {
    title: 'Volatility futures',
    weather: 'lunch',
    expiry: 'volatility',
    hours: [...hours.INDEX_DAY, hours.atStart({ opens: '09:30' })],
    listing: LISTINGS.volatility,
  },
  sector: { ...INDEX, title: 'Sector and CES futures', hours: hours.INDEX_DAY },
  'stock-futures': {
    title: 'Stock futures',
    weather: 'stock-futures',
    expiry: 'second-last-day',
    hours: hours.STOCK_FUTURES,
    listing: LISTINGS.stockFutures,
  },
  msci: {
    title: 'MSCI futures and options',
    weather: 'no-lunch',
    expiry: 'msci-third-friday',
    hours: hours.MSCI,
    listing: LISTINGS.msci,
  },
  brics: {
    title: 'BRICS futures',
    weather: 'no-lunch',
    expiry: 'third-thursday',
    hours: hours.BRICS,
    listing: LISTINGS.quarterly,
  },
  currencies: {
    title: 'Currency futures and options',
    weather: 'currencies',
    expiry: 'cash-currency',
    hours: hours.CURRENCIES,
    listing: LISTINGS.shortByProductPage,
  },
  hibor: {
    title: 'HIBOR futures',
    weather: 'hibor',
    expiry: 'third-wednesday',
    hours: hours.HIBOR,
    listing: LISTINGS.oneMonthHibor,
  },
  'government-bonds': {
    title: 'Government bond futures',
    weather: 'government-bonds',
    expiry: 'second-friday',
    hours: hours.GOVERNMENT_BONDS,
    listing: LISTINGS.governmentBonds,
  },
  'precious-metals': {
    title: 'Gold and silver futures',
    weather: 'metals',
    expiry: 'third-monday',
    hours: hours.PRECIOUS_METALS,
    listing: LISTINGS.metals,
  },
  'london-minis': {
    title: 'London metal mini futures',
    weather: 'metals',
    expiry: 'london',
    hours: hours.LONDON_MINIS,
    listing: LISTINGS.metals,
  },
} satisfies Record<string, Family>;
