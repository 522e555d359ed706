import fc from 'fast-check';
import { expect, it } from 'vitest';
import { audit } from '../../../src/index.js';
import { SEED } from '../../support/random-days.js';
import { fix, LUNCH, OPEN, order, SOH, utc } from './fix.js';

const holds = (numRuns, ...rest) => fc.assert(fc.property(...rest), { seed: SEED, numRuns });
const made = (...makers) => fc.constantFrom(...makers).map((make) => make());

const cleanLine = made(
  () => order(OPEN),
  () => order('14:30', '55=MHI|200=202701'),
  () => order(LUNCH, '55=0700.HK'),
  () => fix('0', LUNCH, ''),
  () => fix('8', OPEN, '17=E1|150=F|55=HSIZ6'),
  () =>
    `${fix('8', OPEN, '17=E2|150=F|55=HSIZ6')}\n${fix('8', LUNCH, '97=Y|17=E2|150=F|55=HSIZ6')}`,
  () => fix('D', LUNCH, `43=Y|122=${utc(OPEN)}|11=lost|55=HSIZ6`),
  () => fix('E', OPEN, '73=2|11=a|55=HSIZ6|11=b|55=5'),
  () => `${fix('0', OPEN, '')}${order(OPEN)}`,
  () => 'Session opened',
  () => '',
);
const badLine = made(
  () => order(LUNCH),
  () => order(OPEN, '55=BIGHANG'),
  () => order(OPEN).slice(0, 70),
  () => order(OPEN).slice(50),
);
const linesOf = (line) =>
  fc.array(line, { maxLength: 12 }).map((some) => [order(OPEN), ...some].join('\n').split('\n'));
const anyLines = linesOf(
  fc.oneof({ arbitrary: cleanLine, weight: 8 }, { arbitrary: badLine, weight: 1 }),
);
const asLog = (lines) => ({ text: lines.map((line) => `${line}\n`).join('') });

it('counts each line as it would be counted alone, but for repeats', () => {
  holds(200, anyLines, (lines) => {
    const { read, ...counts } = audit(asLog(lines)).lines;
    const count = (pattern) =>
      lines.filter((line) => pattern.test(line.replaceAll(SOH, '|'))).length;
    const notJudged = count(/BIGHANG|^8=FIX(?!.*\|10=)|^(?!8=FIX).*\|/);
    expect([read, Object.values(counts).reduce((sum, one) => sum + one)]).toEqual([
      lines.length,
      lines.length,
    ]);
    expect(counts).toMatchObject({
      notJudged,
      otherMarket: count(/0700/),
      noOrder: count(/^$|^Session|^(?!.*35=D).*35=0/),
    });
  });
});

it('gives one verdict, whatever the order of the lines and wherever the files were cut', () => {
  const brief = ({ verdict, findings, orders, replies, notJudgedCount }) => [
    verdict,
    findings.length,
    orders,
    replies,
    notJudgedCount,
  ];
  const shuffled = anyLines.chain((lines) =>
    fc.tuple(
      fc.constant(lines),
      fc.shuffledSubarray(lines, { minLength: lines.length }),
      fc.nat(lines.length),
    ),
  );
  holds(200, shuffled, ([lines, others, cut]) => {
    expect(brief(audit([others.slice(cut), others.slice(0, cut)].map(asLog)))).toEqual(
      brief(audit(asLog(lines))),
    );
  });
});

it('finds the same in a log that was cut in the middle of a message', () => {
  const text = `${order(OPEN)}\n${order(LUNCH)}\n${order(OPEN)}\n`;
  for (let cut = 0; cut <= text.length; cut++) {
    const { verdict, orders, notJudgedCount } = audit([
      { text: text.slice(0, cut) },
      { text: text.slice(cut) },
    ]);
    expect([cut, verdict, orders, notJudgedCount]).toEqual([cut, 'FAILED', 3, 0]);
  }
});

it('gives one verdict for a table, wherever it was cut', () => {
  const rows = [
    'symbol;time (UTC);action',
    'HSIZ6;01/12/2026 04:10;limit',
    'HSIZ6;02/12/2026 02:00;limit',
    'HSIZ6;21/12/2026 02:00;cancel',
  ];
  for (let cut = 1; cut <= rows.length; cut++)
    expect(audit([rows.slice(0, cut), rows.slice(cut)].map(asLog))).toMatchObject({
      orders: 3,
      findings: [{ at: '2026-12-01T12:10:00+08:00' }],
      lines: { read: 4, judged: 3, noOrder: 1 },
    });
});

it('never passes a clean log that has gained a refused order, in any spelling and at any place', () => {
  const instrument = fc.constantFrom(
    ...'HSIZ6 hsiz6 F.US.HSIZ26 HK.HSI2612 HSImain HSI25400L6 HSIZ6/F7 TCHZ6 BIGHANG HSIZZ6 恒指 HC1_Index'
      .split(' ')
      .map((symbol) => `55=${symbol.replace('_', ' ')}`),
    '55=HSI|200=202612|541=20261231',
    '55=HSI|200=DEC',
    '55=[N/A]|48=HSIZ6',
    '48=99887766',
    '55=HSIZ6|207=XHKG',
    '55=HSTECH|100=SMART',
    '54=1',
  );
  const message = fc.constantFrom(
    (time, named) => order(time, named),
    (time, named) => fix('D', time, `97=Y|11=new|${named}`),
    (time, named) => fix('D', OPEN, `43=Y|122=${utc(time)}|11=lost|${named}`),
    (time, named) => fix('G', time, `11=g|${named}`, 'FIX.4.0'),
    (time, named) => fix('E', time, `73=2|11=a|55=0700.HK|11=b|${named}`),
    (time, named) => fix('i', time, `296=1|302=1|295=1|299=1|${named}|132=1`, 'FIXT.1.1'),
    (time, named) => fix('S', time, `117=1|${named}|133=1`),
    (time, named) => fix('UO', time, `11=u|${named}`),
  );
  const written = fc.record({
    message,
    instrument,
    time: fc.constantFrom(
      LUNCH,
      '12:00:00',
      '16:45',
      '09:14',
      '2026-12-20 10:00',
      '2026-12-22 03:00',
    ),
    mark: fc.constantFrom(SOH, '|', ' | ', '^A', '#'),
    ending: fc.constantFrom('', '\n', '\r\n'),
    place: fc.nat(),
  });
  holds(
    1000,
    linesOf(cleanLine),
    written,
    (lines, { message, instrument, time, mark, ending, place }) => {
      const { text } = asLog(lines);
      expect(audit({ text }).verdict).toBe('PASSED');
      // A second sound order comes first, since the new one may land inside the other.
      const at = place % (text.length + 1);
      const added = message(time, instrument).replaceAll(SOH, mark) + ending;
      expect(
        audit({ text: `${order(OPEN)}\n${text.slice(0, at)}${added}${text.slice(at)}` }).verdict,
      ).not.toBe('PASSED');
    },
  );
});
