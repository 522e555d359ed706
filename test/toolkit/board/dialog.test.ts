import { expect, it } from 'vitest';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { TOKEN, until } from '../../support/processes.js';
import { proxyTo, useBrowser } from './browsing.js';

const sandbox = useSandbox();
const visit = useBrowser(sandbox);

const CALLERS = [
  { name: 'day-desk', tokens: ['the-token-of-the-day-desk'], may: ['signals', 'withdrawals'] },
  { name: 'night-desk', tokens: ['the-token-of-the-night-desk'], may: ['signals'] },
];

/** The board of a live service on Wednesday at 10:00, through a proxy. */
async function board(options) {
  const clock = fakeClock('2027-03-10 10:00');
  const service = await sandbox.service({ clock, callers: CALLERS, ...options });
  const proxy = await proxyTo(sandbox, service.url);
  const browser = await visit(proxy.url);
  await browser.shows('HSI', 'Day');
  const halt = (id, reason) =>
    service.post('/v1/overrides', { action: 'halt', products: [id], reason });
  const stored = async () => (await service.get('/v1/inputs')).map((one) => one.action ?? one.kind);
  return { ...browser, service, clock, proxy, halt, stored };
}

const HALT_HSI = { Products: 'HSI', Reason: 'Price feed fault' };
const isWrite = ({ url }) => url.startsWith('/v1/');

it("lets a cancelled preview's late reply land nowhere", async () => {
  const { page, proxy, halt, fill, press, says, preview, stored } = await board();
  await halt('CUS', 'Slip');
  proxy.holds = ({ url }) => url === '/board/preview';
  await fill('override halt', HALT_HSI);
  await press('Preview');
  await until(() => proxy.waiting.length > 0);
  await press('Cancel');
  await page.getByRole('button', { name: /^Take back: Halt \(CUS/ }).click();
  proxy.release();
  await until(() => proxy.answered.includes('POST /board/preview 200'));
  expect(await page.textContent('#submit')).toBe('Preview');
  await preview();
  await press('Confirm');
  await says('#answer', /Stored: Take back.*CUS: now trading/);
  expect(await stored()).toEqual(['halt', 'withdrawal']);
  // The button that opened the dialog has gone.
  await says('#standing', 'No warning');
  expect(await page.evaluate(() => document.activeElement.id)).toBe('answer');
});

it("does not lift someone else's new halt, and shows the new effect", async () => {
  const { halt, fill, preview, press, says, stored } = await board();
  await halt('HSI', 'Mine');
  await fill('override resume', { Reason: 'Mended' });
  await preview();
  await halt('CUS', 'Theirs');
  await press('Confirm');
  await says('#outcome', /Nothing was stored.*CUS.*Theirs/);
  expect(await stored()).toEqual(['halt', 'halt']);
  await press('Confirm');
  await says('#answer', /Stored: Override: resume.*HSI and CUS: now trading/);
});

it('confirms after time has passed, unless a cut-off has passed with it', async () => {
  const { clock, halt, fill, preview, press, says, stored } = await board();
  await fill('typhoon on');
  await preview();
  await halt('TCH', 'No matter of ours');
  clock.set('2027-03-10 10:06:41');
  await press('Confirm');
  await says('#answer', /Stored.*10:21/);

  clock.set('2027-03-10 10:59');
  await fill('typhoon off');
  await preview();
  await says('#outcome', '13:00-16:30');
  clock.set('2027-03-10 11:01');
  await press('Confirm');
  await says('#outcome', /Nothing was stored.*13:30-16:30/);
  expect(await stored()).toEqual(['halt', 'on']);
});

it('starts each form clean', async () => {
  const { page, enter, press, shows, clock } = await board();
  await enter('override halt', { ...HALT_HSI, 'Takes effect': '09:50' });
  await shows('HSI', 'Suspended');
  await press('Enter a warning or override');
  const form = await page.evaluate(() => Object.fromEntries(new FormData(document.forms[0])));
  expect(form).toEqual({
    what: 'typhoon on',
    at: '',
    scope: '',
    reason: '',
    until: '',
    token: TOKEN,
  });
  await page.keyboard.press('Escape');
  expect(await page.evaluate(() => document.activeElement.id)).toBe('enter');
  clock.set('2027-03-10 10:01');
  await enter('override resume', { Reason: 'Mended' });
  await shows('HSI', 'Day');
});

it('shows a write as pending, times it out, and does not store it when the service thaws', async () => {
  const service = await sandbox.serve();
  const proxy = await proxyTo(sandbox, service.url);
  const { page, fill, preview, press, says } = await visit(proxy.url);
  await fill('override halt', HALT_HSI);
  await preview();
  service.child.kill('SIGSTOP');
  await press('Confirm');
  await says('#outcome', 'Sending');
  expect(await page.isDisabled('#cancel')).toBe(true);
  await says('#outcome', /did not answer.*may or may not have been stored/);
  await press('Cancel');
  await says('#answer', 'Not known to be stored');
  service.child.kill('SIGCONT');
  await until(() => proxy.answered.includes('POST /v1/overrides 412'));
  expect(await service.get('/v1/inputs')).toEqual([]);
});

it('stores a write once if its answer is lost and it is sent again', async () => {
  const { proxy, fill, preview, press, says, stored } = await board();
  await fill('override halt', HALT_HSI);
  await preview();
  proxy.mutes = isWrite;
  await press('Confirm');
  await says('#submit', 'Send again');
  proxy.mutes = () => false;
  await press('Send again');
  await says('#answer', /Stored by the first try.*HSI: now suspended/);
  expect(await stored()).toEqual(['halt']);
});

it('credits each of two operators with their own entry, and says when one leaves the other standing', async () => {
  const { page, service, clock, says, preview } = await board();
  for (const [index, time] of ['10:01', '10:04'].entries()) {
    clock.set(`2027-03-10 ${time}`);
    const headers = { authorization: `Bearer ${CALLERS[index].tokens[0]}` };
    await service.call('POST', '/v1/signals', { signal: 'typhoon', action: 'on' }, headers);
  }
  await says('#standing', /10:01.*by day-desk.*10:04.*by night-desk/);
  expect(await service.get('/v1/in-force')).toMatchObject([{ by: 'day-desk' }]);
  await page.getByRole('button', { name: /Take back.*night-desk/ }).click();
  await page.getByLabel('Token').fill(TOKEN);
  await preview();
  await says('#outcome', 'stays in force, since day-desk entered it too');
});

it("refuses in an operator's words, and takes the board's own", async () => {
  const { page, fill, press, says, enter, shows } = await board();
  for (const [fields, text] of [
    [{ Token: 'wrong' }, 'The token is missing or wrong. Check it, and try again.'],
    [{ Token: '令牌' }, 'The token is missing or wrong. Check it, and try again.'],
    [{ Token: CALLERS[1].tokens[0] }, 'night-desk may not send overrides'],
    [{ Reason: '' }, 'The reason is missing'],
    [{ 'Takes effect': 'soon' }, /^The time: .*soon/],
    [{ Products: 'HIS' }, /HIS.*HSI/],
  ]) {
    await fill('override halt', { ...HALT_HSI, ...fields });
    await press('Preview');
    await says('#outcome', text);
    expect(await page.textContent('#submit')).toBe('Preview');
    await press('Cancel');
  }
  await enter('override halt', {
    Products: 'GOLD AND SILVER FUTURES',
    Reason: 'Vault',
    'Takes effect': 'now',
  });
  await shows('SIU', 'Vault');
});

it('says in plain words that Redis is down', async () => {
  const redis = await sandbox.redis();
  const { page, fill, press, says } = await visit(
    (await sandbox.serve(['--redis', redis.url], { startAt: null })).url,
  );
  await fill('override halt', HALT_HSI);
  await redis.stop();
  await says('#lost', 'The store is unavailable');
  await press('Preview');
  await says('#outcome', 'The store is unavailable');
  expect(await page.innerText('body')).not.toMatch(/enableOfflineQueue|Stream|"id"/);
});

it('refuses a confirmation from a script only if it carries a preview that no longer holds', async () => {
  const service = await sandbox.service({ clock: fakeClock('2027-03-10 10:00') });
  const halt = { action: 'halt', products: ['HSI'], reason: 'Fault' };
  const { fingerprint } = (await service.post('/board/preview', halt)).body;
  const confirmed = (body, more = {}) =>
    service.call('POST', '/v1/overrides', body, { 'hkfe-previewed': fingerprint, ...more });
  expect((await confirmed(halt, { 'hkfe-deadline': 'soon' })).status).toBe(400);
  expect((await confirmed(halt, { 'hkfe-deadline': '0' })).status).toBe(412);
  expect((await confirmed({ ...halt, products: ['MHI'] })).status).toBe(412);
  const both = await Promise.all([confirmed(halt), confirmed(halt)]);
  expect(both.map(({ status }) => status).sort()).toEqual([201, 412]);
  expect((await service.post('/v1/overrides', halt)).status).toBe(201);
});
