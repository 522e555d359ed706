import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import { DAY_MS, dayFrom, formatDay, type Instant } from '../../../core/base/time.js';

/** The tags that are read, by their names in FIX's dictionary. */
export const TAGS = {
  BodyLength: 9,
  CheckSum: 10,
  ClOrdID: 11,
  ExecID: 17,
  MsgSeqNum: 34,
  MsgType: 35,
  PossDupFlag: 43,
  SecurityID: 48,
  SenderCompID: 49,
  SendingTime: 52,
  Symbol: 55,
  TimeInForce: 59,
  TransactTime: 60,
  ExDestination: 100,
  OrdRejReason: 103,
  ExecType: 150,
  SecurityType: 167,
  MaturityMonthYear: 200,
  PutOrCall: 201,
  StrikePrice: 202,
  MaturityDay: 205,
  SecurityExchange: 207,
  MaturityDate: 541,
} as const;

/** Where each of those tags' values is kept in a message. Any other tag has no slot. */
const SLOTS = new Int8Array(1000).fill(-1);
for (const [slot, tag] of Object.values(TAGS).entries()) SLOTS[tag] = slot;
const TAG_COUNT = Object.keys(TAGS).length;

/** A message's first field, and the mark that ends every field: SOH, or a stand-in for it. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: FIX ends its fields with SOH.
export const BEGIN_STRING = /8=FIXT?\.\d\.\d(\x01|\||\^A)/;

const [ZERO, NINE, EQUALS] = [48, 57, 61];

export class FixMessage {
  private readonly values: (string | undefined)[] = new Array(TAG_COUNT);

  get(tag: (typeof TAGS)[keyof typeof TAGS]): string | undefined {
    return this.values[SLOTS[tag] ?? -1];
  }

  /**
   * Reads the message's fields, and returns the offset at which it ends. The first occurrence of a
   * tag wins, since later free text may hold anything.
   */
  read(text: string, start: number, mark: string): number {
    let lastTag = 0;
    let at = start;
    while (at < text.length && lastTag !== TAGS.CheckSum) {
      const from = at;
      let tag = 0;
      let code = text.charCodeAt(at);
      for (; code >= ZERO && code <= NINE; code = text.charCodeAt(++at))
        tag = tag * 10 + code - ZERO;
      const found = text.indexOf(mark, at);
      const end = found < 0 ? text.length : found;
      if (code === EQUALS) lastTag = tag;
      const slot = SLOTS[lastTag] ?? -1;
      if (code === EQUALS && slot >= 0) this.values[slot] ??= text.slice(at + 1, end);
      // One vendor's symbols contain `|`, which a log may also use in slot of SOH.
      else if (lastTag === TAGS.Symbol) this.values[slot] += mark + text.slice(from, end);
      at = end + mark.length;
    }
    return at;
  }
}

/** The messages on a line, past whatever stamp the engine has put before each. */
export function messagesOn(line: string): FixMessage[] {
  const messages: FixMessage[] = [];
  for (let rest = line, begin = BEGIN_STRING.exec(rest); begin; begin = BEGIN_STRING.exec(rest)) {
    const message = new FixMessage();
    rest = rest.slice(message.read(rest, begin.index, begin[1] ?? ''));
    messages.push(message);
  }
  return messages;
}

const TIMESTAMP = /^\d{8}-([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d{1,12})?$/;

/**
 * Reads FIX's timestamps, which are in UTC. A log's dates change rarely, so each is checked once.
 */
export class Timestamps {
  private date = '?';
  private midnight: Instant = 0;

  read(text: string | undefined, tag: number): Instant {
    if (text === undefined) throw new BadInputError(`It has no time (tag ${tag}).`);
    if (!TIMESTAMP.test(text) || !(text.startsWith(this.date) || this.takeDate(text.slice(0, 8))))
      throw new BadInputError(
        `Expected a time such as 20190731-05:40:00.000 in tag ${tag}, not ${quote(text)}.`,
      );
    const digit = (index: number): number =>
      index < text.length ? text.charCodeAt(index) - ZERO : 0;
    const pair = (index: number): number => digit(index) * 10 + digit(index + 1);
    const seconds = pair(9) * 3600 + pair(12) * 60 + pair(15);
    return this.midnight + seconds * 1000 + pair(18) * 10 + digit(20);
  }

  private takeDate(date: string): boolean {
    const day = dayFrom(Number(date.slice(0, 4)), Number(date.slice(4, 6)), Number(date.slice(6)));
    if (formatDay(day).replaceAll('-', '') !== date) return false;
    this.date = date;
    this.midnight = day * DAY_MS;
    return true;
  }
}
