import type { Known } from '../../terms.js';
import {
  before,
  blockPage,
  brokers,
  dailyReport,
  delta,
  given,
  LIMITS_OF_2023,
  LIMITS_OF_2025,
  net,
  page,
  type TermsEntry,
} from './sources.js';

const HSI = 'HSI MHI HSI-OPT MHI-OPT HSI-WEEKLY PHS XHS HGT HNT';
const HHI = 'HHI MCH HHI-OPT MCH-OPT HHI-WEEKLY PHH XHH HHT HHN';
const HTI = 'HTI HTI-OPT HTI-WEEKLY PTE';
const MINIS = 'MHI MCH MHI-OPT MCH-OPT';

/** It restates older rules, and does not say when they began. */
const TEXT: Known = {
  basis: 'rulebook',
  source: "HKFE's contract specifications",
  from: '2021-08-23',
  asOf: '2021-08-23',
};

const FULL_SIZE = { currency: 'HKD', multiplier: 50, tick: 1, largeOpenPosition: 500 };
const MINI = { currency: 'HKD', multiplier: 10, tick: 1, largeOpenPosition: 2500 };

export const HANG_SENG_TERMS: readonly TermsEntry[] = [
  ...given(TEXT, {
    'HSI HSI-OPT HSI-WEEKLY XHS': { ...FULL_SIZE, exchangeFee: 10 },
    'HHI HHI-OPT HHI-WEEKLY XHH': { ...FULL_SIZE, exchangeFee: 3.5 },
    PHS: { ...FULL_SIZE, exchangeFee: 10, makerFee: 2, relatedMakerFee: 3.5 },
    PHH: { ...FULL_SIZE, exchangeFee: 3.5, makerFee: 0.5, relatedMakerFee: 1 },
    MHI: { ...MINI, exchangeFee: 3.5 },
    'MCH MHI-OPT': { ...MINI, exchangeFee: 2 },
    'MCH-OPT': { ...MINI, exchangeFee: 1 },
    'HGT HNT': { ...FULL_SIZE, tick: 0.01, exchangeFee: 30 },
    'HHT HHN': { ...FULL_SIZE, tick: 0.01, exchangeFee: 10 },
  }),
  ...given(
    { ...TEXT, asOf: '2025-07-01' },
    { [HSI]: delta(10_000, HSI), [HHI]: delta(12_000, HHI) },
  ),
  ...given(before(LIMITS_OF_2025, '2025-07-01'), { [HTI]: delta(21_000, HTI) }),
  ...given(LIMITS_OF_2025, {
    [HSI]: delta(15_000, HSI),
    [HHI]: delta(25_000, HHI),
    [HTI]: delta(30_000, HTI),
  }),
  ...given(
    { ...TEXT, asOf: '2023-12-21' },
    { 'MHI MHI-OPT': { miniLimit: 2000 }, 'MCH MCH-OPT': { miniLimit: 2400 } },
  ),
  ...given(LIMITS_OF_2023, { [MINIS]: { miniLimit: 'none' } }),

  ...given(page(), {
    HTI: { currency: 'HKD', multiplier: 50, tick: 1, exchangeFee: 5 },
    VHS: { currency: 'HKD', multiplier: 5000, tick: 0.05, exchangeFee: 10, levy: 0.54 },
    CHH: {
      currency: 'HKD',
      multiplier: 50,
      tick: 0.5,
      exchangeFee: 10,
      levy: 0.54,
      blockTradeMinimum: 100,
      ...net(30_000),
    },
    'HSI HHI HSI-OPT HHI-OPT HSI-WEEKLY HHI-WEEKLY PHS PHH XHS XHH HGT HNT HHT HHN': { levy: 0.54 },
  }),
  ...given(page('2022-11-25'), {
    PTE: { currency: 'HKD', multiplier: 50, tick: 1, exchangeFee: 5, levy: 0.54 },
  }),
  ...given(page('2022-09-29'), { MBI: { currency: 'HKD', multiplier: 50, tick: 0.5 } }),
  ...given(dailyReport(), {
    'HTI-OPT HTI-WEEKLY HBI DHS DHH': { currency: 'HKD', multiplier: 50 },
  }),
  ...given(
    { basis: 'published', source: "HKEX's release before the launch", asOf: '2010-09-27' },
    { 'DHS DHH': { tick: 0.01 } },
  ),
  ...given(
    { basis: 'published', source: "HKEX's page on position limits", asOf: '2017' },
    {
      'DHS DHH': { positionLimit: 'none', largeOpenPosition: 1000 },
      VHS: { monthLimit: 10_000, largeOpenPosition: 1000 },
    },
  ),
  ...given(blockPage, {
    'HSI HHI HSI-OPT HHI-OPT XHS XHH DHS DHH VHS STOCK-FUTURES': { blockTradeMinimum: 100 },
    [MINIS]: { blockTradeMinimum: 'none' },
  }),
  ...given(brokers, {
    [MINIS]: { levy: 0.1 },
    HTI: { levy: 0.54 },
    HBI: { tick: 1 },
    DHS: { exchangeFee: 3, levy: 0.54 },
    DHH: { exchangeFee: 1.5, levy: 0.54 },
    MBI: { exchangeFee: 2, levy: 0.54 },
  }),
  // Its size, fee and limit differ from one share to the next.
  ...given(page(), { 'STOCK-FUTURES': { currency: 'HKD', levy: 0.1 } }),
];
