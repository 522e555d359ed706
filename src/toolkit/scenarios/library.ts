import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { BadInputError } from '../../core/base/errors.js';
import { didYouMean } from '../../core/base/nearest.js';
import { quote } from '../../core/base/printable.js';
import { readTextFile, type TextFile } from '../files/read-file.js';
import { packagePath } from '../package-path.js';

export const bundledDrills = (): string[] =>
  readdirSync(packagePath('drills'))
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => file.slice(0, -'.yaml'.length))
    .sort();

/** Opens a file, or failing that the bundled drill of that name. */
export function openScenario(source: string): TextFile {
  if (!/^\w[\w-]*$/.test(source) || existsSync(source)) return readTextFile(source);
  const names = bundledDrills();
  const name = source.toLowerCase();
  if (names.includes(name))
    return { ...readTextFile(join(packagePath('drills'), `${name}.yaml`)), name };
  const longer = names.find((known) => known.startsWith(name));
  const hint = longer ? ` Did you mean ${longer}?` : didYouMean(name, names);
  throw new BadInputError(
    `There is no file or bundled drill named ${quote(source)}.${hint} "hkfe drill --list" shows the drills.`,
  );
}
