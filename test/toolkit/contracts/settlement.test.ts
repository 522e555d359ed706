import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatMinute, minuteOf } from '../../../src/core/base/time.js';
import {
  NoRuleError,
  sampling,
  settle,
  withAmendments,
} from '../../../src/toolkit/contracts/index.js';
import { useSandbox } from '../../support/fixtures.js';
import { hkfe } from '../../support/processes.js';
import { SEED } from '../../support/random-days.js';
import { RESAVED } from '../../support/resaved.js';

const sandbox = useSandbox();

function every(step, first, last) {
  const times = [];
  for (let minute = minuteOf(first); minute <= minuteOf(last); minute += step)
    times.push(formatMinute(minute));
  return times;
}
const INDEX = [...every(5, '09:35', '12:00'), ...every(5, '13:05', '15:55'), 'close'];
const PERIODS = [...INDEX.slice(0, -1), '16:00'];
const flat = (times, value, last = value) =>
  times.map((time) => ({ time, value: time === times.at(-1) ? last : value }));
const price = (product, samples, more) =>
  settle({ product, contract: '2024-04', samples, ...more }).price;

it.each([
  ['HSI', '2024-04', INDEX, 66],
  ['HSI-WEEKLY', '2021-12-24', [...every(5, '09:35', '11:55'), 'close'], 30],
  ['PHS', '2024-04', PERIODS, 66],
  ['VHS', '2024-04', every(1, '15:31', '16:00'), 30],
  ['MTW', '2024-04', [...every(1, '13:01', '13:25'), 'close'], 26],
  ['MND', '2024-04', ['close'], 1],
])('samples %s %s', (product, contract, times, count) => {
  expect(sampling({ product, contract }).times).toEqual(times);
  expect(times).toHaveLength(count);
});

it.each([
  ['PHS', every(5, '09:35', '12:00')],
  ['VHS', every(1, '11:31', '12:00')],
])('takes the morning alone when %s expires on an eve', (product, times) => {
  const text = `expiries: [{ products: ${product}, contract: 2026-12, lastTradingDay: 2026-12-24 }]`;
  expect(withAmendments({ text }).sampling({ product, contract: '2026-12' }).times).toEqual(times);
});

it('dates a total return index by the third Friday, even if trading ended earlier', () => {
  // That was Good Friday.
  expect(sampling({ product: 'MAN', contract: '2022-04' }).date).toBe('2022-04-15');
});

it.each([
  ['HSI', flat(INDEX, 20_000, 20_065.99), 20_000],
  ['HSI', flat(INDEX, 20_000, 20_066), 20_001],
  ['HGT', flat(INDEX, 70_000, 70_000.33), 70_000.01],
  ['VHS', flat(every(1, '15:31', '16:00'), 18.059), 18.05],
  ['MTD', flat([...every(1, '17:16', '17:30'), 'close'], 500, 500.08), 500.01],
  ['MAN', flat(['close'], 1.005), 1.01],
  ['MWN', flat(['close'], '512.3455'), 512.346],
])('rounds the mean of %s', (product, samples, expected) => {
  expect(price(product, samples)).toBe(expected);
});

it('rounds exactly on a tie, and just under one', () => {
  const cents = (count) => `${Math.floor(count / 100)}.${`${count % 100}`.padStart(2, '0')}`;
  const property = fc.property(
    fc.integer({ min: 1000, max: 9_000_000 }),
    fc.integer({ min: 0, max: 500 }),
    (mean, spread) => {
      const around = (extra) =>
        INDEX.map((time, index) => ({
          time,
          value: cents(mean + (index % 2 ? spread : -spread) + (index ? 0 : extra)),
        }));
      expect([33, 32].map((extra) => price('HGT', around(extra), { allowJumps: true }))).toEqual(
        [mean + 1, mean].map((count) => Number(cents(count))),
      );
      const whole = 100 - (mean % 100);
      expect(
        [66 * whole, 66 * whole - 1].map((extra) =>
          price('HSI', around(extra), { allowJumps: true }),
        ),
      ).toEqual([1, 0].map((up) => Math.floor(mean / 100) + up));
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 60 });
});

describe('an option on futures', () => {
  const all = (sample) => PERIODS.map((time) => ({ time, ...sample }));
  const storm = (events) => ({ scenario: { text: `from: 2024-04-19\nevents: [${events}]` } });

  it('takes the last trade, then the midpoint, then the index and the basis', () => {
    const quoted = { bid: 20_000, offer: 20_003, index: 19_000 };
    expect(price('PHS', all({ ...quoted, value: 20_100 }))).toBe(20_100);
    // Half at 20,001.5 and half at 20,000.5 make exactly 20,001.
    const halves = PERIODS.map((time, index) => ({
      time,
      ...quoted,
      offer: index % 2 ? 20_003 : 20_001,
    }));
    expect(price('PHS', halves)).toBe(20_001);
    expect(price('PHS', all({ ...quoted, offer: undefined }), { basis: -25.5 })).toBe(18_974);
    expect(() => price('PHS', all({ index: 19_000 }))).toThrow(/Sample 1.*--basis/);
    expect(() => price('PHS', all({ bid: 1 }))).toThrow(/bid and offer, or else the index/);
  });

  it.each([
    ['{ at: 13:40, signal: typhoon, action: on }', PERIODS.slice(0, 41)],
    [
      '{ at: 10:00, override: halt, products: HSI, reason: Fault }, { at: 15:52, override: resume, reason: Mended }',
      [...PERIODS.slice(0, 6), '15:55', '16:00'],
    ],
  ])('leaves out the periods lost to %s', (events, times) => {
    const samples = PERIODS.map((time) => ({ time, value: times.includes(time) ? 100 : 900 }));
    expect(
      settle({ product: 'PHS', contract: '2024-04', samples, ...storm(events) }),
    ).toMatchObject({ price: 100, samples: times.length });
    expect(
      sampling({
        product: 'PHS',
        contract: '2024-04',
        weatherRules: 'trade-through',
        ...storm('{ at: 13:40, signal: typhoon, action: on }'),
      }).times,
    ).toEqual(PERIODS);
  });

  it('has no price on a day that is wholly lost', () => {
    expect(() => price('PHS', [], storm('{ at: 06:00, signal: typhoon, action: on }'))).toThrow(
      /all of 2024-04-19/,
    );
  });

  it('says that its method may be obsolete', () => {
    expect(sampling({ product: 'PHH', contract: '2024-04' }).notes.join()).toContain('obsolete');
  });
});

it('gives no price that the texts do not', () => {
  expect(() => price('MBI', flat(INDEX, 1))).toThrow(NoRuleError);
  // Saola took that day.
  expect(() =>
    settle({ product: 'HSI-WEEKLY', contract: '2023-09-01', samples: flat(INDEX, 1) }),
  ).toThrow(/lost for all of 2023-09-01/);
  const hour = flat([...every(1, '16:31', '17:35'), 'close'], 1);
  expect(() => price('MTD', hour)).toThrow(/--ends/);
  expect(price('MTD', hour, { ends: '5:30 PM' })).toBe(1);
});

describe('a file of samples', () => {
  const rows = (line) =>
    INDEX.map((time) => line(time, time === 'close' ? '066' : '000')).join('\n');
  const PLAIN = `time,value\n${rows((time, end) => `${time},20${end}`)}\n`;

  it.each([
    ...RESAVED.map(([name, resave]) => [name, resave(`指數\n${PLAIN}`)]),
    ['no header', PLAIN.replace('time,value\n', '')],
    [
      'a title and capitals',
      `HSI expiry, April\n\nTime (HKT),VALUE\n${rows((time, end) => `${time.toUpperCase()},"20,${end}.00"`)}`,
    ],
    ['semicolons', `Time;Index\n${rows((time, end) => `${time};20.${end},00`)}`],
    ['semicolons and thousands alone', `time;value\n${rows((time, end) => `${time};20,${end}`)}`],
    [
      'tabs and spaces',
      `value\ttime\n${rows((time, end) => `20 ${end}\t${time.replace(/^0(.*)/, '$1:00 AM')}`)}`,
    ],
    ['dates', `date,time,value\n${rows((time, end) => `29/04/2024,${time},20${end}`)}`],
    ['other times too', `${PLAIN}09:30,1\n13:00,1\n16:00,1\n10:00:30,1\n10:00,20000\n`],
  ])('is read with %s', (_, content) => {
    expect(price('HSI', sandbox.file('samples.csv', content))).toBe(20_001);
  });

  it.each([
    [PLAIN.replace('09:40,20000\n', ''), /line 3: No sample is given for 09:40/],
    [PLAIN.replace('close,20066\n', ''), /No sample is given for close/],
    [PLAIN.replace('09:40,20000', '09:40,'), /line 3: The value is missing/],
    [PLAIN.replace('09:40,20000', '09:40,20,000'), /line 3: .*quotation marks/],
    [PLAIN.replace('09:40,20000', '09:40,2O000'), /line 3: Expected a number/],
    [PLAIN.replace('09:40', '2024-04-26 09:40'), /line 3: This is of another day/],
    [PLAIN.replace('time', 'time (UTC)'), /Hong Kong time/],
    [`${PLAIN}09:40,1`, /line 68: 09:40 was given before/],
    ['date,time,value\n2024-04-26,close,1', /line 2: This is of another day/],
    ['time,value,volume\n09:35,20,100', /line 2: .*quotation marks/],
    ['a,b\n1,2', /Expected a header such as time,value/],
  ])('is refused by row (%#)', (text, cause) => {
    expect(() => price('HSI', { text })).toThrow(cause);
  });

  it('is refused where a comma could mean either', () => {
    expect(() => price('MWN', { text: 'time;value\nclose;512,345' })).toThrow(
      /thousands or a fraction/,
    );
  });

  it('is settled by hkfe settle', async () => {
    const { stdout } = await hkfe(['settle', 'HSI', '2024-04', '-', '--json'], { input: PLAIN });
    expect(JSON.parse(stdout)).toMatchObject({ price: 20_001, samples: 66 });
  });
});
