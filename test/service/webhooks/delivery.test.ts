import { describe, expect, it } from 'vitest';
import { Rulebook } from '../../../src/core/rulebook/rulebook.js';
import { readReceivers } from '../../../src/service/webhooks/receivers-file.js';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { freePort, hkfe, until } from '../../support/processes.js';
import { receiver, receiversFile, refusing, SECRET, silent } from '../../support/receivers.js';

const sandbox = useSandbox();
const fileOf = (...receivers) => sandbox.file('notify.yaml', receiversFile(receivers));

async function serving(receivers, options) {
  const clock = options?.clock ?? fakeClock('2027-03-10 10:00');
  const service = await sandbox.service({
    clock,
    receivers: readReceivers(fileOf(...receivers), new Rulebook()),
    ...options,
  });
  const warned = (pattern) =>
    until(async () => (await service.get('/readyz')).warnings.find((text) => pattern.test(text)));
  return { ...service, clock, warned };
}

const halt = (service, reason) =>
  service.post('/v1/overrides', { action: 'halt', products: ['HSI'], reason });
const reasonsOf = (posts) => posts.map(({ body }) => body.data.about.reason);

it('retries in order with one id, heeds Retry-After, and says when a post is late', async () => {
  const answers = [refusing(500), refusing(429, { 'retry-after': '3' })];
  const oms = await receiver(sandbox, (response, count) => answers[count - 1]?.(response));
  const service = await serving([[oms]]);
  await halt(service, 'First');
  await halt(service, 'Second');
  await service.warned(/receiver-0 .* 500/);
  await until(() => oms.tries.length === 2);
  await service.warned(/429/);
  service.clock.set('2027-03-10 10:00:00.500');
  const posts = await oms.through('Second');
  expect(reasonsOf(posts)).toEqual(['First', 'Second']);
  expect(new Set(oms.tries.slice(0, 3).map(({ id }) => id)).size).toBe(1);
  expect(oms.tries[2].atMs - oms.tries[1].atMs).toBeGreaterThanOrEqual(3000);
  expect(posts[0].body.late).toBe(false);

  oms.answer = refusing(503);
  await halt(service, 'Third');
  await service.warned(/503/);
  service.clock.set('2027-03-10 10:05');
  oms.answer = () => false;
  const { body } = (await oms.through('Third')).at(-1);
  expect(body.late).toBe(true);
  expect(body.data.text.en).toContain('This notice is late. It shows how things stood at 10:00');
  await until(async () => (await service.get('/readyz')).warnings.length === 0);
});

it('gives a post up after an hour, says so, and goes on to the next', async () => {
  const oms = await receiver(sandbox, refusing(500));
  const service = await serving([[oms]]);
  await halt(service, 'First');
  await service.warned(/500/);
  service.clock.set('2027-03-10 11:00:01');
  await service.warned(/given up/);
  oms.answer = () => false;
  await halt(service, 'Second');
  expect(reasonsOf(await oms.through('Second'))).toEqual(['Second']);
  expect(await service.get('/metrics')).toContain('hkfe_warning{kind="webhook"} 1');
});

it('lets no bad receiver hold up another, follows no redirect, and shows no address', async () => {
  const [good, elsewhere] = [await receiver(sandbox), await receiver(sandbox)];
  const dead = { url: `http://127.0.0.1:${await freePort()}/hooks/private-path` };
  const bad = await Promise.all(
    [
      silent,
      refusing(307, { location: elsewhere.url }),
      refusing(410, {}, 'channel_is_archived'),
      refusing(
        200,
        {},
        'Microsoft Teams endpoint returned HTTP error 429 with ContextId private-path',
      ),
    ].map((answer) => receiver(sandbox, answer)),
  );
  const formats = [{}, {}, { format: 'slack' }, { format: 'teams' }];
  const service = await serving([
    ...bad.map((one, index) => [one, formats[index]]),
    [dead],
    [good],
  ]);
  await halt(service, 'First');
  await halt(service, 'Second');
  expect(reasonsOf(await good.through('Second'))).toEqual(['First', 'Second']);
  const warning = await service.warned(
    /0 is slow.*1 .*307, a redirect.*2 was given up.*410 \(channel_is_archived\).*3 .*429.*4 .*ECONNREFUSED/,
  );
  expect(elsewhere.tries).toEqual([]);
  const shown = [warning, ...service.logs, await service.get('/metrics')].join();
  expect(shown).not.toMatch(/private-path|127\.0\.0\.1|whsec_/);
});

it('posts no history on a first start, and what was owed after a restart', async () => {
  const [dataDir, clock] = [sandbox.folder(), fakeClock('2027-03-10 10:00')];
  const before = await sandbox.service({ dataDir, clock });
  await halt(before, 'History');
  await before.stop();
  const [oms, newcomer] = [await receiver(sandbox), await receiver(sandbox)];
  const first = await serving([[oms]], { dataDir, clock });
  await halt(first, 'Taken');
  await oms.through('Taken');
  oms.answer = refusing(500);
  await halt(first, 'Owed');
  await first.warned(/500/);
  await first.stop();
  oms.answer = () => false;
  await halt(await serving([[oms], [newcomer]], { dataDir, clock }), 'Last');
  expect(reasonsOf(await oms.through('“Last'))).toEqual(['Taken', 'Owed', 'Last']);
  expect(oms.posts[1].id).toBe(oms.tries[1].id);
  expect(reasonsOf(await newcomer.through('“Last'))).toEqual(['Last']);
});

it('makes one post of a No. 8 to each receiver, through a takeover', async () => {
  const redis = await sandbox.redis();
  const [prompt, slow] = [await receiver(sandbox), await receiver(sandbox, silent)];
  const args = [
    '--redis',
    redis.url,
    '--notify',
    fileOf([prompt, { format: 'slack' }], [slow, { format: 'teams' }]),
  ];
  const leader = await sandbox.serve(args, { startAt: null });
  const standby = await sandbox.serve(args, { startAt: null });
  await standby.post('/v1/signals', { signal: 'typhoon', action: 'on' });
  const outbox = () => sandbox.connection(redis.url).hget('hkfe:meta', 'outbox');
  await until(async () => slow.tries.length > 0 && (await outbox()).includes('["receiver-1"]'));
  await leader.stop('SIGKILL');
  slow.answer = () => false;
  await slow.through('No. 8');
  await halt(standby, 'The end');
  for (const one of [prompt, slow]) expect(await one.through('The end')).toHaveLength(2);
  expect(slow.posts[0].id).toBe(slow.tries[0].id);
  expect(leader.output + standby.output + (await outbox())).not.toContain('private-path');
});

describe('the file of receivers', () => {
  const URL = 'https://hooks.invalid/private-path';
  it.each([
    [`{ name: a, url: "${URL}", format: slak }`, /formats are slack, teams, json/],
    [`{ name: a, url: "${URL}", format: json }`, /"secret" is needed/],
    [`{ name: a, url: "${URL}", format: json, secret: whsec_cHJpdmF0ZQ== }`, /24 to 64/],
    [`{ name: a, url: "${URL}", format: slack, secret: ${SECRET} }`, /Only a post in JSON/],
    ['{ name: a, url: "https://me:private@hooks.invalid/", format: slack }', /no user or password/],
    [`{ name: "${URL}", url: "${URL}", format: slack }`, /A name is/],
    [`{ name: DESK, url: "${URL}", format: slack }`, /repeated/],
    [`{ name: a, url: "${URL}", format: slack, products: [HIS] }`, /HSI/],
    [`{ name: a, url: "${URL}", format: slack, products: ["${URL}"] }`, /Expected ids/],
    [`{ name: a, url: "${URL}", format: slack, lang: fr }`, /en and zh-Hant/],
    [`{ name: a, url: "${URL}", format: slack, drills: "${URL}" }`, /true or false/],
    [`{ name: a, "${URL}", format: slack }`, /Unknown key|missing/],
    [`{ name: a, url: "${URL}" format: slack }`, /Not valid YAML/],
    [`"${URL}"`, /./],
  ])('is refused by its line for %s', (entry, cause) => {
    const text = `receivers:\n  - { name: desk, url: "${URL}", format: teams }\n  - ${entry}\n`;
    const read = () => readReceivers(sandbox.file('notify.yaml', text), new Rulebook());
    expect(read).toThrow(cause);
    expect(read).toThrow(/line 3/);
    expect(read).not.toThrow(/private|cHJp|YSBr/);
  });

  it('stops a service from starting', async () => {
    const path = sandbox.file('notify.yaml', 'receivers:\n  - { name: a }');
    const args = ['serve', '--port', '0', '--data-dir', sandbox.folder(), '--notify', path];
    expect(await hkfe(args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('line 2'),
    });
  });

  it('is checked by the doctor, who posts only when asked to', async () => {
    const [good, bad] = [await receiver(sandbox), await receiver(sandbox, refusing(404))];
    const args = [
      'doctor',
      '--data-dir',
      sandbox.folder(),
      '--notify',
      fileOf([good, { format: 'slack' }], [bad]),
    ];
    expect((await hkfe(args)).status).toBe(0);
    expect([good.tries, bad.tries]).toEqual([[], []]);
    const { status, stdout } = await hkfe([...args, '--test-post']);
    expect([status, good.posts[0].body.text]).toEqual([1, 'TEST of trading notices']);
    expect(stdout).toMatch(/PROBLEM +receiver receiver-1 .*404/);
    expect(stdout).not.toContain('private-path');
  });
});
