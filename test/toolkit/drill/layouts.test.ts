import { describe, expect, it } from 'vitest';
import { Rulebook } from '../../../src/core/rulebook/rulebook.js';
import { loadScenario } from '../../../src/toolkit/scenarios/load.js';
import { useSandbox } from '../../support/fixtures.js';
import { RESAVED } from '../../support/resaved.js';

const sandbox = useSandbox();
const rulebook = new Rulebook();
const warningsIn = (source) =>
  loadScenario([source], {}, rulebook).inputs.map(
    ({ signal, action, at }) => `${signal} ${action} ${at.slice(0, 16)}`,
  );
const HIGOS = ['typhoon on 2020-08-18T22:40', 'typhoon off 2020-08-19T11:10'];
const RAIN = ['black-rain on 2021-06-28T08:20', 'black-rain off 2021-06-28T11:05'];
const [UP, DOWN] = ['2020-08-18 22:40', '2020-08-19 11:10'];
const POURED = '2021-06-28 08:20,2021-06-28 11:05';
const tabs = (text) => text.replaceAll(',', '\t');
const SPLIT = '22:40,18/Aug/2020,11:10,19/Aug/2020';

const STORMS = Object.entries({
  'headings over two rows': tabs(
    `Name,Signal,Start Time,,End Time,,Duration\n,,hh mm,dd/mon/yyyy,hh mm,dd/mon/yyyy,hh mm\nHIGOS,8 NE,${SPLIT},12 30\n`,
  ),
  'a paste whose headings have slipped': tabs(
    `Intensity,Name,Signal,Issuing,Cancelling,Duration\nhh mm\nhh mm,dd/mon/yyyy,hh mm,dd/mon/yyyy\nTyphoon,HIGOS,9,${SPLIT},12 30\n`,
  ),
  'the names in the lower row': `Storms\n\n,Start,,End,\nSignal,Date,Time,Date,Time\nT8,2020-08-18,22:40,2020-08-19,11:10\n`,
  'headings said twice': `Signal,Start,Start,End,End\nSignal,Time,Date,Time,Date\nT8,${SPLIT}\n`,
  'a zone in the lower row': 'Signal,Start,End\n,UTC,UTC\nT8,2020-08-18 14:40,2020-08-19 03:10\n',
  'an order in the lower row':
    'Signal,Start,,End,\n,hh mm,dd/mm/yyyy,hh mm,dd/mm/yyyy\n8,22 40,18/08/2020,11 10,19/08/2020\n',
  'Chinese headings over two rows':
    '名稱,信號,發出,,取消,\n,,時分,日/月/年,時分,日/月/年\n海高斯,八號東北,22:40,18/8/2020,11:10,19/8/2020\n',
  'the time before the date, in columns': `Signal,Start Time,Start Date,End Time,End Date\n8 NE,${SPLIT}\n`,
  'the same with no header': `T8,${SPLIT}\n`,
  'the same as a spreadsheet saves it':
    'Signal,Time issued,Date issued,Time cancelled,Date cancelled\n8,10:40:00 PM,8/18/2020 0:00,11:10:00 AM,8/19/2020 0:00\n',
  'the time before the date, in a cell':
    'signal,start,end\nT8,"10:40 PM on Tue, 18 August 2020",11:10 HKT 19/08/2020\n',
  'events with the time first':
    'Time,Date,Signal,Action\n22:40,18 Aug 2020,T8,issued\n11:10,19 Aug 2020,T3,issued\n',
  "a collector's codes": `warning_code,issue_time,cancel_time\nTHUNDER,${UP},${DOWN}\nFIRE_R,${UP},${DOWN}\nTC_3*,${UP},${UP}\nTC_8SE,${UP},${DOWN}\n`,
  'a kind and a severity': `type,severity,start,end\ntyphoon,T3,2020-08-18 14:20,${UP}\ntyphoon,T8,${UP},${DOWN}\nSource: the Observatory\n`,
  'an offset in the headings':
    'signal,Start (UTC+9),End (UTC+09:00)\n8.0,2020-08-18 23:40,2020-08-19 12:10\n',
  'AM and PM in columns of their own':
    'signal,start,,end,\nT8,2020-08-18 10:40,PM,2020-08-19 11:10,AM\n',
  'a notice, and its time of effect': `signal,issued,effective,cancelled\nT8,2020-08-18 20:40,${UP},${DOWN}\n`,
  'a title with a signal in it': `Higos, T3\ntype,start,end\nT1,2020-08-18 03:40,${UP}\nT8,${UP},${DOWN}\n`,
  "Hong Kong's offset in the headings": `type,start_utc8,end (GMT 8)\nT8,${UP},${DOWN}\n`,
  "a cyclone's name, and row numbers": `No,typhoon_name,signal,start,end\n1,Higos,3,2020-08-18 14:20,${UP}\n3,Higos,Typhoon,${UP},${DOWN}\n`,
  'a kind and a level': `type,level,valid_from,valid_to\nTyphoon,3,2020-08-18 14:20,${UP}\nTyphoon,8,${UP},${DOWN}\n`,
  'a cyclone with the name of a warning': `name,signal,start,end\nAMBER,8,${UP},${DOWN}\n`,
  'a pair of columns for each signal': `Storm,T3 start,T3 end,Signal 8 issued,Signal 8 cancelled,No. 10 issued,Cancelled\nNuri,2020-06-13 15:40,2020-06-14 10:40,-,-,,\nHigos,2020-08-18 14:20,${UP},${UP},${DOWN},N/A,N/A\n`,
  'a Markdown table': `# Mine\n\n| Signal | From | To |\n|:--|--:|:-:|\n| **No. 8** | \`${UP}\` | ${DOWN} |\n\nFrom the Observatory, read at 09:00.\n`,
  'several Markdown tables': `Storm | Wind\n--|--\nHigos | 130\n\n## Lesser\n\nType | Start | End\n---|---|---\nT3 | 2020-08-18 14:20 | ${UP}\n\n## Severe\n\nSignal 8 cancelled | Signal 8 issued\n---|---\n${DOWN} | ${UP}\n`,
  'joined files with their columns in different orders': `type,start,end\nT3,2020-08-18 14:20,${UP}\nend,start,type\n${DOWN},${UP},T8\n`,
});

describe.each(STORMS)('%s', (_, text) => {
  it('is read, however it is saved', () => {
    for (const save of [
      (same) => same,
      ...RESAVED.filter(([name]) => name !== 'Big5').map(([, save]) => save),
    ])
      expect(warningsIn(sandbox.file('warnings.txt', save(text)))).toEqual(HIGOS);
  });
});

it.each([
  `type,start,end\nRAIN_B,${POURED}\nRAIN_R,2021-06-28 11:05,2021-06-28 13:30`,
  `level,level_name,start,end\n1,Amber,2021-06-28 05:05,2021-06-28 08:20\n3,Black,${POURED}`,
  'Date,Warning,Issued,Cancelled\n2021-06-28,Black,08:20,11:05',
  `Type,Colour,Start,End\nRainstorm,B,${POURED}`,
  `type,code,start,end\nWRAIN,WRAINB,${POURED}`,
  `Black rain from,Black rain until\n${POURED}`,
])('reads black rain in %j', (text) => {
  expect(warningsIn({ text })).toEqual(RAIN);
});

it.each([
  [`level,start,end\n3,${POURED}`, /"3" could be a typhoon signal or a level of rain/],
  [`type,No.,start,end\nTyphoon,3,${POURED}`, /"3" could be a signal/],
  [`All Tokyo time\ntype,start,end\nT8,${POURED}`, /some other zone/],
  ['信號,發出,取消\n八號,2020年8月18日 晚上12:10,2020年8月19日 11:10', /Expected a date and time/],
  [`type,signal,start,end\nRainstorm,3,${POURED}`, /"3" could be/],
  [`level,level_name,start,end\n3,Blakc,${POURED}`, /line 2.*not "Blakc"/],
  [`type,start,end\nRAIN_X,${POURED}`, /not "RAIN_X"/],
  [`type,code,start,end\nAmber,WRAINB,${POURED}`, /different warnings/],
  [
    `T8 start,T8 end,Signal 11 issued,Signal 11 cancelled\n,,${POURED}`,
    /"Signal 11 issued" names no known warning/,
  ],
  [`T8 start,T8 end\n${UP},`, /line 2, column 2 \(end\)/],
  [`Signal,Start,End\nT8,22:40,11:10`, /Expected a date and time/],
  [
    `Type|Start|End\n-|-|-\nT3|${UP}|${DOWN}\n\nWhat|A|B\n-|-|-\nT8|${UP}|${DOWN}`,
    /line 5: Expected a header/,
  ],
  [`Type|Start|End\n-|-|-\nT3|${UP}|${DOWN}\n\nT8|${UP}|${DOWN}`, /line 5: Expected a header/],
  [`All in UTC\n\nType|Start|End\n-|-|-\nT8|${UP}|${DOWN}`, /If the times are UTC/],
  ['Storm,Wind\nHigos,130', /CSV header.*Markdown table.*database page.*tc\.dat.*YAML/],
])('refuses %j', (text, message) => {
  expect(() => warningsIn({ text })).toThrow(message);
});

it('counts lines through a long file with quoted line ends', () => {
  const row = `T8,${UP},${DOWN},"two\nlines"\n`;
  const text = `type,start,end,note\n${row.repeat(6000)}`;
  expect(warningsIn({ text })).toEqual(HIGOS);
  expect(() => warningsIn({ text: `${text}T88,${UP},${DOWN}` })).toThrow(/line 12002, column 1/);
});

it('says so when it leaves out a start that is after the first date', () => {
  const text = 'version: 1\nfrom: 2027-03-10\nto: 2027-03-11\nstart: 2027-03-11 11:30\n';
  expect(loadScenario([{ text }], {}, rulebook).notices).toEqual([
    'Left out "start", which is not on the first session date, 2027-03-10.',
  ]);
});
