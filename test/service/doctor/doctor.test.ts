import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { useSandbox } from '../../support/fixtures.js';
import { freePort, hkfe } from '../../support/processes.js';

const sandbox = useSandbox();
const DURABLE = ['--appendonly', 'yes', '--appendfsync', 'always'];
const MID_2026 = Date.parse('2026-06-01');

/** Its problems, as `check: text`. The calendar's own end is left out unless the clock is set. */
async function problems(args, { env = {}, at, cwd = sandbox.folder() } = {}) {
  const { status, stdout } = await hkfe(['doctor', '--json', ...args], {
    cwd,
    env,
    startAt: at ?? null,
  });
  const found = JSON.parse(stdout).filter(({ level }) => level === 'problem');
  expect(status).toBe(found.length > 0 ? 1 : 0);
  return found
    .filter(({ check }) => at || check !== 'calendar')
    .map(({ check, text }) => `${check}: ${text}`);
}
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

it('passes a sound set-up, and writes and publishes nothing', async () => {
  const [{ url }, feed, cwd] = [
    await sandbox.redis(DURABLE),
    await sandbox.observatory(),
    sandbox.folder(),
  ];
  expect(await problems(['--redis', url, '--hko-url', feed.url], { cwd })).toEqual([]);
  const redis = sandbox.connection(url);
  expect([await redis.dbsize(), feed.polls, existsSync(join(cwd, '.hkfe'))]).toEqual([0, 1, false]);
  expect(await redis.info('commandstats')).not.toContain('publish');
});

it('says that a Redis on this machine is no witness to its clock', async () => {
  const { url } = await sandbox.redis(DURABLE);
  const { stdout } = await hkfe(['doctor', '--json', '--redis', url], { cwd: sandbox.folder() });
  expect(JSON.parse(stdout)).toContainEqual({
    check: 'Redis host',
    level: 'note',
    text: expect.stringContaining('shares its clock'),
  });
});

it.each([
  [[], /persistence: .*Set appendonly yes/],
  [['--appendonly', 'yes'], /persistence: .*everysec.*Set appendfsync always/],
  [[...DURABLE, '--maxmemory-policy', 'allkeys-lru'], /eviction: .*noeviction/],
  [[...DURABLE, '--maxmemory', '20mb'], /memory: .*Raise maxmemory/],
  [[...DURABLE, '--cluster-enabled', 'yes', '--cluster-port', '0'], /Redis: .*a Cluster/],
  [
    [...DURABLE, '--user', 'default', 'on', 'nopass', '~*', '&*', '+@all', '-xadd'],
    /rights: .*may not xadd hkfe:inputs/,
  ],
  [
    [
      ...DURABLE,
      '--user',
      'default',
      'on',
      'nopass',
      '~*',
      '&hkfe:heartbeat',
      '&hkfe:wake',
      '+@all',
    ],
    /rights: .*publish hkfe:state:HSI/,
  ],
])('finds a Redis with %j', async (args, problem) => {
  const flags = args.map(async (arg, index) =>
    args[index - 1] === '--cluster-port' ? `${await freePort()}` : arg,
  );
  const { url } = await sandbox.redis(await Promise.all(flags));
  expect(await problems(['--redis', url])).toEqual(matching(problem));
});

it('finds a Redis and a feed that do not answer, and names the proxy without its password', async () => {
  const dead = `127.0.0.1:${await freePort()}`;
  const found = await problems(['--redis', `redis://${dead}`, '--hko-url', `http://${dead}/`], {
    env: { HTTP_PROXY: `http://me:s3cret@${dead}` },
  });
  expect(found).toEqual(
    matching(/Redis: Cannot reach/, new RegExp(`feed: .*The proxy is ${dead}`)),
  );
  expect(found.join()).not.toContain('s3cret');
});

it('finds a wrong clock, and the end of the calendar', async () => {
  const { url } = await sandbox.redis(DURABLE);
  expect(await problems(['--redis', url], { at: MID_2026 })).toEqual(
    matching(/clock: .*behind.*NTP/),
  );
  expect(await problems([], { at: Date.parse('2027-11-01T04:00Z') })).toEqual(
    matching(/calendar: .*in 60 days.*--amendments/),
  );
});

it('finds another deployment and an unlike instance', async () => {
  const { url } = await sandbox.redis(DURABLE);
  await sandbox.serve(['--redis', url, '--follow-exchange']);
  expect(await problems(['--redis', url, '--follow-exchange'])).toEqual([]);
  expect(await problems(['--redis', url], { env: { HKFE_FOLLOW_EXCHANGE: '0' } })).toEqual(
    matching(/instances: .*--follow-exchange/),
  );
  expect(await problems(['--redis', `${url}/1`])).toEqual(matching(/deployments: .*--prefix/));
  expect(await problems(['--redis', `${url}/1`, '--prefix', 'uat'])).toEqual([]);
});

it('finds a data folder that cannot be used, is in use, or gives its token away', async () => {
  expect(await problems(['--data-dir', join(sandbox.file('file', ''), 'data')])).toEqual(
    matching(/is not a folder/),
  );
  const { dataDir } = await sandbox.serve();
  writeFileSync(join(dataDir, 'token'), 'token');
  chmodSync(join(dataDir, 'token'), 0o644);
  expect(await problems(['--data-dir', dataDir])).toEqual(matching(/in use/, /chmod 600/));
});
