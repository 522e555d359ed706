import type { Sourced } from '../../base/basis.js';
import type { ExchangeStatus } from '../../base/vocabulary.js';

export const OMD_CODES: Sourced = {
  basis: 'inferred',
  source:
    "The state, market, level and instrument numbers are those of OMD-D 1.49, as the Open Markets Initiative's decoder gives them. Their statuses and products, and what each level reaches, are model-labelled",
};

/** The numbers of Market Status messages. Those under `housekeeping` say nothing of orders. */
export const OMD_STATES: Readonly<Record<ExchangeStatus | 'housekeeping', readonly number[]>> = {
  // Price limits, price bands and a volatility cooling-off all leave the market trading.
  open: [3, 14, 15, 17, 19, 23, 24, 25, 26],
  'pre-opening': [4],
  'pre-open-allocation': [5],
  'open-allocation': [1],
  'cancel-only': [7, 16],
  // 30 takes block trades alone.
  closed: [2, 10, 18, 21, 22, 30],
  // A pause, a site failover and a halt.
  halted: [6, 20, 28],
  housekeeping: [8, 9, 11, 12, 13, 27, 29],
};

/** What a Market Status message of each level is about. Which the Exchange uses for each event was not found. */
export const OMD_LEVELS: Readonly<Record<number, string>> = {
  1: 'a market',
  2: 'an instrument type',
  3: 'a class',
  4: 'a series',
  5: 'an underlying',
  99: 'the end of the business day',
};

/** The instrument types that are a product's own. Others, such as spreads, are about no product as a whole. */
export const OMD_INSTRUMENTS: Readonly<Record<number, 'futures' | 'options'>> = {
  4: 'futures',
  22: 'options',
  23: 'options',
};

/** Each market's products. */
export const OMD_MARKETS: Readonly<Record<number, string>> = {
  1: 'CHH',
  2: 'STOCK-FUTURES',
  16: 'MHI MHI-OPT',
  24: 'HB1 HB3',
  27: 'DHS DHH',
  32: 'PHS',
  34: 'HSI HSI-OPT',
  35: 'XHS',
  37: 'XHH',
  // The minis have no number of their own, and are taken to be here.
  38: 'HHI HHI-OPT MCH MCH-OPT',
  39: 'HSI-WEEKLY',
  40: 'PHH',
  51: 'VHS',
  60: 'MBI MOI MPI MCI ITI SSI GTI',
  70: 'CUS CUS-OPT',
  80: 'HBI',
  83: 'PTE',
  84: 'HTI-WEEKLY',
  86: 'HTI HTI-OPT',
  87: 'HGT HNT HHT HHN',
  93: 'HHI-WEEKLY',
  96: 'BOV',
  99: 'BSE',
  102: 'SAF',
  108: 'MCX',
  111: 'MXJ',
  112: 'SIU',
  115: 'SIR',
  116: 'GDR',
  117: 'GDU',
  118: 'CGB',
  120: 'LUA LUZ LUC LUN LUS LUP',
  122: 'LRA LRZ LRC LRN LRS LRP',
  125: 'MCS CEU CJP CAU',
  141: 'UCN',
  143: 'STOCK-FUTURES',
  153: 'MCA',
  161: 'MWN TWN CHN MCN MAN MAC MAK EAN MEE MXC MXK MEL EMN MHK MIN MDN MJU MMN MNZ MPJ MPC MPN MGN MSN MTN MVN',
  170: 'MSG',
};

/** Exchange Fund Notes, stock options and MSCI's yen futures. */
export const OMD_MARKETS_NOT_COVERED: readonly number[] = [3, 18, 20, 145, 160];

/** The four groups of MSCI price futures in US dollars. No source says which is in which. */
export const OMD_MARKETS_OF_UNKNOWN_MEMBERS: readonly number[] = [163, 164, 166, 168];
