import { expect, it } from 'vitest';
import { useSandbox } from '../../support/fixtures.js';
import { freePort, HKFE, hkfe, until } from '../../support/processes.js';

const sandbox = useSandbox();

const conform = (script, flags = [], env = {}) =>
  hkfe(['conform', ...flags, '--', process.execPath, '-e', script], { startAt: null, env });
const answering = (line) =>
  `require('readline').createInterface({ input: process.stdin }).on('line', (line) => console.log(${line}))`;

it.concurrent.for([
  [
    'dies',
    'console.error("No such host\\x1b[2J"); process.exit(3)',
    /exited with status 3[\s\S]*No such host\\u001b/,
  ],
  ['prints nonsense', answering('"yes"'), /printed "yes"\. Each line must be/],
  ['answers with text', answering(`'{"ok":"true"}'`), /Each line must be/],
  ['answers twice', answering(`'{"ok":false}\\n{"ok":false}'`), /though nothing was asked/],
  [
    'never ends a line',
    'setInterval(() => process.stdout.write("x".repeat(1e5)))',
    /printed "x{60}…"/,
  ],
  [
    'hangs',
    `${answering(`'{"ok":false}'`)}.on('line', () => { for (;;); })`,
    /did not answer \{"symbol":"HSIH7","action":"auction"\} in 10 seconds/,
  ],
  [
    'always says yes',
    answering(`'{"ok":true}'`),
    /A wrong yes for HSIH7\n {2}Rule 5: [\s\S]*It sends: {2}limit, auction, amend, cancel\n {2}Expected: {2}limit, amend, cancel/,
  ],
  ['always says no', answering(`'{"ok":false}'`), /A refused cancel for HSIH7[\s\S]*Rule 6: /],
  [
    'is always in doubt',
    answering(`JSON.stringify({ ok: line.includes('cancel') })`),
    /A wrong no for HSIH7/,
  ],
])('fails a program that %s', async ([, script, cause], { expect }) => {
  const { status, stdout } = await conform(script);
  expect(stdout).toMatch(cause);
  expect(stdout).toContain('FAILED in scene 1 of');
  expect(status).toBe(1);
});

it('leads the program only to its own service', async () => {
  const env = {
    HKFE_REDIS: `redis://127.0.0.1:${await freePort()}`,
    HKFE_PREFIX: 'live',
    HKFE_TOKEN: 'secret',
  };
  const script =
    'console.error(Object.keys(process.env).filter((name) => /^HKFE_(?!NO)/.test(name)))';
  expect((await conform(script, [], env)).stdout).toContain("[ 'HKFE_URL' ]");
});

it('exits 2 if it cannot begin', async () => {
  const results = await Promise.all([
    hkfe(['conform']),
    hkfe(['conform', '--', './no-such-program']),
    conform('', ['--redis', `redis://127.0.0.1:${await freePort()}`]),
  ]);
  expect(results).toMatchObject([
    { status: 2, stderr: expect.stringContaining("argument 'command'") },
    { status: 2, stderr: expect.stringContaining('Cannot start "./no-such-program"') },
    { status: 2, stderr: expect.stringContaining('Cannot reach Redis') },
  ]);
});

it("removes its keys, and ends the program's children, when it is interrupted", async () => {
  const { url } = await sandbox.redis();
  const redis = sandbox.connection(url);
  const child = `${process.execPath} -e 'require("net").connect(${new URL(url).port}, "127.0.0.1").write("CLIENT SETNAME child\\n")'`;
  const args = [HKFE, 'conform', '--redis', url, '--', 'sh', '-c', `${child} & wait`];
  const trial = await sandbox.start(process.execPath, args, /Testing/);
  const hasChild = async () => (await redis.client('LIST')).includes('name=child');
  await until(hasChild);
  expect(await redis.keys('hkfe-conform-*')).not.toEqual([]);
  await trial.stop('SIGINT');
  expect(trial.output).toContain('The trial was stopped by SIGINT.');
  expect(await redis.keys('*')).toEqual([]);
  await until(async () => !(await hasChild()));
});
