import ICAL from 'ical.js';
import { expect, it } from 'vitest';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { printed, squeezed } from '../../support/paper.js';
import { useBrowser } from './browsing.js';

const sandbox = useSandbox();
const visit = useBrowser(sandbox);

/** A service with some overrides, and one tab on it. */
async function site(time, overrides = [], options) {
  const service = await sandbox.service({ clock: fakeClock(time), weatherRules: 'auto' });
  for (const body of overrides)
    expect((await service.post('/v1/overrides', body)).status).toBe(201);
  const browser = await visit(`${service.url}/day/today`, options);
  const open = async (path) => {
    await browser.page.goto(`${service.url}/${path}`);
    return browser.page.innerText('main');
  };
  const row = (id) => browser.page.innerText(`[data-product="${id}"] .aside`);
  return { ...browser, service, open, row };
}

const halt = (id, reason) => ({ action: 'halt', products: [id], reason });

it('shows a halt after the close, and of a class, on each page that it bears on', async () => {
  const { open, row } = await site('2027-03-11 04:00', [
    halt('HSI', 'Price feed fault'),
    halt('TCH', 'Share suspended'),
  ]);
  const assumption = 'This page assumes that it lasts through Wed 2027-03-10 and no longer';
  for (const path of [
    'day/today',
    'day/2027-03-11',
    'month/2027-04',
    'product/HSI',
    'hours/today?products=HSI',
  ])
    expect(await open(path), path).toMatch(
      new RegExp(`Price feed fault”. No end is known. ${assumption}`),
    );
  for (const path of [
    'day/2027-03-12',
    'product/TCH',
    'product/STOCK-FUTURES',
    'month/today?product=TCH',
    'hours/today?products=STOCK-FUTURES',
  ])
    expect(await open(path), path).toMatch(/\(TCH\) was suspended.*Share suspended/);
  for (const path of ['product/MHI', 'product/HKB', 'day/2027-03-01'])
    expect(await open(path), path).not.toMatch(/Price feed|Share suspended/);
  await open('day/2027-03-11');
  expect([await row('HSI'), await row('MHI')].map((text) => text.includes('Halted now'))).toEqual([
    true,
    false,
  ]);
});

it("keeps a halt's one closed day, whatever is entered for June", async () => {
  const close = { action: 'close', at: '2027-06-15 05:00', reason: 'Upgrade' };
  const { service, open } = await site('2026-12-21 08:00', [
    halt('CUS', 'Fault'),
    { ...close, products: ['GDU'] },
  ]);
  const closedDays = async () =>
    (await service.get('/v1/calendar/CUS.ics?sessions=false')).match(
      /SUMMARY:CUS closed \((Fault|Upgrade)/g,
    );
  expect(await closedDays()).toHaveLength(1);
  await service.post('/v1/overrides', close);
  expect(await closedDays()).toHaveLength(2);
  await service.post('/v1/overrides', {
    action: 'resume',
    at: '2026-12-23 05:00',
    reason: 'Mended',
  });
  expect(await closedDays()).toHaveLength(3);
  expect(await open('product/CUS')).toContain('It is set to end at 2026-12-23 05:00');
});

it('shows each reason whole and as typed, in a merged row too', async () => {
  const reasons = ['Members asked: a half day; no  more', `Long ${'and longer '.repeat(40)}still`];
  const closes = ['HSI', 'MHI'].map((id, index) => ({
    action: 'close',
    products: [id],
    at: '11:00',
    reason: reasons[index],
  }));
  const { page, open, row } = await site('2027-03-10 10:00', closes, { width: 1280 });
  await open('day/today?merge');
  expect([await row('HSI'), await row('MHI')]).toEqual(
    reasons.map((one) => expect.stringContaining(one)),
  );
  const isCut = (element) => element.scrollWidth > element.clientWidth;
  expect(await page.locator('[data-product="MHI"] .aside').evaluate(isCut)).toBe(false);
  expect(await open('month/today')).toContain(reasons[0]);
});

it("gives a short day's hours, a contract's close and an added session, with no tooltip", async () => {
  const added = (at, until) => ({
    action: 'open',
    products: ['HB1'],
    at,
    until,
    reason: 'Special session',
  });
  const { open, row } = await site('2026-12-21 10:00', [
    added('2026-12-22 18:00', '19:00'),
    added('2026-12-25 10:00', '11:00'),
  ]);
  await open('day/2026-12-24');
  expect(await row('HSI')).toMatch(/Half day.*09:15-12:30/s);
  await open('day/2026-12-30');
  expect(await row('HSI')).toMatch(/2026-12 expires at 16:00/);
  for (const [date, hours] of [
    ['2026-12-22', '18:00-19:00'],
    ['2026-12-25', '10:00-11:00'],
  ]) {
    await open(`day/${date}`);
    expect(await row('HB1')).toContain(`Added session ${hours}: Special session`);
    expect(await row('HB1')).not.toMatch(/Shortened|Closed/);
  }
  for (const path of ['month/today?product=HB1', 'product/HB1'])
    expect((await open(path)).match(/Added session/g), path).toHaveLength(2);
});

it('prints each page whole on A4', async () => {
  const { page, open } = await site('2027-02-05 10:00', [
    halt('HSI', `Price feed fault ${'x'.repeat(150)}`),
  ]);
  for (const path of [
    'day/today?merge',
    'hours/today?products=HSI,MHI,CUS,GDU,HB1&to=2027-02-28',
    'month/today',
    'product/HSI',
  ]) {
    await open(path);
    const { text } = await printed(page);
    const pieces = await page
      .locator(':is(.halts li, .note, .hours, .who b, td time):visible')
      .allTextContents();
    expect(pieces.length, path).toBeGreaterThan(5);
    expect(
      pieces.filter((piece) => !text.includes(squeezed(piece))),
      path,
    ).toEqual([]);
  }
});

it("gives several products' hours, with their CSV, subscriptions and notices", async () => {
  const { page, open, service, overflows } = await site('2026-12-21 10:00', [], { width: 320 });
  await open('hours');
  await page.getByLabel('Products').fill('HSI, cus');
  await page.getByLabel('From').fill('2027-02-05');
  await page.getByLabel('To', { exact: true }).fill('2027-02-09');
  await page.getByRole('button', { name: 'Go' }).click();
  await page.waitForURL(/hours\/2027-02-05/);
  expect(await page.getByRole('row', { name: /02-08/ }).innerText()).toMatch(
    /Closed.*Lunar New Year.*08:30-18:30/s,
  );
  expect(await overflows()).toBe(false);
  const target = (name) => page.getByRole('link', { name }).evaluate((link) => link.href);
  const read = async (name) =>
    (await fetch((await target(name)).replace(/^webcal/, 'http'))).text();
  expect(await read('CSV')).toContain('HSI,2027-02-05,09:15-12:30,Half day');
  expect(await read('Notice in English')).toMatch(/Lunar New Year.*\(CUS\)/s);
  expect(await read('中文通告')).toContain('農曆新年');
  expect(await target("CUS's sessions")).toBe(
    `${service.url.replace('http', 'webcal')}/v1/calendar/CUS.ics`,
  );
  expect(await read("CUS's sessions")).toContain('BEGIN:VEVENT');

  const headers = { 'x-forwarded-prefix': '/hkfe', 'x-forwarded-proto': 'https' };
  const { body } = await service.call('GET', '/product/HSI', undefined, headers);
  expect(body).toContain(`${service.url.replace('http', 'https')}/hkfe/v1/calendar/HSI.ics`);
  const weekend = await service.get('/v1/schedule/HSI?from=2026-12-19&to=2026-12-20&format=ics');
  expect(new ICAL.Component(ICAL.parse(weekend)).getAllSubcomponents()).toHaveLength(1);
});

it('keeps the product in its links, labels calls and puts, and counts tomorrow from today', async () => {
  const { page, open } = await site('2027-03-11 04:00');
  expect(await open('product/HSI-OPT')).toMatch(/call HSI\S*C7, put HSI\S*O7/);
  for (const name of ['Day', 'The day after', 'Month', '15', 'Hours', 'Product'])
    await page
      .getByRole('link', { name: new RegExp(name === '15' ? '-15' : `^${name}$`) })
      .first()
      .click();
  await page.waitForURL(/product\/HSI-OPT\?date=2027-03-15/);
  expect(
    [await open('day/today'), await open('day/tomorrow')].map(
      (text) => /\d{4}-\d\d-\d\d/.exec(text)[0],
    ),
  ).toEqual(['2027-03-10', '2027-03-11']);
});

it('keeps the form on an error page, with what was typed', async () => {
  const { page, open } = await site('2027-03-10 10:00');
  expect(await open('month/2027-05?product=HIS')).toMatch(/HIS.*HSI/);
  await page.getByLabel('Product').fill('HSI');
  await page.getByRole('button', { name: 'Go' }).click();
  await page.getByRole('heading', { name: 'HSI in May 2027' }).waitFor();
});

it('marks only the dates that a halt reaches, and says in the CSV what it assumes', async () => {
  const resume = { action: 'resume', products: ['HHI'], reason: 'Mended', at: '2027-03-11 10:00' };
  const { service, open } = await site('2027-03-10 10:00', [
    halt('HHI', 'Fault'),
    halt('HSI', 'Fault'),
    resume,
  ]);
  const csv = await fetch(`${service.url}/hours/today?to=2027-03-12&products=HHI,HSI&format=csv`);
  const rows = (await csv.text()).trim().split('\n').slice(1);
  expect(rows.map((row) => [/Halted now/.test(row), /assume/.test(row)])).toEqual([
    [true, false],
    [true, false],
    [false, false],
    [true, false],
    [true, true],
    [true, true],
  ]);
  expect(await open('hours/today?products=HSIH7')).toMatch(/is a contract.*Ask for HSI/);
});
