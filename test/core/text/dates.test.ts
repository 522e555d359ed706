import { Settings } from 'luxon';
import { afterEach, describe, expect, it, vi } from 'vitest';

const dayOf = (date) => Date.parse(date) / 86_400_000;

const HOST_SETTINGS = {
  defaultZone: 'America/New_York',
  defaultLocale: 'ar-EG',
  defaultNumberingSystem: 'arab',
  defaultOutputCalendar: 'islamic',
  throwOnInvalid: true,
};
const usual = Object.fromEntries(Object.keys(HOST_SETTINGS).map((key) => [key, Settings[key]]));
afterEach(() => Object.assign(Settings, usual));

/** Loads afresh, so that the settings also reach whatever a module works out on loading. */
async function loadUnder(settings) {
  Object.assign(Settings, settings);
  vi.resetModules();
  return {
    ...(await import('../../../src/core/base/time.js')),
    ...(await import('../../../src/core/text/read-dates.js')),
    ...(await import('../../../src/core/text/dates.js')),
    ...(await import('../../../src/core/rulebook/london.js')),
  };
}

describe.each([
  ['Luxon’s own settings', {}],
  ['a host program’s settings', HOST_SETTINGS],
])('under %s', (_, settings) => {
  it.each([
    ['Wed 31 July 2019 1:40 PM', '2019-07-31T13:40+08:00'],
    ['Sept 1, 46 12:05 am', '1946-09-01T00:05+08:00'],
    ['29/02/2020 24:00', '2020-03-01T00:00+08:00'],
    ['2019-07-31T13:40-0:30', '2019-07-31T14:10Z'],
    ['2019-07-31 23:59:59.9996 UTC', '2019-08-01T00:00Z'],
    ['43677.5', '2019-07-31T12:00+08:00'],
  ])('reads %s', async (text, time) => {
    const { parseInstant } = await loadUnder(settings);
    expect(parseInstant(text)).toBe(Date.parse(time));
  });

  it.each([
    '2019-02-29 10:00',
    '0019-07-31 10:00',
    '31 Julember 2019 10:00',
    '2019-07-31 24:01',
    '2019-07-31 24:00:00.5',
    '2019-07-31 10:60',
    '2019-07-31 10:00+15:00',
  ])('refuses %s in our own words', async (text) => {
    const { parseInstant } = await loadUnder(settings);
    expect(() => parseInstant(text)).toThrow(`such as 2019-07-31 13:40, not "${text}"`);
  });

  it('reads a date alone, and a time alone', async () => {
    const { parseDay, parseInstant } = await loadUnder(settings);
    expect(parseDay('29 Feb 2020')).toBe(dayOf('2020-02-29'));
    expect(() => parseDay('29 Feb 2100')).toThrow(/Expected a date such as/);
    const on = dayOf('2019-07-31');
    expect(parseInstant('01:00', { on })).toBe(Date.parse('2019-07-31T01:00+08:00'));
  });

  it('writes dates in English', async () => {
    const dates = await loadUnder(settings);
    const day = dayOf('2026-09-06');
    expect(dates.formatWeekdayAndDay(day)).toBe('Sun 2026-09-06');
    expect(dates.formatWeekdayAndDayOfMonth(day)).toBe('Sun 06');
    expect(dates.formatMonthAndYear(day)).toBe('September 2026');
    expect(dates.WEEKDAY_NAMES.join(' ')).toBe('Mon Tue Wed Thu Fri Sat Sun');
  });

  it('keeps London on summer time from March’s last Sunday to October’s', async () => {
    const { isBritishSummerTime } = await loadUnder(settings);
    const days = ['2026-03-28', '2026-03-29', '2026-10-24', '2026-10-25'].map(dayOf);
    expect(days.map(isBritishSummerTime)).toEqual([false, true, true, false]);
  });
});

describe('a Chinese word for the time of day', () => {
  it.each([
    ['上午12:10', '00:10'],
    ['上午11:30', '11:30'],
    ['下午12:10', '12:10'],
    ['下午1:40', '13:40'],
    ['凌晨12:10', '00:10'],
    ['凌晨1:00', '01:00'],
    ['中午10:50', '10:50'],
    ['中午11:30', '11:30'],
    ['中午12:30', '12:30'],
    ['中午1:00', '13:00'],
    ['晚上5:30', '17:30'],
    ['晚上11:30', '23:30'],
    ['晚上23:30', '23:30'],
  ])('makes %s %s', async (text, clock) => {
    const { parseInstant } = await loadUnder({});
    expect(parseInstant(`2019年7月31日 ${text}`)).toBe(Date.parse(`2019-07-31T${clock}+08:00`));
  });

  it.each([
    '晚上12:10',
    '晚上0:10',
    '晚上1:00',
    '晚上4:59',
    '中午8:00',
    '凌晨11:00',
    '上午13:00',
    '上午1:00 pm',
  ])('leaves %s in doubt, so it is refused', async (text) => {
    const { parseInstant } = await loadUnder({});
    expect(() => parseInstant(`2019年7月31日 ${text}`)).toThrow(/Expected a date and time/);
  });
});
