import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { useSandbox } from '../../support/fixtures.js';
import { hkfe, until } from '../../support/processes.js';

const sandbox = useSandbox();

const CHECK = 'market.check({ symbol, contract, action })';
const GATEWAYS = {
  example: CHECK,
  ignoresPhases: `{ ok: ${CHECK}.ok || market.state(symbol) === 'pre-open' }`,
  blocksCancelsInDoubt: `{ ok: ${CHECK}.ok && (action !== 'cancel' || market.state(symbol) !== 'suspended') }`,
};

/** Each copy is inside the package, so that it can import the client by name. */
function startGateways(redis) {
  mkdirSync('.cache', { recursive: true });
  const folder = mkdtempSync('.cache/gateways-');
  sandbox.defer(() => rmSync(folder, { recursive: true }));
  const source = readFileSync('examples/gateway.js', 'utf8');
  expect(source).toContain(CHECK);
  return Promise.all(
    Object.entries(GATEWAYS).map(async ([name, check]) => {
      const [script, log] = ['js', 'csv'].map((ending) => join(folder, `${name}.${ending}`));
      writeFileSync(script, source.replace(CHECK, check));
      const args = [script, redis, '--drill', '--log', log];
      return Object.assign(await sandbox.start(process.execPath, args, /^HSI pre-open/m), {
        name,
        log,
      });
    }),
  );
}

const count = (text, pattern) => text.match(pattern)?.length ?? 0;
const ANSWER = /^(sent|refused)/gm;

async function sendOrders(gateway) {
  const answered = count(gateway.output, ANSWER) + 2;
  gateway.child.stdin.write('limit HSIZ6\ncancel HSIZ6\n');
  await until(() => count(gateway.output, ANSWER) === answered);
}

it('the example gateway passes a live drill, and two broken copies fail it', async () => {
  const { url } = await sandbox.redis();
  const scenario = sandbox.file('morning.yaml', 'from: 2026-12-21\nstart: 09:00\nproducts: HSI');
  const service = await sandbox.serve(['--redis', url, '--drill', scenario, '--speed', '0']);
  const gateways = await startGateways(url);

  const step = () => service.post('/v1/drill', { action: 'step' });
  // This one is in no scenario, so only the drill's record can tell the audit of it.
  const halt = () => service.post('/v1/overrides', { action: 'halt', reason: 'Outage' });
  await Promise.all(gateways.map(sendOrders));
  for (const change of [step, step, step, halt]) {
    const heard = gateways.map(({ output }) => count(output, /^HSI /gm));
    await change();
    await until(() =>
      gateways.every(({ output }, index) => count(output, /^HSI /gm) > heard[index]),
    );
    await Promise.all(gateways.map(sendOrders));
  }
  await service.stop('SIGTERM');

  const record = join(service.dataDir, 'drill.yaml');
  const grades = {};
  for (const { name, log } of gateways) {
    const { status, stdout } = await hkfe([
      'audit',
      log,
      '--scenario',
      record,
      '--allow',
      '0',
      '--json',
    ]);
    const { orders, findings } = JSON.parse(stdout);
    grades[name] = [
      status,
      orders,
      ...findings.map(({ at, action, kind }) => `${at.slice(0, 16)} ${action} ${kind}`),
    ];
  }
  expect(grades).toEqual({
    example: [0, 10],
    ignoresPhases: [
      1,
      10,
      '2026-12-21T09:10 limit sent-when-shut',
      '2026-12-21T09:10 cancel sent-when-shut',
      '2026-12-21T09:13 limit sent-when-shut',
      '2026-12-21T09:13 cancel sent-when-shut',
    ],
    blocksCancelsInDoubt: [1, 10, '2026-12-21T09:15 cancel refused-when-open'],
  });
});

it('lines a log up with a drill that ran fast, paused and ran again', async () => {
  const record = sandbox.file(
    'drill.yaml',
    `from: 2019-07-31
clock:
  - { real: 2026-12-21 15:00:00, at: 2019-07-31 11:00, speed: 600 }
  - { real: 2026-12-21 15:00:03, at: 2019-07-31 11:30, speed: 0 }
  - { real: 2026-12-21 15:10:00, at: 2019-07-31 11:30, speed: 60 }`,
  );
  const times = ['14:59:59', '15:00:02', '15:05:00', '15:10:29', '15:10:31'];
  const input = [
    'time,symbol,action',
    ...times.map((time) => `2026-12-21 ${time},HSIQ9,limit`),
  ].join('\n');
  expect(
    JSON.parse((await hkfe(['audit', '-', '--scenario', record, '--json'], { input })).stdout),
  ).toMatchObject({
    orders: 4,
    findings: [{ line: 6, at: '2019-07-31T12:01:00+08:00', loggedAt: '2026-12-21T15:10:31+08:00' }],
    notJudged: [{ line: 2, reason: expect.stringContaining('before the drill began') }],
  });
});
