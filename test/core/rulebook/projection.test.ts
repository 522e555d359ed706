import { CalendarChinese } from 'date-chinese';
import { describe, expect, it } from 'vitest';
import { dayFrom, formatDay, isWeekend } from '../../../src/core/base/time.js';
import { builtInCalendar } from '../../../src/core/rulebook/calendar.js';
import { LUNAR_DATES } from '../../../src/core/rulebook/data/lunar-dates.js';
import { easterOf } from '../../../src/core/rulebook/easter.js';
import { holidaysByOrdinance } from '../../../src/core/rulebook/ordinance.js';
import { contracts, isOpen, OutsideCoverageError, withAmendments } from '../../../src/index.js';
import { checkCalendar } from '../../../src/service/doctor/machine-checks.js';
import { amendedRulebook } from '../../../src/toolkit/amendments/index.js';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { until } from '../../support/processes.js';
import { hk } from '../../support/storms.js';

const sandbox = useSandbox();
const years = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);
const projected = withAmendments('projected');

it("the Ordinance's rules give every gazetted holiday of 2012-2027 but the one-off of 2015", () => {
  const byRule = years(2012, 2027).flatMap((year) => [...holidaysByOrdinance(year).keys()]);
  const dates = (days) =>
    days
      .filter((day) => !isWeekend(day))
      .map(formatDay)
      .sort();
  expect([...dates(byRule), '2015-09-03'].sort()).toEqual(
    dates([...builtInCalendar().holidays.keys()]),
  );
});

// The leap month of 2033 follows the eleventh. Older almanacs, and this library, put it after the seventh.
it('the festivals of 2033 fall before its leap month', () => {
  expect(LUNAR_DATES[2033]).toBe('01-31 04-04 05-06 06-01 09-08 10-01');
});

it('the lunar dates of every other year are those that a second library works out', () => {
  const isoDate = ({ year, month, day }) => formatDay(dayFrom(year, month, day));
  for (const year of years(2028, 2049).filter((year) => year !== 2033)) {
    const [newYear, chingMing, ...festivals] = LUNAR_DATES[year]
      .split(' ')
      .map((date) => date.split('-').map(Number));
    const lunar = [newYear, ...festivals].map(([month, day]) =>
      new CalendarChinese().fromGregorian(year, month, day).get().slice(2),
    );
    expect(lunar, `${year}`).toEqual([
      [1, false, 1],
      [4, false, 8],
      [5, false, 5],
      [8, false, 15],
      [9, false, 9],
    ]);
    const calendar = new CalendarChinese();
    expect(isoDate(calendar.fromJDE(calendar.qingming(year)).toGregorian(year))).toBe(
      formatDay(dayFrom(year, ...chingMing)),
    );
  }
});

it.each(['2008-03-23', '2038-04-25', '2049-04-18', '1981-04-19'])('Easter is on %s', (date) => {
  expect(formatDay(easterOf(Number(date.slice(0, 4))))).toBe(date);
});

it('a provisional expiry always steps over projected holidays, and nothing else uses them unasked', () => {
  for (const list of [contracts, projected.contracts])
    expect(list('HSI', '2027-12-01')[1]).toMatchObject({
      contract: '2028-01',
      lastTradingDay: '2028-01-25',
      provisional: true,
    });
  expect(() => isOpen('HSI', hk('2028-01-04 10:00'))).toThrow(OutsideCoverageError);
  expect(projected.isOpen('HSI', hk('2049-12-30 10:00'))).toBe(true);
  expect(() => projected.isOpen('HSI', hk('2050-01-04 10:00'))).toThrow(OutsideCoverageError);
});

it('a projected day is inferred wherever it shows, and no answer about it is certain', () => {
  expect(
    projected
      .specialDays('HSI', '2028-01-01', '2028-01-31')
      .map(({ date, kind, basis }) => `${date} ${kind} ${basis}`),
  ).toEqual([
    '2028-01-25 half-day inferred',
    '2028-01-26 closed inferred',
    '2028-01-27 closed inferred',
    '2028-01-28 closed inferred',
  ]);
  expect(JSON.stringify(projected.schedule('HSI', '2028-01-04'))).not.toMatch(/published|rulebook/);
  expect(projected.schedule('HSI', '2028-01-04').notes[0].text).toContain('projected');
  expect(projected.stateAt('HSI', hk('2028-01-04 10:00')).rule.basis).toBe('inferred');
  const answer = (action, time) => projected.checkOrder({ product: 'HSI', action }, hk(time));
  expect([
    answer('limit', '2028-01-04 10:00'),
    answer('limit', '2028-01-26 10:00'),
    answer('cancel', '2028-01-26 10:00'),
    answer('limit', '2027-12-30 10:00'),
  ]).toMatchObject([
    { ok: true, certain: false },
    { ok: false, certain: false },
    { ok: true, certain: false },
    { ok: true, certain: true },
  ]);
});

describe('a list for a projected year', () => {
  // It is invented: it has the projected days, but for Labour Day, which it moves.
  const listFor = (year) => ({
    text: [...holidaysByOrdinance(year)]
      .map(([day, name]) => `${formatDay(day).replace('-05-01', '-05-09')} ${name}`)
      .join('\n'),
  });

  it.each([2028, 2029])('replaces the projection of %i whole, in either order', (year) => {
    for (const sources of [
      ['projected', listFor(year)],
      [listFor(year), 'projected'],
    ]) {
      const { specialDays } = withAmendments(...sources);
      const inMay = (which) => specialDays('HSI', `${which}-05-01`, `${which}-05-01`).length;
      expect([inMay(year), inMay(2030)]).toEqual([0, 1]);
      expect(specialDays('HSI', `${year}-05-09`, `${year}-05-09`)[0].basis).toBe('published');
    }
  });

  it('is added to the projection if it is only a few days', () => {
    expect(
      withAmendments('projected', { text: '2030-05-09' }).tradingDays(
        'HSI',
        '2030-05-01',
        '2030-05-09',
      ),
    ).toHaveLength(5);
  });
});

describe('through the turn of 2028', () => {
  async function serviceOn(amendments) {
    const clock = fakeClock('2027-12-31 10:00');
    const service = await sandbox.service({ clock, rulebook: amendedRulebook(amendments) });
    const stateAt = (time) => {
      clock.set(time);
      return until(async () => {
        const message = await service.get('/v1/states/HSI');
        return message.sessionDate === time.slice(0, 10) && message;
      });
    };
    return { clock, service, stateAt };
  }

  it('a service on the projection runs on, and says that it does', async () => {
    const { service, stateAt } = await serviceOn(['projected']);
    expect((await service.get('/readyz')).warnings).toEqual([]);
    expect(await stateAt('2028-01-03 10:00')).toMatchObject({
      state: 'day',
      projected: true,
      rule: { basis: 'inferred' },
    });
    expect(await stateAt('2028-01-25 12:31')).toMatchObject({
      state: 'closed',
      expiring: { contract: '2028-01', closed: true },
    });
    expect(await stateAt('2028-01-26 10:00')).toMatchObject({
      state: 'closed',
      next: { at: '2028-01-31T08:45:00+08:00' },
    });
    expect((await stateAt('2028-01-31 10:00')).state).toBe('day');
    await until(async () => /2028 are projected/.test((await service.get('/readyz')).warnings));
    expect(await service.get('/metrics')).toContain('hkfe_warning{kind="projected-calendar"} 1');
    const monthPage = async (month) => (await fetch(`${service.url}/month/${month}`)).text();
    expect(await monthPage('2028-01')).toContain('2028 are projected');
    expect(await monthPage('2027-12')).not.toContain('are projected');
    expect(checkCalendar(amendedRulebook(['projected']), hk('2028-01-31 10:00')).text).toContain(
      '2028 are projected',
    );
  });

  it('a service without it stops vouching', async () => {
    const { clock, service } = await serviceOn([]);
    clock.set('2028-01-03 10:00');
    expect(await service.call('GET', '/v1/states/HSI')).toMatchObject({
      status: 503,
      body: { error: expect.stringContaining('calendar') },
    });
  });
});
