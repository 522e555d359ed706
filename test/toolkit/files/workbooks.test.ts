import { spawnSync } from 'node:child_process';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { audit } from '../../../src/index.js';
import { checkPositions } from '../../../src/toolkit/contracts/index.js';
import { useSandbox } from '../../support/fixtures.js';
import { cleanEnv, HKFE, hkfe } from '../../support/processes.js';

const sandbox = useSandbox();
const on = '2026-12-21';

/** A workbook written by hand, as ECMA-376 allows. Styles 1 to 3 show a date with a time, a date and a time. */
function workbook(rows, settings = '') {
  const cell = (given) =>
    given.startsWith('<') ? given : `<c t="inlineStr"><is><t>${given}</t></is></c>`;
  const relation = (type, target) =>
    `<Relationship Id="${type}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${target}"/>`;
  const parts = {
    '_rels/.rels': `<Relationships>${relation('officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${relation('worksheet', '/xl/one.xml')}${relation('styles', 'styles.xml')}</Relationships>`,
    'xl/workbook.xml': `<x:workbook>${settings}<x:sheets><x:sheet name="One" r:id="worksheet"/></x:sheets></x:workbook>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd hh:mm"/><numFmt numFmtId="165" formatCode="[Red]0 &quot;days&quot;"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/><xf numFmtId="21"/><xf numFmtId="165"/></cellXfs></styleSheet>',
    'xl/one.xml': `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('')}</sheetData></worksheet>`,
  };
  const files = Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]);
  return sandbox.file('book.xlsx', zipSync(Object.fromEntries(files)));
}

const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;

describe('a time in a workbook', () => {
  const logAt = (time, settings) =>
    workbook(
      [
        ['time', 'symbol', 'action'],
        [time, 'HSIZ6', 'limit'],
      ],
      settings,
    );

  // Day 46377 is 2026-12-21, and is day 44915 from 1904.
  it.each([
    ['a count of days', number(46377.49999537037, 1), '', '11:59:59.600'],
    ['one with no format', number(46377.49999537037), '', '11:59:59.600'],
    ['one from 1904', number(44915.4375, 1), '<workbookPr date1904="true"/>', '10:30:00'],
    ['one from 1904 with no format', number(44915.4375), '<workbookPr date1904="1"/>', '10:30:00'],
    [
      'one that is not from 1904',
      number(46377.4375, 1),
      '<workbookPr date1904="false"/>',
      '10:30:00',
    ],
    ['midnight', number(46377, 1), '', '00:00:00'],
    ['ISO text', '<c s="1" t="d"><v>2026-12-21T12:15:00.250</v></c>', '', '12:15:00.250'],
  ])("may be %s, whatever the machine's zone", async (_, cell, settings, time) => {
    const { stdout } = await hkfe(['audit', logAt(cell, settings), '--json'], {
      env: { TZ: 'America/New_York' },
    });
    expect(JSON.parse(stdout).firstAt).toBe(`2026-12-21T${time}+08:00`);
  });

  it('may be in two cells', () => {
    const path = workbook([
      ['date', 'time', 'symbol', 'action'],
      [number(46377, 2), number(0.49999537037, 3), 'HSIZ6', 'limit'],
    ]);
    expect(audit(path).firstAt).toBe('2026-12-21T11:59:59.600+08:00');
  });

  it('is not taken for midnight if it is only a date', () => {
    expect(() => audit(logAt(number(46377, 2)))).toThrow(/line 2: Expected a date and time/);
  });
});

describe('a book in a workbook', () => {
  const bookWith = (row, settings) =>
    checkPositions(
      workbook(
        [['product', 'contract', 'lots'], ['HSI', '2026-12', number(6000, 4)], row],
        settings,
      ),
      { on },
    );
  const formula = (value = '<v/>') => `<c><f>A1</f>${value}</c>`;

  it.each([
    [
      'formulas with no saved values',
      [formula(), formula(''), formula()],
      '',
      /formula with no saved value/,
    ],
    [
      'a 0 in place of a saved value',
      ['HSI', '2027-01', formula('<v>0</v>')],
      '<calcPr fullCalcOnLoad="1"/>',
      /formula with no saved value/,
    ],
    ['errors', Array(3).fill('<c t="e"><f>A1</f><v>#REF!</v></c>'), '', /#REF!/],
    ['the text 6.000', ['HSI', '2027-01', '6.000'], '', /thousands or a fraction/],
  ])('does not judge a row of %s', (_, row, settings, cause) => {
    expect(bookWith(row, settings)).toMatchObject({
      limits: [{ position: 6000, incomplete: true }],
      notJudged: [{ line: 3, reason: expect.stringMatching(cause) }],
    });
  });

  it('takes a saved value, and rich text', () => {
    const rich = '<c t="inlineStr"><is><r><t>H</t></r><r><t>SI</t></r><rPh><t>x</t></rPh></is></c>';
    expect(bookWith([rich, number(46388, 1), formula('<v>500</v>')]).limits).toMatchObject([
      { position: 6500 },
    ]);
  });
});

it("names the cause when the workbook's own process fails", () => {
  const preload = sandbox.file(
    'fail.cjs',
    "if (/read-workbook/.test(process.argv[1])) throw new RangeError('No room');",
  );
  const env = cleanEnv({ NODE_OPTIONS: `--require ${preload}` });
  const { status, stderr } = spawnSync(process.execPath, [HKFE, 'audit', workbook([['a']])], {
    env,
  });
  expect([status, `${stderr}`]).toEqual([
    2,
    expect.stringContaining('has failed: RangeError: No room'),
  ]);
});
