import { execFileSync } from 'node:child_process';
import { setTimeout as delay } from 'node:timers/promises';
import { DAY_MS, formatInstant } from '../src/core/base/time.js';
import { RECORDED_WARNINGS } from '../src/core/rulebook/data/recorded-past.js';
import { Rulebook } from '../src/core/rulebook/rulebook.js';
import { figure, file, inTurn, ratioRow, runProcess } from './measure.js';
import { HEAP_FLAGS } from './rig.js';

const realWarnings = (sandbox) =>
  file(
    sandbox,
    'warnings.csv',
    RECORDED_WARNINGS.flatMap(({ signal, episodes }) =>
      episodes.map((times) => `${signal},${times}`),
    ).join('\n'),
  );

export async function* fullReplay(sandbox) {
  const warnings = realWarnings(sandbox);
  const runs = [];
  const result = await inTurn(
    { rounds: 3 },
    () => runs[runs.push(runProcess('replay', [warnings, '2012-03-05', '2026-12-31'])) - 1].ms,
    () => runProcess('trivial-actor', [runs[0].messages]).ms,
  );
  const megabytes = Math.max(...runs.map((run) => run.megabytes));
  const work = `Replay of 2012-2026, ${runs[0].messages.toLocaleString('en')} messages`;
  yield {
    ...ratioRow(work, result, 3, { note: `${megabytes.toFixed(0)} MB`, holds: megabytes < 200 }),
    target: '≤ 3×, under 200 MB',
  };
}

export async function* growth(sandbox) {
  const copies = new Rulebook()
    .listedBetween(Date.parse('2026-08-03') / DAY_MS)
    .flatMap(({ id }) =>
      Array.from(
        { length: 9 },
        (_, copy) => `  - { id: ${id}-${copy}, name: Copy, like: ${id}, listedFrom: 2026-08-03 }`,
      ),
    );
  const amendments = file(sandbox, 'products.yaml', `products:\n${copies.join('\n')}`);
  const halfYear = [realWarnings(sandbox), '2026-08-03', '2027-01-29'];
  const run = (...args) => runProcess('replay', args).ms;
  yield ratioRow(
    'Ten times the products',
    await inTurn(
      { rounds: 3 },
      () => run(...halfYear, amendments),
      () => run(...halfYear),
    ),
    10,
  );

  // The same products throughout, and a storm every other day.
  const storms = (days) => {
    const from = Date.parse('2026-08-03T13:40+08:00');
    const rows = Array.from(
      { length: days / 2 },
      (_, i) =>
        `T8,${formatInstant(from + 2 * i * DAY_MS)},${formatInstant(from + (2 * i + 0.4) * DAY_MS)}`,
    );
    return [
      file(sandbox, 'storms.csv', rows.join('\n')),
      '2026-08-03',
      formatInstant(from + days * DAY_MS).slice(0, 10),
    ];
  };
  const [long, short] = [storms(500), storms(50)];
  yield ratioRow(
    "Ten times the scenario's length",
    await inTurn(
      { rounds: 3 },
      () => run(...long),
      () => run(...short),
    ),
    10,
  );
}

export async function* memory(sandbox) {
  const { url } = await sandbox.redis();
  const scenario = file(sandbox, 'year.yaml', 'from: 2026-08-03\nto: 2027-08-02');
  const service = await sandbox.serve(['--redis', url, '--drill', scenario, '--speed', '500000'], {
    nodeArgs: HEAP_FLAGS,
  });
  const quarters = [0, 0, 0, 0];
  for (let share = 0; share < 0.995; await delay(250)) {
    share =
      (Date.parse((await service.get('/v1/states/MCA')).at) - Date.parse('2026-08-02')) /
      (365 * DAY_MS);
    const megabytes =
      Number(execFileSync('ps', ['-o', 'rss=', '-p', `${service.child.pid}`])) / 1024;
    const quarter = Math.min(3, Math.floor(share * 4));
    quarters[quarter] = Math.max(quarters[quarter], megabytes);
  }
  yield {
    work: "The service's memory over a simulated year",
    ours: `${figure(Math.max(...quarters))} MB`,
    baseline: '-',
    result: `peaks by quarter: ${quarters.map(figure).join(', ')} MB`,
    target: 'flat, under 150 MB',
    holds: Math.max(...quarters) < 150 && quarters[3] < quarters[1] * 1.1,
  };
}
