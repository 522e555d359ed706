import { dirname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { DAY_MS, formatInstant } from '../src/core/base/time.js';
import { FAMILY_NAMES } from '../src/core/rulebook/rulebook.js';
import { hk } from '../test/support/storms.js';
import { figure, file, inTurn, ratioRow, timed } from './measure.js';
import { listenerOn, redisWith, serveFrom, streamOf, withdrawnSignal } from './rig.js';

const NOW = hk('2026-09-09 14:30');

/** So many inputs a day, evenly spread, up to now. */
function logOf(days, inADay, contentOf) {
  return Array.from({ length: days * inADay }, (_, index) => {
    const at = formatInstant(Math.round(NOW - (days - index / inADay) * DAY_MS));
    return { v: 1, id: `${index}`, at, receivedAt: at, source: 'bench', ...contentOf(index) };
  });
}

/** Ten a day is far more than the weather gives. */
const warnings = (years) =>
  logOf(365 * years, 10, (index) => ({
    kind: 'warning',
    signal: 'black-rain',
    action: index % 2 ? 'off' : 'on',
  }));

const reports = (days) =>
  logOf(days, 500, (index) => ({
    kind: 'exchange-status',
    status: 'open',
    family: FAMILY_NAMES[index % FAMILY_NAMES.length],
  }));

const STORES = {
  async embedded(sandbox, inputs) {
    const log = file(
      sandbox,
      'inputs.ndjson',
      inputs.map((input) => `${JSON.stringify(input)}\n`).join(''),
    );
    return [[], { dataDir: dirname(log) }];
  },
  Redis: async (sandbox, inputs) => [['--redis', await redisWith(sandbox, inputs)]],
};

/** The first start makes the checkpoint, and is not counted. */
async function restarts(sandbox, prepare, long, short) {
  const [ours, theirs] = [await prepare(sandbox, long), await prepare(sandbox, short)].map(
    (store) => async () => {
      let service;
      const ms = await timed(async () => {
        service = await serveFrom(sandbox, NOW, ...store);
      });
      await service.stop('SIGTERM');
      return ms;
    },
  );
  return inTurn({ rounds: 9, warmUps: 1 }, ours, theirs);
}

export async function* restart(sandbox) {
  for (const [name, prepare] of Object.entries(STORES)) {
    const result = await restarts(sandbox, prepare, warnings(10), warnings(1));
    yield ratioRow(`Restart on ten years of log, against one (${name})`, result, 1.2);
  }
}

export async function* yearOfReports(sandbox) {
  const year = reports(365);
  for (const [name, prepare] of Object.entries(STORES)) {
    const result = await restarts(sandbox, prepare, year, []);
    yield ratioRow(`Restart after a year of reports, against an empty log (${name})`, result, 1.2);
  }
  for (const [name, prepare] of Object.entries(STORES)) {
    const sides = [];
    for (const inputs of [year, []]) {
      const store = await prepare(sandbox, inputs);
      await (await serveFrom(sandbox, NOW, ...store)).stop('SIGTERM');
      const service = await serveFrom(sandbox, NOW, ...store);
      const hear = await (name === 'Redis'
        ? listenerOn(sandbox, store[0][1])
        : streamOf(sandbox, service));
      sides.push(async (round) => (await withdrawnSignal(service, hear, `n${round}`)).ms);
    }
    await delay(3000);
    const result = await inTurn({ rounds: 61 }, ...sides);
    const note = `the first ${figure(result.ours[0])} ms against ${figure(result.theirs[0])} ms`;
    yield ratioRow(`A No. 8 after a year of reports, against an empty log (${name})`, result, 1.2, {
      note,
    });
  }
}
