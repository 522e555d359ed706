import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { cleanEnv, HKFE } from '../test/support/processes.js';
import { file, inTurn, ratioRow, timed } from './measure.js';

/** Far less than the log, so that a run which kept its lines would fail. */
const HEAP_MB = 64;
const SYMBOLS = [
  'HSIQ9',
  'MHIQ9',
  'HHIU9',
  'TCHQ9',
  'HSIQ9/U9',
  'HSI27000H9',
  'HSI27200T9',
  '0700.HK',
];

/** Orders and their replies, in the layout of a line that QuickFIX wrote, through five mornings. */
function logOf(sandbox, lines) {
  const model = readFileSync('test/toolkit/audit/quickfix/wipha.log', 'utf8').split('\n')[2];
  const path = file(sandbox, 'gateway.log', '');
  const lineAt = (index) => {
    const mornings = (5 * index) / lines;
    const at =
      Date.parse('2019-08-05T09:31+08:00') + Math.floor(mornings) * 864e5 + (mornings % 1) * 8e6;
    const time = new Date(at).toISOString().slice(0, -1).replaceAll('-', '').replace('T', '-');
    const order = `11=ORDER-${index}|1=ACCOUNT|38=1|40=2|44=27000|54=1|55=${SYMBOLS[(index >> 1) % 8]}|59=0|60=${time}|`;
    const fields = index % 2 ? `17=EXEC-${index}|39=0|150=0|${order}` : order;
    return model
      .replace(/\d{8}-[\d:.]+/g, time)
      .replace('35=D', index % 2 ? '35=8' : '35=D')
      .replace(/11=.*(?=10=)/, fields.replaceAll('|', '\x01'));
  };
  for (let from = 0; from < lines; from += 10_000)
    appendFileSync(
      path,
      Array.from({ length: 10_000 }, (_, index) => `${lineAt(from + index)}\n`).join(''),
    );
  return path;
}

const run =
  (...args) =>
  () =>
    timed(() => {
      const { status, stderr } = spawnSync(
        process.execPath,
        [`--max-old-space-size=${HEAP_MB}`, ...args],
        { env: cleanEnv() },
      );
      if (status !== 0) throw new Error(`${args} failed: ${stderr}`);
    });

export async function* audit(sandbox) {
  const [short, long] = [100_000, 1_000_000].map((lines) => logOf(sandbox, lines));
  const audited = run(HKFE, 'audit', long);
  yield ratioRow(
    `An audit of a million FIX lines in a ${HEAP_MB} MB heap, against splitting them into fields`,
    await inTurn({ rounds: 3 }, audited, run('bench/processes/split-lines.js', long)),
    3,
  );
  yield ratioRow(
    'The same, against a tenth as many lines',
    await inTurn({ rounds: 3 }, audited, run(HKFE, 'audit', short)),
    10,
  );
}
