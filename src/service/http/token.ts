import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { createOnce, readIfPresent } from '../store/embedded/data-folder.js';

export const tokenPath = (dataDir: string): string => join(dataDir, 'token');

export const storedToken = (dataDir: string): string | undefined =>
  readIfPresent(tokenPath(dataDir))?.trim() || undefined;

/** The folder's token, which is generated the first time and readable by its owner alone. */
export function ensureToken(dataDir: string): string {
  const fresh = randomBytes(24).toString('base64url');
  createOnce(tokenPath(dataDir), `${fresh}\n`);
  return storedToken(dataDir) ?? fresh;
}
