import { shown } from '../base/arguments.js';
import { BadInputError, SYMBOL_EXAMPLES } from '../base/errors.js';
import type { Order } from './answers.js';
import { contractNamed, isDate } from './contract-names.js';
import { type Fact, hintsAtAnOption, READERS } from './instrument-facts.js';
import {
  type Aspect,
  type InstrumentKey,
  instrumentKeysOf,
  STANDARD_KEYS,
} from './instrument-keys.js';
import { unreadableContract, unreadableSymbol } from './order-names.js';
import { STOCK_FUTURES } from './stock-classes.js';
import type { Spelling } from './symbol-forms.js';
import { isOption, type Listings, type Named, namedBy, weeklyBeside } from './symbols.js';

/** An id or a symbol, or an instrument's fields, as an order has them or `parseSymbol` gives them. */
export type InstrumentName = string | Omit<Order, 'action'>;

/** One key of an order, with what it says, unless that could not be read. */
interface Said extends InstrumentKey {
  readonly value: unknown;
  readonly fact: Fact | undefined;
}

/** How a database or another program fills a field that does not apply. */
const isBlank = (value: unknown): boolean =>
  !value || (typeof value === 'string' ? !value.trim() : Array.isArray(value) && !value.length);

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function unreadableStandard({ aspect, value }: Omit<Said, 'fact'>): BadInputError {
  if (aspect === 'right') return new BadInputError(`Expected call or put, not ${shown(value)}.`);
  if (aspect === 'strike') return new BadInputError(`Cannot read the strike ${shown(value)}.`);
  return aspect === 'name' ? unreadableSymbol(value) : unreadableContract(value);
}

function saidBy(found: InstrumentKey, value: unknown, listings: Listings): Said[] {
  const { key, aspect, slipOf } = found;
  if (value === undefined || value === null || typeof value === 'function') return [];
  const fact = READERS[aspect](value, key, listings);
  if (slipOf && fact && !isBlank(value))
    throw new BadInputError(`Unknown key ${shown(key)}. Did you mean "${slipOf}"?`);
  if (fact) return [{ ...found, value, fact }];
  // `class` is an everyday word, and is in doubt only where a class could be meant.
  const mustBeRead = Object.hasOwn(STANDARD_KEYS, key) && !['class', 'farContract'].includes(key);
  if (mustBeRead) throw unreadableStandard({ ...found, value });
  const isNone = isBlank(value) && (aspect !== 'right' || slipOf !== undefined);
  return isNone ? [] : [unread(found, value)];
}

/** A key that could not be read, under the aspect that it leaves in doubt. */
function unread({ key, aspect, slipOf }: InstrumentKey, value: unknown): Said {
  const said = { key, value, fact: undefined };
  if (key === 'class') return { ...said, aspect: 'share' };
  if (slipOf) return { ...said, aspect: 'name' };
  const isHinted = (aspect === 'name' || aspect === 'perhapsKind') && hintsAtAnOption(value);
  return { ...said, aspect: isHinted ? 'right' : aspect };
}

/**
 * Beside a name that says which contract is meant, an everyday key may only look like another:
 * `code: 'NEW'` names no product, and a future never ends on the date of a good-till order.
 */
function withoutLookalikes(said: readonly Said[], listings: Listings): Said[] {
  const whole = said.find(({ fact }) => fact?.spelling?.contract ?? fact?.spelling?.rolling);
  const { root, right } = whole?.fact?.spelling ?? {};
  const isKnown = (code: string): boolean =>
    code === root ||
    listings.isClass(code) ||
    [code, `${code}-OPT`, weeklyBeside(code)].some((id) => listings.isProduct(id));
  const isFuture = !right && !said.some(({ fact }) => fact?.kind === 'option');
  return said.map((one) => {
    const { spelling, contract = '' } = one.fact ?? {};
    if (root === undefined || one === whole || ['symbol', 'product', 'contract'].includes(one.key))
      return one;
    const isOfTheOrder = spelling
      ? spelling.contract === undefined && !isKnown(spelling.root)
      : isFuture && isDate(contract) && !listings.monthEndingOn(root, contract);
    return isOfTheOrder ? unread(one, one.value) : one;
  });
}

/** What the keys say. The instrument may also be an object of its own, under a key that names it. */
function saidIn(fields: unknown, listings: Listings, isNested = false): Said[] {
  if (!isRecord(fields))
    throw new BadInputError(`Expected an object with a symbol or a product, not ${shown(fields)}.`);
  return instrumentKeysOf(fields).flatMap((found) => {
    const value = fields[found.key];
    const holdsFields =
      !isNested && /^(instrument|security|series|option|details)$/i.test(found.key);
    return holdsFields && isRecord(value)
      ? saidIn(value, listings, true)
      : saidBy(found, value, listings);
  });
}

/** The one value that is given, if any is. */
function agreed(values: readonly (string | undefined)[]): string | undefined {
  const distinct = [...new Set(values.filter((value) => value !== undefined))];
  if (distinct.length <= 1) return distinct[0];
  throw new BadInputError(`Both ${distinct.join(' and ')} are named. Give one.`);
}

/** FIX gives a month and also a day of it, and the day is then what tells a weekly option apart. */
const mostExact = (contracts: readonly string[]): string[] =>
  contracts.filter((month) => !contracts.some((date) => date !== month && date.startsWith(month)));

function dateIn(contract: string, day: string): string {
  const month = contract.slice(0, 'YYYY-MM'.length);
  const date = contractNamed(`${month}-${day}`, 0);
  if (date) return date;
  throw new BadInputError(`${month} has no day ${day}.`);
}

/** What each name means together with each contract that is given. They must all agree. */
function readingsOf(facts: readonly Fact[], listings: Listings): Named[] {
  const isAnOption = facts.some(({ kind, spelling }) => kind === 'option' || spelling?.right);
  const spellings = facts.flatMap(({ spelling }) =>
    spelling ? { ...spelling, right: isAnOption ? 'C' : undefined } : [],
  );
  const read = (spelling: Spelling): Named => {
    const named = namedBy(spelling, listings);
    if (named) return named;
    throw new BadInputError(`Cannot tell which contract of ${spelling.root} is meant.`);
  };
  const bySymbol = spellings.filter(({ contract, rolling }) => contract ?? rolling).map(read);
  const ofSymbols = bySymbol.flatMap(({ contract }) => contract ?? []);
  const ofFields = facts.flatMap(({ contract }) => contract ?? []);
  const ofDays = facts.flatMap(({ day }) =>
    day ? [...ofSymbols, ...ofFields].map((month) => dateIn(month, day)) : [],
  );
  const exact = mostExact([...ofSymbols, ...ofFields, ...ofDays]);
  const contracts = [...ofSymbols, ...exact];
  const byRoot = spellings.flatMap(({ root, right }) =>
    (contracts.length > 0 ? contracts : [undefined]).map((contract) =>
      read({ root, right, contract }),
    ),
  );
  return [...bySymbol, ...byRoot];
}

function namedByFacts(facts: readonly Fact[], listings: Listings): Named {
  const readings = readingsOf(facts, listings);
  const product = agreed(readings.map((named) => named.product));
  if (product === undefined)
    throw new BadInputError(
      `The order needs a product such as HSI, or a symbol such as ${SYMBOL_EXAMPLES}.`,
    );
  const monthOf = (far: string | undefined) =>
    far && isDate(far) ? (listings.monthEndingOn(product, far) ?? far) : far;
  return {
    product,
    contract: agreed(readings.map(({ contract }) => contract)),
    farContract: agreed([...readings, ...facts].map(({ farContract }) => monthOf(farContract))),
    class: agreed(readings.map((named) => named.class)),
  };
}

function requireCoherent({ product, contract, farContract }: Named, kinds: Fact['kind'][]): void {
  if (kinds.includes('future') && isOption(product))
    throw new BadInputError(`Both a future and ${product} are named. Give one.`);
  if (farContract === undefined && !kinds.includes('spread')) return;
  if (isOption(product) || !contract || !farContract || farContract <= contract)
    throw new BadInputError('A calendar spread is of two months of a future, the nearer first.');
}

/** For a key that could not be read: whether the rest of the order leaves it nothing to change. */
const IS_SETTLED: Readonly<Record<Aspect, (named: Named, kinds: Fact['kind'][]) => boolean>> = {
  name: (named, kinds) => named.contract !== undefined && IS_SETTLED.share(named, kinds),
  // A day could turn a monthly option into a weekly one.
  contract: ({ product, contract }) => contract !== undefined && !product.endsWith('-OPT'),
  day: (named, kinds) => IS_SETTLED.contract(named, kinds),
  farContract: ({ farContract }) => farContract !== undefined,
  legs: ({ farContract }) => farContract !== undefined,
  right: ({ product }, kinds) => isOption(product) || kinds.includes('future'),
  strike: ({ product }) => isOption(product),
  share: (named) => named.product !== STOCK_FUTURES || named.class !== undefined,
  kind: () => false,
  exchange: () => false,
  perhapsKind: () => false,
};

/**
 * The one reading of an instrument, for orders, overrides, reports and look-ups. Every key that
 * bears on the instrument is used, and where two say the same thing they must agree. A key that
 * cannot be read is an error, unless it could not change the result.
 * @throws BadInputError
 */
export function namedIn(given: readonly unknown[], listings: Listings): Named {
  const said = withoutLookalikes(
    given.flatMap((fields) => saidIn(fields, listings)),
    listings,
  );
  const facts = said.flatMap(({ fact }) => fact ?? []);
  const kinds = facts.map(({ kind }) => kind);
  const named = namedByFacts(facts, listings);
  requireCoherent(named, kinds);
  const doubt = said.find(({ fact, aspect }) => !fact && !IS_SETTLED[aspect](named, kinds));
  if (!doubt) return named;
  throw new BadInputError(
    `Cannot tell which instrument is meant, since ${shown(doubt.key)} is ${shown(doubt.value)}. Give a symbol such as ${SYMBOL_EXAMPLES}, and leave that key out.`,
  );
}
