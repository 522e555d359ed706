import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

const OTHER_NAMES = { chromium: ['chromium-browser', 'google-chrome'] };

/** The full path of a program on the PATH. `CHROMIUM` names a browser that is somewhere else. */
export function findProgram(name) {
  if (name === 'chromium' && process.env.CHROMIUM) return process.env.CHROMIUM;
  const names = [name, `${name}.exe`, ...(OTHER_NAMES[name] ?? [])];
  // Debian puts nginx where only root's PATH looks.
  return [
    ...(process.env.PATH ?? '').split(delimiter),
    resolve('node_modules/.bin'),
    '/usr/sbin',
    '/Applications/Chromium.app/Contents/MacOS',
  ]
    .flatMap((folder) => names.map((file) => join(folder, file)))
    .find((path) => existsSync(path));
}
