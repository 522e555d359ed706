import { execFile } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { gsonJar, javaProgram, pythonProgram } from '../../scripts/client-tools.js';

export const run = async (command, args, env = {}) =>
  (await promisify(execFile)(command, args, { env: { ...process.env, ...env }, maxBuffer: 1e9 }))
    .stdout;

/** The text of a source file, with a breakage in it. */
function broken(path, text, replacement) {
  const parts = readFileSync(path, 'utf8').split(text);
  if (parts.length !== 2) throw new Error(`${path} has ${parts.length - 1} of: ${text}`);
  return parts.join(replacement);
}

const JAVA = 'clients/java';
const JAR = `${JAVA}/target/hkfe-sessions-${JSON.parse(readFileSync('package.json', 'utf8')).version}.jar`;
const QUICK_START = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];
const classPath = (...first) => [...first, JAR, gsonJar()].join(delimiter);
export const java = (folders, ...args) => [
  javaProgram('java'),
  ...QUICK_START,
  '-cp',
  classPath(...folders),
  ...args,
];

/** The package as it was installed into a new environment, which has no redis-py. */
export const INSTALLED_PYTHON = resolve('.cache/python-client/venv/bin/python');
/** The package in a folder, with redis-py beside it. */
export const python = (folder, ...args) => [
  'env',
  `PYTHONPATH=${folder}`,
  pythonProgram('python'),
  '-B',
  ...args,
];

export function brokenPython(folder, [file, ...change]) {
  const path = join(folder, 'hkfe_sessions', file);
  cpSync('clients/python/hkfe_sessions', join(folder, 'hkfe_sessions'), { recursive: true });
  writeFileSync(path, broken(path, ...change));
  return folder;
}

const printed = async ([command, ...args]) => JSON.parse(await run(command, args));

/** Each client's answers to a file of cases, perhaps after a breakage, which is built in `folder`. */
export const PLAYERS = {
  async node(cases, folder, [file, ...change] = []) {
    const breakage = ({ onLoad }) =>
      onLoad({ filter: /\.ts$/ }, ({ path }) =>
        path === resolve('src', file ?? '')
          ? { contents: broken(path, ...change), loader: 'ts' }
          : null,
      );
    const outfile = join(folder, 'play.cjs');
    await build({
      stdin: {
        contents: `import { play } from './test/client/cases/play.js';
          const { cases } = JSON.parse(require('node:fs').readFileSync(process.argv[2], 'utf8'));
          Promise.all(cases.map(play)).then((answers) => console.log(JSON.stringify(answers)));`,
        resolveDir: '.',
      },
      bundle: true,
      platform: 'node',
      outfile,
      plugins: [{ name: 'breakage', setup: breakage }],
    });
    return printed([process.execPath, outfile, cases]);
  },
  python(cases, folder, breakage) {
    const source = breakage ? brokenPython(folder, breakage) : 'clients/python';
    return printed(python(source, 'clients/python/tests/play.py', cases));
  },
  async java(cases, folder, [file, ...change] = []) {
    if (file) {
      const path = join(folder, file);
      writeFileSync(path, broken(`${JAVA}/src/main/java/hkfe/sessions/${file}`, ...change));
      const flags = [...QUICK_START.map((flag) => `-J${flag}`), '-cp', classPath(), '-d', folder];
      await run(javaProgram('javac'), [...flags, path]);
    }
    return printed(java([folder, `${JAVA}/target/test-classes`], 'hkfe.sessions.Play', cases));
  },
};
