import type { Day } from '../../base/time.js';
import { classInStoredName, STOCK_FUTURES } from '../../orders/stock-classes.js';
import { isOption } from '../../orders/symbols.js';
import type { ReportInput } from '../../protocol/input.js';
import {
  OMD_INSTRUMENTS,
  OMD_LEVELS,
  OMD_MARKETS,
  OMD_MARKETS_NOT_COVERED,
  OMD_MSCI_PRICE_MARKETS,
} from '../../rulebook/data/omd-codes.js';
import { isListed, type Product, type Rulebook } from '../../rulebook/rulebook.js';
import { checkedScope, type WrittenScope } from './checks.js';
import { isInScope, type Scope } from './kinds.js';

/** How a report says what it is about. */
export type Addressed = WrittenScope &
  Pick<ReportInput, 'omdMarket' | 'omdLevel' | 'omdInstrument'>;

/** Why a report reaches no product. */
export interface Unreached {
  readonly why: string;
  /** The products that it may be about. With none, it is known to be about no product here. */
  readonly candidates?: readonly Product[];
}

const INSTRUMENT_LEVEL = 2;
export const CLASS_LEVEL = 3;
const NAME_THEM = 'Name any "products" that it covers whole.';

const isOfType = (id: string, type: number): boolean =>
  OMD_INSTRUMENTS[type] === (isOption(id) ? 'options' : 'futures');

const noneOfType = (type: number): Unreached => ({
  why: `No product that it names is of OMD-D instrument type ${type}.`,
});

function membersOf(market: number, day: Day, rulebook: Rulebook): Product[] | Unreached {
  const ids = OMD_MARKETS[market]?.split(' ');
  const members = ids?.map((id) => rulebook.product(id)).filter((one) => isListed(one, day));
  if (members?.length) return members;
  if (members || OMD_MARKETS_NOT_COVERED.includes(market))
    return { why: `OMD-D market ${market} has no product that is listed here.` };
  const listed = rulebook.listedBetween(day);
  return OMD_MSCI_PRICE_MARKETS.includes(market)
    ? {
        why: `No source says which MSCI futures are in OMD-D market ${market}. Send "products" in its place.`,
        candidates: listed.filter(({ facts }) => facts.family === 'msci'),
      }
    : {
        why: `The products of OMD-D market ${market} are not known. Send "products" in its place.`,
        candidates: listed,
      };
}

/** A class is a whole product if nothing else fits. One of stock futures never is: it is one share. */
function classAmong(members: readonly Product[], type: number): Scope | Unreached {
  const candidates = members.filter(({ id }) => type === 0 || isOfType(id, type));
  const [only, another] = candidates;
  if (!only) return noneOfType(type);
  if (!another && only.id !== STOCK_FUTURES) return { products: [only.id] };
  const ids = candidates.map(({ id }) => id).join(', ');
  return {
    why: `It is about one class among ${ids}, and does not say which. ${NAME_THEM}`,
    candidates,
  };
}

/** The futures or the options within a scope. */
function ofInstrument(type: number, scope: Scope, day: Day, rulebook: Rulebook): Scope | Unreached {
  const candidates = rulebook.listedBetween(day).filter((product) => isInScope(product, scope));
  if (type === 0)
    return { why: 'It is about an instrument type, and does not say which.', candidates };
  const products = candidates
    .map(({ id }) => id)
    .concat(scope.products?.filter(classInStoredName) ?? [])
    .filter((id) => isOfType(id, type));
  return products.length > 0 ? { products } : noneOfType(type);
}

function scopeOfNumbers(report: Addressed, day: Day, rulebook: Rulebook): Scope | Unreached {
  const { omdMarket, omdLevel = 1, omdInstrument = 0 } = report;
  // Only a scenario can leave the market out, and it then means every product.
  if (omdMarket === undefined && omdLevel < CLASS_LEVEL) return {};
  // The Exchange gives no market for a series or an underlying, and sends 0.
  const isOfAnyMarket = omdLevel >= CLASS_LEVEL && !omdMarket;
  const members = isOfAnyMarket
    ? rulebook.listedBetween(day)
    : membersOf(omdMarket ?? 0, day, rulebook);
  if ('why' in members) return members;
  if (omdLevel < CLASS_LEVEL) return { products: members.map(({ id }) => id) };
  if (omdLevel === CLASS_LEVEL && !isOfAnyMarket) return classAmong(members, omdInstrument);
  return {
    why: `OMD-D level ${omdLevel} is about ${OMD_LEVELS[omdLevel]}, which need not be a whole product. ${NAME_THEM}`,
    candidates: members,
  };
}

/** The products that a report reaches. Its numbers name them only if it gives no names. */
export function scopeReachedBy(report: Addressed, day: Day, rulebook: Rulebook): Scope | Unreached {
  const scope =
    report.products || report.family
      ? checkedScope(report, day, rulebook)
      : scopeOfNumbers(report, day, rulebook);
  if ('why' in scope || report.omdLevel !== INSTRUMENT_LEVEL) return scope;
  return ofInstrument(report.omdInstrument ?? 0, scope, day, rulebook);
}
