import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { parseSymbol } from '../../../src/index.js';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { until } from '../../support/processes.js';
import { allowedIn, play, published, sentIn } from './play.js';

const [{ cases }, { cases: symbolCases, symbols }] = ['gateway', 'symbol'].map(published);
const sandbox = useSandbox();

describe('the Node client', () => {
  it.each([...cases, ...symbolCases])('$title', async (scene) => {
    expect(sentIn(await play(scene))).toEqual(allowedIn(scene));
  });

  it.each(symbols.filter(({ product }) => product))(
    'reads $symbol',
    ({ symbol, year, ...named }) => {
      const { right, strike, ...read } = parseSymbol(symbol, `${year}-12-21`);
      expect(read).toEqual(named);
    },
  );

  it.each(symbols.filter(({ product }) => !product))('doubts $symbol', async ({ symbol }) => {
    const [trading] = symbolCases;
    const steps = [...trading.steps.slice(0, 2), { t: 0, symbol, maySend: [] }];
    expect(sentIn(await play({ ...trading, steps }))).toEqual([['cancel']]);
  });
});

describe('examples/gateway.py', () => {
  const runner = ['test/client/cases/run_cases.py', 'docs/reference/gateway-cases.json'];
  let sent;

  it.each(cases)('$title', (scene) => {
    sent ??= JSON.parse(execFileSync('python3', runner));
    expect(sent[cases.indexOf(scene)]).toEqual(allowedIn(scene));
  });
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
