import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { BadInputError, messageOf } from '../base/errors.js';
import { decodeText, plainText } from './decode.js';

const LIMIT_MB = 50;
const LIMIT_BYTES = LIMIT_MB * 1024 * 1024;
const STANDARD_INPUT = 0;

export interface TextFile {
  /** How errors refer to it. */
  readonly name: string;
  readonly text: string;
  /** Told how much of it has been read. */
  readonly progress?: ((fraction: number) => void) | undefined;
}

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

function readChunk(descriptor: number, chunk: Buffer): number {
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

/** Reads a user's file in whatever encoding it was saved. `-` is standard input. */
export function readTextFile(path: string): TextFile {
  const name = path === '-' ? 'standard input' : path;
  let descriptor = STANDARD_INPUT;
  try {
    if (path !== '-') descriptor = openSync(path, 'r');
    return { name, text: decodeText(readLimited(descriptor, name), name) };
  } catch (error) {
    if (error instanceof BadInputError) throw error;
    throw new BadInputError(
      `Cannot read ${name}: ${CAUSES[codeOf(error) ?? ''] ?? messageOf(error)}.`,
    );
  } finally {
    if (descriptor !== STANDARD_INPUT) closeSync(descriptor);
  }
}

/** A file's path, or its content. */
export type Source = string | { readonly text: string; readonly name?: string };

export function textOf(source: Source): TextFile {
  if (typeof source === 'string') return readTextFile(source);
  if (typeof source?.text !== 'string') throw new BadInputError('Expected a path, or { text }.');
  return { name: source.name ?? 'text', text: plainText(source.text) };
}
