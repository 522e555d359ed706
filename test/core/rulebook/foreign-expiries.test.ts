import { describe, expect, it } from 'vitest';
import { dayFrom, dayOf, formatDay } from '../../../src/core/base/time.js';
import {
  isForeignHoliday,
  knowsForeignYear,
} from '../../../src/core/rulebook/foreign-calendars.js';
import { checkOrder, contracts, schedule, stateAt, withAmendments } from '../../../src/index.js';
import { hk } from '../../support/storms.js';

const contractOf = (id, month, on = `${month}-01`) =>
  contracts(id, on).find(({ contract }) => contract === month);

describe('a contract on a foreign index', () => {
  it.each([
    ['SAF', '2019-03-20'],
    ['MSG', '2025-01-28'],
    ['BOV', '2018-10-16'],
    ['MCX', '2018-06-21'],
    ['BSE', '2017-01-25'],
    ['MPS', '2027-08-27'],
    ['MPS', '2027-12-29'],
    ['MMA', '2027-08-30'],
    ['MSG', '2027-10-28'],
    ['MCA', '2027-02-19'],
  ])('%s ends on %s, as HKEX published', (id, lastTradingDay) => {
    expect(contractOf(id, lastTradingDay.slice(0, 7))).toMatchObject({
      lastTradingDay,
      provisional: false,
    });
  });

  it.each([
    ['SAF', '2016-06-15', 'Youth Day'],
    ['SAF', '2021-12-15', 'the Day of Reconciliation'],
    ['BOV', '2016-10-11', 'Our Lady of Aparecida'],
    ['MPS', '2022-02-24', 'the People Power anniversary'],
    ['MTW', '2025-01-22', 'Lunar New Year'],
    ['MND', '2025-12-24', 'Christmas Day'],
  ])('%s steps back to %s, before %s', (id, lastTradingDay) => {
    expect(contractOf(id, lastTradingDay.slice(0, 7))).toMatchObject({
      lastTradingDay,
      provisional: false,
    });
  });

  it.each([
    ['MVI', '2028-01-21', 'Tet'],
    ['MTW', '2028-01-19', 'Lunar New Year and the two settlement days before it'],
    ['MSG', '2028-02-25', 'Hari Raya Puasa'],
  ])('%s is projected to end on %s, before %s', (id, lastTradingDay) => {
    expect(contractOf(id, lastTradingDay.slice(0, 7), '2027-12-31')).toMatchObject({
      lastTradingDay,
      provisional: true,
    });
  });

  describe("once Hong Kong's holidays of 2028 are given", () => {
    const holidays =
      '0101 0126 0127 0128 0404 0414 0415 0417 0501 0502 0529 0701 1002 1004 1026 1225 1226'
        .split(' ')
        .map(
          (date) =>
            `{ date: 2028${date}, name: ${date === '0126' ? "Lunar New Year's Day" : 'A holiday'} }`,
        );
    const amended = withAmendments({
      text: `years: [{ year: 2028, holidays: [${holidays.join(', ')}] }]`,
    });
    const onFirstOf = (id, month) => amended.contracts(id, `${month}-01`)[0];

    it('is firm where the foreign year is fixed by rule', () => {
      // Easter Monday is the 17th and Good Friday the 14th.
      expect(onFirstOf('LUC', '2028-04')).toMatchObject({
        lastTradingDay: '2028-04-13',
        provisional: false,
      });
    });

    it.each(['CHH', 'CHI', 'MCA', 'MTW', 'MTD', 'MVI', 'MIA', 'MSG', 'MPS', 'MMA', 'MND'])(
      '%s stays provisional, since its home market has announced nothing',
      (id) => {
        expect(onFirstOf(id, '2028-06').provisional).toBe(true);
      },
    );
  });
});

describe('holidays by rule', () => {
  const holidaysOf = (country, year) =>
    Array.from({ length: dayFrom(year + 1, 1, 1) - dayFrom(year, 1, 1) })
      .map((_, index) => dayFrom(year, 1, 1) + index)
      .filter((day) => isForeignHoliday(country, day))
      .map((day) => formatDay(day).slice(5))
      .join(' ');

  it.each([
    ['england', 2028, '01-03 04-14 04-17 05-01 05-29 08-28 12-25 12-26'],
    ['england', 2033, '01-03 04-15 04-18 05-02 05-30 08-29 12-26 12-27'],
    ['england', 2049, '01-01 04-16 04-19 05-03 05-31 08-30 12-27 12-28'],
    ['united-states', 2028, '01-17 02-21 05-29 06-19 07-04 09-04 10-09 11-10 11-23 12-25'],
    [
      'united-states',
      2049,
      '01-01 01-18 02-15 05-31 06-18 07-05 09-06 10-11 11-11 11-25 12-24 12-31',
    ],
  ])('gives %s in %i', (country, year, days) => {
    expect(holidaysOf(country, year)).toBe(days);
  });

  it.each(['england', 'united-states'])('knows %s to the end of 2049', (country) => {
    expect(knowsForeignYear(country, dayOf('2049-12-31'))).toBe(true);
    expect(knowsForeignYear(country, dayOf('2050-01-03'))).toBe(false);
  });
});

describe('the night of 2020-03-12', () => {
  const check = (product, action, time) => checkOrder({ product, action }, hk(time));

  it.each(['HSI-OPT', 'HHI-OPT', 'MHI-OPT', 'MCH-OPT'])('is in doubt for %s', (id) => {
    const doubts = [
      { text: expect.stringContaining('halted'), between: ['2020-03-12', '2020-03-13'] },
    ];
    expect(schedule(id, '2020-03-12').doubts).toEqual(doubts);
    expect(stateAt(id, hk('2020-03-13 01:00')).doubts).toEqual(doubts);
    expect(stateAt(id, hk('2020-03-13 10:00')).doubts).toBeUndefined();
  });

  it.each(['2020-03-12 17:15', '2020-03-13 02:59'])(
    'refuses a new order at %s, and lets a cancel go',
    (time) => {
      expect(check('HSI-OPT', 'limit', time)).toMatchObject({ ok: false, certain: false });
      expect(check('HSI-OPT', 'cancel', time)).toMatchObject({ ok: true, certain: false });
    },
  );

  it.each([
    ['HSI-OPT', '2020-03-12 16:29', true],
    ['HSI-OPT', '2020-03-13 03:00', false],
    ['HSI-OPT', '2020-03-13 22:00', true],
    ['HSI', '2020-03-12 22:00', true],
  ])('leaves %s certain at %s', (id, time, ok) => {
    expect(check(id, 'limit', time)).toMatchObject({ ok, certain: true });
  });
});
