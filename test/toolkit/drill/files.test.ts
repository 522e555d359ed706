import { truncateSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { replay } from '../../../src/index.js';
import { useSandbox } from '../../support/fixtures.js';
import { RESAVED } from '../../support/resaved.js';
import { hoursIn } from '../../support/storms.js';

const sandbox = useSandbox();
const WIPHA = '09:15-12:00 13:00-13:55';
const HEADER = 'type,start,end\n';
const hours = (source, options) => hoursIn([...replay(source, { products: ['HSI'], ...options })]);
const stormAt = (time) => ({ text: `${HEADER}T8,"${time}",2019-07-31 23:40` });

describe('encodings', () => {
  const samples = {
    'a.csv': `${HEADER}八號風球,2019-07-31 13:40,2019-07-31 23:40\n`,
    'a.yaml':
      'title: 韋帕\nevents:\n  - at: 2019-07-31 13:40\n    signal: 八號風球\n    action: on\n',
  };
  describe.each(Object.entries(samples))('%s', (name, text) => {
    it.each(RESAVED)('reads the same with %s', (_, save) => {
      expect(hours(sandbox.file(name, save(text)))).toBe(WIPHA);
    });
  });

  it.each([['UTF-8 with a stray byte', 'e789b9e588a592']])(
    'refuses %s, and does not garble it',
    (_, hex) => {
      const bytes = Buffer.concat([
        Buffer.from('from: 2019-07-31\ntitle: '),
        Buffer.from(hex, 'hex'),
      ]);
      expect(() => hours(sandbox.file('a.yaml', bytes))).toThrow(/Save it as UTF-8/);
    },
  );

  it('keeps a Western accent from being read as Big5', () => {
    const text =
      'regime: auto\nevents:\n  - { at: 2019-07-31 13:40, override: halt, reason: R\xe9sum\xe9s l\x92\xe9t\xe9s }';
    const messages = [
      ...replay(sandbox.file('a.yaml', Buffer.from(text, 'latin1')), { products: ['HSI'] }),
    ];
    expect(messages.find(({ note }) => note).note).toBe('Résumés l’étés');
  });
});

describe('layouts', () => {
  const ROW = 'T8,2019-07-31 13:40,2019-07-31 23:40';
  it.each([
    ['semicolons', `${HEADER}${ROW}`.replaceAll(',', ';')],
    ['tabs', `${HEADER}${ROW}`.replaceAll(',', '\t')],
    ['a title and blank rows', `Wipha, July 2019\n,,\n\n TYPE , Start , END \n\n${ROW}\n,,\n`],
    ['a separator line', `sep=;\n${(HEADER + ROW).replaceAll(',', ';')}`],
    [
      'other columns, in another order',
      'note,end,start,type\n"a, b",2019-07-31 23:40,2019-07-31 13:40,t8',
    ],
    ['no header', ROW],
    [
      'a comment, and a name that looks like one',
      `${HEADER}# Wipha, in full\n${ROW.replace('T8', '#8')}`,
    ],
    [
      'dates and times apart',
      'Type,Start Date,Start Time,End Date,End Time\nT8,31/07/2019,1:40 PM,31/07/2019,23:40',
    ],
    ['UTC headings', 'type,start (UTC),end (UTC)\nT8,2019-07-31 05:40,2019-07-31 15:40'],
    ['a column of zones', 'type,start,end,timezone\nT8,2019-07-31 05:40,2019-07-31 15:40,UTC'],
    ['a paste from a chat', `\`\`\`csv\n${HEADER}${ROW}\n\`\`\``],
    [
      'YAML with no-break spaces and a blank title',
      'title:\nevents:\n  - { at:\u00a02019-07-31 13:40, signal: T8, action: on }',
    ],
    ['a repeated header', `${HEADER}WTS,2019-07-31 06:00,2019-07-31 07:00\n${HEADER}${ROW}`],
    ['events', 'at,signal,action\n2019-07-31 23:40,T8,OFF\n2019-07-31 13:40,T8,on'],
    [
      'tc.dat',
      '???201903\tTS\tWIPHA\t3\tX\t2115\t30\t7\t2019\tX\t1340\t31\t7\t2019\tX\t1625\nUUUU\n201903\tTS\tWIPHA\t8\tNE\t1340\t31\t7\t2019\tX\t2400\t31\t7\t2019\tX\t1020\t\n',
    ],
    [
      'tc.dat saved by a browser',
      '0 MSN X 0 E 145 4 1 2019 X 2015 5 1 2019 X 4230\n201903 TS WIPHA 8 NE 1340 31 7 2019 X 2340 31 7 2019 X 1000\n',
    ],
  ])('reads %s', (_, text) => {
    expect(hours({ text })).toBe(WIPHA);
  });

  it('reads rstorm.dat, and joins it with another file', () => {
    const rain = {
      text: 'A\t2021\t6\t28\t5\t5\t2021\t6\t28\t8\t20\t3\t15\t\nB\t2021\t6\t28\t8\t20\t2021\t6\t28\t11\t5\t2\t45\t\n',
    };
    expect(hours([rain, { text: `${HEADER}T8,2021-06-28 15:00,2021-06-28 24:00` }])).toBe(
      '13:30-15:15',
    );
  });

  it('takes No. 3 as the lowering of No. 8, and No. 9 as the same episode', () => {
    const text =
      'at,signal,action\n2020-08-19 06:00,T8,on\n2020-08-19 07:00,T8,off\n2020-08-19 07:00,T9,on\n2020-08-19 11:10,T3,on';
    expect(hours({ text })).toBe('13:30-16:30 17:15-03:00');
  });
});

describe('spellings', () => {
  it.each([
    'T8',
    'tc8ne',
    'No. 10',
    'Signal No. 9',
    'Typhoon Signal 8',
    '8',
    '八號風球',
    '十號颶風信號',
    '八號東北烈風或暴風信號',
    '極端情況',
    'Extreme Conditions',
    'ＴＣ８',
  ])('%s is a storm', (name) => {
    expect(hours({ text: `${HEADER}${name},2019-07-31 13:40,2019-07-31 23:40` })).toBe(WIPHA);
  });

  it.each(['Black', 'black rainstorm warning', 'WRAINB', '黑色暴雨', '黑雨'])(
    '%s is black rain',
    (name) => {
      expect(hours({ text: `${HEADER}${name},2021-06-28 08:20,2021-06-28 11:05` })).toBe(
        '13:30-16:30 17:15-03:00',
      );
    },
  );

  it.each([
    '2019/7/31 13:40:00',
    '2019-07-31T13:40',
    '2019-07-31T05:40:00.000Z',
    '2019-07-31 01:40 -04:00',
    '31/07/2019 13:40',
    '7/31/2019 1:40 PM',
    '7/31/19 1:40:00 pm',
    '31.07.2019 13.40',
    '31-Jul-19 13:40',
    '31 July 2019 1:40 p.m.',
    'Wed, Jul 31, 2019 13:40 HKT',
    '20190731T1340',
    '43677.569444',
    '2019年7月31日 下午1:40',
  ])('%s is 13:40 on 31 July', (time) => {
    expect(hours(stormAt(time))).toBe(WIPHA);
  });

  it('settles day and month from the whole file, or refuses', () => {
    const text = `${HEADER}T8,02/11/2022 13:40,02/11/2022 20:40\n`;
    expect(() => hours({ text })).toThrow(/line 2, column 2.*--date-order/);
    const dateOf = (source, options) =>
      [...replay(source, { products: ['HSI'], ...options })][0].sessionDate;
    expect(dateOf({ text: `${text}T1,30/10/2022 10:00,30/10/2022 11:00` })).toBe('2022-11-02');
    expect(dateOf({ text }, { dateOrder: 'mdy' })).toBe('2022-02-11');
    expect(() => hours({ text: `${HEADER}T8,31/07/2019 13:40,07/31/2019 23:40` })).toThrow(
      /one order throughout/,
    );
  });
});

describe('faults', () => {
  it.each([
    [
      `${HEADER}TC88,2019-07-31 13:40,2019-07-31 23:40`,
      /line 2, column 1 \(type\): Expected a warning.*"TC88"/,
    ],
    [
      'TC88,2019-07-31 13:40,2019-07-31 23:40\nT3,2019-07-31 23:40,2019-08-01 10:00',
      /line 1: Expected a header .* or a known warning/,
    ],
    [
      `${HEADER}\nT8,2019-07-31 25:40,2019-07-31 23:40`,
      /line 3, column 2 \(start\): Expected a date and time/,
    ],
    [`${HEADER}T8,2019-02-30 13:40,2019-07-31 23:40`, /line 2, column 2/],
    [`${HEADER}T8,2019-07-31,2019-08-01`, /line 2, column 2/],
    [`${HEADER}T8,2019-07-31 13:40`, /line 2, column 3 \(end\)/],
    [`${HEADER}T8,2019-07-31 13:40,2019-07-31 13:39`, /line 2.*ends.*before it starts/],
    [`${HEADER}T8,"2019-07-31 13:40,2019-07-31 23:40`, /quotation mark/],
    [`${HEADER}T8,1999-09-16 03:15,1999-09-16 22:10`, /1999-09-16 is outside the calendar/],
    ['at,signal,action\n2019-07-31 13:40,T8,off', /line 2.*ends before it starts/],
    ['at,signal,action\n2019-07-31 13:40,T8,maybe', /column 3 \(action\): Expected on or off/],
    ['kind,begin\nT8,now', /line 1: Expected a CSV header/],
    [HEADER, /no warnings and no dates/],
    ['', /empty/],
    [
      `All times UTC\n${HEADER}T8,2019-07-31 05:40,2019-07-31 15:40`,
      /line 1: If the times are UTC/,
    ],
    ['what,since,till\nT8,2019-07-31 05:40,2019-07-31 15:40', /line 1: Expected a header/],
    [
      'at,signal,action\n2019-07-31 05:40,T8,on\n2019-07-31 06:40,T9,on\n2019-07-31 06:41,T8,off\n2019-07-31 23:40,T9,off',
      /line 5.*not in force/,
    ],
    [
      'from: 2019-07-31\nevents:\n  - { at: 04:30, signal: T8, action: on }',
      /line 3.*Add the date/,
    ],
    [
      'from: 2019-07-31\nevents:\n  - { at: 22:00, signal: T8, action: on }\n  - { at: 06:00, signal: T8, action: off }',
      /line 4.*ends before it starts/,
    ],
    [
      'from: 2019-07-31\nevents:\n  - { at: 13:40, arrives: 13:00, signal: T8, action: on }',
      /five minutes before/,
    ],
    [
      'events:\n  - { at: 2019-07-31 13:40, signl: T8, action: on }',
      /line 2, column 29: .*Did you mean signal/,
    ],
    ['events:\n  - { at: 2019-07-31 13:40, override: halt }', /line 2.*needs a reason/],
    ['events:\n  - { at: 2019-07-31 13:40, withdraw: nothing }', /No earlier event/],
    ['from: 2019-07-31\nexpect:\n  - HSI is shut at 13:55', /line 3.*one of closed/],
  ])('refuses %j', (text, message) => {
    expect(() => hours({ text })).toThrow(message);
  });

  it('refuses a misspelt option', () => {
    expect(() => hours('wipha-2019', { weatherRules: 'trade_through' })).toThrow(
      /one of auto, suspend/,
    );
  });

  it('refuses a workbook, and a file over 50 MB', () => {
    expect(() =>
      hours(
        sandbox.file(
          'a.xlsx',
          Buffer.from('PK\x03\x04\x14\x00\x06\x00\x08\x00\x00\x00!\x00\xb5U0#\xf4', 'latin1'),
        ),
      ),
    ).toThrow(/save it as CSV/);
    const huge = sandbox.file('huge.csv', HEADER);
    truncateSync(huge, 51 * 1024 * 1024);
    expect(() => hours(huge)).toThrow(/limit of 50 MB/);
  });
});
