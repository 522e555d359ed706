// Gets a program that the tests need, with root's rights or without them.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findProgram } from './find-program.js';

const POPPLER = { apt: ['poppler-utils'], brew: ['poppler'], dnf: 'poppler-utils' };

/** Each program's packages, where they do not simply have its name. */
const PACKAGES = {
  'redis-server': {
    apt: ['redis-server', 'redis-tools'],
    brew: ['redis'],
    dnf: 'redis',
    windows: 'wsl sudo apt-get install redis-server',
  },
  chromium: {
    apt: ['chromium', 'chromium-common'],
    brew: ['--cask', 'chromium'],
    windows: 'winget install Hibbiki.Chromium',
  },
  nginx: { apt: ['nginx-light', 'nginx'] },
  pdftotext: POPPLER,
  pdftoppm: POPPLER,
  promtool: { apt: ['prometheus'], brew: ['prometheus'], dnf: 'prometheus' },
  openssl: { windows: 'winget install ShiningLight.OpenSSL.Light' },
  python3: { brew: ['python'], windows: 'winget install Python.Python.3.12' },
};
/** These do not work when merely unpacked, so without root their tests are skipped. */
const FOR_CONTAINERS = ['buildah', 'docker-compose'];
export const whyNoContainers =
  (process.platform !== 'linux' && 'this is not Linux') ||
  (process.getuid() !== 0 && 'you are not root');

const CACHE = resolve('.cache/programs');
const UNPACKED = join(CACHE, 'root');

/** Standard output belongs to whatever runs next. */
const run = (command, args, env = {}) =>
  execFileSync(command, args, { stdio: ['ignore', 2, 2], env: { ...process.env, ...env } });

function installAsRoot(packages) {
  run('apt-get', ['update', '-qq']);
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], {
    DEBIAN_FRONTEND: 'noninteractive',
    // The tests start their own servers, so the packages must not start theirs.
    RUNLEVEL: '1',
    SYSTEMD_OFFLINE: '1',
  });
}

/** Downloads the packages, and whatever they need that the machine lacks, into the checkout. */
function unpack(packages) {
  const archives = join(CACHE, 'apt/archives');
  for (const folder of ['lists/partial', 'apt/archives/partial', 'root'])
    mkdirSync(join(CACHE, folder), { recursive: true });
  const settings = [
    `Dir::State::Lists=${CACHE}/lists`,
    `Dir::Cache=${CACHE}/apt`,
    `Dir::Cache::Archives=${archives}`,
    'Debug::NoLocking=1',
  ];
  const apt = (...args) =>
    run('apt-get', ['-qq', ...settings.flatMap((setting) => ['-o', setting]), ...args]);
  apt('update');
  apt('install', '-y', '--download-only', '--reinstall', '--no-install-recommends', ...packages);
  for (const file of readdirSync(archives).filter((name) => name.endsWith('.deb'))) {
    run('dpkg-deb', ['--extract', join(archives, file), UNPACKED]);
    rmSync(join(archives, file));
  }
}

/** Puts an unpacked program where npm's scripts look, with its libraries. False if it is not unpacked. */
function link(name) {
  const path = [`usr/lib/${name}`, 'usr/bin', 'usr/sbin']
    .map((folder) => join(UNPACKED, folder, name))
    .find(existsSync);
  if (!path) return false;
  const libraries = ['usr/lib', 'lib']
    .map((folder) => join(UNPACKED, folder))
    .filter(existsSync)
    .flatMap((folder) => [
      folder,
      ...readdirSync(folder)
        .filter((entry) => /-linux-/.test(entry))
        .map((entry) => join(folder, entry)),
    ]);
  const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const script = `#!/bin/sh\nLD_LIBRARY_PATH=${quoted(libraries.join(':'))} exec ${quoted(path)} "$@"\n`;
  writeFileSync(join('node_modules/.bin', name), script, { mode: 0o755 });
  return true;
}

/** The folders that hold Debian's files: the machine's own, and those unpacked without root. */
export const DEBIAN_ROOTS = ['/', UNPACKED];

/** Gets Debian's packages of libraries, which have no program to look for. False if it cannot. */
export function getDebianPackages(packages) {
  if (!findProgram('apt-get')) return false;
  if (process.getuid() === 0) installAsRoot(packages);
  else unpack(packages);
  return true;
}

export function ensureProgram(name) {
  if (whyNoContainers && FOR_CONTAINERS.includes(name)) {
    console.error(`The tests that need ${name} are skipped, because ${whyNoContainers}.`);
    return;
  }
  if (findProgram(name) || link(name)) return;
  const {
    apt = [name],
    brew = [name],
    dnf = name,
    windows = `winget install ${name}`,
  } = PACKAGES[name] ?? {};
  try {
    if (findProgram('apt-get') && process.getuid() === 0) installAsRoot(apt);
    else if (findProgram('apt-get')) {
      console.error(`Unpacking ${name} into .cache/programs, which needs no root.`);
      unpack(apt);
      link(name);
    } else if (findProgram('brew')) run('brew', ['install', ...brew]);
  } catch {
    // The package manager has said why, and the command below is the way out.
  }
  if (findProgram(name)) return;
  const onLinux = findProgram('dnf') ? `sudo dnf install ${dnf}` : `sudo apt-get install ${apt[0]}`;
  const command =
    { darwin: `brew install ${brew.join(' ')}`, win32: windows }[process.platform] ?? onLinux;
  console.error(`${name} is needed and is not installed. Run: ${command}`);
  process.exit(1);
}
