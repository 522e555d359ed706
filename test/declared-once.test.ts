import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { useSandbox } from './support/fixtures.js';

const sandbox = useSandbox();

/** The files in which the compiler finds a fault, in a copy of the source with one edit. */
function faultsAfter(path, text, replacement) {
  const folder = sandbox.folder();
  for (const name of ['src', 'machines', 'package.json', 'tsconfig.json'])
    cpSync(name, join(folder, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  const source = readFileSync(path, 'utf8');
  expect(source).toContain(text);
  writeFileSync(join(folder, path), source.replace(text, replacement));
  const tsc = [resolve('node_modules/typescript/bin/tsc'), '--noEmit', '--pretty', 'false'];
  const { stdout } = spawnSync(process.execPath, tsc, { cwd: folder, encoding: 'utf8' });
  return [...new Set(stdout.match(/^[\w/.-]+\.ts(?=\()/gm))];
}

it('does not compile with a kind of input that is not run, described, ended and exported', () => {
  const kind = "z.object({ ...common, kind: z.literal('notice') })";
  expect(
    faultsAfter('src/core/protocol/input.ts', '[warningSchema,', `[${kind}, warningSchema,`),
  ).toEqual(
    expect.arrayContaining([
      'src/core/engine/inputs/kinds.ts',
      'src/core/text/phrases.ts',
      'src/toolkit/scenarios/export.ts',
    ]),
  );
});

it('does not compile with a message field that is not worked out, compared and published', () => {
  const field = 'drill: z.boolean(),';
  expect(
    faultsAfter('src/core/protocol/message.ts', field, `${field} band: z.int().optional(),`),
  ).toEqual(
    expect.arrayContaining([
      'src/core/engine/status.ts',
      'src/core/engine/news.ts',
      'src/core/engine/channel.ts',
    ]),
  );
});

it('does not compile with a look-up whose function does not give its result', () => {
  const path = 'src/core/lookups/catalogue/status.ts';
  expect(faultsAfter(path, '{ open: matching, at }', '{ isOpen: matching, at }')).toEqual([path]);
});
