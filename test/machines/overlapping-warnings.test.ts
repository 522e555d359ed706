import { expect, it } from 'vitest';
import { row } from '../support/rows.js';
import { hoursIn, messagesFor } from '../support/storms.js';

const DAY = '2021-11-10';
const LATER = '13:00-16:30 17:15-03:00';

row('Warnings that overlap or touch are one storm', 'HSI', DAY, '5.1.1(a)(v) rulebook', {
  'T 13:40 13:45, T 13:45 20:00': '09:15-12:00 13:00-13:55',
  'T 13:40 20:00, E 13:50 22:00': '09:15-12:00 13:00-13:55',
  'T 15:40 15:42, T 15:50 20:00': '09:15-12:00 13:00-15:55',
});

row('The all-clear is the latest end', 'HSI', DAY, '5.1.1(a)(i) rulebook', {
  'T 04:00 07:00, E 06:00 08:00': `10:00-12:00 ${LATER}`,
  'T 04:00 07:00, E 07:00 08:01': `10:30-12:00 ${LATER}`,
  'T 04:00 07:00, B 06:00 09:00': `11:00-12:00 ${LATER}`,
  'T 04:00 09:00, B 06:00 07:00': `11:00-12:00 ${LATER}`,
});

row('A second storm holds a pending opening', 'HSI', DAY, 'lunch/storm-while-delayed inferred', {
  'T 04:00 08:00, T 08:50 09:00': `11:00-12:00 ${LATER}`,
  'T 04:00 08:00, T 09:29 11:10': '13:30-16:30 17:15-03:00',
  'T 09:20 09:25, T 11:00 12:01': '09:15-09:35',
});

row('In a delayed pre-open the pre-open row applies', 'HSI', DAY, '5.1.1(a)(ii) rulebook', {
  'T 04:00 08:00, T 09:30 09:35': LATER,
  'T 04:00 08:00, T 09:31 09:35': LATER,
});

row(
  'Black rain holds a delayed opening, up to its pre-open',
  'HSI',
  DAY,
  'lunch/rain-while-delayed inferred',
  {
    'T 04:00 08:00, B 09:29 11:30': '13:30-16:30 17:15-03:00',
    'T 04:00 08:00, B 09:30 11:30': `10:00-12:00 ${LATER}`,
    'T 04:00 08:00, B 09:31 11:30': `10:00-12:00 ${LATER}`,
    'T 04:00 06:00, B 08:50 11:30': `09:15-12:00 ${LATER}`,
  },
);

row(
  'On an eve, a storm that delayed the opening keeps its last rung',
  'MPS',
  '2021-12-24',
  '5.1.2(b)(i) rulebook',
  {
    'T 04:00 08:00, B 07:00 09:00': '11:00-12:30',
    'T 04:00 08:00, B 07:00 09:01': 'none',
    'T 04:00 07:00, B 06:00 09:01': '11:30-12:30',
  },
);

it('lets a resumption stand in black rain once the product has traded', () => {
  expect(hoursIn(messagesFor('MPS', DAY, 'T 09:30 10:00, B 11:00 15:00'))).toBe(
    '09:00-09:45 14:00-16:30 17:15-03:00',
  );
});

it('stops a night at 02:55 and holds the next morning with the same storm', () => {
  const messages = messagesFor('HSI', DAY, 'T +02:40 +07:20', { to: '2021-11-11' });
  expect(hoursIn(messages)).toBe(`09:15-12:00 13:00-16:30 17:15-02:55 09:30-12:00 ${LATER}`);
});

it('puts the usual pre-open before a delayed day session, and none before a night', () => {
  const preOpens = (product, warnings) =>
    hoursIn(messagesFor(product, DAY, warnings), ['pre-open']);
  expect(preOpens('HSI', 'T 04:00 11:10')).toBe('13:00-13:30');
  expect(preOpens('MCA', 'T 10:00 11:00')).toBe('08:45-09:00 13:45-14:00');
  expect(preOpens('MTW', 'T 04:00 12:00')).toBe('none');
  expect(preOpens('MPS', 'T 04:00 11:10')).toBe('none');
});

it('picks the regime by session date unless it is forced', () => {
  const hours = (date, weatherRules) =>
    hoursIn(messagesFor('VHS', date, 'T 13:40', { weatherRules }));
  expect(hours('2024-09-20', 'auto')).toBe('09:30-12:00 13:00-13:55');
  expect(hours('2024-09-23', 'auto')).toBe('09:30-12:00 13:00-16:30');
  expect(hours('2024-09-20', 'trade-through')).toBe('09:30-12:00 13:00-16:30');
  expect(hours('2024-09-23', 'suspend')).toBe('09:30-12:00 13:00-13:55');
});
