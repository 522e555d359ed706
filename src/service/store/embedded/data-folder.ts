import {
  closeSync,
  fsyncSync,
  linkSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { BadInputError, messageOf } from '../../../core/base/errors.js';

export const LOG_FILE = 'inputs.ndjson';

export function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

function sync(path: string, flags: string): void {
  const descriptor = openSync(path, flags);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Makes a new file's name survive a power cut. Windows has no such call, and needs none. */
export function syncFolderOf(path: string): void {
  if (process.platform !== 'win32') sync(dirname(path), 'r');
}

/** A crash during the call leaves the file wholly old or wholly new. A later one leaves it new. */
export function replaceFile(path: string, text: string): void {
  writeFileSync(`${path}.new`, text);
  sync(`${path}.new`, 'r+');
  renameSync(`${path}.new`, path);
  syncFolderOf(path);
}

/** Creates a file and its content atomically, unless the file exists. Returns whether it did. */
export function createOnce(path: string, text: string): boolean {
  const draft = `${path}.${process.pid}`;
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeFileSync(draft, text, { mode: 0o600 });
  } catch (error) {
    throw new BadInputError(
      `Cannot write to the data folder ${dirname(path)}: ${messageOf(error)}`,
    );
  }
  try {
    linkSync(draft, path);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  } finally {
    rmSync(draft);
  }
}
