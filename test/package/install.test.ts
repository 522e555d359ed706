import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { useSandbox } from '../support/fixtures.js';
import { apiAt, cleanEnv } from '../support/processes.js';

const sandbox = useSandbox();
// npm's own variables describe this checkout, and must not leak into the user's project.
const env = Object.fromEntries(
  Object.entries(cleanEnv()).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
  ),
);
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

/** The working tree as a fresh repository, so that what is tested is what would be committed. */
function freshCheckout() {
  const folder = sandbox.folder();
  for (const file of run('.', 'git', 'ls-files', '-co', '--exclude-standard').trim().split('\n'))
    cpSync(file, join(folder, file));
  run(folder, 'git', 'init', '-q');
  run(folder, 'git', 'add', '.');
  run(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@localhost',
    'commit',
    '-qm',
    'Test',
  );
  return folder;
}

const SOURCES = {
  'npm pack'() {
    const folder = freshCheckout();
    run(folder, 'npm', 'pack');
    return join(
      folder,
      readdirSync(folder).find((name) => name.endsWith('.tgz')),
    );
  },
  'a git URL': () => `git+${pathToFileURL(freshCheckout())}`,
};

const PROGRAM = `
import { isOpen, type Message, replay } from 'hkfe-sessions';
import { connect, type Market } from 'hkfe-sessions/client';
import { fees } from 'hkfe-sessions/contracts';
import { dayOf, nextClockEvent, productMachine, stateOf, tradingDaysOf } from 'hkfe-sessions/machines';
import { createActor } from 'xstate';

const actor = createActor(productMachine, { input: { product: tradingDaysOf('HSI'), weatherRules: 'auto', firstDay: dayOf('2019-07-31') } }).start();
for (let step = 0; step < 2; step++) actor.send(nextClockEvent(actor.getSnapshot()));
const [first]: Iterable<Message> = replay('wipha-2019');
const market: Market = await connect({ url: 'URL' });
// @ts-expect-error: the types are real, and not any.
const wrong: string = isOpen('HSI', Date.parse('2019-07-31T14:30+08:00'));
console.log(wrong, first?.product, stateOf(actor.getSnapshot()), market.products.length > 0, fees({ product: 'HSI', lots: 10, on: '2026-08-03' }).total);
market.close();
`;

it.each(Object.entries(SOURCES))(
  'installs from %s, and runs outside the checkout',
  async (_, source) => {
    const project = sandbox.folder();
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    run(project, 'npm', 'install', '--no-audit', '--no-fund', source());
    expect(readdirSync(join(project, 'node_modules/hkfe-sessions')).sort()).toEqual([
      'LICENSE',
      'NOTICE',
      'README.md',
      'deploy',
      'dist',
      'drills',
      'package.json',
    ]);

    const hkfe = join(project, 'node_modules/.bin/hkfe');
    expect(run(project, hkfe, 'drill', 'wipha-2019')).toContain('closed 13:55');
    expect(run(project, hkfe, 'drill', 'wipha-2019', '--format', 'html')).toContain('.timeline');
    expect(run(project, hkfe, 'schedule', 'HSI', '2019-07-31', '--format', 'ics')).toContain(
      'DTEND:20190731T055500Z',
    );
    const { output } = await sandbox.start(hkfe, ['serve', '--port', '0'], /"url":"[^"]+"/, {
      cwd: project,
    });
    const service = apiAt(/"url":"([^"]+)"/.exec(output)[1]);
    expect(await service.get('/')).toContain('HKFE sessions');
    expect(await service.get('/v1/trading-days/HSI?from=2026-12-24&to=2026-12-27')).toEqual([
      '2026-12-24',
    ]);
    expect((await service.call('GET', '/board/page.js')).status).toBe(200);

    writeFileSync(join(project, 'main.ts'), PROGRAM.replace('URL', service.url));
    run(
      project,
      resolve('node_modules/.bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'main.ts',
    );
    expect(run(project, process.execPath, 'main.js')).toBe('false HSI pre-open true 105.4\n');
  },
  600_000,
);
