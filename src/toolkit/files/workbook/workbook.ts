import { spawnSync } from 'node:child_process';
import { packagePath } from '../../package-path.js';
import { refuse } from '../place.js';

/** A sheet that has anything in it, as tab-separated text with a line for each row. */
export interface Sheet {
  readonly name: string;
  readonly text: string;
  /** The days to add to a bare count of days, in a workbook that counts from 1904. */
  readonly dayZero: number;
}

/** Stands in a cell whose formula has no saved value. Opening and saving the workbook mends that. */
export const UNSAVED_FORMULA = '(a formula with no saved value)';

/** Whether a cell has no value of its own, as `#REF!` has not. */
export const isFailedFormula = (cell: string): boolean =>
  cell === UNSAVED_FORMULA || /^#(N\/A|[A-Z/0_]+[!?])$/.test(cell);

export const UNPACKED_LIMIT_MB = 20;
const HEAP_MB = 512;

/** A workbook is a zip archive, which begins with these bytes. */
export const isWorkbook = (bytes: Uint8Array): boolean =>
  [0x50, 0x4b, 0x03, 0x04].every((byte, index) => bytes[index] === byte);

/**
 * Reads a workbook in a child process. That way the service never loads its libraries, callers
 * stay synchronous, and a workbook that exhausts the memory takes nothing else down.
 */
export function sheetsIn(bytes: Uint8Array, name: string): [Sheet, ...Sheet[]] {
  const { status, signal, stdout, stderr, error } = spawnSync(
    process.execPath,
    [`--max-old-space-size=${HEAP_MB}`, packagePath('dist/read-workbook.js')],
    { input: bytes, maxBuffer: 4 * UNPACKED_LIMIT_MB * 2 ** 20, encoding: 'utf8' },
  );
  if (/heap out of memory|ENOBUFS/.test(`${stderr} ${error}`))
    refuse(name, 'The workbook is too large to be read. Save it as CSV.');
  if (status !== 0) {
    const said = /^\w*Error\b.*/m.exec(stderr ?? '')?.[0];
    const cause =
      said ?? error?.message ?? (signal ? `it got ${signal}` : `its status was ${status}`);
    refuse(name, `The process that reads workbooks has failed: ${cause}.`);
  }
  const { sheets: [first, ...others] = [], fault }: { sheets?: Sheet[]; fault?: string } =
    JSON.parse(stdout);
  return first ? [first, ...others] : refuse(name, fault ?? 'It is empty.');
}
