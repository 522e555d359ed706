import { createHash, type Hash } from 'node:crypto';
import { fstatSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { BadInputError } from '../../core/base/errors.js';
import { legacyChinese, plainText, utf16Flavour, withNewlines } from './decode.js';
import { fileOf, openFile, readChunk, reading, type TextFile } from './read-file.js';
import { isWorkbook, UNPACKED_LIMIT_MB } from './workbook/workbook.js';

const PIECE_BYTES = 1 << 16;
/** A longer line is yielded in parts, so that it neither fills the memory nor hides what follows. */
const LONGEST_LINE = 1 << 20;

/**
 * A file's bytes, a buffer at a time. A pipe may give short reads, so each buffer is filled before
 * it is yielded.
 */
function* buffersOf(path: string, progress: TextFile['progress'], hash: Hash): Generator<Buffer> {
  const { name, descriptor, close } = openFile(path);
  try {
    const { size } = fstatSync(descriptor);
    for (let total = 0, filled = PIECE_BYTES; filled === PIECE_BYTES; total += filled) {
      const buffer = Buffer.allocUnsafe(PIECE_BYTES);
      filled = 0;
      for (let length = 1; length > 0 && filled < PIECE_BYTES; filled += length)
        length = reading(name, () => readChunk(descriptor, buffer.subarray(filled)));
      if (size > 0) progress?.(total / size);
      hash.update(buffer.subarray(0, filled));
      yield buffer.subarray(0, filled);
    }
  } finally {
    close();
  }
}

/**
 * Yields the text in pieces of whole lines. Every field that we read from a log is ASCII, so badly
 * encoded bytes in its free text are harmless, and are not refused.
 */
function* piecesOf(start: Buffer, others: Generator<Buffer>): Generator<string> {
  const decode = decoderFor(start);
  let unfinished = '';
  for (const buffer of startingWith(start, others)) {
    const text = decode(buffer);
    // A carriage return at the very end may be the first half of a CRLF.
    const end = text.lastIndexOf('\n') + 1 || text.lastIndexOf('\r', text.length - 2) + 1;
    if (end > 0) yield withNewlines(unfinished + text.slice(0, end));
    unfinished = (end > 0 ? '' : unfinished) + text.slice(end);
    if (unfinished.length <= LONGEST_LINE) continue;
    yield withNewlines(unfinished);
    unfinished = '';
  }
  yield withNewlines(unfinished);
}

function* startingWith(start: Buffer, others: Generator<Buffer>): Generator<Buffer> {
  try {
    yield start;
    yield* others;
  } finally {
    others.return(undefined);
  }
}

function decoderFor(start: Buffer): (bytes: Buffer) => string {
  const utf16 = utf16Flavour(start);
  // The last line may be cut in the middle of a character.
  const lines = start.subarray(0, start.lastIndexOf('\n') + 1);
  const encoding = utf16 ?? legacyChinese(lines)?.encoding;
  const decoder = encoding ? new TextDecoder(encoding) : undefined;
  const utf8 = new StringDecoder();
  return (bytes) => decoder?.decode(bytes, { stream: true }) ?? utf8.write(bytes);
}

/**
 * Opens a file of any length. `text` holds only its start. The caller must read `rest` to the end
 * or call its `return`, which closes the file.
 */
export function openLongFile(
  path: string,
  progress: TextFile['progress'],
): TextFile & { readonly rest?: Generator<string> } {
  const name = path === '-' ? 'standard input' : path;
  const hash = createHash('sha256');
  const buffers = buffersOf(path, progress, hash);
  const start: Buffer = buffers.next().value ?? Buffer.alloc(0);
  if (isWorkbook(start)) return { ...fileOf(wholeOf(start, buffers, name), name), rest: undefined };
  const rest = piecesOf(start, buffers);
  return {
    name,
    text: plainText(rest.next().value ?? ''),
    rest,
    sha256: () => hash.copy().digest('hex'),
  };
}

/** A workbook cannot be read in pieces. */
function wholeOf(start: Buffer, others: Iterable<Buffer>, name: string): Buffer {
  const buffers = [start];
  for (const buffer of others)
    if (buffers.push(buffer) * PIECE_BYTES > UNPACKED_LIMIT_MB << 20)
      throw new BadInputError(
        `${name} is larger than the limit of ${UNPACKED_LIMIT_MB} MB for a workbook.`,
      );
  return Buffer.concat(buffers);
}
