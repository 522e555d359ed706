import { BadInputError } from '../../../../core/base/errors.js';
import { quote } from '../../../../core/base/printable.js';
import type { Action } from '../../../../core/base/vocabulary.js';
import {
  type AuctionDoubt,
  type LogEntry,
  NO_SYMBOL,
  type OrderEvent,
  orUnreadable,
} from '../log-entry.js';
import {
  isStandardType,
  SENT_AS,
  SESSION_TYPES,
  TAGS,
  type Tag,
  UNREAD_TYPES,
} from './dictionary.js';
import { instrumentsIn } from './instruments.js';
import type { Fields, FixMessage } from './message.js';
import { isResend, Repeats } from './repeats.js';
import { Timestamps } from './timestamps.js';

const EXECUTION_REPORT = '8';
const [MARKET, AT_THE_OPENING, EXCHANGE_CLOSED] = ['1', '2', '2'];
const [HIT, COUNTER, CANCEL_ORDERS] = ['1', '2', '3'];

/** What a reply says of whether the market was open, if anything. */
function eventIn(reply: Fields): OrderEvent | undefined {
  // To FIX 4.2, this marks a broken trade, a correction and the answer to a question.
  if ((reply.get(TAGS.ExecTransType) ?? '0') !== '0') return undefined;
  const execType = reply.get(TAGS.ExecType);
  // FIX 4.0 gives only the order's status, which stays at "partly filled" when nothing has traded.
  const happened = execType ?? reply.get(TAGS.OrdStatus);
  if (happened === '0') return 'accepted';
  if (happened === '8')
    return reply.get(TAGS.OrdRejReason) === EXCHANGE_CLOSED ? 'refused-as-closed' : undefined;
  const isFill = happened === 'F' || happened === '1' || happened === '2';
  return isFill && (execType || Number(reply.get(TAGS.LastQty)) !== 0) ? 'filled' : undefined;
}

/** A quote whose prices and sizes are all zero cancels the one before. */
function isWithdrawn(quoted: Fields): boolean {
  const given = [TAGS.BidPx, TAGS.OfferPx, TAGS.BidSize, TAGS.OfferSize].flatMap(
    (tag) => quoted.get(tag) ?? [],
  );
  return given.length > 0 && given.every((figure) => Number(figure) === 0);
}

function actionIn(type: string, fields: Fields): Action | undefined {
  const sentAs = type === EXECUTION_REPORT ? 'new' : SENT_AS.get(type);
  if (sentAs === 'new')
    return fields.get(TAGS.TimeInForce) === AT_THE_OPENING ? 'auction' : 'limit';
  if (sentAs === 'quote') return isWithdrawn(fields) ? 'cancel' : 'limit';
  if (sentAs !== 'depends') return sentAs;
  if (type === 'CA') return fields.get(TAGS.MassActionType) === CANCEL_ORDERS ? 'cancel' : 'amend';
  return [HIT, COUNTER].includes(fields.get(TAGS.QuoteRespType) ?? HIT) ? 'limit' : undefined;
}

function auctionDoubtIn(type: string, fields: Fields): AuctionDoubt | undefined {
  if (fields.get(TAGS.OrdType) === MARKET) return 'priceless';
  return type === EXECUTION_REPORT && !fields.get(TAGS.TimeInForce) ? 'unsaid' : undefined;
}

function requireUnambiguous({ clash, legs }: Fields): void {
  const tag = clash ?? legs?.find((leg) => leg.clash)?.clash;
  if (tag) throw new BadInputError(`It has tag ${tag} twice, with different values.`);
}

function requireNoUnreadOrder(type: string, fields: Fields): void {
  const isNamed =
    fields.get(TAGS.Symbol) ??
    fields.get(TAGS.SecurityID) ??
    fields.get(TAGS.ClOrdID) ??
    fields.legs;
  if (SESSION_TYPES.includes(type) && (isNamed ?? fields.get(TAGS.OrdType)))
    throw new BadInputError(
      "It is a session message with an order's fields, so it may be two torn ones.",
    );
  if (UNREAD_TYPES.includes(type) || (!isStandardType(type) && isNamed))
    throw new BadInputError(`A message of type ${quote(type)} may hold orders, and is not read.`);
}

/** Finds what each whole message holds. One serves all the logs, since a repeat may be in any. */
export class FixOrders {
  private readonly repeats = new Repeats();
  private readonly timestamps = new Timestamps();

  entriesOf(message: FixMessage, line: number): readonly LogEntry[] {
    return orUnreadable(line, () => this.read(message, line));
  }

  private read(
    { fields, entries, missing, badData }: FixMessage,
    line: number,
  ): readonly LogEntry[] {
    const type = fields.get(TAGS.MsgType);
    if (!type) throw new BadInputError(`The message has no type (tag ${TAGS.MsgType}).`);
    const event = type === EXECUTION_REPORT ? eventIn(fields) : 'sent';
    if (!event || !actionIn(type, fields)) {
      if (fields.hasTwoHeaders) requireUnambiguous(fields);
      requireNoUnreadOrder(type, fields);
      return [{ kind: 'no-order', line }];
    }
    requireUnambiguous(fields);
    const orders = entries
      ? entries.flatMap((entry, place) =>
          orUnreadable(line, () => [this.entryOf(type, event, entry, line, place)]),
        )
      : [this.entryOf(type, event, fields, line, 0)];
    if (!(missing <= 0))
      orders.push({
        kind: 'unreadable',
        line,
        reason: 'It has fewer entries or legs than it says.',
      });
    if (badData)
      orders.push({
        kind: 'unreadable',
        line,
        reason: `Its tag ${badData} is not of the length that it says.`,
      });
    return orders;
  }

  private entryOf(
    type: string,
    event: OrderEvent,
    fields: Fields,
    line: number,
    place: number,
  ): LogEntry {
    requireUnambiguous(fields);
    const action = actionIn(type, fields) ?? 'limit';
    const underlying =
      action === 'cancel' ? (fields.get(TAGS.UnderlyingSymbol) ?? NO_SYMBOL) : undefined;
    const timeTag = timeTagOf(type, fields);
    const order = {
      kind: 'order',
      line,
      at: this.timestamps.read(fields.get(timeTag), timeTag),
      event,
      action,
      instruments: instrumentsIn(fields, underlying),
      auctionDoubt: action === 'limit' ? auctionDoubtIn(type, fields) : undefined,
      sender: fields.get(TAGS.SenderCompID),
    } as const;
    return this.repeats.entryFor(order, fields, place, timeTag !== TAGS.SendingTime);
  }
}

function timeTagOf(type: string, fields: Fields): Tag {
  if (type === EXECUTION_REPORT && fields.get(TAGS.TransactTime)) return TAGS.TransactTime;
  return isResend(fields) && fields.get(TAGS.OrigSendingTime)
    ? TAGS.OrigSendingTime
    : TAGS.SendingTime;
}
