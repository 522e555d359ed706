import { type Instant, NEVER, sessionDayOf, startOfSessionDay } from '../src/core/base/time.js';
import { isInBreak, type TradingDays } from '../src/core/rulebook/timetable.js';
import {
  type ClassEvent,
  type ExchangeEvent,
  type InputEvent,
  levelIn,
  type ProductEvent,
  type ReportEvent,
  type WarningEvent,
} from './context.js';

/*
 * What ends each input is declared here and nowhere else. The statechart reads it to drop a halt or
 * a report, the log to carry what stands into a new day, and a write's reply to say how it ends.
 */

/** How long an input stays in force. */
export interface Life {
  readonly halts: boolean;
  isEndedBy(later: ProductEvent): boolean;
  /**
   * When it ends by itself. Only a running statechart knows when the phase ends, since the weather
   * can move that. An input never lapses with the phase if the Exchange is followed.
   */
  readonly lapses: Instant | 'with-the-phase';
  /** The same, for an operator. */
  readonly words: string;
}

export const DECISIONS_THAT_END_A_HALT = [
  'exchange.resume',
  'exchange.close',
  'exchange.open',
] as const;

const endOfSessionDate = (at: Instant): Instant => startOfSessionDay(sessionDayOf(at) + 1);

function lifeOfWarning({ type, signal }: WarningEvent): Life | undefined {
  if (type === `${signal}.off`) return undefined;
  return {
    halts: false,
    isEndedBy: (later) => later.type === `${signal}.off`,
    lapses: NEVER,
    words: `It lasts until ${signal === 'extreme-conditions' ? '' : 'the feed or '}an operator ends it`,
  };
}

function lifeOfDecision({ type, at, until }: ExchangeEvent): Life | undefined {
  switch (type) {
    case 'exchange.halt':
      return {
        halts: true,
        isEndedBy: (later) => DECISIONS_THAT_END_A_HALT.some((ender) => ender === later.type),
        lapses: NEVER,
        words: 'It lasts until a resume, an open or a close',
      };
    case 'exchange.close':
      return {
        halts: false,
        isEndedBy: (later) => later.type === 'exchange.open' && later.until === undefined,
        lapses: endOfSessionDate(at),
        words: 'It lasts to the end of its session date',
      };
    case 'exchange.open':
      if (until === undefined) return undefined;
      return {
        halts: false,
        isEndedBy: (later) => later.type === 'exchange.close' || later.type === 'exchange.open',
        lapses: until,
        words: 'The session ends by itself',
      };
    case 'exchange.resume':
      return undefined;
  }
}

/** What the Exchange's halts have in common. The after-hours halt ends with its session date. */
function lifeOfReportedHalt(
  { at, level, haltKind }: ReportEvent | ClassEvent,
  isLiftedBy: Life['isEndedBy'],
): Life {
  const lifters = level
    ? 'another report of its own level and instrument, the end of the business day, or a resume'
    : 'another report, or a resume';
  const endsWithItsDate = haltKind === 'after-hours';
  return {
    halts: true,
    isEndedBy: (later) => later.type === 'reports.end' || isLiftedBy(later),
    lapses: endsWithItsDate ? endOfSessionDate(at) : NEVER,
    words: `It lasts until ${lifters}${endsWithItsDate ? ', and at most to the end of its session date' : ''}`,
  };
}

function lifeOfReport(report: ReportEvent, product: TradingDays): Life {
  const { status, at, haltKind } = report;
  const isResume = (later: ProductEvent): boolean =>
    status === 'halted' && later.type === 'exchange.resume';
  // The Exchange probably reports lunch as a pause, so a pause in a break is no halt (inferred).
  const reportsABreak = haltKind === 'pause' && isInBreak(product.timetable(sessionDayOf(at)), at);
  if (status === 'halted' && !reportsABreak) {
    return lifeOfReportedHalt(
      report,
      (later) => isResume(later) || ('status' in later && levelIn(later) === levelIn(report)),
    );
  }
  return {
    halts: false,
    isEndedBy: (later) => 'status' in later || later.type === 'reports.end' || isResume(later),
    lapses: 'with-the-phase',
    words: 'It lasts until another report',
  };
}

/** A share may still be suspended when the market resumes, so a class's halt must be named. */
function lifeOfClassHalt(halt: ClassEvent): Life {
  const isLiftedBy = (later: ProductEvent): boolean =>
    later.type === 'class.resume' &&
    later.class === halt.class &&
    (later.level === undefined || later.level === halt.level);
  if (halt.level !== undefined) return lifeOfReportedHalt(halt, isLiftedBy);
  return {
    halts: true,
    isEndedBy: isLiftedBy,
    lapses: NEVER,
    words: 'It lasts until a resume that names the class',
  };
}

/** An event's life for one product, or `undefined` if it only ends others. */
export function lifeOf(event: InputEvent, product: TradingDays): Life | undefined {
  if ('signal' in event) return lifeOfWarning(event);
  if ('status' in event) return lifeOfReport(event, product);
  if ('class' in event) return event.type === 'class.halt' ? lifeOfClassHalt(event) : undefined;
  return event.type === 'reports.end' ? undefined : lifeOfDecision(event);
}
