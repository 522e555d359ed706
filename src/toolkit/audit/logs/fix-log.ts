import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import type { Action } from '../../../core/base/vocabulary.js';
import type { TextFile } from '../../files/read-file.js';
import { BEGIN_STRING, type FixMessage, messagesOn, TAGS, Timestamps } from './fix-messages.js';
import type { LogEntry, LoggedOrder, OrderEvent } from './log-entry.js';

export const isFixLog = ({ text }: TextFile): boolean => BEGIN_STRING.test(text);

const AT_THE_OPENING = '2';
const EXCHANGE_CLOSED = '2';
/** Lists, legs and crosses hold orders in repeating groups, which are not read. */
const GROUPED_ORDERS = new Set(['E', 'AB', 'AC', 's', 't']);
const OUR_EXCHANGE = /^(XHKF|HKFE|HKF|HF)$/i;
/** Names of other exchanges. Any other name, such as a broker's route, does not rule out HKFE. */
const OTHER_EXCHANGE =
  /^(X(?!HKF)[A-Z]{3}|SEHK|SGX|CME|GLOBEX|CBOT|NYMEX|COMEX|EUREX|NYSE|NASDAQ)$/i;
const OTHER_SECURITY = /^(CS|PS|ETF|WAR|MF|FOR|FXSPOT|CORP|CASH)$/;

/**
 * A resend comes soon after a lost link, so only this many recent messages, or up to twice as many,
 * are remembered.
 */
const RECENT_MESSAGES = 20_000;

/** Tells a resend whose original is in the log from one that stands in for a lost original. */
class Originals {
  private recent = new Set<string>();
  private older = new Set<string>();

  isRepeat(message: FixMessage): boolean {
    const id =
      message.get(TAGS.MsgType) === '8' ? message.get(TAGS.ExecID) : message.get(TAGS.ClOrdID);
    const key = `${message.get(TAGS.MsgType)} ${message.get(TAGS.SenderCompID)} ${id ?? message.get(TAGS.MsgSeqNum)}`;
    if (message.get(TAGS.PossDupFlag) === 'Y' && (this.recent.has(key) || this.older.has(key)))
      return true;
    if (this.recent.add(key).size < RECENT_MESSAGES) return false;
    this.older = this.recent;
    this.recent = new Set();
    return false;
  }
}

function typeOf(message: FixMessage): string {
  const bodyLength = message.get(TAGS.BodyLength);
  const checkSum = message.get(TAGS.CheckSum);
  const msgType = message.get(TAGS.MsgType);
  if (bodyLength !== undefined && checkSum === undefined)
    throw new BadInputError(`The message is cut short: it has no tag ${TAGS.CheckSum}.`);
  if (!msgType) throw new BadInputError(`The message has no type (tag ${TAGS.MsgType}).`);
  return msgType;
}

function eventIn(message: FixMessage): OrderEvent | undefined {
  const msgType = message.get(TAGS.MsgType);
  const execType = message.get(TAGS.ExecType);
  const ordRejReason = message.get(TAGS.OrdRejReason);
  if (msgType === 'D' || msgType === 'G' || msgType === 'F') return 'sent';
  if (msgType !== '8') return undefined;
  if (execType === '0') return 'accepted';
  // Before FIX 4.3, 1 and 2 were a partial fill and a fill.
  if (execType === 'F' || execType === '1' || execType === '2') return 'filled';
  return execType === '8' && ordRejReason === EXCHANGE_CLOSED ? 'refused-as-closed' : undefined;
}

function actionIn(message: FixMessage): Action {
  const msgType = message.get(TAGS.MsgType);
  const timeInForce = message.get(TAGS.TimeInForce);
  if (msgType === 'G') return 'amend';
  if (msgType === 'F') return 'cancel';
  return timeInForce === AT_THE_OPENING ? 'auction' : 'limit';
}

function rightIn(message: FixMessage): LoggedOrder['right'] {
  const putOrCall = message.get(TAGS.PutOrCall);
  const securityType = message.get(TAGS.SecurityType);
  // Some engines fill in every field, and a future's right is then a zero.
  if (securityType === 'FUT') return undefined;
  if (putOrCall === '0') return 'put';
  if (putOrCall === '1') return 'call';
  if (putOrCall !== undefined)
    throw new BadInputError(`Expected 0 or 1 in tag ${TAGS.PutOrCall}, not ${quote(putOrCall)}.`);
  // Calls and puts keep the same hours, so a cancel that leaves the right out can still be judged.
  return securityType === 'OPT' || securityType === 'OOF' ? 'call' : undefined;
}

function contractIn(message: FixMessage): string | undefined {
  const maturityDate = message.get(TAGS.MaturityDate);
  const maturityMonthYear = message.get(TAGS.MaturityMonthYear);
  const maturityDay = message.get(TAGS.MaturityDay);
  const day = maturityMonthYear?.length === 6 ? maturityDay?.padStart(2, '0') : undefined;
  return maturityDate ?? (day ? maturityMonthYear + day : maturityMonthYear);
}

class FixLog {
  private readonly originals = new Originals();
  private readonly timestamps = new Timestamps();

  *entriesIn(text: string, linesBefore: number): Generator<LogEntry, number> {
    const lines = text.split('\n');
    for (let index = 0; index < lines.length; index++) {
      const line = linesBefore + index + 1;
      const content = lines[index] ?? '';
      const messages = messagesOn(content);
      for (const message of messages) yield this.entryOrFault(message, line);
      if (messages.length === 0 && !/^\s*(#|$)/.test(content))
        yield { kind: 'unreadable', line, reason: `${quote(content)} holds no FIX message.` };
    }
    return linesBefore + lines.length - 1;
  }

  private entryOrFault(message: FixMessage, line: number): LogEntry {
    try {
      return this.entryOf(message, line);
    } catch (error) {
      if (!(error instanceof BadInputError)) throw error;
      return { kind: 'unreadable', line, reason: error.message };
    }
  }

  private entryOf(message: FixMessage, line: number): LogEntry {
    const transactTime = message.get(TAGS.TransactTime);
    const type = typeOf(message);
    const event = eventIn(message);
    if (!event && !GROUPED_ORDERS.has(type)) return { kind: 'other-message' };
    if (this.originals.isRepeat(message)) return { kind: 'resend' };

    const isReply = type === '8';
    const symbol = message.get(TAGS.Symbol) || message.get(TAGS.SecurityID);
    const exchange = message.get(TAGS.SecurityExchange) ?? message.get(TAGS.ExDestination);
    if (isElsewhere(exchange, message.get(TAGS.SecurityType)))
      return { kind: 'other-market', symbol: symbol ?? '', isReply };
    if (!event) throw new BadInputError(`The orders in a message of type ${type} are not read.`);
    if (!symbol) throw new BadInputError(`It has no symbol (tag ${TAGS.Symbol}).`);
    const at =
      isReply && transactTime
        ? this.timestamps.read(transactTime, TAGS.TransactTime)
        : this.timestamps.read(message.get(TAGS.SendingTime), TAGS.SendingTime);
    const order = {
      symbol,
      contract: contractIn(message),
      right: rightIn(message),
      strike: message.get(TAGS.StrikePrice),
      action: actionIn(message),
    };
    const isActionAssumed = isReply && message.get(TAGS.TimeInForce) === undefined;
    const isMarkedOurs = exchange !== undefined && OUR_EXCHANGE.test(exchange);
    return { kind: 'order', line, at, event, order, isActionAssumed, isMarkedOurs };
  }
}

const isElsewhere = (exchange: string | undefined, type: string | undefined): boolean =>
  (exchange !== undefined && OTHER_EXCHANGE.test(exchange)) ||
  (type !== undefined && OTHER_SECURITY.test(type));

export function* fixEntries(file: TextFile): Generator<LogEntry> {
  const log = new FixLog();
  let lines = yield* log.entriesIn(file.text, 0);
  for (const piece of file.rest ?? []) lines = yield* log.entriesIn(piece, lines);
}
