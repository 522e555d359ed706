import { quote } from '../../../../core/base/printable.js';
import { linesIn } from '../../../files/table/rows.js';
import type { LogEntry } from '../log-entry.js';
import { TAGS } from './dictionary.js';
import type { FixOrders } from './orders.js';
import { MESSAGE_START, readMessage, type Separator, separatorAt } from './read-message.js';

const LONGEST_MESSAGE = 1 << 20;
const OVERSIZED = 'The message is longer than the limit of 1 MB.';
export const TORN = `The message is cut short: it has no tag ${TAGS.CheckSum}.`;

/** A piece's unfinished line waits for the next piece, since half of it may say nothing. */
const LONGEST_KEPT_BACK = 4096;
const LONGEST_START = 32;

/** What is left of a message that has lost its start, or whose separator is not known. */
const REMAINS =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: FIX ends its fields with SOH.
  /\x00|8=FIX|=[^=\x01]{0,200}\x01|\b\d{1,5}=[^|^]{0,80}(?:\||\^A) ?\d{1,5}=/;
/** A stamp may name the message beside it, so these count only on a line with none. */
const ORDERS_IN_OTHER_FORMS = [
  /<FIXML|\b(?:35|MsgType)\W{1,4}(?:[DEFGSiq]|A[BC]|(?:New)?Order\w*)\b/,
  /\d:\d\d[^,;\t]{0,20}[,;\t].{0,80}[,;\t] ?(?:limit|auction|amend|cancel) ?(?:[,;\t]|$)/i,
  // An order in words, with a symbol of HKATS's shape.
  /^(?=.*\b[A-Z]{3}\d*[A-Z]\d\b).*\b(?:[Bb]uy|BUY|[Ss]ell|SELL|New ?Order)/,
];
const HALF_A_START = /8(?:=(?:F(?:I(?:X\S{0,20})?)?)?)?$/;

/** The offset of the next message, and its separator. */
function nextMessage(text: string, from: number): [number, Separator] | undefined {
  for (
    let at = text.indexOf(MESSAGE_START, from);
    at >= 0;
    at = text.indexOf(MESSAGE_START, at + 1)
  ) {
    const separator = separatorAt(text, at);
    if (separator) return [at, separator];
  }
  return undefined;
}

export const hasFixMessage = (text: string): boolean => nextMessage(text, 0) !== undefined;

/** Whether a text begins with the rest of a message that was cut. Its stated length must agree. */
export function finishes(cut: string, text: string): boolean {
  const separator = separatorAt(cut + text.slice(0, LONGEST_START), 0);
  // A line end at the start makes the reader check the length, as for any message across lines.
  return separator !== undefined && readMessage(cut + text, 0, 0, separator).state === 'whole';
}

/** Reads one log a piece at a time. A message may lie across lines and across pieces. */
export class FixLog {
  hasMessages = false;
  /** A message that the log ends inside, which the next log may finish. */
  cut: { readonly text: string; readonly line: number } | undefined;
  private line = 1;
  private lineHas: 'nothing' | 'text' | 'entry' | 'fault' = 'nothing';
  private unread = '';

  constructor(private readonly orders: FixOrders) {}

  read(piece: string, isLast: boolean): LogEntry[] {
    const [text, entries] = [this.unread + piece, [] as LogEntry[]];
    let [at, lineEnd] = [0, -1];
    for (let next = nextMessage(text, at); next; next = nextMessage(text, at)) {
      const [start, separator] = next;
      this.readBetween(text.slice(at, start), entries, true);
      if (lineEnd < start) lineEnd = endOfLine(text, start);
      const end = this.readOne(text, start, lineEnd, separator, isLast, entries);
      if (end === undefined) {
        this.unread = text.slice(start);
        return entries;
      }
      if (end > lineEnd) this.line += linesIn(text.slice(start, end));
      at = end;
    }
    if (isLast) this.readEnd(text.slice(at), entries);
    else {
      const until = Math.max(at, text.lastIndexOf('\n') + 1, text.length - LONGEST_KEPT_BACK);
      this.readBetween(text.slice(at, until), entries, false);
      this.unread = text.slice(until);
    }
    return entries;
  }

  private readEnd(text: string, entries: LogEntry[]): void {
    const cutAt = HALF_A_START.exec(text)?.index ?? text.length;
    this.readBetween(text.slice(0, cutAt), entries, false);
    if (cutAt < text.length) this.cut = { text: text.slice(cutAt), line: this.line };
    this.endLine(entries);
  }

  /** Gives the offset at which to go on, or nothing if the message needs the next piece. */
  private readOne(
    text: string,
    start: number,
    lineEnd: number,
    separator: Separator,
    isLast: boolean,
    entries: LogEntry[],
  ): number | undefined {
    const { line } = this;
    const { message, end, state } = readMessage(text, start, lineEnd, separator);
    const isOversized = end - start > LONGEST_MESSAGE;
    // A data field whose length seems wrong may only run past the end of this piece.
    const mayGoOn =
      state === 'unfinished' ||
      (message.badData !== undefined && text.length - start < LONGEST_MESSAGE);
    if (mayGoOn && !isLast && !isOversized) return undefined;
    this.hasMessages = true;
    this.lineHas = 'entry';
    const isAbridged = state === 'unfinished' && message.isAbridged;
    if (!isOversized && (state === 'whole' || isAbridged)) {
      for (const entry of this.orders.entriesOf(message, line)) entries.push(entry);
      return end;
    }
    // Whatever it seemed to hold is read again, so that it hides nothing.
    const tornAt = Math.min(lineEnd, nextMessage(text, start + 1)?.[0] ?? lineEnd);
    if (isOversized) this.complain(OVERSIZED, entries);
    else if (isLast && tornAt === text.length) this.cut = { text: text.slice(start), line };
    else this.complain(TORN, entries);
    return tornAt;
  }

  private readBetween(text: string, entries: LogEntry[], endsInStamp: boolean): void {
    let at = 0;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', at)) {
      if (end > at) this.readText(text.slice(at, end), this.lineHas === 'entry', entries);
      this.endLine(entries);
      at = end + 1;
    }
    if (at < text.length)
      this.readText(text.slice(at), endsInStamp || this.lineHas === 'entry', entries);
  }

  private readText(text: string, isBesideMessage: boolean, entries: LogEntry[]): void {
    if (isBesideMessage && !text.includes('=') && !text.includes('\0')) return;
    const isSuspect =
      REMAINS.test(text) ||
      (!isBesideMessage && ORDERS_IN_OTHER_FORMS.some((form) => form.test(text)));
    if (isSuspect && this.lineHas !== 'fault')
      this.complain(
        `${quote(text.trim())} is no FIX message, and may be part of an order.`,
        entries,
      );
    else if (this.lineHas === 'nothing' && !isBesideMessage && !/^\s*(#|$)/.test(text))
      this.lineHas = 'text';
  }

  private complain(reason: string, entries: LogEntry[]): void {
    entries.push({ kind: 'unreadable', line: this.line, reason });
    this.lineHas = 'fault';
  }

  private endLine(entries: LogEntry[]): void {
    if (this.lineHas === 'text') entries.push({ kind: 'no-order', line: this.line });
    this.lineHas = 'nothing';
    this.line++;
  }
}

function endOfLine(text: string, from: number): number {
  const found = text.indexOf('\n', from);
  return found < 0 ? text.length : found;
}
