import { calendarDayOf, formatDay } from '../base/time.js';
import { contractNamed, tidied } from './contract-names.js';
import { type Aspect, wordIn } from './instrument-keys.js';
import { SHARE_OF_CLASS } from './stock-classes.js';
import type { Spelling } from './symbol-forms.js';
import { isOption, type Listings, namedBy, spellingIn } from './symbols.js';

/** What one key's value says. An empty fact is a value that means "none", such as a strike of 0. */
export interface Fact {
  readonly spelling?: Spelling;
  readonly contract?: string;
  /** The day of the month on which the contract ends. */
  readonly day?: string;
  readonly farContract?: string;
  readonly kind?: 'future' | 'option' | 'spread';
}

/** Gives `undefined` for a value that it cannot read. */
type Reader = (value: unknown, key: string, listings: Listings) => Fact | undefined;

const NOTHING: Fact = {};
const OPTION: Fact = { kind: 'option' };

const textIn = (value: unknown): string =>
  ['string', 'number', 'bigint'].includes(typeof value) ? tidied(`${value}`) : '';

function readName(value: unknown, key: string, listings: Listings): Fact | undefined {
  if (typeof value !== 'string') return undefined;
  const spelling = spellingIn(value, listings);
  if (spelling) return namedBy(spelling, listings) && { spelling };
  // A client may not follow the product, and can then say so.
  const root = tidied(value);
  const isAnId = key === 'product' ? /^[A-Z\d][A-Z\d-]*$/.test(root) : isOption(root);
  return isAnId ? { spelling: { root } } : undefined;
}

/** The instant in a `Date`, or in a time with an offset. */
function instantIn(value: unknown): number {
  if (value instanceof Date) return value.getTime();
  return /^\d{4}-.+T.+(Z|[+-]\d\d:\d\d)$/.test(textIn(value)) ? Date.parse(`${value}`) : Number.NaN;
}

function contractOf(value: unknown, key: string, { thisYear }: Listings): string | undefined {
  const at = key === 'contract' ? Number.NaN : instantIn(value);
  return contractNamed(Number.isNaN(at) ? textIn(value) : formatDay(calendarDayOf(at)), thisYear);
}

function readContract(value: unknown, key: string, listings: Listings): Fact | undefined {
  // A key such as `expiration` may say how long the order lasts.
  if (key !== 'contract' && /^(DAY|GT[CD]|IOC|FOK|FAK)$/.test(textIn(value))) return NOTHING;
  const contract = contractOf(value, key, listings);
  return contract === undefined ? undefined : { contract };
}

/** `isCall: false` may mean a put or a future. */
const readFlag = (isSet: boolean, key: string): Fact | undefined =>
  isSet ? OPTION : /option/i.test(key) ? NOTHING : undefined;

/** An order for a future may have a blank or a zero here, as at Interactive Brokers. */
function readRight(value: unknown, key: string): Fact | undefined {
  const word = textIn(value);
  if (/^(C|P|CALL|PUT|認購|認沽|认购|认沽)$/.test(word)) return OPTION;
  // FIX writes a call as 1 and a put as 0, and so a 0 there may be no blank.
  const isFix = wordIn(key).includes('putorcall');
  if (isFix && /^\d$/.test(word)) return word === '1' ? OPTION : undefined;
  if (typeof value === 'boolean' && /^is/i.test(key)) return readFlag(value, key);
  if (key !== 'right' && /^(N|N\/?A|NONE|FUT|FUTURES?)$/.test(word)) return NOTHING;
  return /^[?0]?$/.test(word) && (word || typeof value === 'string') ? NOTHING : undefined;
}

/** Whether a strike is given, or `undefined` if that cannot be told. It allocates nothing. */
export function hasStrike(strike: unknown): boolean | undefined {
  if (strike === undefined || strike === null || Number.isNaN(strike)) return false;
  const price = typeof strike === 'number' || typeof strike === 'string' ? Number(strike) : -1;
  return price >= 0 ? price > 0 : undefined;
}

/** Calls and puts keep the same hours, so a strike alone is enough. */
function readStrike(value: unknown): Fact | undefined {
  // A decimal library's number prints as one, and a person may write 25,400.
  const printed = typeof value?.toString === 'function' ? value.toString() : undefined;
  const isGiven =
    hasStrike(value) ?? (printed ? hasStrike(`${printed}`.replaceAll(',', '')) : undefined);
  return isGiven === undefined ? undefined : isGiven ? OPTION : NOTHING;
}

function kindNamed(word: string): Fact | undefined {
  if (/^(OPT|FOP|OOF|CALL|PUT)$|OPTIONS?$/.test(word)) return OPTION;
  if (/^FUT$|FUTURES?$/.test(word)) return { kind: 'future' };
  return /^(MLEG|BAG|COMBO|SPREAD)$/.test(word) ? { kind: 'spread' } : undefined;
}

/** A CFI code has six letters, and begins with F for a future and O for an option. */
function readKind(value: unknown, key: string): Fact | undefined {
  const word = textIn(value);
  const isCode = wordIn(key).startsWith('cfi') ? /^[FO][A-Z]{5}$/.test(word) : /^[FO]$/.test(word);
  return isCode ? { kind: word.startsWith('F') ? 'future' : 'option' } : kindNamed(word);
}

/** A share's class of futures, by the class's code or the share's number. */
function readShare(value: unknown, _: string, listings: Listings): Fact | undefined {
  const name = textIn(value).replace(/^HK\.|\.HK$/, '');
  const code = listings.isClass(name)
    ? name
    : [...SHARE_OF_CLASS].find(([, share]) => share === name.replace(/^0+/, ''))?.[0];
  return code === undefined ? undefined : { spelling: { root: code } };
}

/** The Stock Exchange lists shares and stock options under some of the same codes. */
function readExchange(value: unknown, key: string): Fact | undefined {
  const name = textIn(value);
  if (/SEHK|XHKG/.test(name)) return undefined;
  // A destination is often a broker's own route, unless it is an exchange's four-letter code.
  const isARoute = wordIn(key) === 'exdestination' && !/^X[A-Z]{3}$/.test(name);
  return isARoute || /HK|HONG ?KONG|^SMART$/.test(name) ? NOTHING : undefined;
}

/** Whether a value that could not be read has a call or a put in it, as `C HSI DEC 26 25400` has. */
export const hintsAtAnOption = (value: unknown): boolean =>
  /(^|[ _-])(C|P|CALL|PUT)($|[ _-])/.test(textIn(value));

export const READERS: Readonly<Record<Aspect, Reader>> = {
  name: readName,
  contract: readContract,
  day: (value) =>
    /^\d\d?$/.test(textIn(value)) && Number(value) ? { day: textIn(value) } : undefined,
  farContract(...given) {
    const farContract = contractOf(...given);
    return farContract === undefined ? undefined : { farContract };
  },
  right: readRight,
  strike: readStrike,
  kind: readKind,
  perhapsKind: (value) =>
    /^(C|P|STK|CS)$/.test(textIn(value)) ? undefined : (kindNamed(textIn(value)) ?? NOTHING),
  // The legs could be anything, so only a spread's own symbol or its `farContract` can vouch for them.
  legs: (value) => (/^[01]$/.test(textIn(value)) ? NOTHING : undefined),
  share: readShare,
  exchange: readExchange,
};
