// Lints, tests and builds the Python and Java clients, as each language's own tools do it.
import { spawnSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { gsonJar, javaProgram, offlineMavenFlags, pythonProgram } from './client-tools.js';

function run(cwd, command, ...args) {
  const env = { ...process.env, PYTHONDONTWRITEBYTECODE: '1' };
  if (spawnSync(command, args, { cwd, env, stdio: ['ignore', 2, 2] }).status === 0) return;
  console.error(`Failed: ${command} ${args.join(' ')}`);
  process.exit(1);
}

const OTHER_JAVA = [
  'examples/Conform.java',
  'examples/Start.java',
  '../../bench/processes/Check.java',
];
const OTHER_PYTHON = ['examples', 'test', 'bench'];

function buildPython() {
  const [python, ruff] = [pythonProgram('python'), pythonProgram('ruff')];
  const folder = 'clients/python';
  run(folder, ruff, 'check', '--no-cache');
  run(folder, ruff, 'format', '--no-cache', '--check');
  run(
    '.',
    ruff,
    'check',
    '--no-cache',
    '--config',
    `${folder}/pyproject.toml`,
    '--ignore',
    'E501',
    ...OTHER_PYTHON,
  );
  run(folder, pythonProgram('mypy'), '--cache-dir', resolve('.cache/mypy'));
  run(folder, python, '-m', 'unittest', 'discover', '--start-directory', 'tests');

  // It is built from a copy, since setuptools leaves its own files beside the source.
  const [copy, wheels, environment] = ['source', 'wheels', 'venv'].map((name) =>
    resolve('.cache/python-client', name),
  );
  rmSync('.cache/python-client', { recursive: true, force: true });
  cpSync(folder, copy, { recursive: true });
  const offline = ['--quiet', '--no-index', '--disable-pip-version-check'];
  run('.', python, '-m', 'pip', 'wheel', ...offline, '--no-build-isolation', '-w', wheels, copy);
  run('.', python, '-m', 'venv', environment);
  run('.', `${environment}/bin/pip`, 'install', ...offline, '-f', wheels, 'hkfe-sessions');
}

function buildJava() {
  const folder = 'clients/java';
  rmSync(`${folder}/target`, { recursive: true, force: true });
  run(folder, javaProgram('mvn'), '--quiet', ...offlineMavenFlags(), 'package');
  const classPath = ['target/classes', gsonJar()].join(delimiter);
  const flags = ['-Xlint:all', '-Werror', '-cp', classPath, '-d', 'target/example-classes'];
  run(folder, javaProgram('javac'), ...flags, ...OTHER_JAVA);
}

buildPython();
buildJava();
