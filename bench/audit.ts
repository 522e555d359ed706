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

/** Twenty trading days from Thursday 2019-08-01, as days after it. */
const WEEKDAYS = Array.from({ length: 28 }, (_, day) => day).filter(
  (day) => ![2, 3].includes(day % 7),
);

/** Orders and their replies, in the layout of a line that QuickFIX wrote, through some mornings. */
function logOf(sandbox, lines, { days = 5, areInterleaved = false } = {}) {
  const model = readFileSync('test/toolkit/audit/quickfix/wipha.log', 'utf8').split('\n')[2];
  const path = file(sandbox, 'gateway.log', '');
  const lineAt = (index) => {
    const [day, part] = areInterleaved
      ? [(index >> 1) % days, index / lines]
      : [Math.floor((days * index) / lines), ((days * index) / lines) % 1];
    const at = Date.parse('2019-08-01T09:31+08:00') + WEEKDAYS[day] * 864e5 + part * 8e6;
    const time = new Date(at).toISOString().slice(0, -1).replaceAll('-', '').replace('T', '-');
    const order = `11=ORDER-${index}|1=ACCOUNT|38=1|40=2|44=27000|54=1|55=${SYMBOLS[Math.floor(index / 42) % 8]}|59=0|60=${time}|`;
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
    3.5,
  );
  yield ratioRow(
    'The same, against a tenth as many lines',
    await inTurn({ rounds: 3 }, audited, run(HKFE, 'audit', short)),
    10,
  );
  const [mixed, inOrder] = [true, false].map((areInterleaved) =>
    run(HKFE, 'audit', logOf(sandbox, 200_000, { days: 20, areInterleaved })),
  );
  yield ratioRow(
    'An audit of twenty days interleaved, against the same in order',
    await inTurn({ rounds: 3 }, mixed, inOrder),
    2,
  );
}

/** Futures and options of 2,000 accounts, with a price that no limit reads. */
function bookOf(sandbox, rows) {
  const rowAt = (index) => {
    const held =
      index % 3
        ? `${['HSI', 'MHI', 'HHI', 'HTI'][index % 4]},2027-0${1 + 2 * (index % 2)},,,`
        : `HSI-OPT,2027-01,call,${20_000 + 200 * (index % 50)},0.5`;
    return `A${index % 1999},${held},${(index % 41) - 20},25400.5\n`;
  };
  return file(
    sandbox,
    'book.csv',
    `account,product,contract,right,strike,delta,lots,price\n${Array.from({ length: rows }, (_, index) => rowAt(index)).join('')}`,
  );
}

export async function* largeBook(sandbox) {
  let peakMb = 0;
  const judged = (rows) => {
    const path = bookOf(sandbox, rows);
    return () =>
      timed(() => {
        const args = [
          '--import',
          './bench/processes/peak-memory.js',
          HKFE,
          'positions',
          path,
          '--on',
          '2026-12-21',
        ];
        const { status, stderr } = spawnSync(process.execPath, args, {
          env: cleanEnv(),
          maxBuffer: 1e8,
        });
        if (status !== 0) throw new Error(`The book was not judged: ${stderr.subarray(0, 500)}`);
        peakMb = Math.max(peakMb, Number(/peak (\d+)/.exec(stderr)[1]) / 1024);
      });
  };
  const times = await inTurn({ rounds: 3 }, judged(200_000), judged(20_000));
  yield ratioRow('A book of 200,000 rows, against one of 20,000', times, 12, {
    note: `${Math.round(peakMb)} MB`,
    holds: peakMb < 300,
  });
}
