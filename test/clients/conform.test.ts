import { Redis } from 'ioredis';
import { afterAll, describe, it } from 'vitest';
import { hkfe, Sandbox } from '../support/processes.js';
import { BREAKAGES } from './breakages.js';
import { brokenPython, INSTALLED_PYTHON, java, python } from './languages.js';

const sandbox = new Sandbox();
afterAll(() => sandbox.close());

const IN_PYTHON = 'clients/python/examples/conform.py';
const IN_NODE = [process.execPath, 'examples/conform.js'];
const IN_JAVA = java(['clients/java/target/example-classes'], 'Conform');
/** A trial may take two minutes. */
const TIMEOUT_MS = 150_000;

const conform = (command, flags = []) =>
  hkfe(['conform', ...flags, '--', ...command], { startAt: null });

// Most of a trial is waiting, so several run at once. That also makes the machine busy.
describe.concurrent('hkfe conform', { timeout: TIMEOUT_MS }, () => {
  it.for([
    ['Node', IN_NODE],
    ['Python', [INSTALLED_PYTHON, IN_PYTHON]],
    ['Java', IN_JAVA],
  ])('passes the %s client over HTTP', async ([, command], { expect }) => {
    const { status, stdout } = await conform(command);
    expect(stdout).toMatch(/16\/16 {2}ok .*\n\nPASSED all 16 scenes.\n$/);
    expect(status).toBe(0);
  });

  it.for([
    ['Node', IN_NODE],
    ['Python', python('clients/python', IN_PYTHON)],
    ['Java', IN_JAVA],
  ])(
    'passes the %s client over Redis, and leaves only what was there',
    async ([, command], { expect }) => {
      const { port } = await sandbox.redis(['--requirepass', 'p@ss']);
      const url = `redis://:p%40ss@127.0.0.1:${port}/3`;
      const redis = new Redis(url);
      sandbox.defer(() => redis.disconnect());
      await redis.hset('hkfe:snapshot', 'HSI', 'live');
      const { status, stdout } = await conform(command, ['--redis', url]);
      expect(stdout).toMatch(/16\/16 {2}ok .*\n\nPASSED all 16 scenes.\n$/);
      expect(status).toBe(0);
      expect([await redis.keys('*'), await redis.hvals('hkfe:snapshot')]).toEqual([
        ['hkfe:snapshot'],
        ['live'],
      ]);
    },
  );

  const OF_THE_LINK = {
    'waits on a dead socket': ['_link.py', 'SECONDS = 2.5', 'SECONDS = 60'],
    'counts from when TIME answers': [
      '_follower.py',
      'made_ms = noted_ms',
      'made_ms = self._clocks.monotonic()',
    ],
    'ignores every message': ['_follower.py', 'self._note_message(read_message(text))', 'pass'],
  };
  const breakage = (fault) =>
    OF_THE_LINK[fault] ?? BREAKAGES.find((one) => one.fault === fault).python;

  it.for([
    ['ignores `expiring.closesAt`', 5, 'An expiry'],
    ['ignores `expiring.closed`', 5, 'An expiry'],
    ['starts the next phase with no message', 5, 'Halts that are known ahead'],
    ['leaves the age out of the time', 4, 'The phases of a pre-open'],
    ['counts from when TIME answers', 3, 'Heartbeats that stop'],
    ['ignores every message', 2, 'A message that no heartbeat'],
    ['waits on a dead socket', 1, 'Dead sockets'],
    ["ignores a heartbeat's age", 3, 'Heartbeats that stop'],
    ['trusts a heartbeat for six seconds', 3, 'Heartbeats that stop'],
    ['ignores a new term', 2, 'A new term'],
    ['ignores a heartbeat that leaves the product out', 2, 'Heartbeats that leave'],
    ['has no doubt when a heartbeat shows a gap', 2, 'A lost message, with a snapshot'],
    ['refuses a cancel in doubt', 6, ''],
    ['ignores `permits`', 5, 'A halt'],
    ['ignores `classHalts`', 7, 'A halt'],
  ])('fails a client that %s, by rule %i', async ([fault, rule, scene], { expect }) => {
    const { status, stdout } = await conform(
      python(brokenPython(sandbox.folder(), breakage(fault)), IN_PYTHON),
    );
    expect(stdout).toContain(`FAIL  ${scene}`);
    expect(stdout).toContain(`Rule ${rule}:`);
    expect(status).toBe(1);
  });
});
