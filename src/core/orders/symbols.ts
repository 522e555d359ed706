import { contractNamed, isDate, MONTH_CODES, tidied } from './contract-names.js';
import { classInStoredName, SHARE_OF_CLASS, STOCK_FUTURES } from './stock-classes.js';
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

/** The facts that decide which product a name means. None depends on the date. */
export interface Catalogue {
  isProduct(id: string): boolean;
  isClass(code: string): boolean;
  /** The month whose last trading day that date is. */
  monthEndingOn(product: string, date: string): string | undefined;
  /** The product with a Chinese name. A client knows none. */
  productCalled?(name: string): string | undefined;
}

/** The facts that decide which contract a name means, on one date. */
export interface Listings extends Catalogue {
  readonly thisYear: number;
  /** The contracts that have not had their last close, nearest first. */
  stillTrading(product: string): readonly string[];
  /** The contract that is on its last trading day. */
  expiring(product: string): string | undefined;
}

/** Options whose code is their own, and not that of a future. */
const OWN_CODES = ['PHS', 'PHH', 'PTE', 'XHS', 'XHH'];

export const isWeeklyOption = (product: string): boolean => product.endsWith('-WEEKLY');

export const isOption = (product: string): boolean =>
  OWN_CODES.includes(product) || product.endsWith('-OPT') || isWeeklyOption(product);

const codeOf = (product: string): string => product.replace(/-(OPT|WEEKLY)$/, '');

export const weeklyBeside = (product: string): string => `${codeOf(product)}-WEEKLY`;

/** What a name says. An id comes before a symbol, since an amendment's id can look like one. */
export function spellingIn(text: string, catalogue: Catalogue): Spelling | undefined {
  const name = tidied(text);
  const root =
    catalogue.isProduct(name) || catalogue.isClass(name)
      ? name
      : (classInStoredName(name) ?? catalogue.productCalled?.(name));
  return root ? { root } : spellingOf(name);
}

/**
 * The product and class of a spelling. An option may be written under the root of its future, and
 * one that ends on any date but a month's last trading day is a weekly.
 */
export function productIn({ root, right, contract = '' }: Spelling, catalogue: Catalogue): Named {
  if (!right && !isOption(root)) {
    const isClass = !catalogue.isProduct(root) && catalogue.isClass(root);
    return isClass ? { product: STOCK_FUTURES, class: root } : { product: root };
  }
  const product = isOption(root) ? root : `${root}-OPT`;
  // A whole date has its own year.
  const date = contractNamed(contract, 0) ?? '';
  const isWeekly =
    isDate(date) &&
    catalogue.isProduct(weeklyBeside(product)) &&
    !catalogue.monthEndingOn(product, date);
  return { product: isWeekly ? weeklyBeside(product) : product };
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

/** What a spelling names. It gives `undefined` for a month or a date that cannot exist. */
export function namedBy(spelling: Spelling, listings: Listings): Named | undefined {
  const { rolling, far } = spelling;
  const whole = productIn(spelling, listings);
  const { product } = whole;
  if (!rolling && spelling.contract === undefined) return whole;
  const written = rolling
    ? rollingContract(product, rolling, listings)
    : contractWritten(spelling, listings.thisYear);
  if (written === undefined) return undefined;
  // A date that is no month's last trading day is left as it is.
  const month =
    isDate(written) && !isWeeklyOption(product) && listings.monthEndingOn(product, written);
  const named = { product, contract: month || written, ...(whole.class && { class: whole.class }) };
  if (far === undefined) return named;
  const farContract = contractNamed(far, listings.thisYear);
  return farContract && farContract > written ? { ...named, farContract } : undefined;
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

/** Two catalogues that, between them, give every product that a name could mean. */
const EXTREMES: readonly Catalogue[] = [true, false].map((hasEveryId) => ({
  isProduct: () => hasEveryId,
  isClass: (code) => SHARE_OF_CLASS.has(code),
  monthEndingOn: () => undefined,
}));

/** Every product that an id or a symbol may stand for, before any message has said what is listed. */
export function productsNamedBy(text: string): string[] {
  const spelling = spellingOf(classInStoredName(tidied(text)) ?? text);
  const meanings = EXTREMES.flatMap((catalogue) =>
    spelling ? productIn(spelling, catalogue) : [],
  );
  return [tidied(text), ...meanings.map(({ product }) => product)];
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
