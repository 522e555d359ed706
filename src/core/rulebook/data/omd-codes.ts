import type { Sourced } from '../../base/basis.js';
import type { ExchangeStatus, HaltKind } from '../../base/vocabulary.js';

export const OMD_CODES: Sourced = {
  basis: 'inferred',
  source:
    "The state and market numbers are those of HKEX's OMD-D specification 1.47, sections 8.1 and 8.4, but for markets 141 to 145, which are later. Their statuses and products, and what each level reaches, are model-labelled",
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
  // 0 means that no state is available, or that a series no longer has one of its own.
  housekeeping: [0, 8, 9, 11, 12, 13, 27, 29],
};

/** The two halts that can end by themselves. */
export const OMD_HALT_KINDS: Readonly<Record<number, HaltKind>> = { 6: 'pause', 28: 'after-hours' };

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
  86: 'HTI HTI-OPT HGT HNT HHT HHN',
  87: 'HHI-WEEKLY',
  93: 'BOV',
  96: 'BSE',
  99: 'SAF',
  102: 'MCX',
  108: 'MXJ',
  111: 'SIU',
  112: 'SIR',
  115: 'GDR',
  116: 'GDU',
  117: 'CGB',
  118: 'LUA LUZ LUC LUN LUS LUP',
  120: 'LRA LRZ LRC LRN LRS LRP',
  122: 'MCS CEU CJP CAU',
  125: 'UCN',
  141: 'STOCK-FUTURES',
  153: 'MCA',
  161: 'MWN TWN CHN MCN MAN MAC MAK EAN MEE MXC MXK MEL EMN MHK MIN MDN MJU MMN MNZ MPJ MPC MPN MGN MSN MTN MVN',
  170: 'MSG',
};

/** Stock futures are split between market 2 and this one. No source says which class is in which. */
export const OMD_SECOND_STOCK_MARKET = 141;

/** Exchange Fund Notes, stock options and MSCI's yen futures. */
export const OMD_MARKETS_NOT_COVERED: readonly number[] = [3, 18, 20, 160];

/** The four groups of MSCI price futures in US dollars. No source says which is in which. */
export const OMD_MSCI_PRICE_MARKETS: readonly number[] = [163, 164, 166, 168];
