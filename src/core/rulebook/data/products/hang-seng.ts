import { FIRST_COVERED_DATE } from '../hong-kong-holidays.js';
import { afterHoursLaunch, earlierNightSeen, joinsAfterHours } from '../hours.js';
import { LISTINGS } from '../listings.js';
import type { BuiltInProduct } from './built-in.js';

const FIRST_NIGHT = [afterHoursLaunch({ hasAfterHours: true })];
const MINIS_JOIN = [
  joinsAfterHours('2014-01-06', {
    basis: 'published',
    source: "HKEX's launch of after-hours trading in mini futures",
  }),
];
const OPTIONS_JOIN = [
  joinsAfterHours('2018-05-14', {
    basis: 'published',
    source: "HKEX's launch of after-hours trading in options",
  }),
];
const MCH_OPT_JOINS = [
  joinsAfterHours('2018-12-03', {
    basis: 'published',
    source: "HKEX's launch of after-hours trading in mini HSCEI options",
  }),
];
const TECH_OPTIONS_JOIN = [
  joinsAfterHours('2022-11-28', {
    basis: 'published',
    source: "HKEX's release on Hang Seng TECH products",
  }),
];
const NIGHT_FROM_LAUNCH = [
  joinsAfterHours(FIRST_COVERED_DATE, { basis: 'published', source: "HKEX's trading hours" }),
];

export const HANG_SENG_PRODUCTS = [
  {
    id: 'HSI',
    name: 'Hang Seng Index futures',
    chineseName: '恒生指數期貨',
    family: 'hang-seng-futures',
    hours: [...FIRST_NIGHT, earlierNightSeen({ afterHoursOpens: '17:00' })],
    listing: LISTINGS.hangSengFutures,
  },
  {
    id: 'MHI',
    name: 'Mini Hang Seng Index futures',
    family: 'hang-seng-futures',
    hours: MINIS_JOIN,
    listing: LISTINGS.short,
  },
  {
    id: 'HHI',
    name: 'Hang Seng China Enterprises Index futures',
    chineseName: '恒生中國企業指數期貨',
    family: 'hang-seng-futures',
    hours: FIRST_NIGHT,
    listing: LISTINGS.hangSengFutures,
  },
  {
    id: 'MCH',
    name: 'Mini HSCEI futures',
    family: 'hang-seng-futures',
    hours: MINIS_JOIN,
    listing: LISTINGS.short,
  },
  {
    id: 'HTI',
    name: 'Hang Seng TECH futures',
    family: 'hang-seng-futures',
    listed: ['2020-11-23', 'published'],
    hours: NIGHT_FROM_LAUNCH,
    listing: LISTINGS.tech,
  },
  {
    id: 'HBI',
    name: 'Hang Seng Biotech futures',
    family: 'hang-seng-futures',
    listed: ['2025-11-28', 'published'],
    hours: NIGHT_FROM_LAUNCH,
    listing: LISTINGS.biotech,
  },
  {
    id: 'HSI-OPT',
    name: 'HSI options',
    chineseName: '恒生指數期權',
    family: 'hang-seng-options',
    hours: OPTIONS_JOIN,
    listing: LISTINGS.hsiOptions,
  },
  {
    id: 'MHI-OPT',
    name: 'Mini HSI options',
    family: 'hang-seng-options',
    hours: OPTIONS_JOIN,
    listing: LISTINGS.short,
  },
  {
    id: 'HHI-OPT',
    name: 'HSCEI options',
    chineseName: '恒生中國企業指數期權',
    family: 'hang-seng-options',
    hours: OPTIONS_JOIN,
    listing: LISTINGS.hhiOptions,
  },
  {
    id: 'MCH-OPT',
    name: 'Mini HSCEI options',
    family: 'hang-seng-options',
    listed: ['2016-09-05', 'published'],
    hours: MCH_OPT_JOINS,
    listing: LISTINGS.short,
  },
  {
    id: 'HTI-OPT',
    name: 'Hang Seng TECH options',
    family: 'hang-seng-options',
    listed: ['2021-01-18', 'published'],
    hours: TECH_OPTIONS_JOIN,
    listing: LISTINGS.techOptions,
  },
  {
    id: 'HSI-WEEKLY',
    name: 'Weekly HSI options',
    family: 'hang-seng-options',
    listed: ['2019-09-16', 'published'],
    hours: NIGHT_FROM_LAUNCH,
    expiry: 'weekly',
    listing: LISTINGS.weekly,
  },
  {
    id: 'HHI-WEEKLY',
    name: 'Weekly HSCEI options',
    family: 'hang-seng-options',
    listed: ['2019-09-16', 'published'],
    hours: NIGHT_FROM_LAUNCH,
    expiry: 'weekly',
    listing: LISTINGS.weekly,
  },
  {
    id: 'HTI-WEEKLY',
    name: 'Weekly Hang Seng TECH options',
    family: 'hang-seng-options',
    listed: ['2024-09-02', 'published'],
    hours: NIGHT_FROM_LAUNCH,
    expiry: 'weekly',
    listing: LISTINGS.weekly,
  },
  {
    id: 'PHS',
    name: 'Options on HSI futures',
    family: 'hang-seng-options',
    listed: ['2021-08-23', 'published'],
    hours: NIGHT_FROM_LAUNCH,
    expiry: 'options-on-futures',
    listing: LISTINGS.optionsOnFutures,
  },
  {
    id: 'PHH',
    name: 'Options on HSCEI futures',
    family: 'hang-seng-options',
    listed: ['2021-08-23', 'published'],
    hours: NIGHT_FROM_LAUNCH,
    expiry: 'options-on-futures',
    listing: LISTINGS.optionsOnFutures,
  },
  {
    id: 'PTE',
    name: 'Options on Hang Seng TECH futures',
    family: 'hang-seng-options',
    listed: ['2022-11-28', 'published'],
    hours: NIGHT_FROM_LAUNCH,
    expiry: 'options-on-futures',
    listing: LISTINGS.tech,
  },
  {
    id: 'XHS',
    name: 'Flexible HSI options',
    family: 'hang-seng-options',
    listing: LISTINGS.hsiFlexible,
  },
  {
    id: 'XHH',
    name: 'Flexible HSCEI options',
    family: 'hang-seng-options',
    listing: LISTINGS.hhiFlexible,
  },
  {
    id: 'HGT',
    name: 'HSI gross total return futures',
    chineseName: '恒生指數(總股息累計指數)期貨',
    family: 'total-return',
    listed: ['2018-11-05', 'published'],
    hours: NIGHT_FROM_LAUNCH,
  },
  {
    id: 'HNT',
    name: 'HSI net total return futures',
    chineseName: '恒生指數(淨股息累計指數)期貨',
    family: 'total-return',
    listed: ['2018-11-05', 'published'],
    hours: NIGHT_FROM_LAUNCH,
  },
  {
    id: 'HHT',
    name: 'HSCEI gross total return futures',
    chineseName: '恒生中國企業指數(總股息累計指數)期貨',
    family: 'total-return',
    listed: ['2018-11-05', 'published'],
    hours: NIGHT_FROM_LAUNCH,
  },
  {
    id: 'HHN',
    name: 'HSCEI net total return futures',
    chineseName: '恒生中國企業指數(淨股息累計指數)期貨',
    family: 'total-return',
    listed: ['2018-11-05', 'published'],
    hours: NIGHT_FROM_LAUNCH,
  },
  { id: 'DHS', name: 'HSI dividend futures', family: 'dividend' },
  { id: 'DHH', name: 'HSCEI dividend futures', family: 'dividend' },
  { id: 'VHS', name: 'HSI Volatility Index futures', family: 'volatility' },
] as const satisfies readonly BuiltInProduct[];
