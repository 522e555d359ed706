import { contractNamed, isDate, MONTH_CODES, tidied } from './contract-names.js';
import { SHARE_OF_CLASS, STOCK_FUTURES } from './stock-classes.js';
import { SERIES_LETTERS, type Spelling, spellingOf } from './symbol-forms.js';

/** What an order or a question names. */
export interface Named {
  readonly product: string;
  readonly contract?: string | undefined;
  /** The later leg of a calendar spread. `contract` is the nearer one. */
  readonly farContract?: string | undefined;
  /** The code of one class of stock futures. */
  readonly class?: string | undefined;
}

/** A futures contract or a calendar spread, or with a right and a strike, an option series. */
export interface Instrument extends Named {
  readonly contract: string;
  readonly right?: 'call' | 'put';
  readonly strike?: number;
}

/** The facts about listed contracts that are needed to resolve some symbols. */
export interface Listings {
  readonly thisYear: number;
  isProduct(id: string): boolean;
  isClass(code: string): boolean;
  /** The contracts that have not had their last close, nearest first. */
  stillTrading(product: string): readonly string[];
  /** The contract that is on its last trading day. */
  expiring(product: string): string | undefined;
  /** The month whose last trading day that date is. */
  monthEndingOn(product: string, date: string): string | undefined;
}

/** Options whose code is their own, and not that of a future. */
const OWN_CODES = ['PHS', 'PHH', 'PTE', 'XHS', 'XHH'];

export const isWeeklyOption = (product: string): boolean => product.endsWith('-WEEKLY');

export const isOption = (product: string): boolean =>
  OWN_CODES.includes(product) || product.endsWith('-OPT') || isWeeklyOption(product);

const codeOf = (product: string): string => product.replace(/-(OPT|WEEKLY)$/, '');

export const weeklyBeside = (product: string): string => `${codeOf(product)}-WEEKLY`;

/** The product of a root. An option may be written under the root of its future. */
function productIn({ root, right }: Spelling, listings: Listings): Named {
  if (right && !isOption(root)) return { product: `${root}-OPT` };
  const isClass = !listings.isProduct(root) && listings.isClass(root);
  return isClass ? { product: STOCK_FUTURES, class: root } : { product: root };
}

function contractWritten({ contract = '', day }: Spelling, thisYear: number): string | undefined {
  const named = contractNamed(contract, thisYear);
  return day === undefined ? named : contractNamed(`${named}-${day}`, thisYear);
}

function rollingContract(product: string, rolling: string, listings: Listings): string | undefined {
  const contracts = listings.stillTrading(product);
  // Futu moves its main contract on at the start of the last trading day.
  return rolling === 'MAIN'
    ? contracts.find((contract) => contract !== listings.expiring(product))
    : contracts[Number(rolling) - 1];
}

/**
 * Resolves a date to the month whose last trading day it is, or else to a weekly option. A date
 * that is neither is left as it is.
 */
function placed(product: string, date: string, listings: Listings): Named {
  const month = isWeeklyOption(product) ? undefined : listings.monthEndingOn(product, date);
  const isWeekly = !month && isOption(product) && listings.isProduct(weeklyBeside(product));
  return { product: isWeekly ? weeklyBeside(product) : product, contract: month ?? date };
}

/** What a spelling names. It gives `undefined` for a month or a date that cannot exist. */
export function namedBy(spelling: Spelling, listings: Listings): Named | undefined {
  const { rolling, far } = spelling;
  const whole = productIn(spelling, listings);
  if (!rolling && spelling.contract === undefined) return whole;
  const contract = rolling
    ? rollingContract(whole.product, rolling, listings)
    : contractWritten(spelling, listings.thisYear);
  if (contract === undefined) return undefined;
  const near = isDate(contract) ? placed(whole.product, contract, listings) : { contract };
  const named = { product: whole.product, ...near, ...(whole.class && { class: whole.class }) };
  if (far === undefined) return named;
  const farContract = contractNamed(far, listings.thisYear);
  return farContract && farContract > contract ? { ...named, farContract } : undefined;
}

/** Reads a symbol that names a contract. It does not check that the product exists. */
export function readSymbol(text: string, listings: Listings): Instrument | undefined {
  const spelling = spellingOf(text);
  const named = spelling && namedBy(spelling, listings);
  if (!spelling || named?.contract === undefined) return undefined;
  const instrument = { ...named, contract: named.contract };
  if (!spelling.right) return instrument;
  const right = spelling.right === 'C' ? 'call' : 'put';
  return { ...instrument, right, strike: Number(spelling.strike) };
}

/**
 * The product or class in a symbol, where no date is at hand. An option named by a date counts as
 * monthly.
 */
export function rootInSymbol(text: string): string | undefined {
  const { root, right } = spellingOf(text) ?? {};
  return root && right && !isOption(root) ? `${root}-OPT` : root;
}

/**
 * Every product that an id or a symbol may stand for, since an amendment's id can look like a
 * symbol.
 */
export function productsNamedBy(text: string): string[] {
  const { contract = '', right } = spellingOf(text) ?? {};
  const root = rootInSymbol(text);
  if (!root) return [tidied(text)];
  return [
    tidied(text),
    root,
    ...(right && isDate(contractNamed(contract, 0) ?? '') ? [weeklyBeside(root)] : []),
    ...(SHARE_OF_CLASS.has(root) ? [STOCK_FUTURES] : []),
  ];
}

function hkatsMonth(contract: string, letters: string): string {
  return `${letters[Number(contract.slice(5, 7)) - 1]}${contract[3]}`;
}

/**
 * `undefined` where no form is known. An option with no series gets a pattern, as
 * `HSI<strike>L6W24`.
 */
export function hkatsSymbol(instrument: Instrument): string | undefined {
  const { product, contract, farContract, right, strike = '<strike>' } = instrument;
  const code = instrument.class ?? codeOf(product);
  if (code.length !== 3 || isDate(contract) !== isWeeklyOption(product)) return undefined;
  if (!isOption(product)) {
    const legs = farContract ? [contract, farContract] : [contract];
    return code + legs.map((leg) => hkatsMonth(leg, MONTH_CODES)).join('/');
  }
  const letters = SERIES_LETTERS.slice(right === 'put' ? 12 : 0);
  const week = isDate(contract) ? `W${contract.slice(8)}` : '';
  return `${code}${strike}${hkatsMonth(contract, letters)}${week}`;
}

/**
 * For a list of contracts: a future's symbol, or the patterns of an option's calls and of its puts.
 */
export function symbolsOfContract(
  contract: Instrument,
): Partial<Record<'symbol' | 'callSymbol' | 'putSymbol', string>> {
  const symbol = hkatsSymbol(contract);
  if (!isOption(contract.product)) return { symbol };
  return { callSymbol: symbol, putSymbol: hkatsSymbol({ ...contract, right: 'put' }) };
}
