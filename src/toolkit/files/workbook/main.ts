// Reads an .xlsx workbook from standard input, and prints its sheets, or its fault, as JSON.
import { buffer } from 'node:stream/consumers';
import { Unzip, UnzipInflate } from 'fflate';
import { BadInputError, messageOf } from '../../../core/base/errors.js';
import { utf16Flavour } from '../decode.js';
import { type Parts, sheetsOf } from './sheets.js';
import { UNPACKED_LIMIT_MB } from './workbook.js';

/** Deflate can swell a thousandfold, so the archive is fed in slices this small. */
const SLICE_BYTES = 4096;

/** The archive's bytes are counted as they come, since its own sizes may lie. */
function unpacked(archive: Buffer): Parts {
  const parts = new Map<string, Uint8Array[]>();
  let total = 0;
  const unzip = new Unzip((file) => {
    const chunks: Uint8Array[] = [];
    parts.set(file.name.replaceAll('\\', '/').toLowerCase(), chunks);
    file.ondata = (error, chunk) => {
      if (error) throw error;
      total += chunk.length;
      chunks.push(chunk);
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let start = 0; start < archive.length; start += SLICE_BYTES) {
    unzip.push(archive.subarray(start, start + SLICE_BYTES), start + SLICE_BYTES >= archive.length);
    if (total > UNPACKED_LIMIT_MB * 2 ** 20)
      throw new BadInputError(
        `Unpacked, the workbook is larger than the limit of ${UNPACKED_LIMIT_MB} MB. Save it as CSV.`,
      );
  }
  return (path) => {
    const chunks = parts.get(path.toLowerCase());
    if (!chunks) throw new Error(`its part ${path} is missing`);
    const bytes = Buffer.concat(chunks);
    return new TextDecoder(utf16Flavour(bytes)).decode(bytes);
  };
}

const faultOf = (error: unknown): string =>
  error instanceof BadInputError
    ? error.message
    : `This is not an .xlsx workbook that can be read (${messageOf(error)}). Try to save it as CSV.`;

const result = await buffer(process.stdin)
  .then((archive) => ({ sheets: sheetsOf(unpacked(archive)) }))
  .catch((error) => ({ fault: faultOf(error) }));
process.stdout.write(JSON.stringify(result));
