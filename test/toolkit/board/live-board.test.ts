import { expect, it } from 'vitest';
import { Observatory } from '../../../src/service/adapters/observatory.js';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { until } from '../../support/processes.js';
import { proxyTo, useBrowser } from './browsing.js';

const sandbox = useSandbox();
const visit = useBrowser(sandbox);

const drill = (text) =>
  sandbox.serve(['--drill', sandbox.file('drill.yaml', text), '--speed', '0']);
const HIGOS = `from: 2020-08-19
start: "11:10"
events:
  - { at: 2020-08-18 22:40, signal: typhoon, action: on }
  - { at: 2020-08-19 11:10, signal: typhoon, action: off }`;

it('drops the frame of a drill, and its form, when the live service takes its place', async () => {
  const [practice, live] = [await drill(HIGOS), await sandbox.service()];
  const proxy = await proxyTo(sandbox, practice.url);
  const { page, fill, preview, says, shows } = await visit(proxy.url);
  await fill('override halt', { Reason: 'Practice' });
  await preview();
  expect(await page.textContent('#entry-title')).toMatch(/^DRILL/);
  proxy.target = live.url;
  await says('#answer', 'the form was closed. Nothing was stored');
  await shows('HSI', 'Day');
  expect([await page.locator('#drill, .is-drill').count(), await page.title()]).toEqual([
    0,
    'HKFE sessions',
  ]);
  proxy.target = practice.url;
  await says('#drill', 'DRILL');
});

it('stores no practice halt in the live market, even before the page has heard of the change', async () => {
  const [practice, live] = [
    await drill('from: 2026-12-21\nstart: "10:00"'),
    await sandbox.service(),
  ];
  const proxy = await proxyTo(sandbox, practice.url);
  const { fill, preview, press, says } = await visit(proxy.url);
  await fill('override halt', { Reason: 'Practice' });
  await preview();
  proxy.holds = ({ method }) => method === 'GET';
  await until(() => proxy.waiting.length >= 3);
  proxy.target = live.url;
  await press('Confirm');
  await says('#answer', 'Nothing was stored');
  expect(await live.get('/v1/inputs')).toEqual([]);
});

it('says which part is stale when requests vanish, and mends by itself', async () => {
  const service = await sandbox.service();
  const proxy = await proxyTo(sandbox, service.url);
  const { page, says, shows } = await visit(proxy.url);
  await says('#standing', 'No warning');
  proxy.mutes = ({ url }) => url.startsWith('/board/view');
  await service.post('/v1/overrides', {
    action: 'halt',
    products: ['HSI'],
    reason: 'Price feed fault',
  });
  await says('#stale', 'out of date');
  expect(await page.textContent('#standing')).toBe('Unknown.');
  await shows('HSI', /Suspended.*Price feed fault/);
  proxy.mutes = () => true;
  await says('#lost', 'Connection lost');
  await shows('MHI', 'Unknown');
  expect(await page.textContent('#clock')).toBe('--:--:--');
  proxy.mutes = () => false;
  await says('#standing', 'Price feed fault');
  expect(await page.getByRole('alert').count()).toBe(0);
});

it('keeps ten tabs up to date', async () => {
  const service = await sandbox.service();
  const tabs = [await visit(`${service.url}/?merge`)];
  while (tabs.length < 10) tabs.push(await visit(`${service.url}/?merge`, tabs[0]));
  await service.post('/v1/overrides', {
    action: 'halt',
    products: ['HSI'],
    reason: 'Price feed fault',
  });
  for (const { says, shows } of tabs) {
    await shows('HSI', 'Suspended');
    await says('#standing', 'Price feed fault');
  }
});

it('says in words why Higos keeps products shut, and when they open', async () => {
  const service = await drill(HIGOS);
  await service.post('/v1/overrides', {
    action: 'halt',
    products: ['MHI'],
    reason: 'Price feed fault',
  });
  const { page, says, shows } = await visit(service.url, { width: 1280 });
  await shows('HSI', 'Typhoon Signal No. 8 or above stopped trading. Trading starts at 13:30.');
  await shows('HSI', 'Opens in 2:20:00');
  await says('#standing', /lowered below No. 8 at 11:10.*still keeps \d+ products shut/);
  await shows('MHI', /until further notice.*Price feed fault/);
  expect(await page.innerText('[data-product="MHI"] .aside')).not.toMatch(/Lunch|Opens/);
  expect(await page.innerHTML('main')).not.toMatch(/rung/);
});

it('keeps DRILL in sight, starts only when told to, and says when it has ended', async () => {
  const service = await drill('from: 2027-03-10\nstart: 2027-03-11 04:58');
  const { page, press, says, shows, requests } = await visit(service.url);
  await shows('HSI', 'Closed');
  await page.getByLabel('Speed').selectOption('600');
  await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
  expect((await page.locator('#drill strong').boundingBox()).y).toBeGreaterThanOrEqual(0);
  expect(requests.filter((url) => url.includes('v1/drill'))).toEqual([]);
  await press('Run');
  await says('#drill', 'The drill has ended.');
});

it('follows the Observatory from its advance notice to the all-clear, at 320 px', async () => {
  const cyclone = (code, time) => {
    const at = `2027-03-10T${time}:00+08:00`;
    return { WTCSGNL: { code, actionCode: 'ISSUE', issueTime: at, updateTime: at } };
  };
  const standIn = await sandbox.observatory(cyclone('TC3', '05:00'));
  standIn.details = { details: [{ warningStatementCode: 'WTCPRE8' }] };
  const clock = fakeClock('2027-03-10 09:59');
  const observatory = new Observatory({ url: standIn.url, intervalMs: 50 });
  const service = await sandbox.service({ clock, observatory });
  const { page, says, shows, enter, overflows } = await visit(service.url, { width: 320 });
  await says('#conditions', 'No. 8 expected');

  clock.set('2027-03-10 10:00');
  Object.assign(standIn, { reply: cyclone('TC8NE', '10:00'), details: {} });
  await shows('HSI', 'Trading stops at 10:15.');
  await says('#standing', /Typhoon No. 8 or above.*by hko/);
  clock.set('2027-03-10 10:20');
  await shows('HSI', 'If the signal is lowered by 11:00, trading starts at 13:00.');
  clock.set('2027-03-10 11:10');
  await shows('HSI', 'If the signal is lowered by 11:30, trading starts at 13:30.');

  const reason = '價格資料傳送系統出現故障，'.repeat(20);
  await enter('override halt', { Products: 'CUS', Reason: reason });
  await shows('CUS', reason);
  await says('#standing', reason);
  const widthOf = async (selector) => (await page.locator(selector).last().boundingBox()).width;
  expect(await widthOf('#standing li > span')).toBeGreaterThan(250);
  expect(await widthOf('[data-product="CUS"] .who')).toBeGreaterThan(250);
  expect(await overflows()).toBe(false);

  clock.set('2027-03-10 11:20');
  standIn.reply = cyclone('TC3', '11:20');
  await shows('HSI', 'stopped trading. Trading starts at 13:30.');
  clock.set('2027-03-10 13:30');
  await shows('HSI', /^Day/);
  expect(await page.locator('[data-product="HSI"] .stop').count()).toBe(0);
});

it("drops a drill's answer when the live service takes its place", async () => {
  const [practice, live] = [await drill(HIGOS), await sandbox.service()];
  const proxy = await proxyTo(sandbox, practice.url);
  const { page, fill, preview, press, says, shows } = await visit(proxy.url);
  await fill('override halt', { Reason: 'Practice' });
  await preview();
  await press('Confirm');
  await says('#answer', 'Stored');
  proxy.target = live.url;
  await shows('HSI', 'Day');
  expect(await page.locator('#answer').isVisible()).toBe(false);
});

it('names the storm behind a halt, and the products for which a halt is lifted', async () => {
  const { url } = await drill(`${HIGOS}
  - { at: 07:00, override: halt, family: hang-seng-futures, reason: Feed fault }
  - { at: 08:00, override: resume, products: [HHI], reason: Mended }`);
  const { page, says, shows } = await visit(url);
  await says('#standing', 'Lifted for HHI.');
  await shows('HSI', 'Feed fault');
  expect(await page.innerText('[data-product="HSI"] .aside')).toContain('Typhoon Signal No. 8');
});

it.each([320, 1280])('hides no focused control under the banners at %i px', async (width) => {
  const { page, shows } = await visit((await drill(HIGOS)).url, { width });
  await shows('HSI', 'Suspended');
  await page.locator('#timeline a').last().focus();
  const covered = [];
  while (!(await page.locator('#enter:focus').count())) {
    await page.keyboard.press('Shift+Tab');
    const gap = () =>
      document.activeElement.getBoundingClientRect().top -
      document.querySelector('#top').getBoundingClientRect().bottom;
    if ((await page.evaluate(gap)) < 0) covered.push(await page.innerText(':focus'));
  }
  expect(covered).toEqual([]);
});
