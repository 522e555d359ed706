// Reads an .xlsx workbook from standard input, and prints its sheets, or its fault, as JSON.
import { buffer } from 'node:stream/consumers';
import { Unzip, UnzipInflate, zipSync } from 'fflate';
import readExcelFile from 'read-excel-file/node';
import { BadInputError, messageOf } from '../../../core/base/errors.js';
import { type Sheet, UNPACKED_LIMIT_MB } from './workbook.js';

/** Deflate can swell a thousandfold, so the archive is fed in slices this small. */
const SLICE_BYTES = 4096;

/**
 * The same archive, uncompressed. Its bytes are counted as they come, since its own sizes may lie.
 */
function unpacked(archive: Buffer): Buffer {
  const parts = new Map<string, Uint8Array[]>();
  let total = 0;
  const unzip = new Unzip((file) => {
    const chunks: Uint8Array[] = [];
    parts.set(file.name, chunks);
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
  const files = Object.fromEntries(
    [...parts].map(([name, chunks]) => [name, Buffer.concat(chunks)]),
  );
  return Buffer.from(zipSync(files, { level: 0 }));
}

/**
 * A spreadsheet's times have no zone. A time with no date falls on the spreadsheet's day zero,
 * before 1905.
 */
function timeText(date: Date): string {
  const text = new Date(Math.round(date.getTime() / 1000) * 1000).toISOString();
  const [day, clock] = [text.slice(0, 10), text.slice(11, 19)];
  if (day < '1905') return clock;
  return clock === '00:00:00' ? day : `${day} ${clock}`;
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return timeText(cell);
  // A formula's result can have binary noise past the fifteen digits that a spreadsheet shows.
  if (typeof cell === 'number') return `${Number(cell.toPrecision(15))}`;
  const text = String(cell ?? '').replace(/[\t\r\n]+/g, ' ');
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

async function sheetsOf(archive: Buffer): Promise<Sheet[]> {
  const sheets = await readExcelFile(unpacked(archive));
  return sheets
    .map(({ sheet, data }) => ({
      name: sheet,
      text: data.map((row) => row.map(cellText).join('\t')).join('\n'),
    }))
    .filter(({ text }) => text.trim() !== '');
}

const faultOf = (error: unknown): string =>
  error instanceof BadInputError
    ? error.message
    : `This is not an .xlsx workbook that can be read (${messageOf(error)}). Try to save it as CSV.`;

const result = await sheetsOf(await buffer(process.stdin)).then(
  (sheets) => ({ sheets }),
  (error) => ({ fault: faultOf(error) }),
);
process.stdout.write(JSON.stringify(result));
