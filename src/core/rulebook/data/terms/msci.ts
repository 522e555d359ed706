import type { Known } from '../../terms.js';
import { brokers, dailyReport, delta, given, net, page, type TermsEntry } from './sources.js';

const SOURCE = "HKFE's contract specifications";
const SUITE: Known = { basis: 'rulebook', source: SOURCE, asOf: '2020' };
const TAIWAN: Known = { basis: 'rulebook', source: SOURCE, from: '2021-01-18', asOf: '2021-01-18' };

const USD = { currency: 'USD', largeOpenPosition: 500 };
const PRICE_INDEX = { ...USD, exchangeFee: 1, makerFee: 0.5, blockTradeMinimum: 50 };
const TOTAL_RETURN = { ...USD, exchangeFee: 0.6, makerFee: 0.3, blockTradeMinimum: 25 };

const IN_THE_SUITE = {
  MTW: { ...PRICE_INDEX, multiplier: 100, tick: 0.1, ...net(20_000) },
  MAN: { ...TOTAL_RETURN, multiplier: 10, tick: 0.01, ...net(21_000) },
  MCU: { ...PRICE_INDEX, multiplier: 5, tick: 2, ...net(35_000) },
  MCN: { ...TOTAL_RETURN, multiplier: 50, tick: 0.001, ...net(35_000) },
  MEI: { ...TOTAL_RETURN, multiplier: 50, tick: 0.1, ...net(110_000), blockTradeMinimum: 50 },
  MAC: { ...TOTAL_RETURN, multiplier: 20, tick: 0.01, ...net(37_000) },
  MAK: { ...TOTAL_RETURN, multiplier: 20, tick: 0.01, ...net(90_000) },
  EAN: { ...TOTAL_RETURN, multiplier: 100, tick: 0.001, ...net(110_000) },
  MEE: { ...TOTAL_RETURN, multiplier: 100, tick: 0.001, ...net(61_000) },
  MXC: { ...TOTAL_RETURN, multiplier: 10, tick: 0.01, ...net(110_000) },
  MXK: { ...TOTAL_RETURN, multiplier: 10, tick: 0.01, ...net(110_000) },
  MEL: { ...TOTAL_RETURN, multiplier: 100, tick: 0.001, ...net(24_000) },
  EMN: { ...TOTAL_RETURN, multiplier: 100, tick: 0.001, ...net(110_000) },
  MHK: { ...TOTAL_RETURN, multiplier: 1, tick: 0.01, ...net(8_000) },
  MND: { ...PRICE_INDEX, multiplier: 50, tick: 0.2, ...net(15_000) },
  MIN: { ...TOTAL_RETURN, multiplier: 100, tick: 0.001, ...net(20_000) },
  MIA: { ...PRICE_INDEX, multiplier: 2, tick: 5, ...net(10_000) },
  MDN: { ...TOTAL_RETURN, multiplier: 10, tick: 0.01, ...net(10_000) },
  MJU: { ...TOTAL_RETURN, multiplier: 10, tick: 0.01, ...net(58_000) },
  MMA: { ...PRICE_INDEX, multiplier: 20, tick: 0.25, ...net(11_000) },
  MMN: { ...TOTAL_RETURN, multiplier: 100, tick: 0.001, ...net(5_000) },
  MNZ: { ...TOTAL_RETURN, multiplier: 100, tick: 0.001, ...net(3_000) },
  MPJ: { ...TOTAL_RETURN, multiplier: 10, tick: 0.01, ...net(17_000) },
  MPC: { ...TOTAL_RETURN, multiplier: 10, tick: 0.01, ...net(78_000) },
  MPS: { ...PRICE_INDEX, multiplier: 10, tick: 1, ...net(10_000) },
  MPN: { ...TOTAL_RETURN, multiplier: 50, tick: 0.001, ...net(3_000) },
  MGN: { ...TOTAL_RETURN, multiplier: 50, tick: 0.001, ...net(20_000) },
  MSN: { ...TOTAL_RETURN, multiplier: 5, tick: 0.01, ...net(20_000) },
  MWN: { ...TOTAL_RETURN, multiplier: 100, tick: 0.001, ...net(20_000) },
  MTD: { ...PRICE_INDEX, multiplier: 20, tick: 0.25, ...net(28_000) },
  MTN: { ...TOTAL_RETURN, multiplier: 10, tick: 0.001, ...net(24_000) },
  MVI: { ...PRICE_INDEX, multiplier: 20, tick: 0.1, ...net(5_000) },
  MVN: { ...TOTAL_RETURN, multiplier: 50, tick: 0.001, ...net(3_000) },
};

export const MSCI_TERMS: readonly TermsEntry[] = [
  ...given(SUITE, IN_THE_SUITE),
  ...given(
    { ...SUITE, doubt: 'One broker gives a multiplier of 20 and a tick of 0.05, with no date' },
    { MND: { multiplier: 50, tick: 0.2 } },
  ),
  ...given(TAIWAN, {
    'MTW MTW-OPT': {
      ...USD,
      multiplier: 100,
      tick: 0.1,
      exchangeFee: 1,
      ...delta(20_000, 'MTW MTW-OPT'),
    },
    TWP: { ...USD, multiplier: 50, tick: 0.1, exchangeFee: 1, ...net(13_000) },
  }),
  ...given(page(), {
    MCA: { currency: 'USD', multiplier: 25, tick: 0.2 },
    CHI: { currency: 'USD', multiplier: 500, tick: 0.02 },
    TWN: { currency: 'USD', exchangeFee: 0.6, levy: 0.07 },
    MSG: { currency: 'SGD', multiplier: 100, tick: 0.05, exchangeFee: 1.4, levy: 0.1 },
  }),
  ...given(page('2018'), {
    MXJ: { currency: 'USD', multiplier: 100, exchangeFee: 0.5, levy: 0.07 },
  }),
  ...given(dailyReport('2026-06-15'), { CHN: { currency: 'USD', multiplier: 50 } }),
  ...given(brokers, {
    MXJ: { tick: 0.01 },
    [[...Object.keys(IN_THE_SUITE), 'MTW-OPT TWP MCA CHI CHN'].join(' ')]: { levy: 0.07 },
  }),
];
