// Installs whatever a checkout lacks, and builds it if the source is newer than the build.
// Arguments name the system programs that are needed too. It uses nothing but Node itself.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureProgram } from './system-programs.js';

const INSTALLED = 'node_modules/.ready';
const BUILT = 'dist/types/src/index.d.ts';

function run(command, args) {
  // Standard output belongs to whatever runs next.
  const options = {
    stdio: ['ignore', 2, 2],
    shell: command === 'npm' && process.platform === 'win32',
  };
  if (spawnSync(command, args, options).status === 0) return;
  console.error(`Failed: ${command} ${args.join(' ')}`);
  process.exit(1);
}

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

// During "npm install" the packages are in place already, and npm must not be started again.
const isInstalling = process.env.npm_lifecycle_event === 'prepare';
const installedAt = Math.max(changedAt(INSTALLED), changedAt('node_modules/.package-lock.json'));
const isOutdated = !isInstalling && installedAt < changedAt('package-lock.json');
if (isOutdated || !existsSync('node_modules/esbuild')) {
  run('npm', [
    'ci',
    '--include=dev',
    '--ignore-scripts',
    '--dry-run=false',
    '--global=false',
    '--no-audit',
    '--no-fund',
  ]);
  writeFileSync(INSTALLED, '');
}

for (const name of process.argv.slice(2)) ensureProgram(name);

const sources = ['package.json', 'scripts/build.js', ...filesIn('src'), ...filesIn('machines')];
if (sources.some((path) => changedAt(path) > changedAt(BUILT)))
  run(process.execPath, ['scripts/build.js']);
