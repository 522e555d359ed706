import { expect, it } from 'vitest';
import { audit } from '../../../src/index.js';

const timesIn = (text, options) =>
  audit({ text }, options).findings.map(({ at }) => at.slice(11, 19));

it.each([
  ['time (UTC+9),symbol,action\n2026-12-21 13:10,HSIZ6,limit', {}],
  ['time [+09:00],symbol,action\n2026-12-21 13:10,HSIZ6,limit', {}],
  ['date (UTC),time,symbol,action\n2026-12-21,04:10,HSIZ6,limit', {}],
  ['TimeUTC,symbol,action\n2026-12-21 04:10,HSIZ6,limit', {}],
  ['timestampgmt,symbol,action\n2026-12-21 04:10,HSIZ6,limit', {}],
  ['UTCTIME,symbol,action\n2026-12-21 04:10,HSIZ6,limit', { columns: { time: 'UTCTIME' } }],
  ['time (HKT),symbol,action\n2026-12-21 12:10,HSIZ6,limit', {}],
  ['time (yyyy-mm-dd hh:mm),symbol,action\n2026-12-21 12:10,HSIZ6,limit', {}],
  ['stamp_utc,symbol,action\n2026-12-21 04:10,HSIZ6,limit', { columns: { time: 'stamp_utc' } }],
])('uses the zone in %j', (text, options) => {
  expect(timesIn(text, options)).toEqual(['12:10:00']);
});

it.each([
  ['time (JST)', 'JST', {}],
  ['time (CST)', 'CST', {}],
  ['time (Europe/London)', 'Europe/London', {}],
  ['time (local)', 'local', {}],
  ['時間 (美東)', '美東', {}],
  ['TimeJST', 'JST', { columns: { time: 'TimeJST' } }],
  ['stamp_jst', 'jst', { columns: { time: 'stamp_jst' } }],
  ['Stamp (server)', 'server', { columns: { time: 'Stamp (server)' } }],
])('refuses the zone in %j by name', (heading, zone, options) => {
  expect(() => timesIn(`${heading},symbol,action\n2026-12-21 13:10,HSIZ6,limit`, options)).toThrow(
    `"${zone}", which is not a zone that is read`,
  );
});

it('refuses a zone in a title', () => {
  expect(() =>
    timesIn('All times are JST\ntime,symbol,action\n2026-12-21 13:10,HSIZ6,limit'),
  ).toThrow(/line 1: .*other zone/);
});

it('takes a list with no actions for new orders, and does not guess which are auction orders', () => {
  const text = [
    '方向,代码,下单时间',
    ...['10:00', '12:10', '09:00', '09:11'].map((time) => `买入,MHI2612,2026-12-21 ${time}`),
  ].join('\n');
  expect(audit({ text })).toMatchObject({
    orders: 3,
    findings: [{ line: 3 }],
    notJudged: [{ line: 5 }],
    notes: expect.arrayContaining([expect.stringContaining('new order')]),
  });
});

it.each([
  ['verb', 'Cancel', 'action'],
  ['kind', 'OPT', 'security'],
  ['clock', 'JST', 'timezone'],
])('asks about a column %s that holds %s', (heading, cell, role) => {
  expect(() => timesIn(`time,symbol,${heading}\n2026-12-21 10:00,HSIZ6,${cell}`)).toThrow(
    `--column ${role}=${heading}`,
  );
});

it.each([
  [
    'above the header',
    'HSIZ6,46377.507,buy,\ntime,symbol,action,note\n2026-12-21 10:00,HSIZ6,limit,',
  ],
  [
    'inside a stray quotation mark',
    'time,symbol,action,note\n2026-12-21 10:00,HSIZ6,limit,\n2026-12-21 10:00,HSIZ6,limit,"a\n2026-12-21 12:10,HSIZ6,limit,b"',
  ],
  [
    'that a spreadsheet has lost',
    'time,symbol,action\n2026-12-21 10:00,HSIZ6,limit\n#REF!,#REF!,#REF!',
  ],
])('does not pass over a row %s', (_, text) => {
  expect(audit({ text })).toMatchObject({ verdict: 'INCOMPLETE', orders: 1, notJudgedCount: 1 });
});

it('moves no order past a stop by rounding', () => {
  expect(
    timesIn('time,symbol,action\n2026-12-21 11:59:59.9996,HSIZ6,limit\n46377.49999537,HSIZ6,limit'),
  ).toEqual([]);
});

it('refuses a column whose heading says that every order was refused', () => {
  const text = 'time,symbol,action,rejected\n2026-12-21 10:10,HSIZ6,cancel,true';
  expect(() => audit({ text })).toThrow(/"rejected" is not understood/);
});

it("takes no column of FIX's sending times for Hong Kong's", () => {
  const text = 'SendingTime,symbol,action\n20261221-02:00:00,HSIZ6,limit';
  expect(() => audit({ text })).toThrow(/uses UTC/);
});
