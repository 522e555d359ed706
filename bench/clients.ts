import { delimiter } from 'node:path';
import { gsonJar, javaProgram } from '../scripts/client-tools.js';
import { INSTALLED_PYTHON, run } from '../test/clients/languages.js';
import { hk } from '../test/support/storms.js';
import { paired, ratioRow } from './measure.js';
import { serveFrom } from './rig.js';

const ORDERS = {
  'a symbol': ['HSIZ6'],
  'a spread, a class, an option and a weekly, in turn': [
    'HSIZ6/F7',
    'TCHZ6',
    'HSI25400L6',
    'HSI25400L6W24',
  ],
};

export async function* otherClients(sandbox) {
  await run(process.execPath, ['scripts/build-clients.js']);
  const classPath = ['clients/java/target/classes', gsonJar()].join(delimiter);
  const programs = [
    ['Java', 3, javaProgram('java'), '-cp', classPath, 'bench/processes/Check.java'],
    ['Python', 30, INSTALLED_PYTHON, 'bench/processes/check.py'],
  ];
  const { url } = await serveFrom(sandbox, hk('2026-12-21 10:00'), []);
  for (const [language, most, command, ...args] of programs)
    for (const [what, symbols] of Object.entries(ORDERS)) {
      const { ours, theirs, sent, bytes } = JSON.parse(
        await run(command, [...args, url, ...symbols]),
      );
      if (!sent) throw new Error('An order was refused');
      const note = bytes === undefined ? '' : `${bytes.toFixed(1)} bytes a call`;
      const work = `The ${language} client's \`check\` of ${what}`;
      yield ratioRow(work, paired(ours, theirs), most, { unit: 'ns', note, holds: !bytes });
    }
}
