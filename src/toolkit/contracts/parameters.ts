import { argumentsIn } from '../../core/base/arguments.js';
import { SYMBOL_KEYS } from '../files/own-names.js';
import { COLUMN_KEYS } from '../files/table/column-options.js';

/** Every parameter of the contract functions, with the synonyms that are accepted for it. */
const SYNONYMS = {
  product: 'symbol',
  contract: 'month contractmonth expiry',
  on: 'date day tradedate asof',
  price: '',
  lots: 'lot quantity qty size volume contracts position',
  side: 'direction longshort',
  authorised: 'authorized isauthorised isauthorized',
  right: 'putcall callput putorcall optiontype',
  strike: 'strikeprice',
  delta: '',
  balance: '',
  opening: '',
  listed: 'listedstrikes',
  at: 'time when',
  reference: '',
  ends: 'end endsat',
  basis: '',
  samples: '',
  allowJumps: '',
  scenario: 'drill incident',
  weatherRules: 'regime rules',
  full: '',
  minis: '',
  account: 'accounttype',
  closeOut: '',
  cabinet: 'iscabinet cabinettrade',
  makerIn: '',
  other: '',
  bid: '',
  offer: 'ask',
  session: '',
  place: '',
  time: '',
  date: 'day tradedate',
  value: 'price',
  index: '',
  ...COLUMN_KEYS,
  ...SYMBOL_KEYS,
};

export type Parameter = keyof typeof SYNONYMS;

const FLAGS: readonly Parameter[] = ['authorised', 'closeOut', 'cabinet', 'allowJumps'];

/** Reads some parameters from a caller's object. `more` replaces their synonyms for this call. */
export function read<Given>(
  given: Given,
  names: readonly Parameter[],
  more: Partial<Record<Parameter, string>> = {},
): Given {
  const keys = Object.fromEntries(names.map((name) => [name, more[name] ?? SYNONYMS[name]]));
  return argumentsIn(given, { keys, flags: FLAGS });
}
