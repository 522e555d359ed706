import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { BadInputError, messageOf } from '../../core/base/errors.js';
import { quote } from '../../core/base/printable.js';
import { decodeText, plainText } from './decode.js';
import type { ColumnChoices } from './table/column-choices.js';
import { isWorkbook, type Sheet, sheetsIn } from './workbook/workbook.js';

const LIMIT_MB = 50;
const LIMIT_BYTES = LIMIT_MB * 1024 * 1024;
const STANDARD_INPUT = 0;

export interface TextFile {
  /** How errors refer to it. */
  readonly name: string;
  readonly text: string;
  /**
   * For a file of any length: what follows `text`, in pieces of whole lines. It can be read once.
   */
  readonly rest?: Iterable<string> | undefined;
  /**
   * The user's choices of columns. `areShared` says that they were given for several kinds of file,
   * and so need not fit this one.
   */
  readonly choices?: (ColumnChoices & { readonly areShared?: boolean }) | undefined;
  /** How many of the file's lines come before `text`, if it is only a part. */
  readonly linesBefore?: number | undefined;
  /** The SHA-256 of the file's bytes. For a file of any length, ask once `rest` has been read. */
  sha256(): string;
  /** For a workbook: each sheet that has anything in it. `text` is the first one's. */
  readonly sheets?: readonly Sheet[] | undefined;
  /** What the user should know about how the file was opened. */
  readonly notes?: readonly string[] | undefined;
  /** Called with the fraction of the file that has been read. */
  readonly progress?: ((fraction: number) => void) | undefined;
}

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

export function readChunk(descriptor: number, chunk: Uint8Array): number {
  for (;;) {
    try {
      return readSync(descriptor, chunk);
    } catch (error) {
      // A pipe that its writer left non-blocking has nothing yet.
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

function readLimited(descriptor: number, name: string): Buffer {
  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(1 << 20);
  for (let total = 0; Math.max(total, fstatSync(descriptor).size) <= LIMIT_BYTES; ) {
    const length = readChunk(descriptor, chunk);
    if (length === 0) return Buffer.concat(chunks);
    chunks.push(Buffer.from(chunk.subarray(0, length)));
    total += length;
  }
  throw new BadInputError(`${name} is larger than the limit of ${LIMIT_MB} MB.`);
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** Runs a step that opens or reads a file, and puts any failure in a user's words. */
export function reading<T>(name: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof BadInputError) throw error;
    throw new BadInputError(
      `Cannot read ${name}: ${CAUSES[codeOf(error) ?? ''] ?? messageOf(error)}.`,
    );
  }
}

/** `-` is standard input. */
export function openFile(path: string): { name: string; descriptor: number; close(): void } {
  if (path === '-') return { name: 'standard input', descriptor: STANDARD_INPUT, close() {} };
  const descriptor = reading(path, () => openSync(path, 'r'));
  return { name: path, descriptor, close: () => closeSync(descriptor) };
}

const sha256Of = (content: Uint8Array | string): string =>
  createHash('sha256').update(content).digest('hex');

export function fileOf(bytes: Uint8Array, name: string): TextFile {
  const sha256 = sha256Of(bytes);
  if (!isWorkbook(bytes)) return { name, sha256: () => sha256, ...decodeText(bytes, name) };
  const sheets = sheetsIn(bytes, name).map((sheet) => ({ ...sheet, text: plainText(sheet.text) }));
  return { name, sha256: () => sha256, text: sheets[0]?.text ?? '', sheets };
}

/** Reads a user's file in whatever encoding it was saved. */
export function readTextFile(path: string): TextFile {
  const { name, descriptor, close } = openFile(path);
  try {
    return fileOf(
      reading(name, () => readLimited(descriptor, name)),
      name,
    );
  } finally {
    close();
  }
}

/** A file's path, or its content. */
export type Source = string | { readonly text: string; readonly name?: string };

export function textOf(source: Source): TextFile {
  if (typeof source === 'string') return readTextFile(source);
  if (typeof source?.text !== 'string') throw new BadInputError('Expected a path, or { text }.');
  return {
    name: typeof source.name === 'string' ? source.name : 'text',
    text: plainText(source.text),
    sha256: () => sha256Of(source.text),
  };
}

/** A workbook is read only if it is plain which sheet is meant. */
export function requireOneSheet({ name, sheets = [] }: TextFile): void {
  if (sheets.length <= 1) return;
  const names = sheets.map((sheet) => quote(sheet.name)).join(', ');
  throw new BadInputError(
    `${name}: it is not plain which of the sheets ${names} is meant. Save that one by itself.`,
  );
}
