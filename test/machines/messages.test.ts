import { describe, expect, it } from 'vitest';
import { replay } from '../../src/index.js';
import { clock, hoursIn, messagesAfter, messagesFor, story } from '../support/storms.js';

const DAY = '2021-11-10';
const at = (messages, time) => messages.findLast((message) => clock(message.at) === time);
const on = (time) => `${DAY}T${time}:00+08:00`;

describe('a message', () => {
  it('announces the stop as the signal goes up', () => {
    expect(at([...replay('wipha-2019', { products: ['hsi'] })], '13:40')).toMatchObject({
      v: 1,
      product: 'HSI',
      at: '2019-07-31T13:40:00+08:00',
      state: 'day',
      previous: 'day',
      session: 'afternoon',
      sessionDate: '2019-07-31',
      tradeDate: '2019-07-31',
      acceptsOrders: true,
      matching: true,
      weather: ['typhoon'],
      reason: 'typhoon',
      rule: { id: '5.1.1(a)(v)', basis: 'rulebook' },
      next: { state: 'closed', at: '2019-07-31T13:55:00+08:00', firm: true },
      expiring: null,
      drill: true,
    });
  });

  it('is suspended while trading may yet start, and closed once it cannot', () => {
    const messages = messagesFor('MCA', DAY, 'T 06:00 15:00');
    expect(story(messages)).toEqual(['closed 05:00', 'suspended 08:45', 'closed 12:00']);
    expect(at(messages, '12:00')).toMatchObject({ reason: 'typhoon', acceptsOrders: false });
  });

  it('gives the earliest opening, not firm, until the all-clear', () => {
    const messages = messagesFor('MPS', DAY, 'T 06:00 09:20');
    expect(at(messages, '09:00')).toMatchObject({
      next: { state: 'day', at: on('11:30'), firm: false },
      resumesAt: null,
    });
    expect(at(messages, '09:20')).toMatchObject({
      next: { state: 'day', at: on('11:30'), firm: true },
      resumesAt: on('11:30'),
    });
  });

  it('gives the earlier time when a close comes with or without an all-clear', () => {
    expect(at(messagesFor('MTW', DAY, 'T 06:30 14:00'), '11:30').next).toEqual({
      state: 'closed',
      at: on('12:00'),
      firm: false,
    });
  });

  it('names Extreme Conditions once they outlast the signal', () => {
    const messages = messagesFor('MPS', DAY, 'T 06:00 09:20, E 07:00 10:00');
    expect(at(messages, '09:20')).toMatchObject({
      weather: ['extreme-conditions'],
      reason: 'extreme-conditions',
    });
  });

  it('publishes the weather under trade-through', () => {
    expect(
      at(messagesFor('HSI', DAY, 'T 13:40', { weatherRules: 'trade-through' }), '13:40'),
    ).toMatchObject({
      weather: ['typhoon'],
      rule: { id: 'severe-weather-trading', basis: 'published' },
      next: { state: 'closed', at: on('16:30'), firm: true },
    });
  });

  it('gives a night the next trading day as its trade date', () => {
    const night = (product, date) =>
      messagesAfter(product, date, []).find(({ state }) => state === 'after-hours');
    expect(night('HSI', '2025-09-30')).toMatchObject({
      sessionDate: '2025-09-30',
      tradeDate: '2025-10-02',
    });
    expect(night('MCA', '2025-09-30').tradeDate).toBe('2025-10-01');
    expect(night('HSI', '2025-10-03').tradeDate).toBe('2025-10-06');
  });
});

describe('an expiring contract', () => {
  const closes = (messages) =>
    messages.map(
      ({ at, expiring }) => `${clock(at)} ${clock(expiring.closesAt)} ${expiring.closed}`,
    );

  it('closes early, with a message, while the product trades on', () => {
    const messages = messagesAfter('HSI', '2026-12-30', []);
    expect(at(messages, '13:00').expiring).toEqual({
      contract: '2026-12',
      closesAt: '2026-12-30T16:00:00+08:00',
      closed: false,
    });
    expect(at(messages, '16:00')).toMatchObject({
      state: 'day',
      reason: 'schedule',
      expiring: { closed: true },
    });
    expect(at(messages, '17:00')).toMatchObject({
      state: 'after-hours',
      expiring: { closed: true },
    });
  });

  it('has its day shortened by the weather', () => {
    const messages = messagesFor('HSI', '2026-12-30', 'T 14:10 22:00');
    expect(closes(messages).slice(-3)).toEqual([
      '14:10 14:25 false',
      '14:25 14:25 true',
      '22:00 14:25 true',
    ]);
  });

  it('is closed as soon as the weather leaves it no trading', () => {
    expect(closes(messagesFor('HSI', '2026-12-30', 'T 05:00 13:00'))).toContain('12:00 16:00 true');
  });

  it('trades into the night for a London mini, unless a storm cancels it', () => {
    expect(closes(messagesAfter('LRC', '2026-07-13', []))).toContain('19:35 19:35 true');
    expect(closes(messagesAfter('LRC', '2026-12-14', []))).toContain('20:35 20:35 true');
    expect(closes(messagesFor('LRC', '2026-12-14', 'T 16:40'))).toContain('16:40 16:30 true');
  });

  it('stops at the earlier close on an eve', () => {
    expect(clock(messagesAfter('VHS', '2027-12-24', [])[0].expiring.closesAt)).toBe('12:30');
  });
});

describe('a late input', () => {
  const late = (arrives) =>
    messagesAfter('HSI', DAY, [`at: 13:40, arrives: ${arrives}, signal: T8, action: on`]);

  it('stops trading 15 minutes after it took effect', () => {
    expect(hoursIn(late('13:41'))).toBe('09:15-12:00 13:00-13:55');
    expect(at(late('13:41'), '13:40').reason).toBe('typhoon');
  });

  it('is published as one correction when the stop has passed', () => {
    expect(late('14:20').at(-1)).toMatchObject({
      seq: 11,
      previous: 'day',
      state: 'closed',
      reason: 'correction',
      at: on('13:55'),
    });
  });

  it('can win back a rung that had seemed lost', () => {
    const messages = messagesAfter('MPS', DAY, [
      'at: 06:00, signal: T8, action: on',
      'at: 12:00, arrives: 12:01, signal: T8, action: off',
    ]);
    expect(story(messages).slice(1, 5)).toEqual([
      'suspended 09:00',
      'closed 12:00',
      'suspended 12:01',
      'day 14:00',
    ]);
  });

  it('changes nothing when it repeats what is known', () => {
    const hoist = 'at: 13:40, signal: T8, action: on';
    expect(
      messagesAfter('HSI', DAY, [
        hoist,
        hoist,
        'at: 13:50, arrives: 14:30, signal: T9, action: on',
      ]),
    ).toEqual(messagesAfter('HSI', DAY, [hoist]));
  });
});
