import { spawnSync } from 'node:child_process';
import { formatDayAndClock } from '../src/core/base/time.js';
import { cleanEnv, HKFE } from '../test/support/processes.js';
import { hk } from '../test/support/storms.js';
import { figure, file } from './measure.js';

const HEAP_MB = 256;
const TYPES = ['WTS', 'TC1', 'TC3', 'TC8', 'AMBER', 'BLACK'];

function textOf(megabytes, top, lineAt) {
  const lines = [top];
  for (let length = 0; length < megabytes * 2 ** 20; length += lines.at(-1).length + 1)
    lines.push(lineAt(lines.length));
  return lines.join('\n');
}

function drill(path) {
  const began = performance.now();
  const args = ['drill', path, '--product', 'HSI', '--from', '2019-07-31', '--to', '2019-07-31'];
  const { status, stderr } = spawnSync(
    process.execPath,
    [`--max-old-space-size=${HEAP_MB}`, HKFE, ...args],
    { env: cleanEnv() },
  );
  return { status, said: `${stderr}`, time: `${figure((performance.now() - began) / 1000)} s` };
}

export function* largeFiles(sandbox) {
  // No two rows touch, so every severe one is an episode of its own.
  const time = (minutes) => formatDayAndClock(hk('2013-01-01 00:00') + minutes * 60_000);
  const csv = drill(
    file(
      sandbox,
      'large.csv',
      textOf(
        45,
        'type,start,end',
        (row) => `${TYPES[row % 6]},${time(6 * row)},${time(6 * row + 3)}`,
      ),
    ),
  );
  const target = `within a ${HEAP_MB} MB heap`;
  yield {
    work: 'A CSV of 45 MB',
    ours: csv.time,
    baseline: '-',
    result: csv.status === 0 ? 'read' : 'failed',
    target,
    holds: csv.status === 0,
  };

  const eventAt = (row) =>
    `  - { at: ${time(6 * row)}, signal: black-rain, action: ${row % 2 ? 'on' : 'off'} }`;
  const yaml = drill(file(sandbox, 'large.yaml', textOf(10, 'events:', eventAt)));
  yield {
    work: 'A YAML scenario of 10 MB',
    ours: yaml.time,
    baseline: '-',
    result: yaml.status === 0 ? 'read' : 'failed',
    target,
    holds: yaml.status === 0,
  };
}
