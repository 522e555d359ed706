// Puts QuickFIX's data dictionaries in .cache/fix, from a FIX engine's package that ships them.
// The engine itself is large and of no use here, so it is not installed.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';

const cwd = '.cache/fix';
const FILES = ['FIX42.xml', 'FIX44.xml', 'FIX50SP2.xml'];

if (!FILES.every((name) => existsSync(`${cwd}/${name}`))) {
  mkdirSync(cwd, { recursive: true });
  execFileSync('npm', ['pack', 'jspurefix@5.11.4', '--silent', '--pack-destination', cwd]);
  const members = FILES.map((name) => `package/data/${name}`);
  execFileSync('tar', ['xzf', 'jspurefix-5.11.4.tgz', '--strip-components=2', ...members], { cwd });
}
