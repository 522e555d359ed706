import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { hkfe, TOKEN } from '../../support/processes.js';
import { useBrowser } from './browsing.js';

const sandbox = useSandbox();
const HOSTILE = '<img src=x onerror="document.body.remove()"></title><b>"x"';
const SCENARIO = `title: '${HOSTILE}'\nfrom: 2019-07-31\nstart: 12:59\nproducts: [HSI, VHS]\nevents:\n  - { at: 12:59, override: halt, products: VHS, reason: '${HOSTILE}' }`;

const visit = useBrowser(sandbox);

it('follows a drill, takes a warning after a preview, and shows a hostile title as text', async () => {
  const service = await sandbox.serve([
    '--drill',
    sandbox.file('drill.yaml', SCENARIO),
    '--speed',
    '0',
  ]);
  const { page, requests, shows } = await visit(service.url);
  await shows('HSI', 'Pre-open');
  await shows('HSI', 'Allocation: no orders');
  expect(await page.textContent('#drill')).toContain('DRILL');
  expect(await page.textContent('#drill-title')).toBe(HOSTILE);

  await page.getByRole('button', { name: 'Step' }).click();
  await shows('HSI', 'Closes in 3:30:00');
  await shows('VHS', HOSTILE);

  // By keyboard alone.
  await page.focus('#enter');
  await page.keyboard.press('Enter');
  await page.getByLabel('Token').pressSequentially('wrong');
  await page.keyboard.press('Enter');
  await page.getByText('The token is missing or wrong').waitFor();
  await page.getByLabel('Token').fill(TOKEN);
  await page.keyboard.press('Enter');
  await page.locator('#outcome', { hasText: '09:15-12:00 13:00-13:15' }).waitFor();
  expect(await service.get('/v1/inputs')).toHaveLength(1);
  await page.keyboard.press('Enter');
  await shows('HSI', '5.1.1(a)(v)');
  await page.locator('.band.typhoon').waitFor();

  await page.getByLabel('Speed').selectOption('600');
  await page.getByRole('button', { name: 'Run' }).click();
  await page.locator('[data-product="HSI"] [data-state="closed"]').waitFor();
  await page.getByRole('button', { name: 'Pause' }).click();
  await page.getByRole('button', { name: 'Run' }).waitFor();

  expect(await page.locator('img').count()).toBe(0);
  expect(requests.filter((url) => !url.startsWith(service.url))).toEqual([]);
});

it('shows the next trading day on a Sunday, searches, fits a phone, and owns up to a lost connection', async () => {
  const service = await sandbox.service({ clock: fakeClock('2026-09-06 10:00') });
  const { page, shows, overflows } = await visit(service.url, { width: 375 });
  await shows('HSI', 'Closed');
  expect(await page.textContent('#heading')).toBe('Closed today. Next trading day: Mon 2026-09-07');
  expect(await overflows()).toBe(false);
  await page.getByRole('searchbox').fill('hibor');
  expect(await page.locator('[data-product] .who b').allTextContents()).toEqual(['HB1', 'HB3']);

  await service.stop();
  await page.getByRole('alert').waitFor();
  await shows('HB1', 'Unknown');
});

it('opens a report that asks for nothing and runs nothing', async () => {
  const { stdout } = await hkfe(['drill', '-', '--format', 'html'], { input: SCENARIO });
  const { page, requests, overflows } = await visit(
    pathToFileURL(sandbox.file('report.html', stdout)).href,
    { width: 375 },
  );
  expect([await page.title(), await page.textContent('h1')]).toEqual([HOSTILE, HOSTILE]);
  expect(await page.locator('img, script').count()).toBe(0);
  expect(await overflows()).toBe(false);
  expect(requests).toHaveLength(1);
});

it('goes from today to any date, its month and a product, each at its own address', async () => {
  const service = await sandbox.service({
    clock: fakeClock('2026-12-21 10:00'),
    weatherRules: 'auto',
  });
  const { page, shows } = await visit(service.url);
  const tab = (name) => page.getByRole('navigation').getByRole('link', { name }).click();
  const isAt = (path) => page.waitForURL(service.url + path);

  await tab('Day');
  await page.getByLabel('Date').fill('2019-07-31');
  await page.getByRole('button', { name: 'Go' }).click();
  await isAt('/day/2019-07-31');
  await shows('HSI', 'Shortened Typhoon No. 8');
  expect(await page.getAttribute('[data-product="HSI"] .track', 'aria-label')).toContain(
    'Day 13:00–13:55.',
  );

  await tab('Month');
  await isAt('/month/2019-07?product=HSI');
  const cell = (date) => page.textContent(`[data-date="${date}"]`);
  expect(await cell('2019-07-01')).toContain('Closed');
  expect(await cell('2019-07-30')).toContain('2019-07 expires at 16:00');
  await page.getByLabel('Month', { exact: true }).fill('2026-12');
  await page.getByRole('button', { name: 'Go' }).click();
  await isAt('/month/2026-12?product=HSI');
  expect(await cell('2026-12-24')).toContain('Half day');
  await page.getByLabel('Product').selectOption('MTW');
  await page.getByRole('button', { name: 'Go' }).click();
  await isAt('/month/2026-12?product=MTW');
  expect([await cell('2026-12-25'), await cell('2026-12-31')]).toEqual([
    expect.stringContaining('trades as usual'),
    expect.stringContaining('No night'),
  ]);

  await tab('Now');
  await page.getByRole('link', { name: 'HSI', exact: true }).click();
  await isAt('/product/HSI');
  const table = (name) => page.getByRole('table', { name }).innerText();
  expect(await table('Phases')).toMatch(/09:10–09:13\s+pre-open-allocation.*\s+auction/);
  expect(await table('Contracts')).toMatch(/2026-12\s+HSIZ6\s+2026-12-30\s+2026-12-31/);
  expect(await table('Terms')).toMatch(/multiplier\s+50/);
  await page.goBack();
  await shows('HSI', 'Day');
});

it("fits the calendar to a phone, with a drill's frame and anyone's words as text", async () => {
  const service = await sandbox.serve([
    '--drill',
    sandbox.file('drill.yaml', SCENARIO),
    '--speed',
    '0',
  ]);
  await service.post('/v1/overrides', { action: 'close', reason: HOSTILE });
  for (const path of [
    'day/today',
    'month/today',
    'product/HSI',
    'hours/today?products=HSI,VHS',
    `product/${encodeURIComponent(HOSTILE)}`,
  ]) {
    const { page, overflows } = await visit(`${service.url}/${path}`, { width: 375 });
    expect(await page.textContent('#drill-title')).toBe(HOSTILE);
    expect(await page.textContent('main'), path).toContain('<img src=x');
    expect([await page.locator('img, script').count(), await overflows()], path).toEqual([
      0,
      false,
    ]);
  }
  const { page } = await visit(`${service.url}/day/2030-01-01`);
  expect(await page.getByRole('alert').textContent()).toMatch(/outside the calendar/);
});
