import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { findProgram } from '../../scripts/find-program.js';

const poppler = (program, args, pdf) =>
  execFileSync(findProgram(program), args, { input: pdf, maxBuffer: 1 << 28 });

const A4 = { width: 595, height: 842 };

/** The share of a document's dots that are nearly white. */
function whiteShareOf(pdf) {
  const dots = poppler('pdftoppm', ['-gray', '-r', '30', '-'], pdf);
  return dots.filter((level) => level > 230).length / dots.length;
}

/** The colours of all the text that is printed, but for any on a coloured bar of a timeline. */
const inksOf = (page) =>
  page.evaluate(() => [
    ...new Set(
      [...document.querySelectorAll('body *')]
        .filter((element) => element.checkVisibility() && !element.closest('.track, .failed'))
        .filter((element) =>
          [...element.childNodes].some((node) => node.nodeType === 3 && node.data.trim()),
        )
        .map((element) => getComputedStyle(element).color),
    ),
  ]);

/**
 * Prints a page from a browser that is set to dark, and checks that it is black on white A4, with
 * no word off the paper. Gives the text of the whole, with no spaces, since paper wraps it anew.
 */
export async function printed(page) {
  await page.emulateMedia({ media: 'print', colorScheme: 'dark' });
  const pdf = await page.pdf({ preferCSSPageSize: true });
  const boxes = poppler('pdftotext', ['-bbox', '-', '-'], pdf).toString();
  const sheets = [...boxes.matchAll(/<page width="([\d.]+)" height="([\d.]+)"/g)];
  for (const [, width, height] of sheets) {
    expect(Math.abs(width - A4.width)).toBeLessThan(2);
    expect(Math.abs(height - A4.height)).toBeLessThan(2);
  }
  const words = [...boxes.matchAll(/xMax="([\d.]+)"[^>]*>([^<]*)</g)];
  expect(words.filter(([, right]) => right > A4.width - 20).map(([, , word]) => word)).toEqual([]);
  expect(await inksOf(page)).toEqual(['rgb(0, 0, 0)']);
  expect(whiteShareOf(pdf)).toBeGreaterThan(0.7);
  const text = poppler('pdftotext', ['-raw', '-', '-'], pdf).toString();
  return { sheets: sheets.length, text: squeezed(text).replace(/Page\d+of\d+/g, '') };
}

export const squeezed = (text) => text.normalize('NFKC').replace(/\s+/g, '');
