import { describe, expect, it } from 'vitest';
import {
  contracts,
  isOpen,
  NotListedError,
  nextClose,
  nextOpen,
  OutsideCoverageError,
  products,
  schedule,
  stateAt,
  UnknownProductError,
} from '../../../src/index.js';
import { hkfe } from '../../support/processes.js';
import { hk, hoursOf } from '../../support/storms.js';

const planned = (id, date, options) =>
  hoursOf(schedule(id, date, { fairWeather: true, ...options }));
const ids = (id, date) =>
  contracts(id, date)
    .map(({ contract }) => contract)
    .join(' ');

describe('dated hours', () => {
  it.each([
    ['HSI', '2013-04-05', '09:15-12:00 13:00-16:15'],
    ['HSI', '2013-04-08', '09:15-12:00 13:00-16:15 17:00-23:00'],
    ['MHI', '2014-01-03', '09:15-12:00 13:00-16:15'],
    ['MHI', '2014-11-03', '09:15-12:00 13:00-16:15 17:00-23:45'],
    ['HSI', '2016-07-25', '09:15-12:00 13:00-16:30 17:15-23:45'],
    ['HSI', '2017-11-06', '09:15-12:00 13:00-16:30 17:15-01:00'],
    ['HSI', '2026-07-17', '09:15-12:00 13:00-16:30 17:15-03:00'],
    ['HSI', '2026-07-20', '09:15-12:00 13:00-16:30 17:00-03:00'],
    ['HSI-OPT', '2018-05-11', '09:15-12:00 13:00-16:30'],
    ['CUS', '2017-07-10', '08:30-16:30 17:15-01:00'],
    ['CUS', '2022-11-18', '08:30-16:30 17:15-03:00'],
    ['CUS', '2022-11-21', '08:30-18:30 19:15-03:00'],
    ['MCH-OPT', '2018-11-30', '09:15-12:00 13:00-16:30'],
    ['MCH-OPT', '2018-12-03', '09:15-12:00 13:00-16:30 17:15-01:00'],
    ['CGB', '2026-08-03', '09:30-16:30'],
    ['MXJ', '2020-07-03', '08:30-16:30 17:15-03:00'],
    ['MTW', '2020-09-28', '08:45-16:30 17:15-03:00'],
    ['MTW', '2021-01-18', '08:45-13:45 14:30-03:00'],
    ['LRA', '2014-12-01', '09:00-16:15 17:00-01:00'],
    // Eves, one of them before a Lunar New Year's Day that the 1823 list leaves out.
    ['HSI', '2015-12-24', '09:15-12:00'],
    ['HSI', '2025-01-28', '09:15-12:30'],
    ['HSI', '2023-01-20', '09:15-12:00 13:00-16:30 17:15-03:00'],
    // Holiday trading.
    ['MCA', '2022-05-02', 'none'],
    ['MCA', '2022-05-09', '09:00-16:30 17:15-03:00'],
    ['MCA', '2023-01-02', 'none'],
    ['MCA', '2025-12-31', '09:00-16:30'],
    // A bank holiday in the UK and the US.
    ['HSI', '2023-05-29', '09:15-12:00 13:00-16:30'],
    ['CUS', '2023-05-29', '08:30-18:30 19:15-03:00'],
    ['GDU', '2023-05-29', '08:30-16:30 17:15-03:00'],
    ['LRA', '2017-05-29', '09:00-16:30'],
    ['HSI', '2027-05-31', '09:15-12:00 13:00-16:30 17:00-03:00'],
  ])('%s on %s trades %s', (id, date, hours) => {
    expect(planned(id, date)).toBe(hours);
  });

  it('includes the opening instant and excludes the closing one', () => {
    const around = (time) => [-1, 0].map((ms) => isOpen('HSI', hk(time) + ms));
    expect(around('2026-03-02 09:15')).toEqual([false, true]);
    expect(around('2026-03-03 03:00')).toEqual([true, false]);
    expect(nextOpen('HSI', hk('2026-03-02 09:15'))).toEqual(new Date(hk('2026-03-02 13:00')));
    expect(nextClose('HSI', new Date(hk('2026-03-02 12:00')))).toEqual(
      new Date(hk('2026-03-02 16:30')),
    );
  });

  it('runs a night into a holiday, and none out of it', () => {
    expect([isOpen('HSI', hk('2025-10-01 01:00')), isOpen('hsi', hk('2025-10-02 01:00'))]).toEqual([
      true,
      false,
    ]);
    expect(stateAt('HSI', hk('2025-10-01 01:00'))).toMatchObject({
      sessionDate: '2025-09-30',
      tradeDate: '2025-10-02',
    });
  });

  it('answers alike in every time zone', async () => {
    const commands = [
      ['status', '--at', '2026-03-09 01:30', '--json'],
      ['schedule', 'LRC', '2026-03-16', '--contract', '2026-03'],
      ['drill', 'higos-2020'],
    ];
    for (const args of commands) {
      const [utc, ...others] = await Promise.all(
        ['UTC', 'America/New_York', 'Asia/Hong_Kong'].map((TZ) => hkfe(args, { env: { TZ } })),
      );
      expect(utc.status).toBe(0);
      expect(others).toEqual([utc, utc]);
    }
  });
});

describe('the recorded past', () => {
  // From HKEX's notices and press reports of each day.
  it.each([
    ['HSI', '2013-08-14', 'none'],
    ['HSI', '2013-09-23', '13:00-16:15 17:00-23:00'],
    ['HSI', '2019-07-31', '09:15-12:00 13:00-13:55'],
    ['HSI', '2019-09-05', '09:15-12:00 13:00-14:00'],
    ['HSI', '2021-10-12', '09:15-12:00 13:00-16:30 17:15-17:35'],
    ['HSI', '2022-11-02', '09:15-12:00 13:00-13:55'],
    ['HSI', '2023-09-08', 'none'],
    ['HSI', '2023-10-09', '14:00-16:30 17:15-03:00'],
    ['HSI', '2024-09-05', '09:15-12:00 13:00-16:30 17:15-18:35'],
    ['CUS', '2024-09-05', '08:30-18:30'],
  ])('%s on %s traded %s', (id, date, hours) => {
    expect(hoursOf(schedule(id, date))).toBe(hours);
  });

  it('says why a day was short, and what is inferred', () => {
    const notes = (...args) =>
      schedule(...args)
        .notes.map(({ text, basis }) => `${text} [${basis}]`)
        .join('\n');
    expect(notes('HSI', '2015-07-09')).toMatch(/Typhoon.*no after-hours session \[observed\]/);
    expect(notes('HSI', '2023-09-08')).toMatch(/unconfirmed \[inferred\]/);
    expect(notes('HSI', '2026-10-01')).toMatch(/National Day/);
    expect(notes('HSI', '2019-07-31', { fairWeather: true })).toBe('');
  });
});

describe('a change that is known only to lie between two dates', () => {
  it.each([
    ['MND', '2021-01-15', undefined],
    ['MND', '2021-01-18', ['2021-01-18', '2024-09-05']],
    ['MND', '2024-09-04', ['2021-01-18', '2024-09-05']],
    ['MND', '2024-09-05', undefined],
    // It would make no difference to a Saturday, or to any day of MVI's but a last one.
    ['MND', '2023-06-03', undefined],
    ['MVI', '2023-06-28', undefined],
    ['MVI', '2023-06-29', ['2021-01-18', '2024-09-05']],
    ['CUS', '2021-05-31', ['2016-07-25', '2023-05-29']],
    ['CUS', '2021-06-01', undefined],
    ['BOV', '2022-01-28', undefined],
    ['BOV', '2022-06-01', ['2022-01-31', '2023-05-19']],
    ['MCX', '2022-06-01', ['2021-01-23', '2024-10-09']],
    ['SAF', '2022-06-01', ['2021-01-23', '2024-10-09']],
    ['BSE', '2020-01-02', ['2018-12-12', '2024-10-09']],
  ])('leaves %s on %s in doubt between %j', (id, date, between) => {
    const { doubts, notes } = schedule(id, date);
    expect(doubts?.[0].between).toEqual(between);
    expect(stateAt(id, hk(`${date} 10:00`)).doubts).toEqual(doubts);
    expect(notes.some(({ text }) => text.includes('in doubt'))).toBe(Boolean(between));
  });

  it('is not passed off as the rulebook’s word', async () => {
    expect(stateAt('MND', hk('2023-06-01 18:45')).rule.basis).toBe('inferred');
    for (const args of [
      ['status', 'MND', '--at', '2023-06-01 18:45'],
      ['schedule', 'MND', '2023-06-01'],
    ]) {
      expect((await hkfe(args)).stdout).toMatch(/in doubt.*from 2021-01-18 to 2024-09-05/);
    }
  });
});

describe('contracts', () => {
  it.each([
    ['HBI', '2026-10-02', '2026-10 2026-11 2026-12 2027-01 2027-03 2027-06 2027-09'],
    ['MWN', '2025-05-22', '2025-06 2025-07 2025-09 2025-12 2026-03 2026-06'],
    ['MTW', '2025-04-29', '2025-04 2025-05 2025-06 2025-09 2025-12 2026-03'],
    ['CHI', '2026-10-02', '2026-10 2026-11 2026-12 2027-03 2027-06 2027-09'],
    ['MXJ', '2026-10-02', '2026-12 2027-03 2027-06 2027-09 2027-12'],
  ])('lists %s on %s as HKEX does', (id, date, months) => {
    expect(ids(id, date)).toBe(months);
  });

  it('settles later when the weather takes the last trading day, which stays', () => {
    expect(contracts('HSI-WEEKLY', '2023-09-04')).toMatchObject([
      {
        lastTradingDay: '2023-09-08',
        finalSettlementDay: '2023-09-12',
        note: { basis: 'inferred' },
      },
      { lastTradingDay: '2023-09-15', finalSettlementDay: '2023-09-18' },
    ]);
    expect(ids('HSI-WEEKLY', '2023-09-11')).not.toContain('2023-09-08');
  });

  it('ends MSCI China before a US holiday', () => {
    // Thanksgiving was the second-last trading day.
    expect(contracts('CHI', '2024-11-01')[0].lastTradingDay).toBe('2024-11-27');
  });

  it('lists short-dated and long-dated months', () => {
    expect(ids('MHI', '2021-09-01')).toBe('2021-09 2021-10 2021-12 2022-03');
    expect(ids('HSI', '2021-09-01')).toBe(
      '2021-09 2021-10 2021-12 2022-03 2022-12 2023-12 2024-12 2025-12 2026-12',
    );
    expect(ids('HSI-OPT', '2021-09-01')).toBe(
      '2021-09 2021-10 2021-11 2021-12 2022-03 2022-06 2022-09 2022-12 2023-06 2023-12 2024-12 2025-12 2026-12',
    );
  });

  it('keeps a month until its last trading day and no longer', () => {
    expect([ids('VHS', '2026-06-30'), ids('VHS', '2026-07-01')]).toEqual([
      '2026-06 2026-07 2026-08',
      '2026-07 2026-08 2026-09',
    ]);
  });

  it('skips the week that would expire with the month', () => {
    expect(ids('HSI-WEEKLY', '2026-08-17')).toBe('2026-08-21');
    expect(ids('HSI-WEEKLY', '2026-08-24')).toBe('2026-09-04');
    expect(ids('HSI-WEEKLY', '2026-03-30')).toBe('2026-04-02 2026-04-10');
  });

  it.each([
    ['HSI', '2018-12', '2018-12-28', '2018-12-31'],
    ['MCA', '2026-02', '2026-02-13', '2026-02-17'],
    ['MEI', '2026-06', '2026-06-19', '2026-06-23'],
    ['MIA', '2026-05', '2026-05-26', '2026-05-28'],
    ['CUS', '2018-10', '2018-10-15', '2018-10-18'],
    ['LRC', '2026-02', '2026-02-16', '2026-02-23'],
    ['GDU', '2026-10', '2026-10-20', '2026-10-22'],
    ['PHS', '2026-06', '2026-06-18', null],
  ])('%s %s ends on %s, as HKEX published', (id, contract, lastTradingDay, finalSettlementDay) => {
    expect(contracts(id, `${contract}-01`)[0]).toEqual({
      contract,
      lastTradingDay,
      finalSettlementDay,
      provisional: false,
    });
  });

  it('marks a date past the calendar as provisional', () => {
    expect(contracts('MHI', '2027-12-01').map(({ provisional }) => provisional)).toEqual([
      false,
      true,
      true,
      true,
    ]);
  });

  it('ends an expiring contract early, by London’s clock for a London mini', () => {
    expect(planned('HSI', '2026-12-30', { contract: '2026-12' })).toBe('09:15-12:00 13:00-16:00');
    expect(planned('HSI', '2026-12-30', { contract: '2027-01' })).toBe(
      '09:15-12:00 13:00-16:30 17:00-03:00',
    );
    expect(planned('LRA', '2026-10-16', { contract: '2026-10' })).toBe('09:00-16:30 17:00-20:00');
    expect(planned('LRA', '2026-11-16', { contract: '2026-11' })).toBe('09:00-16:30 17:00-21:00');
    expect(
      ['2026-12', '2027-01'].map((month) => isOpen('HSI', hk('2026-12-30 16:00'), month)),
    ).toEqual([false, true]);
  });
});

describe('products', () => {
  it('has 106, of which 94 are listed', () => {
    expect([products('all').length, products('2026-08-03').length]).toEqual([106, 94]);
  });

  it('gives the terms that are known in full, and no others', () => {
    const byId = Object.fromEntries(products('all').map((product) => [product.id, product]));
    expect(byId.HSI).toMatchObject({
      chineseName: '恒生指數期貨',
      terms: { asOf: 2021, currency: 'HKD', multiplier: 50, exchangeFee: 10 },
    });
    expect(byId.MND.terms).toMatchObject({
      tick: 0.2,
      blockTradeMinimum: 50,
      positionLimit: { amount: 15_000 },
    });
    expect(byId.CUS.terms).toBeUndefined();
  });
});

describe('bad input', () => {
  it.each([
    [() => isOpen('HIS', hk('2026-03-02 10:00')), UnknownProductError, /Did you mean HSI/],
    [() => isOpen('HSI', hk('2028-01-01 00:00')), OutsideCoverageError, /2027-12-31.*--amendments/],
    [() => isOpen('HSI', hk('2012-03-04 23:59')), OutsideCoverageError, /2012-03-05/],
    [() => nextOpen('HSI', hk('2027-12-31 13:00')), OutsideCoverageError, /2028-01-01/],
    [() => schedule('MCA', '2021-10-15'), NotListedError, /first trading day is 2021-10-18/],
    [() => contracts('GTI', '2020-01-02'), NotListedError, /withdrawn/],
    [
      () => schedule('MHI', '2026-03-02', { contract: '2026-05' }),
      NotListedError,
      /2026-03, 2026-04, 2026-06/,
    ],
    [() => schedule('HSI', '2026-02-30'), Error, /Expected a date/],
    [() => isOpen('HSI', Number.NaN), Error, /Date or epoch/],
  ])('%s is refused', (call, type, message) => {
    expect(call).toThrow(type);
    expect(call).toThrow(message);
  });

  it('answers at the very edges of the calendar', () => {
    expect([isOpen('HSI', hk('2012-03-05 00:00')), isOpen('MCA', hk('2027-12-31 16:29'))]).toEqual([
      false,
      true,
    ]);
    expect(stateAt('HSI', hk('2027-12-31 23:59'))).toMatchObject({ state: 'closed', next: null });
  });
});
