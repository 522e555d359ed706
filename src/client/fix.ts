import type { SessionName, State } from '../core/base/vocabulary.js';
import type { Message } from '../core/protocol/message.js';

/**
 * The body of a TradingSessionStatus message of FIX 5.0 SP2, by tag. In this message, FIX 4.4 has
 * no 55 or 75, and FIX 4.2 has no 625 either.
 */
export interface TradingSessionStatus {
  /** MsgType */
  readonly 35: 'h';
  /** Symbol */
  readonly 55: string;
  /** TradeDate, as YYYYMMDD */
  readonly 75: string;
  /** TradingSessionID: 1 day, 3 morning, 4 afternoon, 6 after-hours */
  readonly 336: string;
  /** TradSesStatus: 1 halted, 2 open, 3 closed, 4 pre-open */
  readonly 340: string;
  /** TradingSessionSubID: 2 opening auction, 3 continuous trading, 7 quiescent */
  readonly 625: string;
}

const STATUSES: Readonly<Record<State, readonly [status: string, phase: string]>> = {
  closed: ['3', '7'],
  'pre-open': ['4', '2'],
  day: ['2', '3'],
  lunch: ['3', '7'],
  'after-hours': ['2', '3'],
  suspended: ['1', '7'],
};

const SESSION_IDS: Partial<Record<SessionName, string>> = {
  morning: '3',
  afternoon: '4',
  'after-hours': '6',
};

/**
 * The session that a message is about. A message from the first release has no `concerns`, but the
 * session can usually be inferred.
 */
function sessionOf({ concerns, state, previous, session }: Message): SessionName | null {
  if (concerns !== undefined) return concerns;
  if (state === 'after-hours' || (!session && previous === 'after-hours')) return 'after-hours';
  return state === 'lunch' ? 'morning' : session;
}

/**
 * Converts a message to a FIX status. A message that ends a session reports that session as closed,
 * under the same TradingSessionID (336).
 * @example toFix(message)[340]; // '1' while suspended
 */
export function toFix(message: Message): TradingSessionStatus {
  const [status, phase] = STATUSES[message.state];
  const session = sessionOf(message);
  return {
    35: 'h',
    55: message.product,
    75: message.tradeDate.replaceAll('-', ''),
    336: (session && SESSION_IDS[session]) ?? '1',
    340: status,
    625: phase,
  };
}

/**
 * Like `toFix`, for a stream of messages. A correction, an added session or a gap can go from one
 * session straight to another, and the first is then closed by a status of its own.
 * @example market.changes$.pipe(mergeMap(fixStatuses())).subscribe(send);
 */
export function fixStatuses(): (message: Message) => TradingSessionStatus[] {
  const [closed, quiescent] = STATUSES.closed;
  const latest = new Map<string, TradingSessionStatus>();
  return (message) => {
    const [last, status] = [latest.get(message.product), toFix(message)];
    latest.set(message.product, status);
    const isLeftOpen =
      last && last[340] !== closed && (last[336] !== status[336] || last[75] !== status[75]);
    return isLeftOpen ? [{ ...last, 340: closed, 625: quiescent }, status] : [status];
  };
}
