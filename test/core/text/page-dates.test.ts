import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { formatWeekdayAndDay } from '../../../src/core/text/dates.js';
import { formatWeekdayAndDay as inBrowser } from '../../../src/toolkit/board/page/dates.js';

it('writes a date in the browser as everywhere else', () => {
  const days = Array.from({ length: 366 }, (_, index) => 20_000 + index);
  expect(days.map(inBrowser)).toEqual(days.map(formatWeekdayAndDay));
});

it('sends no Luxon to the browser', async () => {
  const { metafile } = await build({
    entryPoints: ['src/toolkit/board/page/page.ts'],
    bundle: true,
    metafile: true,
    write: false,
  });
  expect(Object.keys(metafile.inputs).filter((path) => path.includes('luxon'))).toEqual([]);
});
