import { BadInputError } from '../../base/errors.js';
import { type Instant, MINUTE_MS, sessionDayOf } from '../../base/time.js';
import { END_OF_DAY_LEVEL, type ExchangeStatus, STATUSES } from '../../base/vocabulary.js';
import { classInStoredName, STOCK_FUTURES } from '../../orders/stock-classes.js';
import type { ReportInput } from '../../protocol/input.js';
import { OMD_HALT_KINDS, OMD_LEVELS, OMD_STATES } from '../../rulebook/data/omd-codes.js';
import type { Product, Rulebook } from '../../rulebook/rulebook.js';
import { EARLY_REPORT_MS, intervalAt, isInBreak } from '../../rulebook/timetable.js';
import { requireFitForClasses } from './checks.js';
import { type Addressed, CLASS_LEVEL, scopeReachedBy, type Unreached } from './report-scope.js';

/** A report as it is sent: by our names, or by the Exchange's numbers. */
export interface SentReport extends Omit<ReportInput, 'kind' | 'status' | 'products'>, Addressed {
  readonly status?: ExchangeStatus | undefined;
  /** The message has a planned start, and so only warns of the next state. */
  readonly omdPlanned?: boolean | undefined;
}

/** A valid report that changes nothing here, and so is not stored. */
export interface Ignored {
  readonly ignored: string;
  /** It may have been about a product here. */
  readonly isUnplaced?: boolean;
  /** It is also a halt, so an operator must be warned. */
  readonly isUnplacedHalt?: boolean;
}

function statusNumbered(number: number | undefined): ExchangeStatus | undefined {
  const isUnder = (name: keyof typeof OMD_STATES) => OMD_STATES[name].some((n) => n === number);
  const status = STATUSES.find(isUnder);
  if (status || isUnder('housekeeping')) return status;
  throw new BadInputError(`"omdState" ${number} is not a state of OMD-D 1.47, which has 0 to 30.`);
}

/** A report's status, which housekeeping lacks. @throws BadInputError */
export const statusIn = ({ status, omdState }: SentReport): ExchangeStatus | undefined =>
  status ?? statusNumbered(omdState);

export const isAHalt = ({ status, omdState, omdPlanned }: SentReport): boolean =>
  !omdPlanned && (status ? status === 'halted' : OMD_STATES.halted.some((n) => n === omdState));

function requireKnownLevel({ omdLevel, omdInstrument }: SentReport): void {
  if (omdLevel !== undefined && !OMD_LEVELS[omdLevel]) {
    throw new BadInputError(
      `"omdLevel" ${omdLevel} is not a level of OMD-D 1.47, which has ${Object.keys(OMD_LEVELS).join(', ')}.`,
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

const isPause = ({ omdState = 0 }: Pick<ReportInput, 'omdState'>): boolean =>
  OMD_HALT_KINDS[omdState] === 'pause';

/** A pause is routine if one of the products is closing, or none of them is in a session. */
function explainAPause(products: readonly Product[], at: Instant): boolean {
  const timetables = products.map(({ days }) => days.timetable(sessionDayOf(at)));
  return (
    timetables.every((timetable) => (intervalAt(timetable, at) ?? 'dawn') !== 'dawn') ||
    timetables.some(({ sessions }) =>
      sessions.some(({ end }) => end - EARLY_REPORT_MS <= at && at < end + MINUTE_MS),
    )
  );
}

function ignoredAs(
  { why, candidates }: Unreached,
  report: Pick<ReportInput, 'status' | 'omdState' | 'omdLevel'>,
  at: Instant,
): Ignored {
  if (!candidates) return { ignored: why };
  const isLunch = isPause(report) && explainAPause(candidates, at);
  const isUnplacedHalt = report.status === 'halted' && !isLunch;
  // Every series has states of its own all day, and only its halt is worth a word.
  return {
    ignored: why,
    isUnplaced: isUnplacedHalt || (report.omdLevel ?? 1) <= CLASS_LEVEL,
    isUnplacedHalt,
  };
}

/**
 * A class keeps its product's hours, and can only be halted. So a state of the Exchange's that
 * shuts a class is a halt in mid-session, and says nothing new at any other time.
 */
function fittedToClasses(
  report: ReportInput,
  at: Instant,
  rulebook: Rulebook,
): ReportInput | Ignored {
  const { status, products = [] } = report;
  const wholes = products.filter((name) => !classInStoredName(name));
  const isAsGiven = status === 'open' || (status === 'halted' && !isPause(report));
  if (isAsGiven || wholes.length === products.length) return report;
  const timetable = rulebook.product(STOCK_FUTURES).days.timetable(sessionDayOf(at));
  const isShut = isInBreak(timetable, at) || (!isPause(report) && intervalAt(timetable, at));
  if (!isShut) return wholes.length > 0 ? report : { ...report, status: 'halted' };
  if (wholes.length > 0) return { ...report, products: wholes };
  return { ignored: `${STOCK_FUTURES} is not in a session, so its classes are shut already.` };
}

/** Checks a report against the rulebook, and names the products that it reaches. */
export function checkedReport(
  { omdPlanned, ...sent }: SentReport,
  rulebook: Rulebook,
): ReportInput | Ignored {
  const { omdState, omdLevel } = sent;
  const at = Math.min(Date.parse(sent.at), Date.parse(sent.receivedAt));
  rulebook.calendar.requireCovered(sessionDayOf(at));
  requireKnownLevel(sent);
  if (omdPlanned) return { ignored: 'It warns of a planned state, which has not begun.' };
  const common = { ...sent, kind: 'exchange-status' } as const;
  // An earlier release, which ignores levels, reads this as every market closing. That is safe.
  if (omdLevel === END_OF_DAY_LEVEL)
    return { ...common, status: 'closed', products: undefined, family: undefined };

  const status = statusIn(sent);
  const reach = scopeReachedBy(sent, sessionDayOf(at), rulebook);
  if (!status) return { ignored: `OMD-D state ${omdState} is housekeeping.` };
  if ('why' in reach) return ignoredAs(reach, { status, omdState, omdLevel }, at);
  const report = { ...common, status, products: reach.products, family: reach.family };
  const checked = sent.status ? report : fittedToClasses(report, at, rulebook);
  if ('status' in checked) requireFitForClasses(checked, checked.status, ['halted', 'open']);
  return checked;
}
