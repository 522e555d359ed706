import { expect, it } from 'vitest';
import { formatDayAndClock } from '../../../src/core/base/time.js';
import { Rulebook } from '../../../src/core/rulebook/rulebook.js';
import { loadScenario } from '../../../src/toolkit/scenarios/load.js';
import { useSandbox } from '../../support/fixtures.js';
import { hkfe } from '../../support/processes.js';
import { hk } from '../../support/storms.js';

const sandbox = useSandbox();
const load = (text) => loadScenario([{ text }], {}, new Rulebook());
const time = (minutes) => formatDayAndClock(hk('2019-07-01 06:00') + minutes * 60_000);
const EVENTS = Array.from(
  { length: 4000 },
  (_, index) => `  - at: ${time(index)}\n    override: halt\n    reason: |\n      - R&D ${index}\n`,
).join('');
const inSmallHeap = (path, megabytes) =>
  hkfe(['drill', path, '--product', 'HSI', '--from', '2019-07-31', '--to', '2019-07-31'], {
    env: { NODE_OPTIONS: `--max-old-space-size=${megabytes}` },
  });

it('reads a long scenario in pieces as it would whole', () => {
  const tail = '  - { at: 2019-07-05 10:00, withdraw: event-1 }\nproducts: [HSI]\n';
  const inPieces = load(`title: Long\nevents:\n# First\n${EVENTS}${tail}`);
  // An anchor keeps it in one piece.
  const whole = load(`title: &name Long\nevents:\n${EVENTS}${tail}`);
  expect(inPieces.inputs).toHaveLength(4001);
  expect([inPieces.title, inPieces.products.length, inPieces.inputs]).toEqual([
    'Long',
    1,
    whole.inputs,
  ]);
});

it.each([
  ['  - { at: soon, override: halt, reason: x }\n', /line 16002, column 7: Expected a date/],
  ['  - { at: 2019-07-05 10:00, signal: T8, action: off }\n', /line 16002.*ends before it starts/],
  ['regime: never\n', /line 16002.*"regime" must be/],
  [
    '  - { at: 31/07/2019 10:00, arrives: 07/31/2019 10:00, signal: T8, action: on }\n',
    /one order throughout/,
  ],
])('finds the fault in %j at the end of one', (tail, message) => {
  expect(() => load(`events:\n${EVENTS}${tail}`)).toThrow(message);
});

it('reads a CSV that is a sixth of the heap', async () => {
  const rows = `WTS,${time(0)},${time(9)}\nT8,2019-07-31 13:40,2019-07-31 23:40\n`.repeat(110_000);
  const { stdout } = await inSmallHeap(sandbox.file('large.csv', `type,start,end\n${rows}`), 48);
  expect(stdout).toContain('closed 13:55');
});

it('refuses at once YAML that it could not hold, and says what to do', async () => {
  const events = Array(30_000).fill({ at: time(0), override: 'halt', reason: 'Outage' });
  expect(
    await inSmallHeap(sandbox.file('large.json', JSON.stringify({ events })), 64),
  ).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/limit for YAML is [\d.]+ MB.*--max-old-space-size/),
  });
});
