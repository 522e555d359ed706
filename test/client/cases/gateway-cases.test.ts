import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Market } from '../../../src/client/market.js';
import { ACTIONS } from '../../../src/core/base/vocabulary.js';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { until } from '../../support/processes.js';

const PATH = 'docs/reference/gateway-cases.json';
const { cases } = JSON.parse(readFileSync(PATH, 'utf8'));
const sandbox = useSandbox();

async function nodeAnswers({ product = 'HSI', wallAt, storeAt, steps }) {
  let [t, stepMs, stored, listener] = [0, 0];
  const reply = async (value) => {
    if (!stored) throw new Error('the store is down');
    return value;
  };
  const transport = {
    listen(given) {
      listener = given;
    },
    catchUp: () => reply({ epoch: stored?.epoch, snapshot: [stored], missed: [] }),
    storeTime: () => reply(storeAt + t + stepMs),
  };
  const market = new Market(
    transport,
    { products: [product] },
    { now: () => wallAt + t, monotonicMs: () => t, after: () => () => {} },
  );
  await market.start();

  const answers = [];
  for (const step of steps) {
    [t, stored, stepMs] = [
      step.t,
      'store' in step ? step.store : stored,
      stepMs + (step.storeClockStep ?? 0),
    ];
    if (step.reconnect) listener.resumed();
    if (step.heartbeat) listener.heartbeat(step.heartbeat);
    if (typeof step.message === 'string') listener.unreadable(product);
    else if (step.message) listener.message(step.message);
    await new Promise(setImmediate);
    if (step.maySend)
      answers.push(
        ACTIONS.filter(
          (action) =>
            market.check({
              symbol: step.symbol ?? step.class ?? product,
              contract: step.contract,
              action,
            }).ok,
        ),
      );
  }
  return answers;
}

let inPython;
function pythonAnswers(_, index) {
  inPython ??= JSON.parse(execFileSync('python3', ['test/client/cases/run_cases.py', PATH]));
  return inPython[index];
}

describe.each([
  ['the Node client', nodeAnswers],
  ['examples/gateway.py', pythonAnswers],
])('%s', (_, answers) => {
  it.each(cases.map((scene, index) => [scene.title, scene, index]))(
    '%s',
    async (_title, scene, index) => {
      expect(await answers(scene, index)).toEqual(
        scene.steps.filter(({ maySend }) => maySend).map(({ maySend }) => maySend),
      );
    },
  );
});

it('examples/gateway.py takes a password, a database and a prefix, and reconnects', async () => {
  const server = await sandbox.redis(['--requirepass', 'p@ss word']);
  const redis = `redis://:p%40ss%20word@127.0.0.1:${server.port}/2`;
  const service = await sandbox.service({
    redis,
    prefix: 'uat',
    clock: fakeClock('2026-12-21 09:11'),
  });
  const gateway = await sandbox.start(
    'python3',
    ['-u', 'examples/gateway.py', redis, '--prefix', 'uat'],
    /HSI pre-open - may send auction in 2026-12/,
  );
  await sandbox.connection(redis).call('CLIENT', 'KILL', 'TYPE', 'pubsub');
  await service.post('/v1/overrides', { action: 'halt', reason: 'Outage' });
  expect(await until(() => /HSI suspended.*/.exec(gateway.output)?.[0])).toContain(
    'may send cancel in',
  );
});
