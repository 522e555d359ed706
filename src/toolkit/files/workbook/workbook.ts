import { spawnSync } from 'node:child_process';
import { packagePath } from '../../package-path.js';
import { refuse } from '../place.js';

/** A sheet that has anything in it, as tab-separated text with a line for each row. */
export interface Sheet {
  readonly name: string;
  readonly text: string;
}

export const UNPACKED_LIMIT_MB = 20;
const HEAP_MB = 512;

/** A workbook is a zip archive, which begins with these bytes. */
export const isWorkbook = (bytes: Uint8Array): boolean =>
  [0x50, 0x4b, 0x03, 0x04].every((byte, index) => bytes[index] === byte);

/**
 * Reads a workbook in a child process. That way the service never loads the .xlsx library, callers
 * stay synchronous, and a workbook that exhausts the memory takes nothing else down.
 */
export function sheetsIn(bytes: Uint8Array, name: string): [Sheet, ...Sheet[]] {
  const { status, stdout } = spawnSync(
    process.execPath,
    [`--max-old-space-size=${HEAP_MB}`, packagePath('dist/read-workbook.js')],
    { input: bytes, maxBuffer: 4 * UNPACKED_LIMIT_MB * 2 ** 20, encoding: 'utf8' },
  );
  if (status !== 0) refuse(name, 'The workbook is too large to be read. Save it as CSV.');
  const { sheets: [first, ...others] = [], fault }: { sheets?: Sheet[]; fault?: string } =
    JSON.parse(stdout);
  return first ? [first, ...others] : refuse(name, fault ?? 'It is empty.');
}
