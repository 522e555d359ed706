import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { RECORD } from '../../src/core/lookups/recorded-history.js';
import { Rulebook } from '../../src/core/rulebook/rulebook.js';
import { replay, schedule, withAmendments } from '../../src/index.js';
import { loadScenario } from '../../src/toolkit/scenarios/load.js';
import { HKFE } from '../support/processes.js';
import { hoursIn, hoursOf } from '../support/storms.js';
import { rowsOf } from './reference.js';

/** Drills every recorded warning through every product, with the built command. */
export async function* stormChecks(folder) {
  const rows = rowsOf(folder, 'storm-outcomes.csv');
  const days = new Map(rows.map((row) => [`${row.product} ${row.session_date}`, []]));
  const args = [
    'drill',
    join(folder, 'warnings/warning_events.csv'),
    '--from',
    '2012-03-05',
    '--to',
    '2026-08-03',
    '--format',
    'ndjson',
  ];
  const drill = spawn(process.execPath, [HKFE, ...args], { stdio: ['ignore', 'pipe', 'ignore'] });
  const exited = once(drill, 'close');
  for await (const line of createInterface({ input: drill.stdout })) {
    const message = JSON.parse(line);
    days.get(`${message.product} ${message.sessionDate}`)?.push(message);
  }
  yield ["the drill's exit status", (await exited)[0], 0];

  for (const { product, session_date: date, event, ...row } of rows) {
    for (const [state, recorded] of [
      ['day', row.day],
      ['after-hours', row.after_hours],
    ]) {
      if (recorded === '?') continue;
      yield [
        `${event}: ${product} ${state} on ${date}, drilled`,
        hoursIn(days.get(`${product} ${date}`), [state]),
        recorded,
      ];
      yield [
        `${event}: ${product} ${state} on ${date}, looked up`,
        hoursOf(schedule(product, date), [state]),
        recorded,
      ];
    }
  }
}

/** Each of the Observatory's files, and the built-in record, must tell the same story. */
export function* historyChecks(folder) {
  const changes = (inputs, signal, before) =>
    inputs
      .filter((input) => input.signal === signal && input.at < before)
      .map(({ action, at }) => `${at} ${action}`)
      .sort();
  const read = (name) => loadScenario([join(folder, 'warnings', name)], {}, new Rulebook()).inputs;
  const codes = read('warnings.csv');
  const all = read('warning_events.csv');
  const sources = [
    ['tc.dat', read('tc.dat'), 'typhoon', '2023-09-10'],
    ['TC_records.txt', read('TC_records.txt'), 'typhoon', '2025-09-21'],
    ['rstorm.dat', read('rstorm.dat'), 'black-rain', '2023-09-10'],
    ['database-page.tsv', read('database-page.tsv'), 'typhoon', '2025-09-25'],
    ['the typhoons of warnings.csv', codes, 'typhoon', '2023-09-06'],
    ['the rainstorms of warnings.csv', codes, 'black-rain', '2023-09-06'],
    ['the recorded typhoons', RECORD.log.all(), 'typhoon', '2026-08-04'],
    ['the recorded rainstorms', RECORD.log.all(), 'black-rain', '2026-08-04'],
  ];
  for (const [name, inputs, signal, before] of sources)
    yield [name, changes(inputs, signal, before), changes(all, signal, before)];
}

/** Files in the layouts that people keep. Each kind has one stated result. */
export function* layoutChecks(folder) {
  for (const name of readdirSync(join(folder, 'cases'))) {
    const path = join(folder, 'cases', name);
    if (name.startsWith('holidays')) {
      yield [name, withAmendments(path).tradingDays('HSI', '2027-03-10', '2027-03-10'), []];
      continue;
    }
    const messages = [...replay(path, { products: ['HSI'], from: '2021-06-16', to: '2021-06-16' })];
    yield [name, hoursIn(messages), '13:00-16:30 17:15-03:00'];
  }
}
