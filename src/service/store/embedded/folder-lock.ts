import {
  closeSync,
  existsSync,
  ftruncateSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  writeSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { BadInputError } from '../../../core/base/errors.js';
import { createOnce, LOG_FILE } from './data-folder.js';

/**
 * Loads the locking library. It is native code, so only a service that keeps a data folder loads
 * it. Its version is pinned because 1.6 crashes Node 20.
 * @throws BadInputError on a system for which the library has no build.
 */
export function requireLocks(): { tryLock(descriptor: number): boolean } {
  try {
    return createRequire(import.meta.url)('fs-native-extensions');
  } catch {
    throw new BadInputError(
      'The data folder cannot be locked, because fs-native-extensions has no build for this system, as on Alpine. Give --redis, which needs no lock, or run on a system with glibc, such as Debian.',
    );
  }
}

const tryLock = (descriptor: number): boolean => requireLocks().tryLock(descriptor);

/**
 * Whether a process has the folder's log open, which only Linux can show. This detects a service of
 * the first release, which writes its process id but takes no lock.
 */
function hasFileOpenIn(folder: string, pid: number): boolean {
  const target = (path: string) => {
    try {
      return readlinkSync(path);
    } catch {
      return '';
    }
  };
  try {
    const log = join(realpathSync(folder), LOG_FILE);
    return readdirSync(`/proc/${pid}/fd`).some((name) => target(`/proc/${pid}/fd/${name}`) === log);
  } catch {
    return false;
  }
}

function holderOf(path: string): number {
  try {
    return Number(readFileSync(path, 'utf8'));
  } catch {
    // Windows lets no one read a locked file.
    return 0;
  }
}

/** Whether a service has the folder now. */
export function isLocked(folder: string): boolean {
  const path = join(folder, 'lock');
  if (!existsSync(path)) return false;
  const descriptor = openSync(path, 'r+');
  try {
    return !tryLock(descriptor) || hasFileOpenIn(folder, holderOf(path));
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Takes the folder for this process alone, by a lock that the system releases however the process
 * ends, and that holds between containers. Returns the function that gives it back.
 */
export function lockFolder(folder: string): () => void {
  requireLocks();
  const path = join(folder, 'lock');
  createOnce(path, '');
  const descriptor = openSync(path, 'r+');
  const holder = holderOf(path);
  if (!tryLock(descriptor) || hasFileOpenIn(folder, holder)) {
    closeSync(descriptor);
    throw new BadInputError(
      `The data folder ${folder} is in use by ${holder ? `process ${holder}` : 'another process'}. Stop it, give another --data-dir, or share a Redis with --redis.`,
    );
  }
  ftruncateSync(descriptor);
  writeSync(descriptor, `${process.pid}\n`, 0);
  // The file stays: were it removed, two processes could each lock a file of that name.
  return () => {
    ftruncateSync(descriptor);
    closeSync(descriptor);
  };
}
