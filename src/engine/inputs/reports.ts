import { BadInputError } from '../../base/errors.js';
import { sessionDayOf } from '../../base/time.js';
import { type ExchangeStatus, STATUSES } from '../../base/vocabulary.js';
import type { ReportInput } from '../../protocol/input.js';
import {
  OMD_MARKETS,
  OMD_MARKETS_NOT_COVERED,
  OMD_MARKETS_OF_UNKNOWN_MEMBERS,
  OMD_STATES,
} from '../../rulebook/data/omd-codes.js';
import { isListed, type Rulebook } from '../../rulebook/rulebook.js';
import { checkedScope } from './checks.js';

/** A report as it is sent: by our names, or by the Exchange's numbers. */
export type SentReport = Omit<ReportInput, 'kind' | 'status'> & {
  readonly status?: ExchangeStatus | undefined;
};

/** A sound report that says nothing of any product here, and is not stored. */
export interface Ignored {
  readonly ignored: string;
  /** It may be about a product here, so someone should know. */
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

/** Checks a report against the rulebook. A number is read only where no name is given beside it. */
export function checkedReport(sent: SentReport, rulebook: Rulebook): ReportInput | Ignored {
  const { omdState, omdMarket } = sent;
  const day = sessionDayOf(Date.parse(sent.at));
  rulebook.calendar.requireCovered(day);
  const status = sent.status ?? statusNumbered(omdState);
  const members =
    omdMarket === undefined || sent.products || sent.family
      ? undefined
      : membersOf(omdMarket).filter((id) => isListed(rulebook.product(id), day));
  const scope = members ? { products: members } : checkedScope(sent, day, rulebook);

  if (!status) return { ignored: `OMD-D state ${omdState} is housekeeping.` };
  if (members?.length !== 0) return { ...sent, kind: 'exchange-status', status, ...scope };
  return OMD_MARKETS_OF_UNKNOWN_MEMBERS.some((market) => market === omdMarket)
    ? {
        ignored: `No source says which MSCI futures are in OMD-D market ${omdMarket}. Send "products" in its place.`,
        isLoss: true,
      }
    : { ignored: `OMD-D market ${omdMarket} has no product that is listed here.` };
}
