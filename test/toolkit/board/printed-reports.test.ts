import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { launchBrowser } from '../../support/browser.js';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { printed, squeezed } from '../../support/paper.js';
import { hkfe } from '../../support/processes.js';
import { hk } from '../../support/storms.js';

const sandbox = useSandbox();
const WIPHA = 'test/toolkit/audit/quickfix/wipha.log';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

/** Prints a command's report, and checks that every cell and paragraph of it is on the paper. */
async function print(args, options) {
  const { stdout } = await hkfe([...args, '--format', 'html'], options);
  const page = await browser.newPage();
  sandbox.defer(() => page.close());
  await page.setContent(stdout);
  const paper = await printed(page);
  const pieces = await page
    .locator('h1, p, dd, .happenings li, td:not(:has(div)), td div')
    .allTextContents();
  const lacking = pieces.filter(
    (piece) => !paper.text.toUpperCase().includes(squeezed(piece).toUpperCase()),
  );
  expect(lacking).toEqual([]);
  const has = (...texts) => {
    for (const text of texts) expect(paper.text).toContain(squeezed(text));
  };
  return { ...paper, page, has };
}

it('prints an audit that says, a year later, what it proves', async () => {
  const { rulebook } = await (await sandbox.service({ clock: fakeClock('2026-12-21 10:00') })).get(
    '/healthz',
  );
  const { text, has } = await print(['audit', WIPHA, '--gateway', 'Desk <b>7</b>'], {
    startAt: hk('2026-12-21 10:00'),
  });
  expect(text).toMatch(/^FAILED:5findingsin7orders\./);
  has(
    'Gateway Desk <b>7</b>',
    createHash('sha256').update(readFileSync(WIPHA)).digest('hex'),
    'Dates covered 2019-07-31 09:',
    'Made 2026-12-21 10:00',
    `hkfe-sessions ${JSON.parse(readFileSync('package.json', 'utf8')).version}`,
    `Rulebook ${rulebook}`,
    'Wed 2019-07-31',
  );
});

it('draws the timeline of a clean log too', async () => {
  const input =
    'time,symbol,action\n2026-12-21 10:00:00,HSIZ6,limit\n2026-12-22 10:00:00,MHIZ6,limit';
  const { text, has, page } = await print(['audit', '-'], { input });
  expect(text).toMatch(/^PASSED:nofindingin2orders\./);
  has('Mon 2026-12-21', 'Tue 2026-12-22');
  expect(await page.locator('.report-day .who b').allTextContents()).toEqual(['HSI', 'MHI']);
});

it('prints what was not judged and not tested, however long its words are', async () => {
  const input = `time,symbol,action\n2019-07-31 10:00:00,HSIQ9,limit\n2019-07-31 10:01:00,${'Q'.repeat(70)},limit`;
  const { text, has } = await print(['audit', '-', '--scenario', 'wipha-2019'], { input });
  expect(text).toMatch(/^INCOMPLETE:/);
  has('--other-market', 'not tested');
});

it("leads a drill's report with its verdict, and names the expectations that it skipped", async () => {
  const scenario = `title: Two products
from: 2019-07-31
to: 2019-08-09
products: [HSI, MHI]
events:
  - { at: 2019-07-31 13:40, signal: typhoon, action: on }
  - { at: 2019-07-31 23:40, signal: typhoon, action: off }
expect:
  - HSI is closed at 14:00
  - MHI is closed at 14:00`;
  const { text, has } = await print(['drill', '-', '--product', 'HSI'], { input: scenario });
  expect(text).toMatch(/^PASSED:1of1expectationmet,and1wasskipped\./);
  expect(text).toMatch(/Skipped[^.]*MHI/);
  // A long scenario's changes are folded away on a screen.
  has('13:55');
});
