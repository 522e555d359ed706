import { expect, it } from 'vitest';
import { hoursIn, messagesAfter, story } from '../support/storms.js';

const DAY = '2021-11-10';
const FULL = '09:15-12:00 13:00-16:30 17:15-03:00';
const decide = (time, action, more = '') =>
  `at: ${time}, override: ${action}, reason: Notice${more && `, ${more}`}`;
const hours = (events, product = 'HSI', date = DAY) =>
  hoursIn(messagesAfter(product, date, events));
const STORM = 'at: 13:40, signal: T8, action: on';

it('suspends from a halt until a resume', () => {
  const messages = messagesAfter('HSI', DAY, [decide('10:00', 'halt'), decide('13:30', 'resume')]);
  expect(story(messages).slice(3, 7)).toEqual([
    'suspended 10:00',
    'lunch 12:00',
    'suspended 12:30',
    'day 13:30',
  ]);
  expect(messages.find(({ state }) => state === 'suspended')).toMatchObject({
    reason: 'override',
    note: 'Notice',
  });
});

it('keeps a halt that nobody resumed into the next day', () => {
  expect(
    hoursIn(
      messagesAfter('HSI', DAY, [decide('10:00', 'halt')], {
        from: '2021-11-11',
        to: '2021-11-11',
      }),
    ),
  ).toBe('none');
});

it('ends a closure with the day, and a halt with it', () => {
  const messages = messagesAfter('HSI', DAY, [decide('10:00', 'halt'), decide('11:00', 'close')], {
    to: '2021-11-11',
  });
  expect(hoursIn(messages)).toBe(`09:15-10:00 ${FULL}`);
});

it.each([
  ['an operator', decide('09:30', 'halt')],
  ['the Exchange', 'at: 09:30, exchange: halted'],
])('gives the storm as the reason once a halt by %s is lifted in it', (_, halt) => {
  const events = ['at: 07:00, signal: typhoon, action: on', halt, decide('09:40', 'resume')];
  const told = messagesAfter('HSI', DAY, events).findLast(({ at }) => at < `${DAY}T09:41`);
  expect(told).toMatchObject({ state: 'suspended', reason: 'typhoon' });
  expect([told.rule.id, told.note]).toEqual(['5.1.1(a)(i)', undefined]);
});

it('does not let a resume reopen what the weather closed, but lets an open', () => {
  expect(hours([STORM, decide('13:45', 'halt'), decide('15:00', 'resume')])).toBe(
    '09:15-12:00 13:00-13:45',
  );
  expect(hours([STORM, decide('15:00', 'open')])).toBe(
    '09:15-12:00 13:00-13:55 15:00-16:30 17:15-03:00',
  );
  expect(hours([STORM, decide('13:50', 'open')])).toBe(FULL);
});

it('goes back to the weather’s closure after an added session', () => {
  expect(hours([STORM, decide('15:00', 'open', 'until: 15:30')])).toBe(
    '09:15-12:00 13:00-13:55 15:00-15:30',
  );
});

it('holds the usual opening for black rain that began in an earlier added session', () => {
  const rain = ['at: 07:30, signal: Black, action: on', 'at: 09:00, signal: Black, action: off'];
  expect(hours([decide('07:00', 'open', 'until: 08:00'), ...rain])).toBe(
    '07:00-08:00 11:00-12:00 13:00-16:30 17:15-03:00',
  );
});

it('lets a start outrank an end of the same instant', () => {
  expect(hours([STORM, 'at: 13:40, signal: T8, action: off'])).toBe('09:15-12:00 13:00-13:55');
});

it('adds a session on a closed day', () => {
  expect(hours([decide('10:00', 'open', 'until: 12:00')], 'HSI', '2021-11-13')).toBe('10:00-12:00');
});

it('reaches one product, one family or all', () => {
  const closes = (scope, product) => hours([decide('06:00', 'close', scope)], product) === 'none';
  const reach = (scope) => ['HSI', 'MHI', 'CUS'].map((product) => closes(scope, product));
  expect(reach('products: hsi')).toEqual([true, false, false]);
  expect(reach('family: currencies')).toEqual([false, false, true]);
  expect(reach('')).toEqual([true, true, true]);
});

it('announces a halt that is set for later in next', () => {
  const messages = messagesAfter('HSI', DAY, [decide('14:00', 'halt', 'arrives: 13:10')]);
  expect(messages.find(({ at }) => at.includes('13:10')).next).toEqual({
    state: 'suspended',
    at: `${DAY}T14:00:00+08:00`,
    firm: true,
  });
});

it('runs HIBOR’s Special Trading Session only if the storm ends by 17:00', () => {
  const special = (end) =>
    hours(
      [STORM, `at: ${end}, signal: T8, action: off`, decide('19:00', 'open', 'until: 21:00')],
      'HB3',
    );
  expect(special('16:59')).toBe('08:30-12:00 13:30-13:55 19:00-21:00');
  expect(special('17:00')).toBe('08:30-12:00 13:30-13:55 19:00-21:00');
  expect(special('17:01')).toBe('08:30-12:00 13:30-13:55');
});

it('restores an input whose withdrawal is withdrawn', () => {
  const events = [
    decide('10:00', 'close', 'id: a'),
    'at: 10:30, withdraw: a, id: b',
    'at: 11:00, withdraw: b',
  ];
  expect(hours(events)).toBe('09:15-10:00 10:30-11:00');
});
