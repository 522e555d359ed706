import {
  appendFileSync,
  closeSync,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  writeFileSync,
} from 'node:fs';
import { inputSchema } from '../../../core/protocol/input.js';
import { decode } from '../../../core/protocol/message.js';
import { syncFolderOf } from './data-folder.js';

/** Longer than any input can be. */
export const LONGEST_LINE = 1 << 17;

/** Lines that are only ever appended, addressed by the offset at which they end. */
export interface Lines {
  readonly size: number;
  append(line: string): void;
  /** Throws unless the line could be appended. */
  makeRoomFor(line: string): void;
  readFrom(offset: number, end?: number): Buffer;
  close(): void;
}

/** About this much is read at a time, so that a publish never waits long behind it. */
const PAGE_BYTES = 1 << 16;

/** A page of whole lines from an offset on. */
export function linesAfter(log: Lines, offset: number): Buffer {
  for (let length = PAGE_BYTES; ; length *= 2) {
    const bytes = log.readFrom(offset, offset + length);
    const end = bytes.lastIndexOf('\n') + 1;
    if (end > 0 || bytes.length < length) return bytes.subarray(0, end || bytes.length);
  }
}

/** A page of whole lines up to an offset. */
export function linesBefore(log: Lines, offset: number): Buffer {
  for (let length = PAGE_BYTES; length < offset; length *= 2) {
    const bytes = log.readFrom(offset - length, offset);
    const start = bytes.indexOf('\n') + 1;
    if (start > 0 && start < length) return bytes.subarray(start);
  }
  return log.readFrom(0, offset);
}

export class LogFile implements Lines {
  size: number;
  /** Whether a crash had left half a line, which is now in a `.torn` file beside the log. */
  readonly wasTorn: boolean;
  private readonly descriptor: number;

  constructor(private readonly path: string) {
    this.descriptor = openSync(path, 'a+', 0o600);
    syncFolderOf(path);
    this.size = fstatSync(this.descriptor).size;
    this.wasTorn = this.mendLastLine();
  }

  /** Returns only once the line is on disk. */
  append(line: string): void {
    try {
      writeFileSync(this.descriptor, `${line}\n`);
      fdatasyncSync(this.descriptor);
      this.size += Buffer.byteLength(line) + 1;
    } catch (error) {
      // A full disk can take half a line, which would spoil the next one too.
      ftruncateSync(this.descriptor, this.size);
      throw error;
    }
  }

  makeRoomFor(line: string): void {
    const { size } = this;
    this.append(' '.repeat(Buffer.byteLength(line)));
    ftruncateSync(this.descriptor, size);
    this.size = size;
  }

  readFrom(offset: number, end: number = this.size): Buffer {
    const bytes = Buffer.alloc(Math.max(0, Math.min(end, this.size) - offset));
    if (bytes.length > 0) readSync(this.descriptor, bytes, 0, bytes.length, offset);
    return bytes;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private mendLastLine(): boolean {
    const end = this.readFrom(Math.max(0, this.size - LONGEST_LINE));
    const tail = end.subarray(end.lastIndexOf('\n') + 1);
    if (tail.length === 0) return false;
    if (decode(inputSchema, tail.toString())) {
      this.append('');
      return false;
    }
    appendFileSync(`${this.path}.torn`, `${tail}\n`);
    this.size -= tail.length;
    ftruncateSync(this.descriptor, this.size);
    return true;
  }
}

/** A drill's log, which must never reach the live service's folder. */
export class MemoryLines implements Lines {
  private bytes = Buffer.alloc(0);

  get size(): number {
    return this.bytes.length;
  }

  append(line: string): void {
    this.bytes = Buffer.concat([this.bytes, Buffer.from(`${line}\n`)]);
  }

  makeRoomFor(): void {}

  readFrom(offset: number, end?: number): Buffer {
    return this.bytes.subarray(offset, end);
  }

  close(): void {}
}
