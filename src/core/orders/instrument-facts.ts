import { calendarDayOf, formatDay } from '../base/time.js';
import { contractNamed, tidied } from './contract-names.js';
import type { Aspect } from './instrument-keys.js';
import { SHARE_OF_CLASS } from './stock-classes.js';
import type { Spelling } from './symbol-forms.js';
import { isOption, type Listings, namedBy, spellingIn } from './symbols.js';

/** What one key's value says. An empty fact is a value that means "none", such as a strike of 0. */
export interface Fact {
  readonly spelling?: Spelling;
  readonly contract?: string;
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

function contractOf(value: unknown, key: string, { thisYear }: Listings): string | undefined {
  const isDate = value instanceof Date && key !== 'contract' && !Number.isNaN(value.getTime());
  return contractNamed(
    isDate ? formatDay(calendarDayOf(value.getTime())) : textIn(value),
    thisYear,
  );
}

/** An order for a future may have a blank or a zero here, as at Interactive Brokers. */
function readRight(value: unknown, key: string): Fact | undefined {
  const word = textIn(value);
  if (/^(C|P|CALL|PUT|認購|認沽|认购|认沽)$/.test(word)) return OPTION;
  // FIX writes a call as 1 and a put as 0, and so a 0 there may be no blank.
  const isFix = /put_?or_?call/i.test(key);
  if (isFix && /^\d$/.test(word)) return word === '1' ? OPTION : undefined;
  if (typeof value === 'boolean' && /^is/i.test(key))
    return value ? OPTION : /option/i.test(key) ? NOTHING : undefined;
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
  if (/^(FUT|FUTURES?)$/.test(word)) return { kind: 'future' };
  if (/^(OPT|OPTIONS?|CALL|PUT)$/.test(word)) return OPTION;
  return /^(MLEG|BAG|COMBO|SPREAD)$/.test(word) ? { kind: 'spread' } : undefined;
}

/** A CFI code has six letters, and begins with F for a future and O for an option. */
function readKind(value: unknown, key: string): Fact | undefined {
  const word = textIn(value);
  const isCode = /^cfi/i.test(key) ? /^[FO][A-Z]{5}$/.test(word) : /^[FO]$/.test(word);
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
const readExchange = (value: unknown): Fact | undefined =>
  /HK|HONG ?KONG|^SMART$/.test(textIn(value)) && !/SEHK|XHKG/.test(textIn(value))
    ? NOTHING
    : undefined;

export const READERS: Readonly<Record<Aspect, Reader>> = {
  name: readName,
  contract(...given) {
    const contract = contractOf(...given);
    return contract === undefined ? undefined : { contract };
  },
  farContract(...given) {
    const farContract = contractOf(...given);
    return farContract === undefined ? undefined : { farContract };
  },
  right: readRight,
  strike: readStrike,
  kind: readKind,
  perhapsKind: (value) => kindNamed(textIn(value)) ?? NOTHING,
  // The legs could be anything, so only a spread's own symbol or its `farContract` can vouch for them.
  legs: () => undefined,
  share: readShare,
  exchange: readExchange,
};
