import { type Parameters, parameterMeantBy } from '../base/arguments.js';

/** What a key of an order says about which instrument is meant. */
export type Aspect =
  | 'name'
  | 'contract'
  | 'day'
  | 'farContract'
  | 'right'
  | 'strike'
  | 'kind'
  | 'legs'
  | 'share'
  | 'exchange'
  /** A key such as `type`, which more often says something else. */
  | 'perhapsKind';

/** The documented keys. A value that one of these cannot take is always an error. */
export const STANDARD_KEYS: Readonly<Record<string, Aspect>> = {
  symbol: 'name',
  product: 'name',
  class: 'name',
  contract: 'contract',
  farContract: 'farContract',
  right: 'right',
  strike: 'strike',
};

const STANDARD: Parameters = {
  keys: Object.fromEntries(Object.keys(STANDARD_KEYS).map((key) => [key, ''])),
};

/** Other programs' keys, in lower case with no separators. The first pattern that fits decides. */
const OTHER_KEYS: readonly (readonly [RegExp, Aspect | undefined])[] = [
  [/strike|^strk|^exercise(price|px)$/, 'strike'],
  // Such as `contractSize` and `underlyingPrice`.
  [/price|px$|size|qty|quantity|count|value|amount|time|multiplier|fee|margin/, undefined],
  // Such as `hedgeSymbol` and `daysToExpiry`.
  [/^(hedge|parent|benchmark|currency|days)/, undefined],
  [/^maturityday$/, 'day'],
  [/^far$|^(far|back|second)(leg|contract|month|expiry)/, 'farContract'],
  [/legs$|^leg\d*($|symbol|security|ratio)|^is(spread|combo|multileg)$/, 'legs'],
  [/put(or)?call|call(or)?put|^(is)?(call|put|option)$|^(cp|pc)(flag)?$/, 'right'],
  [/^opt(ion)?(type|kind|right|side)$/, 'right'],
  [/^(sec(urity)?|inst(r|rument)?|contract)(type|kind|category)$|^cfi(code)?$/, 'kind'],
  [/^(product|asset)?(type|kind|category)$|^assetclass$|^details$/, 'perhapsKind'],
  [/month(year|code)?$|expir(y|ation)|maturity|^exp(date)?$|^(is)?week(ly|no)?$/, 'contract'],
  [/^lasttrad(e|ing)da|^(delivery|contract)date$/, 'contract'],
  [/^underl(ying|ier)|^(stock|share)(code|class|id|no|number)?$/, 'share'],
  [/^class(id|name)$|^(contract|product|instrument)class$/, 'share'],
  [/symbol|ticker|^hkats|^(sym|code|root(code)?|conid|classcode|tradingclass)$/, 'name'],
  [/^(instrument|security|series|contract|product|commodity)(code|name|id|desc)?$/, 'name'],
  [/^(sec|option)(code|name|id|desc|series)$/, 'name'],
  [/^(security|primary|listing)?exchange$|^exdestination$|^mic$/, 'exchange'],
];

/** A FIX message may be kept by its tags. */
const FIX_TAGS: Readonly<Record<string, string>> = {
  48: 'securityid',
  55: 'symbol',
  167: 'securitytype',
  200: 'maturitymonthyear',
  201: 'putorcall',
  202: 'strikeprice',
  205: 'maturityday',
  461: 'cficode',
  541: 'maturitydate',
};

/** A key in lower case with no separators, or a FIX tag's name. */
export function wordIn(key: string): string {
  const word = key.toLowerCase().replace(/[^a-z\d]/g, '');
  return (/^\d+$/.test(word) && FIX_TAGS[word]) || word;
}

export interface InstrumentKey {
  readonly key: string;
  readonly aspect: Aspect;
  /** The standard key that this is a typo of. */
  readonly slipOf?: string | undefined;
}

/** What a key is about, if it bears on the instrument. */
export function instrumentKey(key: string): InstrumentKey | undefined {
  if (Object.hasOwn(STANDARD_KEYS, key)) return { key, aspect: STANDARD_KEYS[key] ?? 'name' };
  const { name = '', isSlip } = parameterMeantBy(key, STANDARD) ?? {};
  const word = wordIn(key);
  const other = OTHER_KEYS.find(([pattern]) => pattern.test(word));
  if (other && (isSlip ?? true)) return other[1] && { key, aspect: other[1] };
  const aspect = STANDARD_KEYS[name];
  return aspect && { key, aspect, slipOf: isSlip ? name : undefined };
}

/** Every key of an object that bears on the instrument, those behind a class's getters included. */
export function instrumentKeysOf(fields: object): InstrumentKey[] {
  const keys = new Set<string>();
  let holder: object | null = fields;
  for (; holder && holder !== Object.prototype; holder = Object.getPrototypeOf(holder)) {
    for (const key of Object.getOwnPropertyNames(holder)) keys.add(key);
  }
  return [...keys].flatMap((key) => instrumentKey(key) ?? []);
}
