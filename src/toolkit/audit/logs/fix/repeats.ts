import { NEVER, sessionDayOf } from '../../../../core/base/time.js';
import { isReply, type LogEntry, type OrderEntry } from '../log-entry.js';
import { TAGS } from './dictionary.js';
import { Fingerprint, Fingerprints } from './fingerprints.js';
import type { Fields } from './message.js';

/*
 * An order counts once, at its original time, whichever of its copies comes first. A copy is known
 * by its id and that time. A resend that lacks the time is known by its id and the session date.
 * A resend whose original has not been seen waits, since the original may be in a later log.
 */

export const isResend = (fields: Fields): boolean =>
  fields.get(TAGS.PossDupFlag) === 'Y' || fields.get(TAGS.PossResend) === 'Y';

/** An id may be used again for another order, so all that is judged of the order is part of it. */
function fingerprintOf(order: OrderEntry, id: string, fields: Fields): Fingerprint {
  const print = new Fingerprint()
    .addText(id)
    .addText(order.sender)
    .addText(fields.get(TAGS.TargetCompID))
    .addText(order.event)
    .addText(order.action)
    .addText(order.auctionDoubt);
  for (const { symbol, id, contract, date, right, strike, kind, exchange } of order.instruments) {
    print.addText(symbol).addText(id).addText(contract).addText(date);
    print.addText(right).addText(strike).addText(kind).addText(exchange);
  }
  return print;
}

export class Repeats {
  private readonly seen = new Fingerprints();
  /** Of the resends that are waiting, the earliest of each order's. */
  private readonly earliest = new Map<string, OrderEntry>();

  /** `place` tells the entries of one message apart. */
  entryFor(order: OrderEntry, fields: Fields, place: number, hasOriginalTime: boolean): LogEntry {
    const { line, at, event } = order;
    const id =
      fields.get(isReply(event) ? TAGS.ExecID : TAGS.ClOrdID) ?? fields.get(TAGS.MsgSeqNum);
    if (id === undefined) return order;
    const print = fingerprintOf(order, id, fields).with(place);
    const [ofTheTime, ofTheDay] = [print.with(at), print.with(sessionDayOf(at))];
    if (!isResend(fields)) {
      this.seen.add(ofTheDay);
      return this.seen.add(ofTheTime) ? order : { kind: 'repeat', line };
    }
    const copy = hasOriginalTime ? ofTheTime : ofTheDay;
    if (this.seen.has(copy)) return { kind: 'repeat', line };
    return this.waiting(
      { ...order, isUndated: !hasOriginalTime && isReply(event) },
      copy,
      ofTheDay,
    );
  }

  private waiting(resend: OrderEntry, copy: Fingerprint, ofTheDay: Fingerprint): LogEntry {
    const { line } = resend;
    const key = `${copy.high} ${copy.low}`;
    // A part of a text keeps the whole of it in memory, and a clone does not.
    const order = structuredClone(resend);
    if (order.at < (this.earliest.get(key)?.at ?? NEVER)) this.earliest.set(key, order);
    if (copy !== ofTheDay) this.seen.add(ofTheDay);
    const settle = (): LogEntry[] => {
      const isEarliest = this.earliest.get(key) === order;
      if (isEarliest) this.earliest.delete(key);
      return [isEarliest && this.seen.add(copy) ? order : { kind: 'repeat', line }];
    };
    return { kind: 'waiting', line, settle };
  }
}
