import { describe, expect, it } from 'vitest';
import { DAY_MS, dayOf, formatDay, formatInstant, isWeekend } from '../../../src/core/base/time.js';
import { FAMILY_NAMES, Rulebook } from '../../../src/core/rulebook/rulebook.js';
import * as library from '../../../src/index.js';
import { hk, hoursOf } from '../../support/storms.js';

const {
  addTradingDays,
  bars,
  checkOrder,
  contracts,
  frontMonth,
  isOpen,
  nextClose,
  nextOpen,
  previousClose,
  previousOpen,
  schedule,
  schedules,
  specialDays,
  stateAt,
  tradingDays,
  withAmendments,
} = library;
const shown = (date) => formatInstant(+date).slice(0, 16).replace('T', ' ');
const SUSPEND = { weatherRules: 'suspend' };

describe('trading days', () => {
  it.each([
    ['Christmas', 'HSI', '2026-12-23', '2026-12-29', {}, '23 24 28 29'],
    ['Christmas, with holiday trading', 'MTW', '2026-12-23', '2026-12-29', {}, '23 24 25 28 29'],
    ['a day that Typhoon Nangka took', 'HSI', '2020-10-12', '2020-10-14', {}, '12 14'],
    [
      'the same in fair weather',
      'HSI',
      '2020-10-12',
      '2020-10-14',
      { fairWeather: true },
      '12 13 14',
    ],
    ['Ragasa', 'HSI', '2025-09-23', '2025-09-25', {}, '23 24 25'],
    ['Ragasa, for a firm that stands down', 'HSI', '2025-09-23', '2025-09-25', SUSPEND, '23 25'],
    ['an expiry', 'HSIZ6', '2026-12-29', '2027-01-05', {}, '29 30'],
    ['a listing', 'HTI', '2020-11-19', '2020-11-24', {}, '23 24'],
  ])('over %s', (_, id, from, to, options, dates) => {
    expect(
      tradingDays(id, from, to, options)
        .map((date) => date.slice(8))
        .join(' '),
    ).toBe(dates);
  });

  it.each([
    ['2026-12-24', 1, '2026-12-28'],
    ['2026-12-28', -1, '2026-12-24'],
    ['2026-12-26', 1, '2026-12-28'],
    ['2026-12-26', -2, '2026-12-23'],
    ['2026-12-24', 0, '2026-12-24'],
    ['2026-12-25', 0, '2026-12-28'],
    ['2020-10-12', 1, '2020-10-14'],
  ])('from %s, %i on is %s', (date, count, expected) => {
    expect(addTradingDays('HSI', date, count)).toBe(expected);
  });
});

it.each([
  ['2026-12-21 09:00', '2026-12-18 17:00', '2026-12-19 03:00'],
  ['2026-12-21 12:00', '2026-12-21 09:15', '2026-12-19 03:00'],
  ['2026-12-21 13:00', '2026-12-21 09:15', '2026-12-21 12:00'],
  ['2026-12-28 09:15', '2026-12-24 09:15', '2026-12-24 12:30'],
  ['2019-08-01 09:00', '2019-07-31 13:00', '2019-07-31 13:55'],
])('at %s the previous open is %s, and the previous close %s', (time, open, close) => {
  expect([previousOpen, previousClose].map((find) => shown(find('HSI', hk(time))))).toEqual([
    open,
    close,
  ]);
});

it("takes a contract's own last close as its previous one", () => {
  expect(shown(previousClose('HSIZ6', hk('2026-12-30 20:00')))).toBe('2026-12-30 16:00');
  expect(shown(previousClose('HSI', hk('2027-01-05 10:00'), '2026-12'))).toBe('2026-12-30 16:00');
  expect(stateAt('HSI', hk('2026-12-30 16:10'), '2026-12').state).toBe('closed');
  expect(
    checkOrder({ product: 'HSI', action: 'limit' }, hk('2026-12-30 16:10'), { contract: '2026-12' })
      .code,
  ).toBe('expired');
});

it.each([
  ['HSI', '2026-12-30 15:59', '2026-12'],
  ['HSI', '2026-12-30 16:00', '2027-01'],
  ['HSI', '2026-12-31 02:00', '2027-01'],
  ['HSI', '2026-12-30 02:00', '2026-12'],
  ['HSI-WEEKLY', '2026-12-18 16:00', '2026-12-24'],
])('the front month of %s at %s is %s', (id, time, contract) => {
  const front = frontMonth(id, hk(time));
  expect(front.contract).toBe(contract);
  expect(contracts(id, hk(time))).toContainEqual(front);
});

it("counts bars from each session's start, and cuts them at its end", () => {
  const clocks = (...args) =>
    [...bars(...args)]
      .map(({ start, end }) => `${shown(start).slice(11)}-${shown(end).slice(11)}`)
      .join(' ');
  expect(clocks('HSI', '2019-07-31', '2019-07-31', 60)).toBe(
    '09:15-10:15 10:15-11:15 11:15-12:00 13:00-13:55',
  );
  expect(clocks('HSI', '2026-12-30', '2026-12-31', 240)).toBe(
    '09:15-12:00 13:00-16:30 17:00-21:00 21:00-01:00 01:00-03:00 09:15-12:30',
  );
  expect(clocks('HSI', '2026-12-30', '2026-12-31', 240, { contract: '2026-12' })).toBe(
    '09:15-12:00 13:00-16:00',
  );
});

it('lists each closed or shortened weekday, with the reason', () => {
  const brief = (...args) =>
    specialDays(...args).map(({ date, kind, reason }) => `${date} ${kind}: ${reason}`);
  expect(brief('HSI', '2026-12-01', '2026-12-31')).toEqual([
    '2026-12-24 half-day: Christmas Eve: a half day',
    '2026-12-25 closed: Christmas: a general holiday',
    "2026-12-31 half-day: New Year's Eve: a half day",
  ]);
  expect(brief('MTW', '2026-12-01', '2026-12-31')).toEqual([
    "2026-12-31 no-night: New Year's Eve: no after-hours session",
  ]);
  expect(brief('HSI', '2019-05-27', '2019-05-27')).toEqual([
    '2019-05-27 no-night: A bank holiday in the UK and the US: no after-hours session',
  ]);
  expect(brief('HSI', '2019-07-30', '2019-09-06')).toEqual([
    '2019-07-31 shortened: Typhoon No. 8 or above',
    '2019-09-05 shortened: Trading system outage',
  ]);
  expect(brief('HSI', '2019-07-30', '2019-09-06', { fairWeather: true })).toEqual([]);
  expect(brief('HSIZ6', '2026-12-28', '2026-12-31')).toEqual([
    '2026-12-30 shortened: Last trading day of 2026-12',
  ]);
});

describe('weather rules', () => {
  const RAGASA = hk('2025-09-24 10:00');

  it('know the warning, and by default that trading went on', () => {
    expect(stateAt('HSI', RAGASA)).toMatchObject({ state: 'day', weather: ['typhoon'] });
  });

  it('reach every look-up', () => {
    // No. 8 went up at 14:20 the day before, and came down at 20:20.
    expect([
      isOpen('HSI', RAGASA, SUSPEND),
      isOpen('HSI', RAGASA, '2025-10', SUSPEND),
      isOpen('HSI', RAGASA, undefined, SUSPEND),
      stateAt('HSI', RAGASA, SUSPEND).matching,
      checkOrder({ product: 'HSI', action: 'limit' }, RAGASA, SUSPEND).ok,
      isOpen('HSI', RAGASA),
    ]).toEqual([false, false, false, false, false, true]);
    expect(
      [previousOpen, previousClose, nextOpen, nextClose].map((find) =>
        shown(find('HSI', RAGASA, SUSPEND)),
      ),
    ).toEqual(['2025-09-23 13:00', '2025-09-23 14:35', '2025-09-25 09:15', '2025-09-25 12:00']);
    expect(hoursOf(schedule('HSI', '2025-09-23', SUSPEND))).toBe('09:15-12:00 13:00-14:35');
    expect(isOpen('HSI', hk('2019-07-31 14:30'), { weatherRules: 'trade-through' })).toBe(true);
  });

  it('say where the record ends', () => {
    const hasCaveat = (date, options) =>
      schedule('HSI', date, options).notes.some(({ text }) =>
        text.includes('recorded only to 2026-08-03'),
      );
    expect([
      hasCaveat('2026-08-03', SUSPEND),
      hasCaveat('2026-08-04', SUSPEND),
      hasCaveat('2026-08-04'),
    ]).toEqual([false, true, false]);
  });
});

it.each([
  ['恒生指數期貨', 'HSI'],
  ['恆生指数期货', 'HSI'],
  ['msci 台灣（美元）指數期貨', 'MTW'],
  ['小型恒指期貨', 'MHI'],
])('finds %s by its Chinese name', (name, id) => {
  const at = hk('2026-12-21 10:00');
  expect(stateAt(name, at).product).toBe(id);
  expect(checkOrder({ product: name, action: 'limit' }, at).reason).toMatch(new RegExp(`^${id} `));
});

it.each([
  [() => tradingDays('HSI', '2026-12-02', '2026-12-01'), /ends \(2026-12-01\) before it begins/],
  [() => schedules('HSI', '2027-12-01', '2028-01-01'), /2028-01-01 is outside the calendar/],
  [() => specialDays('HSI', '2012-01-01', '2012-12-31'), /2012-01-01 is outside the calendar/],
  [() => bars('HSI', '2027-12-01', '2028-01-01', 5), /outside the calendar/],
  [() => bars('HSI', '2026-12-01', '2026-12-01', 0), /whole number of minutes above 0, not 0/],
  [() => tradingDays('HTI', '2019-01-01', '2019-12-31'), /HTI is not listed/],
  [
    () => tradingDays('HSI', '2026-12-01', '2026-12-31', { contract: '2020-01' }),
    /no contract "2020-01"/,
  ],
  [() => addTradingDays('HSI', '2027-12-30', 5), /outside the calendar/],
  [() => addTradingDays('HSI', '2026-12-01', 1.5), /whole number of days/],
  [() => addTradingDays('HSIZ6', '2026-12-29', 2), /last trading day is 2026-12-30/],
  [() => previousClose('HSI', hk('2012-03-05 10:00')), /outside the calendar/],
  [() => previousOpen('HTI', hk('2020-11-23 09:00')), /first trading day is 2020-11-23/],
  [
    () => isOpen('HSI', 1.7e12, { weatherRules: 'stand-down' }),
    /one of auto, suspend, trade-through/,
  ],
  [() => isOpen('HSI', 1.7e12, { regime: 'suspend' }), /Unknown option "regime"/],
  [() => isOpen('HSI', 1.7e12, { fairWeather: 'false' }), /true or false/],
  [() => stateAt('台灣', 1.7e12), /Did you mean MTW/],
])('refuses %s', (ask, message) => {
  expect(ask).toThrow(message);
});

it("keeps one caller's changes from the next caller's schedules", () => {
  const [first] = schedules('HSI', '2026-12-21', '2026-12-21');
  expect(() => first.sessions.pop()).toThrow(TypeError);
  schedule('HSI', '2026-12-21').sessions.pop();
  expect(first).toEqual(schedule('HSI', '2026-12-21'));
});

it('counts amendments', () => {
  const amended = withAmendments({ text: 'closures: [{ date: 2027-03-10, reason: Upgrade }]' });
  expect(amended.addTradingDays('HSI', '2027-03-09', 1)).toBe('2027-03-11');
  expect(amended.specialDays('HSI', '2027-03-08', '2027-03-12')).toMatchObject([
    { date: '2027-03-10', kind: 'closed', reason: 'Upgrade' },
  ]);
});

describe('over every covered day', () => {
  const products = new Rulebook().products();
  const ofEachFamily = FAMILY_NAMES.map((name) =>
    products.find(({ facts }) => facts.family === name),
  );

  it.each([
    ...ofEachFamily.map((product) => [product.id, {}, product]),
    ['HSI', SUSPEND, products[0]],
  ])('the ranges of %s agree with isOpen, under %j', (id, options, { days }) => {
    const [from, to] = [days.firstDay, days.lastDay].map(formatDay);
    const endsAt = hk(`${to} 00:00`) + DAY_MS;
    // The witness: every instant at which isOpen changes. All sessions begin and end on a five-minute mark.
    const edges = [];
    for (
      let at = hk(`${from} 05:00`);
      at < endsAt + (to.endsWith('12-31') ? 0 : 4 * 3_600_000);
      at += 300_000
    )
      if (isOpen(id, at, options) !== (edges.length % 2 === 1)) edges.push(at);
    const closes = edges.filter((_, index) => index % 2 === 1);
    const dates = new Set(
      edges.filter((_, index) => index % 2 === 0).map((at) => formatInstant(at).slice(0, 10)),
    );

    const all = schedules(id, from, to, options);
    expect(all).toHaveLength(days.lastDay - days.firstDay + 1);
    expect(
      all.flatMap(({ sessions }) =>
        sessions
          .filter(({ state }) => state !== 'pre-open')
          .flatMap(({ start, end }) => [Date.parse(start), Date.parse(end)]),
      ),
    ).toEqual(edges);
    expect(tradingDays(id, from, to, options)).toEqual([...dates]);
    expect(closes.map((at) => +previousClose(id, at + 1, options))).toEqual(closes);
    expect(closes.slice(1).map((at) => +previousClose(id, at, options))).toEqual(
      closes.slice(0, -1),
    );

    const joined = [];
    for (const { start, end } of bars(id, from, to, 45, options)) {
      if (joined.at(-1) === +start) joined.pop();
      else joined.push(+start);
      joined.push(+end);
    }
    expect(joined).toEqual(edges);
    expect(
      specialDays(id, from, to, options)
        .filter(({ kind }) => kind === 'closed')
        .map(({ date }) => date),
    ).toEqual(
      all.map(({ date }) => date).filter((date) => !isWeekend(dayOf(date)) && !dates.has(date)),
    );
  });
});
