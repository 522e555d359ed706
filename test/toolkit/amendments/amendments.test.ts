import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { isOpen, OutsideCoverageError, withAmendments } from '../../../src/index.js';
import { useSandbox } from '../../support/fixtures.js';
import { RESAVED } from '../../support/resaved.js';
import { hk, hoursOf } from '../../support/storms.js';

const sandbox = useSandbox();
const EXAMPLE = 'examples/amendments.yaml';

// An invented 2028, whose Lunar New Year's Day is left out as a Sunday's would be.
const HOLIDAYS = [
  ['20280127', 'The second day of Lunar New Year', '農曆年初二'],
  ...'0101 0128 0404 0414 0415 0417 0501 0502 0529 0701 1002 1004 1026 1225 1226'
    .split(' ')
    .map((date) => [`2028${date}`, 'A holiday', '假期']),
];
const asJson = (holidays, language = 1) =>
  JSON.stringify({
    vcalendar: [
      {
        vevent: holidays.map((holiday) => ({
          dtstart: [holiday[0], { value: 'DATE' }],
          summary: holiday[language],
        })),
      },
    ],
  });
const asIcal = (holidays) =>
  `BEGIN:VCALENDAR\n${holidays.map(([date, name]) => `BEGIN:VEVENT\nDTSTART;VALUE=DATE:${date}\nSUMMARY:${name.slice(0, 5)}\n ${name.slice(5)}\nEND:VEVENT\n`).join('')}END:VCALENDAR\n`;
const asYaml = (holidays) =>
  `years:\n  - year: 2028\n    holidays:\n${holidays.map(([date, name]) => `      - { date: ${date}, name: ${name} }\n`).join('')}`;

describe('an amendments file', () => {
  const amended = withAmendments(EXAMPLE);

  it('adds a holiday, which holiday-trading products trade through', () => {
    expect(['HSI', 'MCA'].map((id) => amended.isOpen(id, hk('2027-09-03 10:00')))).toEqual([
      false,
      true,
    ]);
    expect(isOpen('HSI', hk('2027-09-03 10:00'))).toBe(true);
  });

  it('adds a product, and changes hours from a date, for the machines too', () => {
    expect(hoursOf(amended.schedule('XYZ', '2027-02-26'))).toBe(
      '09:15-12:00 13:00-16:30 17:00-03:00',
    );
    expect(hoursOf(amended.schedule('XYZ', '2027-03-01'))).toBe(
      '09:15-12:00 13:00-16:30 17:00-04:15',
    );
    expect(
      [...amended.replay({ text: 'from: 2027-03-01\nevents: []' }, { products: ['HSI'] })].at(-1)
        .at,
    ).toBe('2027-03-02T04:15:00+08:00');
  });

  it('changes the listed months, moves an expiry and closes a family', () => {
    expect(amended.contracts('XYZ', '2027-02-01').map(({ contract }) => contract)).toEqual([
      '2027-02',
      '2027-03',
      '2027-04',
    ]);
    expect(amended.contracts('HSI', '2027-04-01')[0]).toMatchObject({
      lastTradingDay: '2027-04-28',
      finalSettlementDay: '2027-04-29',
    });
    expect(amended.schedule('CUS', '2027-06-15')).toMatchObject({
      sessions: [],
      notes: [{ text: 'System migration' }],
    });
  });

  it.each(RESAVED)('reads the same with %s', (_, save) => {
    const resaved = withAmendments(sandbox.file('a.yaml', save(readFileSync(EXAMPLE, 'utf8'))));
    expect(resaved.schedule('HSI', '2027-09-03').notes[0].text).toContain('特別假期');
    expect(resaved.schedule('CUS', '2027-06-15').sessions).toEqual([]);
  });

  it.each([
    ['holidys: []', /line 1, column 1: Unknown key "holidys". Did you mean holidays/],
    [
      'hours:\n  - from: 2027-03-01\n    afterHour: 17:00-04:00',
      /line 3, column 5: .*Did you mean afterHours/,
    ],
    [
      'hours:\n  - { from: 2027-03-01, products: HSI, afterHours: 16:00-03:00 }',
      /line 2.*HSI.*overlaps.*16:30/,
    ],
    ['hours:\n  - { from: 2027-03-01, products: HSI, day: 09:15-13:30 13:00-16:30 }', /overlaps/],
    ['hours:\n  - { from: 2027-03-01, products: HSI, afterHours: 17:00-06:00 }', /after 05:00/],
    [
      'hours:\n  - { from: 2027-03-01, products: HSJ, day: 09:00-16:00 }',
      /line 2.*Did you mean HSI/,
    ],
    [
      'products:\n  - { id: hsi, name: Again, family: msci, listedFrom: 2027-01-04 }',
      /HSI is a product already/,
    ],
    [
      'expiries:\n  - { products: HSI, contract: 2027-04, lastTradingDay: 2027-04-25 }',
      /does not trade on 2027-04-25/,
    ],
    [
      'expiries:\n  - { products: MXJ, contract: 2027-04, lastTradingDay: 2027-04-16 }',
      /never lists/,
    ],
    ['holidays:\n  - { date: 2028-01-03, name: Alone }', /outside the calendar/],
    ['holidays:\n  - { date: 01/02/2027, name: Unclear }', /day first or month first/],
    ['hours:\n  - { from: 2027-03-01, products: HSI, lastDayCloses: 4:00 }', /last trading day/],
    ['version: 2', /later release/],
    ['holidays: [', /line 1.*Not valid YAML/],
  ])('refuses %j', (text, message) => {
    expect(() => withAmendments({ text })).toThrow(message);
  });
});

describe('a year of holidays', () => {
  it.each([
    ['the JSON feed', asJson(HOLIDAYS)],
    ['the Chinese feed', asJson(HOLIDAYS, 2)],
    ['the iCal feed', asIcal(HOLIDAYS)],
    ['YAML', asYaml(HOLIDAYS)],
  ])('extends the calendar from %s', (_, text) => {
    const amended = withAmendments({ text });
    expect(
      ['2028-01-25', '2028-01-27'].map((date) => hoursOf(amended.schedule('HSI', date))),
    ).toEqual(['09:15-12:30', 'none']);
    expect(amended.contracts('MHI', '2027-12-01')[1].provisional).toBe(false);
    expect(() => amended.isOpen('HSI', hk('2029-01-02 10:00'))).toThrow(OutsideCoverageError);
  });

  it.each([
    [asJson(HOLIDAYS.slice(0, 5)), /cannot be the whole year/],
    [asJson(HOLIDAYS.slice(1)), /Lunar New Year/],
    [asJson(HOLIDAYS).replaceAll('2028', '2029'), /2028 must be added before/],
    [asJson(HOLIDAYS).slice(0, 200), /cut short/],
    [asIcal(HOLIDAYS).slice(0, 200), /cut short/],
  ])('refuses an incomplete one (%#)', (text, message) => {
    expect(() => withAmendments({ text })).toThrow(message);
  });
});
