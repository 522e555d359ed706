import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { hkfe } from '../support/processes.js';

/** Each small log or book gives its exit status, and its number of findings where that is known. */
export async function* logChecks(folder) {
  const cwd = join(folder, 'logs');
  for (const { file, command, exit, findings } of parse(readFileSync(join(cwd, 'expected.csv')), {
    columns: true,
  })) {
    const args = [...command.replace('FILE', file).split(' '), '--json'];
    const { status, stdout } = await hkfe(args, { cwd, env: { TZ: 'America/New_York' } });
    yield [
      `${file}: its exit status`,
      status,
      exit.split(' ').includes(`${status}`) ? status : exit,
    ];
    if (findings)
      yield [
        `${file}: its findings`,
        stdout ? JSON.parse(stdout).findings.length : 0,
        Number(findings),
      ];
  }
}
