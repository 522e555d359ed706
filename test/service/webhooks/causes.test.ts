import { Webhook } from 'standardwebhooks';
import { expect, it } from 'vitest';
import { Rulebook } from '../../../src/core/rulebook/rulebook.js';
import { Observatory } from '../../../src/service/adapters/observatory.js';
import { readReceivers } from '../../../src/service/webhooks/receivers-file.js';
import { loadScenario } from '../../../src/toolkit/scenarios/load.js';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { until } from '../../support/processes.js';
import { receiver, receiversFile, SECRET } from '../../support/receivers.js';

const sandbox = useSandbox();
const rulebook = new Rulebook();

/** A service on Wednesday at 10:00, with a receiver for each of these settings. */
async function serving(settings, options) {
  const all = await Promise.all(settings.map(async (own) => [await receiver(sandbox), own]));
  const receivers = readReceivers(sandbox.file('notify.yaml', receiversFile(all)), rulebook);
  const clock = options?.drill ? undefined : fakeClock('2027-03-10 10:00');
  const service = await sandbox.service({ clock, receivers, ...options });
  const write = (path) => async (body) => {
    const { status, body: stored } = await service.post(`/v1/${path}`, body);
    expect(status).toBe(201);
    return stored.id;
  };
  const [signal, override, report] = ['signals', 'overrides', 'exchange-status'].map(write);
  /** Posts are in order, so a last halt shows that no other is still on its way. */
  async function allPosts() {
    await override({ action: 'halt', reason: 'The end' });
    return Promise.all(all.map(async ([one]) => (await one.through('The end')).slice(0, -1)));
  }
  return { service, clock, signal, override, report, allPosts, receivers: all.map(([one]) => one) };
}

const about = ({ body }) => {
  const { kind, action, of, products = [] } = body.data.about;
  return [kind, action ?? of?.action, products.length > 3 ? products.length : products]
    .flat()
    .join(' ');
};

it('posts a storm once as it begins and once as it ends, with a signature that verifies', async () => {
  const { clock, signal, allPosts } = await serving([{ lang: ['en', 'zh-Hant'] }]);
  await signal({ signal: 'black-rain', action: 'off' });
  await signal({ signal: 'typhoon', action: 'on' });
  await signal({ signal: 'typhoon', action: 'on' });
  clock.set('2027-03-10 10:50');
  await signal({ signal: 'typhoon', action: 'off' });
  const [posts] = await allPosts();
  expect(posts.map(about)).toEqual(['warning on', 'warning off']);
  const [begins, ends] = posts.map(({ raw, headers }) => new Webhook(SECRET).verify(raw, headers));
  expect(begins.data.text.en).toMatch(
    /stops at 10:15.*lowered by 11:00, trading resumes at 13:00/s,
  );
  expect(begins.data.text['zh-Hant']).toContain('將於10:15停止交易。');
  expect(ends.data.text.en).toContain('09:15–10:15, 13:00–16:30 and 17:00–03:00');
  expect(new Set(posts.map(({ id }) => id)).size).toBe(2);
});

it("posts a corrected start only if it moves hours, and a storm of today's rules in a line", async () => {
  for (const [weatherRules, count] of [
    ['suspend', 2],
    ['auto', 1],
  ]) {
    const { signal, allPosts } = await serving([{ products: ['HSI'] }], { weatherRules });
    await signal({ signal: 'typhoon', action: 'on' });
    await signal({ signal: 'typhoon', action: 'on', at: '09:50' });
    const [posts] = await allPosts();
    expect(posts).toHaveLength(count);
    expect(posts.at(-1).body.data.text.en).toContain(
      count > 1 ? '10:05' : 'Trading goes on as usual',
    );
  }
});

it('posts a decision to those whom it concerns, when it is entered, and its withdrawal', async () => {
  const settings = [
    {},
    { products: ['HSI', 'CUS'] },
    { products: 'STOCK-FUTURES' },
    { products: 'HKB' },
  ];
  const { service, override, allPosts } = await serving(settings);
  const id = await override({
    action: 'close',
    family: 'hang-seng-futures',
    at: '2027-03-15 11:00',
    reason: 'Upgrade',
  });
  await override({ action: 'halt', products: ['TCH'], reason: 'Share' });
  await override({ action: 'halt', products: ['CUS'], reason: 'Feed' });
  await override({ action: 'resume', reason: 'Mended' });
  await override({ action: 'resume', reason: 'Again' });
  await service.call('DELETE', `/v1/inputs/${id}`);
  const posts = await allPosts();
  expect(posts.map((some) => some.map(about))).toEqual([
    [
      'decision close 6',
      'decision halt TCH',
      'decision halt CUS',
      'decision resume CUS',
      'withdrawal close',
    ],
    ['decision close HSI', 'decision halt CUS', 'decision resume CUS', 'withdrawal close'],
    ['decision halt TCH'],
    [],
  ]);
  const texts = posts[1].map(({ body }) => body.data.text.en);
  expect(texts[0]).toMatch(/will close for the day at 11:00 on Monday 15 March 2027.*09:15–11:00/s);
  expect(texts[3]).toMatch(/withdrawn.*Upgrade.*Monday 15 March 2027.*as usual/s);
});

it('posts a halt that is reported market by market once, its end once, and no routine report', async () => {
  const { clock, report, allPosts, receivers } = await serving([{}]);
  await report({ status: 'open', family: 'msci' });
  for (const id of ['HSI', 'MHI', 'HSI']) await report({ status: 'halted', products: [id] });
  await receivers[0].through('HKEX reported');
  clock.set('2027-03-10 10:20');
  await report({ status: 'halted', products: ['HSI'] });
  clock.set('2027-03-10 10:30');
  for (const id of ['HSI', 'MHI', 'HHI']) await report({ status: 'open', products: [id] });
  await receivers[0].through('ended at 10:30');
  clock.set('2027-03-10 12:00');
  await report({ omdState: 5, products: ['HSI'] });
  const [posts] = await allPosts();
  expect(posts.map(about)).toEqual(['report halt HSI MHI', 'report resume HSI MHI']);
});

it('speaks of a resumption only if the product then trades', async () => {
  const { clock, override, allPosts } = await serving([{ products: 'HSI' }]);
  for (const time of ['11:50', '12:10']) {
    clock.set(`2027-03-10 ${time}`);
    for (const action of ['halt', 'resume']) await override({ action, reason: 'Fault' });
  }
  const [posts] = await allPosts();
  expect([1, 3].map((index) => /: (.*)/.exec(posts[index].body.data.text.en)[1])).toEqual([
    'resumption of trading',
    'suspension lifted',
  ]);
});

it("posts the Observatory's advance notice once, across a restart", async () => {
  const standIn = await sandbox.observatory({
    WTCSGNL: {
      code: 'TC3',
      actionCode: 'ISSUE',
      issueTime: '2027-03-10T05:00:00+08:00',
      updateTime: '2027-03-10T05:00:00+08:00',
    },
  });
  standIn.details = { details: [{ warningStatementCode: 'WTCPRE8' }] };
  const dataDir = sandbox.folder();
  const options = () => ({
    dataDir,
    observatory: new Observatory({ url: standIn.url, intervalMs: 20 }),
  });
  const first = await serving([{}], options());
  await first.receivers[0].through('advance notice of Typhoon Signal No. 8');
  await first.service.stop();
  const second = await serving([{}], options());
  await until(async () => (await second.service.get('/metrics')).includes('hkfe_advisories 1'));
  expect(await second.allPosts()).toEqual([[]]);
});

it('posts a drill only to those who ask, with DRILL in its first words', async () => {
  const scenario = loadScenario(
    [
      {
        text: 'from: 2027-03-10\nstart: "10:00"\nevents:\n- { at: 06:00, signal: black-rain, action: on }',
      },
    ],
    {},
    rulebook,
  );
  const settings = [
    { drills: true },
    { drills: true, format: 'slack', lang: 'zh-Hant' },
    { drills: true, format: 'teams' },
    {},
  ];
  const { override, receivers } = await serving(settings, { drill: { scenario, speed: 0 } });
  await override({ action: 'halt', reason: 'Practice' });
  const [json, slack, teams] = await Promise.all(
    receivers.slice(0, 3).map((one) => one.through('Practice')),
  );
  expect(json).toHaveLength(1);
  const card = teams[0].body.attachments[0].content;
  const firsts = [
    json[0].body.type,
    json[0].body.data.text.en,
    slack[0].body.text,
    card.body[0].inlines[0].text,
  ];
  for (const first of firsts) expect(first).toMatch(/^DRILL/);
  expect(receivers[3].tries).toEqual([]);
});

it("keeps a reason as text, and the longest notice within each chat's limits", async () => {
  const lang = ['en', 'zh-Hant'];
  const { signal, override, allPosts } = await serving([
    { format: 'slack', lang },
    { format: 'teams', lang },
  ]);
  await signal({ signal: 'typhoon', action: 'on' });
  const reason = '<!channel> <https://x.example|a> [b](https://x.example) <at>c</at> {{DATE(0)}}';
  await override({ action: 'halt', products: ['HSI'], reason });
  const [slack, teams] = await allPosts();
  for (const { raw, body } of slack) {
    expect(raw).not.toMatch(/[<>]|too long|過長/);
    expect(body.blocks.length).toBeLessThanOrEqual(50);
    for (const { text } of body.blocks) {
      expect(text.type).toBe('plain_text');
      expect(text.text.length).toBeLessThanOrEqual(3000);
    }
  }
  expect(slack[1].raw).toContain('&lt;!channel&gt;');
  expect(slack[1].body.text).not.toContain('channel');
  for (const { raw, body } of teams) {
    expect(Buffer.byteLength(raw)).toBeLessThan(28_000);
    expect(raw).not.toMatch(/\{\{|entities|too long|過長/);
    const types = body.attachments[0].content.body.map(({ type }) => type);
    expect(new Set(types)).toEqual(new Set(['RichTextBlock']));
  }
  expect(teams[1].raw).toContain('[b](https://x.example) <at>c</at>');
});

it('cuts a notice that a chat would refuse, and says so', async () => {
  const { override, receivers } = await serving([{ format: 'slack', products: 'HSI' }]);
  for (let count = 1; count <= 6; count++)
    await override({ action: 'halt', reason: `${count}${'&'.repeat(499)}` });
  const posts = await receivers[0].through('“6&');
  expect(posts.at(-1).body.blocks.at(-1).text.text).toContain('too long');
  expect(posts.at(-1).raw).toContain('until further notice');
});
