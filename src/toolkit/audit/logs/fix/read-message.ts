import { LENGTH_TAG_OF, TAGS } from './dictionary.js';
import { FixMessage } from './message.js';

/** What ends each field: SOH, or whatever a log or a viewer has put in its place. */
export interface Separator {
  readonly mark: string;
  /** The same, with any spaces around it. */
  readonly written: string;
  /** The tag that follows the first one. */
  readonly nextTag: string;
}

export const MESSAGE_START = '8=FIX';

const MARKS = String.raw`\x01|\^A|<SOH>|\[SOH\]|\\(?:x01|u0001|001)|[|␁☺¦;,^~\t]`;
const BEGIN_STRING = new RegExp(
  String.raw`8=FIXT?\.\d\.\d(?:SP\d)?( ?(${MARKS}) ?| )(?=(\d+)=)`,
  'y',
);

/** The separator of a message that begins at an offset, if one does. */
export function separatorAt(text: string, at: number): Separator | undefined {
  BEGIN_STRING.lastIndex = at;
  const [, written, mark = ' ', nextTag = ''] = BEGIN_STRING.exec(text) ?? [];
  return written === undefined ? undefined : { mark, written, nextTag };
}

export interface Reading {
  readonly message: FixMessage;
  /** The offset just after it. */
  readonly end: number;
  /** `unfinished` means that the text ends inside it, and more of the text may complete it. */
  readonly state: 'whole' | 'torn' | 'unfinished';
}

const FIRST_DATA_TAG = Math.min(...LENGTH_TAG_OF.keys());
const [SPACE, ZERO, NINE, EQUALS] = [32, 48, 57, 61];
/** A data field that holds more than plain ASCII is measured at this many separators, at most. */
const MOST_ENDS_TRIED = 200;

/** How many bytes some text may have had, before it was decoded and its separators replaced. */
function mayHaveLength(text: string, length: number, { written }: Separator): boolean {
  const plain = text.replaceAll(written, '\x01');
  const count = (pattern: RegExp): number => plain.match(pattern)?.length ?? 0;
  const inEachEncoding = [
    plain.length,
    Buffer.byteLength(plain),
    plain.length + count(/\P{ASCII}/gu),
  ];
  return inEachEncoding.some((bytes) => bytes === length || bytes + count(/\n/g) === length);
}

/** Reads one message's fields, from its first. */
class Reader {
  private readonly message = new FixMessage();
  private at: number;
  private nextStart: number;
  private bodyAt = 0;
  /** It runs over a line's end or another message's start, so only its length can vouch for it. */
  private isSuspect = false;
  private lastTag = 0;
  private lastValueAt = 0;

  constructor(
    private readonly text: string,
    start: number,
    private readonly lineEnd: number,
    private readonly separator: Separator,
  ) {
    this.at = start;
    this.nextStart = this.startAfter(start);
  }

  read(): Reading {
    for (;;) {
      const ending = this.readField();
      if (ending) return { message: this.message, end: this.at, state: ending };
    }
  }

  private readField(): Reading['state'] | undefined {
    const { text } = this;
    const from = this.at;
    const tag = this.readTag();
    const valueAt = this.at;
    if (tag === TAGS.CheckSum) return this.endAtCheckSum(from, valueAt);

    const dataEnd = tag >= FIRST_DATA_TAG ? this.endOfData(tag, from, valueAt) : undefined;
    const found = dataEnd ?? text.indexOf(this.separator.mark, valueAt);
    const end = found < 0 ? text.length : found;
    const isPlain = found >= 0 && end <= this.lineEnd && end <= this.nextStart;
    const ending = isPlain ? undefined : this.endingIn(from, end, dataEnd !== undefined);
    this.take(tag, valueAt, ending ? this.at : end);
    if (ending) return ending;
    this.at = end + this.separator.mark.length;
    if (tag === TAGS.BodyLength) this.bodyAt = end + this.separator.written.trimStart().length;
    return undefined;
  }

  /** Moves past a tag and its equals sign. If there is none, it stays where it is and gives 0. */
  private readTag(): number {
    const { text } = this;
    let { at } = this;
    let tag = 0;
    while (text.charCodeAt(at) === SPACE) at++;
    let code = text.charCodeAt(at);
    for (; code >= ZERO && code <= NINE; code = text.charCodeAt(++at)) tag = tag * 10 + code - ZERO;
    if (code !== EQUALS || tag === 0) return 0;
    this.at = at + 1;
    return tag;
  }

  private take(tag: number, from: number, to: number): void {
    const { text, message } = this;
    if (tag > 0) {
      message.take(tag, message.wants(tag) ? text.slice(from, to).trim() : '');
      this.lastTag = tag;
      this.lastValueAt = from;
    } else if (this.lastTag === TAGS.Symbol && to > from)
      message.continueSymbol(this.separator.mark + text.slice(from, to).trim());
  }

  /** How the message ends, if it does, in a field that runs to the end of something. */
  private endingIn(from: number, end: number, isData: boolean): Reading['state'] | undefined {
    const { text, lineEnd } = this;
    // Some logs leave out both the length and the checksum, and have a message to a line.
    const isAbridged = this.bodyAt === 0 && lineEnd > 0;
    if (this.meetsAnother(end, isData)) {
      this.at = Math.min(this.nextStart, lineEnd);
      return isAbridged && (this.at === lineEnd || this.at === from) ? 'whole' : 'torn';
    }
    const isAtLineEnd = isAbridged && end >= lineEnd;
    this.isSuspect ||= end > lineEnd;
    if (!isAtLineEnd && end < text.length) return undefined;
    this.at = isAtLineEnd ? lineEnd : end;
    return this.at < text.length ? 'whole' : 'unfinished';
  }

  /** A message that is only quoted in this one has another separator, or is in a data field. */
  private meetsAnother(end: number, isData: boolean): boolean {
    for (; this.nextStart < end; this.nextStart = this.startAfter(this.nextStart)) {
      const { mark, nextTag } = separatorAt(this.text, this.nextStart) ?? {};
      const isAlike = mark === this.separator.mark && (nextTag === '9' || nextTag === '35');
      // With no length, nothing could vouch for a message that seems to quote another.
      if ((isAlike && !isData) || this.bodyAt === 0) return true;
      this.isSuspect = true;
    }
    return false;
  }

  private endAtCheckSum(from: number, valueAt: number): Reading['state'] {
    const { text, separator } = this;
    this.at = Math.min(valueAt + '000'.length, text.length);
    // A checksum that was cut short loses nothing, but must not take the next message's start.
    if (!text.startsWith(separator.mark, this.at)) this.at = valueAt;
    if (!this.isSuspect) return 'whole';
    const body = text.slice(
      this.bodyAt,
      from + separator.written.length - separator.written.trimEnd().length,
    );
    return mayHaveLength(body, Number(this.message.fields.get(TAGS.BodyLength)), separator)
      ? 'whole'
      : 'torn';
  }

  /** Where a data field ends, by the length that comes just before it. */
  private endOfData(tag: number, from: number, valueAt: number): number | undefined {
    if (LENGTH_TAG_OF.get(tag) !== this.lastTag) return undefined;
    const { text, separator } = this;
    const length = Number.parseInt(text.slice(this.lastValueAt, from), 10);
    const most = valueAt + length * separator.written.length;
    let end = text.indexOf(separator.written, valueAt);
    if (length >= 0 && text.startsWith(separator.written, valueAt + length)) end = valueAt + length;
    for (let tries = 0; end >= 0 && end <= most && tries < MOST_ENDS_TRIED; tries++) {
      if (mayHaveLength(text.slice(valueAt, end), length, separator))
        return text.indexOf(separator.mark, end);
      end = text.indexOf(separator.written, end + 1);
    }
    this.message.badData = tag;
    return undefined;
  }

  private startAfter(at: number): number {
    const found = this.text.indexOf(MESSAGE_START, at + 1);
    return found < 0 ? Number.POSITIVE_INFINITY : found;
  }
}

/** `lineEnd` is the offset of the first line feed after `start`, or the text's length. */
export const readMessage = (
  text: string,
  start: number,
  lineEnd: number,
  separator: Separator,
): Reading => new Reader(text, start, lineEnd, separator).read();
