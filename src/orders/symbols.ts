import { contractNamed, fullYear, MONTH_CODES, tidied } from './contract-names.js';

/** A futures contract, or with a right and a strike, an option series. */
export interface Instrument {
  readonly product: string;
  readonly contract: string;
  readonly right?: 'call' | 'put';
  readonly strike?: number;
}

/** What some symbols leave to the calendar. */
export interface Listings {
  readonly thisYear: number;
  /** The nearest contract that is not on its last trading day. */
  mainContract(product: string): string | undefined;
  isLastTradingDay(product: string, date: string): boolean;
}

/** Calls from January to December, and then puts. */
const OPTION_CODES = 'ABCDEFGHIJKLMNOPQRSTUVWX';
/** Options whose code is their own, and not that of a future. */
const OWN_CODES = ['PHS', 'PHH', 'PTE', 'XHS', 'XHH'];
const BLOOMBERG_ROOTS: Readonly<Record<string, string>> = { HI: 'HSI' };

const CODE = '(?<code>[A-Z]{2}[A-Z\\d])';
const HKATS_FUTURE = new RegExp(`^${CODE}(?<month>[${MONTH_CODES}]\\d\\d?)$`);
const HKATS_OPTION =
  /^(?<code>[A-Z]{3})(?<strike>\d{1,6}(?:\.\d{1,4})?)(?<letter>[A-X])(?<year>\d)$/;
const FUTU_FUTURE = new RegExp(`^(?:HK\\.)?${CODE}(?<month>\\d{4}|MAIN)$`);
const FUTU_OPTION = /^(?:HK\.)?(?<code>[A-Z]{3})(?<date>\d{6})(?<letter>[CP])(?<strike>\d{4,9})$/;
const BLOOMBERG_FUTURE = new RegExp(`^(?<root>[A-Z]+)(?<month>[${MONTH_CODES}]\\d\\d?) INDEX$`);

export const isMonthlyOption = (product: string): boolean => product.endsWith('-OPT');

const optionOn = (code: string): string => (OWN_CODES.includes(code) ? code : `${code}-OPT`);

function future(name: string, listings: Listings): Instrument | undefined {
  const {
    code,
    root = '',
    month = '',
  } = (HKATS_FUTURE.exec(name) ?? FUTU_FUTURE.exec(name) ?? BLOOMBERG_FUTURE.exec(name))?.groups ??
  {};
  const product = code ?? BLOOMBERG_ROOTS[root];
  if (!product) return undefined;
  const contract =
    month === 'MAIN' ? listings.mainContract(product) : contractNamed(month, listings.thisYear);
  return contract === undefined ? undefined : { product, contract };
}

function hkatsOption(name: string, { thisYear }: Listings): Instrument | undefined {
  const { code, strike, letter = '', year = '' } = HKATS_OPTION.exec(name)?.groups ?? {};
  if (!code) return undefined;
  const index = OPTION_CODES.indexOf(letter);
  const contract = `${fullYear(year, thisYear)}-${`${(index % 12) + 1}`.padStart(2, '0')}`;
  return {
    product: optionOn(code),
    contract,
    right: index < 12 ? 'call' : 'put',
    strike: Number(strike),
  };
}

/** Futu names an option by its last trading day, and so does not say whether it is a weekly one. */
function futuOption(name: string, listings: Listings): Instrument | undefined {
  const { code, date: digits, letter, strike } = FUTU_OPTION.exec(name)?.groups ?? {};
  const date = code && contractNamed(`20${digits}`, listings.thisYear);
  if (!date) return undefined;
  const series = { right: letter === 'C' ? 'call' : 'put', strike: Number(strike) / 1000 } as const;
  return OWN_CODES.includes(code) || listings.isLastTradingDay(optionOn(code), date)
    ? { product: optionOn(code), contract: date.slice(0, 7), ...series }
    : { product: `${code}-WEEKLY`, contract: date, ...series };
}

/** Reads a symbol of HKATS, Futu, Tiger or Bloomberg. It does not check that the product exists. */
export function readSymbol(text: string, listings: Listings): Instrument | undefined {
  const name = tidied(text);
  return future(name, listings) ?? hkatsOption(name, listings) ?? futuOption(name, listings);
}

/** The product that a symbol names, where no date is at hand. Futu's options count as monthly. */
export const productInSymbol = (text: string): string | undefined =>
  readSymbol(text, { thisYear: 2000, mainContract: () => '', isLastTradingDay: () => true })
    ?.product;

/** Every product that an id or a symbol may stand for, since an amendment's id can look like a symbol. */
export function productsNamedBy(text: string): string[] {
  const weekly = readSymbol(text, {
    thisYear: 2000,
    mainContract: () => '',
    isLastTradingDay: () => false,
  });
  return [tidied(text), productInSymbol(text), weekly?.product].filter((id) => id !== undefined);
}

export const isOption = (product: string): boolean =>
  OWN_CODES.includes(product) || /-(OPT|WEEKLY)$/.test(product);

/** `undefined` where no form is known, as for weekly options, or where an option lacks its series. */
export function hkatsSymbol({ product, contract, right, strike }: Instrument): string | undefined {
  const code = product.replace(/-OPT$/, '');
  const [, year, month] = /^\d{3}(\d)-(\d\d)$/.exec(contract) ?? [];
  if (code.length !== 3 || !year) return undefined;
  if (!isOption(product)) return `${code}${MONTH_CODES[Number(month) - 1]}${year}`;
  if (!right || !strike) return undefined;
  return `${code}${strike}${OPTION_CODES[Number(month) - 1 + (right === 'put' ? 12 : 0)]}${year}`;
}
