import { type Input, inputSchema } from '../../../core/protocol/input.js';
import { decode } from '../../../core/protocol/message.js';
import { type Lines, LONGEST_LINE } from './log-file.js';

function idIn(line: string): unknown {
  try {
    return JSON.parse(line)?.id;
  } catch {
    return undefined;
  }
}

/**
 * The offset of each id in the log. The index is built in the background, so that neither start-up
 * nor the first write has to wait for years of log to be read.
 */
export class IdIndex {
  private readonly offsets = new Map<unknown, number>();
  private indexedTo = 0;
  private nextSlice: NodeJS.Timeout | undefined;

  constructor(private readonly log: Lines) {
    this.continueSoon();
  }

  find(id: string): Input | undefined {
    while (this.indexedTo < this.log.size) this.indexSlice();
    const offset = this.offsets.get(id);
    if (offset === undefined) return undefined;
    const bytes = this.log.readFrom(offset, offset + LONGEST_LINE);
    return decode(inputSchema, bytes.toString('utf8', 0, bytes.indexOf('\n')));
  }

  close(): void {
    clearTimeout(this.nextSlice);
  }

  private continueSoon(): void {
    if (this.indexedTo >= this.log.size) return;
    this.nextSlice = setTimeout(() => {
      try {
        this.indexSlice();
        this.continueSoon();
      } catch {
        // The next write meets the same failure, and reports it.
      }
    }).unref();
  }

  private indexSlice(): void {
    const bytes = this.log.readFrom(this.indexedTo, this.indexedTo + LONGEST_LINE);
    let from = 0;
    for (let to = bytes.indexOf('\n'); to >= 0; to = bytes.indexOf('\n', from)) {
      this.offsets.set(idIn(bytes.toString('utf8', from, to)), this.indexedTo + from);
      from = to + 1;
    }
    this.indexedTo += from || bytes.length;
  }
}
