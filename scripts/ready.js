// Installs whatever a checkout lacks, and builds it if the source is newer than the build.
// Arguments name the system programs that are needed too. It uses nothing but Node itself.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from './find-program.js';

const INSTALL_COMMANDS = {
  'redis-server': {
    darwin: 'brew install redis',
    win32: 'wsl sudo apt-get install redis-server',
    dnf: 'redis',
  },
  chromium: {
    darwin: 'brew install --cask chromium',
    win32: 'winget install Hibbiki.Chromium',
    dnf: 'chromium',
  },
  nginx: { apt: 'nginx-light', darwin: 'brew install nginx', dnf: 'nginx' },
  prometheus: { darwin: 'brew install prometheus', dnf: 'prometheus' },
  promtool: { darwin: 'brew install prometheus', dnf: 'prometheus' },
  openssl: {
    darwin: 'brew install openssl',
    win32: 'winget install ShiningLight.OpenSSL.Light',
    dnf: 'openssl',
  },
  python3: {
    darwin: 'brew install python',
    win32: 'winget install Python.Python.3.12',
    dnf: 'python3',
  },
};
const INSTALLED = 'node_modules/.ready';
const BUILT = 'dist/types/src/index.d.ts';

function run(command, args, env = {}) {
  // Standard output belongs to whatever runs next.
  const options = {
    stdio: ['ignore', 2, 2],
    env: { ...process.env, ...env },
    shell: command === 'npm' && process.platform === 'win32',
  };
  if (spawnSync(command, args, options).status === 0) return;
  console.error(`Failed: ${command} ${args.join(' ')}`);
  process.exit(1);
}

function ensureProgram(name) {
  if (findProgram(name)) return;
  const commands = INSTALL_COMMANDS[name];
  const { apt = name } = commands;
  const hasApt = findProgram('apt-get');
  if (hasApt && process.getuid?.() === 0) {
    run('apt-get', ['update', '-qq']);
    run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', apt], {
      DEBIAN_FRONTEND: 'noninteractive',
      // The tests start their own servers, so the packages must not start theirs.
      RUNLEVEL: '1',
      SYSTEMD_OFFLINE: '1',
    });
    return;
  }
  const onLinux = findProgram('dnf')
    ? `sudo dnf install ${commands.dnf}`
    : `sudo apt-get install ${apt}`;
  console.error(
    `${name} is needed and is not installed. Run: ${commands[process.platform] ?? onLinux}`,
  );
  process.exit(1);
}

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

for (const name of process.argv.slice(2)) ensureProgram(name);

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

const sources = [
  'package.json',
  'scripts/build.js',
  'scripts/build-quick-start.ts',
  ...filesIn('src'),
  ...filesIn('machines'),
];
if (sources.some((path) => changedAt(path) > changedAt(BUILT)))
  run(process.execPath, ['scripts/build.js']);
