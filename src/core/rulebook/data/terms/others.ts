import {
  before,
  blockPage,
  brokers,
  delta,
  given,
  LIMITS_OF_2023,
  page,
  type TermsEntry,
} from './sources.js';

const RENMINBI = 'CUS MCS UCN CUS-OPT';
const CNH_PAIR = { currency: 'CNH', tick: 0.0001 };

export const OTHER_TERMS: readonly TermsEntry[] = [
  ...given(
    { basis: 'inferred', source: "A broker's copy of the contract specifications" },
    { HB1: { largeOpenPosition: 1000 } },
  ),
  // The yen is priced by the 100, and UCN's renminbi by the 10.
  ...given(page('2017-10-20'), { CUS: { ...CNH_PAIR, multiplier: 100_000 } }),
  ...given(page('2022-05-03'), {
    'CUS-OPT': { ...CNH_PAIR, multiplier: 100_000 },
    CEU: { ...CNH_PAIR, multiplier: 50_000, exchangeFee: 5 },
    CJP: { ...CNH_PAIR, multiplier: 60_000, exchangeFee: 5 },
    CAU: { ...CNH_PAIR, multiplier: 80_000 },
  }),
  ...given(page('2021-01-21'), {
    MCS: { ...CNH_PAIR, multiplier: 20_000, exchangeFee: 1.6, levy: 0, largeOpenPosition: 2500 },
  }),
  ...given(page('2019-10-17'), {
    UCN: { currency: 'USD', multiplier: 30_000, tick: 0.0001, exchangeFee: 0.6, levy: 0 },
  }),
  ...given(
    { basis: 'published', source: "A report of HKEX's release before the launch", asOf: '2016' },
    { 'CEU CJP CAU': { levy: 0 } },
  ),
  ...given(before(LIMITS_OF_2023, '2023-12-21'), { [RENMINBI]: delta(8000, RENMINBI) }),
  ...given(LIMITS_OF_2023, { [RENMINBI]: delta(30_000, RENMINBI) }),

  // A basis point is worth HKD 125.
  ...given(page('2014'), {
    HB1: { currency: 'HKD', multiplier: 12_500, tick: 0.01, exchangeFee: 5, levy: 0.54 },
  }),

  // Gold is priced by the gram, silver by the kilogram, and the rest by the tonne.
  ...given(page('2019-08-01'), {
    GDU: { currency: 'USD', multiplier: 1000, tick: 0.01, exchangeFee: 1, levy: 0.07 },
    GDR: { currency: 'CNH', multiplier: 1000, tick: 0.05, exchangeFee: 6, levy: 0.5 },
  }),
  ...given(page('2020-06-08'), {
    SIR: { currency: 'CNH', multiplier: 30, tick: 0.25, exchangeFee: 6, levy: 0.5 },
  }),
  ...given(page(), {
    'LUA LUC LUP': { currency: 'USD', multiplier: 5, tick: 0.5, exchangeFee: 0.5, levy: 0.07 },
    LRN: { currency: 'CNH', multiplier: 1, tick: 10 },
  }),
  ...given(
    { basis: 'published', source: 'Press reports of the launch', asOf: '2014-04-22' },
    { 'LRA LRZ LRC': { currency: 'CNH', multiplier: 5 } },
  ),
  ...given(
    { basis: 'published', source: 'Press reports of the launch', asOf: '2015-11-03' },
    { LRS: { currency: 'CNH', multiplier: 1 }, LRP: { currency: 'CNH', multiplier: 5 } },
  ),

  ...given(blockPage, {
    'CUS CUS-OPT CEU CJP CAU UCN LRA LRC LRP LRN': { blockTradeMinimum: 50 },
    'HB1 HB3': { blockTradeMinimum: 80 },
  }),
  ...given(brokers, {
    CUS: { exchangeFee: 8 },
    CAU: { exchangeFee: 5 },
    SIU: { currency: 'USD', exchangeFee: 1, levy: 0.07 },
  }),
  ...given(
    { ...brokers, doubt: 'Brokers differ, and HKEX revised these fees in 2019' },
    { 'LRA LRZ LRC LRN LRS LRP': { exchangeFee: 3, levy: 0.44 } },
  ),
];
