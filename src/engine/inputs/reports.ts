import { BadInputError } from '../../base/errors.js';
import { type Day, sessionDayOf } from '../../base/time.js';
import { END_OF_DAY_LEVEL, type ExchangeStatus, STATUSES } from '../../base/vocabulary.js';
import { classInStoredName } from '../../orders/stock-classes.js';
import { isOption } from '../../orders/symbols.js';
import type { ReportInput } from '../../protocol/input.js';
import {
  OMD_INSTRUMENTS,
  OMD_LEVELS,
  OMD_MARKETS,
  OMD_MARKETS_NOT_COVERED,
  OMD_MARKETS_OF_UNKNOWN_MEMBERS,
  OMD_STATES,
} from '../../rulebook/data/omd-codes.js';
import { isListed, type Rulebook } from '../../rulebook/rulebook.js';
import { checkedScope, requireFitForClasses } from './checks.js';
import { isInScope, type Scope } from './kinds.js';

/** A report as it is sent: by our names, or by the Exchange's numbers. */
export type SentReport = Omit<ReportInput, 'kind' | 'status'> & {
  readonly status?: ExchangeStatus | undefined;
};

/** A valid report that says nothing about any product here, and so is not stored. */
export interface Ignored {
  readonly ignored: string;
  /**
   * True if the report may have been about a product here, so that an operator should be warned.
   */
  readonly isLoss?: boolean;
}

function statusNumbered(number: number | undefined): ExchangeStatus | undefined {
  const isUnder = (name: keyof typeof OMD_STATES) => OMD_STATES[name].some((n) => n === number);
  const status = STATUSES.find(isUnder);
  if (status || isUnder('housekeeping')) return status;
  throw new BadInputError(`"omdState" ${number} is not a state of OMD-D 1.49, which has 1 to 30.`);
}

function membersOf(market: number): string[] {
  const isKnown = [...OMD_MARKETS_NOT_COVERED, ...OMD_MARKETS_OF_UNKNOWN_MEMBERS].includes(market);
  const members = OMD_MARKETS[market]?.split(' ');
  if (members || isKnown) return members ?? [];
  throw new BadInputError(
    `"omdMarket" ${market} is not a market of OMD-D 1.49. Send "products" in its place.`,
  );
}

function requireKnownLevel({ omdLevel, omdInstrument }: SentReport): void {
  if (omdLevel !== undefined && !OMD_LEVELS[omdLevel]) {
    throw new BadInputError(
      `"omdLevel" ${omdLevel} is not a level of OMD-D 1.49, which has ${Object.keys(OMD_LEVELS).join(', ')}.`,
    );
  }
  if (omdInstrument === undefined) {
    if (omdLevel === 2) throw new BadInputError('"omdLevel" 2 needs its "omdInstrument".');
  } else if (omdLevel === undefined) {
    throw new BadInputError('"omdInstrument" needs the "omdLevel" of its message.');
  } else if (omdInstrument < 0 || omdInstrument > 255) {
    throw new BadInputError(`"omdInstrument" must be from 0 to 255, not ${omdInstrument}.`);
  }
}

/**
 * The products that a report is about. `omdMarket` is used only if no product or family is named.
 */
function scopeNamedBy(sent: SentReport, day: Day, rulebook: Rulebook): Scope | Ignored {
  const { omdMarket, omdLevel = 1 } = sent;
  if (sent.products || sent.family) return checkedScope(sent, day, rulebook);
  const members = omdMarket === undefined ? undefined : membersOf(omdMarket);
  if (omdLevel > 2) {
    return {
      ignored: `OMD-D level ${omdLevel} is about ${OMD_LEVELS[omdLevel]}, which need not be a whole product. Name any "products" that it covers whole.`,
    };
  }
  const products = members?.filter((id) => isListed(rulebook.product(id), day));
  if (products?.length !== 0) return { products };
  return OMD_MARKETS_OF_UNKNOWN_MEMBERS.some((market) => market === omdMarket)
    ? {
        ignored: `No source says which MSCI futures are in OMD-D market ${omdMarket}. Send "products" in its place.`,
        isLoss: true,
      }
    : { ignored: `OMD-D market ${omdMarket} has no product that is listed here.` };
}

/** The futures or the options within a scope. */
function ofInstrument(type: number, scope: Scope, day: Day, rulebook: Rulebook): Scope | Ignored {
  const products = rulebook
    .listedBetween(day)
    .filter((product) => isInScope(product, scope))
    .map(({ id }) => id)
    .concat(scope.products?.filter(classInStoredName) ?? [])
    .filter((id) => OMD_INSTRUMENTS[type] === (isOption(id) ? 'options' : 'futures'));
  if (products.length > 0) return { products, family: undefined };
  return { ignored: `No product that it names is of OMD-D instrument type ${type}.` };
}

/** Checks a report against the rulebook, and names the products that it reaches. */
export function checkedReport(sent: SentReport, rulebook: Rulebook): ReportInput | Ignored {
  const { omdState, omdLevel, omdInstrument = 0 } = sent;
  const day = sessionDayOf(Math.min(Date.parse(sent.at), Date.parse(sent.receivedAt)));
  rulebook.calendar.requireCovered(day);
  requireKnownLevel(sent);
  const report = { ...sent, kind: 'exchange-status' } as const;
  // An earlier release, which ignores levels, reads this as every market closing. That is safe.
  if (omdLevel === END_OF_DAY_LEVEL)
    return { ...report, status: 'closed', products: undefined, family: undefined };

  const status = sent.status ?? statusNumbered(omdState);
  const named = scopeNamedBy(sent, day, rulebook);
  if (!status) return { ignored: `OMD-D state ${omdState} is housekeeping.` };
  if ('ignored' in named) return named;
  const scope = omdLevel === 2 ? ofInstrument(omdInstrument, named, day, rulebook) : named;
  if ('ignored' in scope) return scope;
  const checked = { ...report, status, ...scope };
  requireFitForClasses(checked, status, ['halted', 'open']);
  return checked;
}
