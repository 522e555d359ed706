import { describe, expect, it } from 'vitest';
import { checkOrder, schedule, stateAt, withAmendments } from '../../../src/index.js';
import { hkfe } from '../../support/processes.js';
import { clock, hk, messagesAfter, messagesFor } from '../../support/storms.js';

const PERMITS = {
  'pre-opening': ['limit', 'auction', 'amend', 'cancel'],
  'pre-open-allocation': ['auction'],
  'open-allocation': [],
  continuous: ['limit', 'amend', 'cancel'],
  'cancel-only': ['cancel'],
  none: [],
};

const told = (messages) =>
  messages
    .map(({ at, phase }) => [clock(at), phase?.name ?? 'none'])
    .filter(([, name], index, all) => name !== (all[index - 1]?.[1] ?? 'none'))
    .map((change) => change.join(' '))
    .join(', ');

const preOpen = (...times) =>
  ['pre-opening', 'pre-open-allocation', 'open-allocation', 'continuous']
    .map((name, index) => `${times[index]} ${name}`)
    .join(', ');

const NIGHT = (close, open) => `${close} cancel-only, ${open} continuous, 03:00 none`;

describe.each([
  [
    'before random ends',
    'HSI',
    '2021-04-09',
    `${preOpen('08:45', '09:11', '09:13', '09:15')}, 12:00 none, ${preOpen('12:30', '12:56', '12:58', '13:00')}, ${NIGHT('16:30', '17:15')}`,
  ],
  [
    'from random ends',
    'HSI',
    '2021-04-12',
    `${preOpen('08:45', '09:10', '09:13', '09:15')}, 12:00 none, ${preOpen('12:30', '12:55', '12:58', '13:00')}, ${NIGHT('16:30', '17:15')}`,
  ],
  [
    'with no pre-open',
    'HSI-OPT',
    '2021-04-09',
    `08:45 cancel-only, 09:15 continuous, 12:00 none, 12:30 cancel-only, 13:00 continuous, ${NIGHT('16:30', '17:15')}`,
  ],
  [
    'with no pre-open or night',
    'HB3',
    '2026-12-21',
    '08:00 cancel-only, 08:30 continuous, 12:00 none, 13:00 cancel-only, 13:30 continuous, 17:00 none',
  ],
  ['on an eve', 'HSI', '2026-12-24', `${preOpen('08:45', '09:10', '09:13', '09:15')}, 12:30 none`],
  [
    'on an eve with no pre-open',
    'HSI-OPT',
    '2026-12-24',
    '08:45 cancel-only, 09:15 continuous, 12:30 none',
  ],
  [
    'in a holiday session',
    'MTW',
    '2026-10-01',
    `${preOpen('08:30', '08:40', '08:43', '08:45')}, ${NIGHT('13:45', '14:15')}`,
  ],
  [
    'in a holiday session with no pre-open',
    'CUS',
    '2026-10-01',
    `08:00 cancel-only, 08:30 continuous, ${NIGHT('18:30', '19:00')}`,
  ],
  [
    'after Higos, which delayed the opening to 13:30',
    'HSI',
    '2020-08-19',
    `${preOpen('13:00', '13:26', '13:28', '13:30')}, ${NIGHT('16:30', '17:15')}`,
  ],
  [
    'after Higos, with no pre-open',
    'HSI-OPT',
    '2020-08-19',
    `13:00 cancel-only, 13:30 continuous, ${NIGHT('16:30', '17:15')}`,
  ],
  [
    'after Koinu, which delayed it to 14:00',
    'HSI',
    '2023-10-09',
    `${preOpen('13:30', '13:55', '13:58', '14:00')}, ${NIGHT('16:30', '17:15')}`,
  ],
])('the phases %s (%s on %s)', (_, product, date, expected) => {
  const WARNINGS = { '2020-08-19': 'T 04:00 11:10', '2023-10-09': 'T 04:00 11:40' };
  const changes = expected.split(', ').map((change) => change.split(' '));

  it('are published by the machine', () => {
    const messages = WARNINGS[date]
      ? messagesFor(product, date, WARNINGS[date])
      : messagesAfter(product, date, []);
    expect(told(messages)).toBe(expected);
    for (const { phase, permits, acceptsOrders } of messages) {
      expect(permits).toEqual(PERMITS[phase?.name ?? 'none']);
      expect(acceptsOrders).toBe(permits.includes('limit') || permits.includes('auction'));
    }
  });

  it.each(changes.map(([time, name], index) => [time, changes[index - 1]?.[1] ?? 'none', name]))(
    'change at %s from %s to %s in the look-ups',
    (time, before, after) => {
      const boundary = hk(`${date} ${time}`) + (time < '05:00' ? 86_400_000 : 0);
      for (const [ms, name] of [
        [-60_000, before],
        [-1, before],
        [0, after],
        [60_000, after],
      ]) {
        const { phase, permits, state } = stateAt(product, boundary + ms);
        expect([phase?.name ?? 'none', permits]).toEqual([name, PERMITS[name]]);
        const sent = PERMITS['pre-opening'].filter(
          (action) => checkOrder({ product, action }, boundary + ms).ok,
        );
        expect(sent).toEqual(state === 'suspended' && !phase ? ['cancel'] : PERMITS[name]);
      }
    },
  );
});

describe('an interruption', () => {
  const morning = (product, events) =>
    told(messagesAfter(product, '2021-11-10', events).filter(({ at }) => at < '2021-11-10T12'));
  const halt = (from, until) => [
    `at: ${from}, override: halt, reason: Outage`,
    `at: ${until}, override: resume, reason: Mended`,
  ];

  it.each([
    ['HSI', '09:11', '08:45 pre-opening, 09:10 pre-open-allocation, 09:11 none'],
    [
      'HSI',
      '09:14',
      '08:45 pre-opening, 09:10 pre-open-allocation, 09:13 open-allocation, 09:14 none',
    ],
    ['HSI-OPT', '09:00', '08:45 cancel-only, 09:00 none'],
  ])('by a storm ends %s’s phase at %s', (product, at, expected) => {
    expect(morning(product, [`at: ${at}, signal: typhoon, action: on`])).toBe(expected);
  });

  it('by a halt gives way to whichever phase is then due', () => {
    expect(morning('HSI', halt('09:00', '09:12'))).toBe(
      '08:45 pre-opening, 09:00 none, 09:12 pre-open-allocation, 09:13 open-allocation, 09:15 continuous',
    );
  });

  it('by a halt leaves a cancel in doubt, and never refused', () => {
    const messages = messagesAfter('HSI-OPT', '2021-11-10', halt('08:00', '09:05'));
    expect(messages.slice(1, 4)).toMatchObject([
      { state: 'closed', phase: null, cancelInDoubt: false },
      {
        at: '2021-11-10T08:45:00+08:00',
        state: 'closed',
        permits: [],
        cancelInDoubt: true,
        note: 'Outage',
      },
      { at: '2021-11-10T09:05:00+08:00', permits: ['cancel'], cancelInDoubt: false },
    ]);
  });

  it('by black rain never comes', () => {
    expect(morning('HSI', ['at: 09:00, signal: black-rain, action: on'])).toBe(
      preOpen('08:45', '09:10', '09:13', '09:15'),
    );
  });
});

describe('an answer', () => {
  it.each([
    ['HSIZ6', 'limit', '2026-12-21 09:07', true, true, null],
    ['HSIZ6', 'limit', '2026-12-21 09:08', true, false, null],
    ['HSIZ6', 'cancel', '2026-12-21 09:10', false, true, 'phase'],
    ['HSIZ6', 'auction', '2026-12-21 09:11', true, false, null],
    ['HSIZ6', 'auction', '2026-12-21 09:15', false, true, 'phase'],
    ['HSIZ6', 'cancel', '2026-12-21 12:10', false, true, 'closed'],
    ['HSIZ6', 'cancel', '2026-12-21 16:45', true, false, null],
    // Every phase that could be running gives these.
    ['HSIZ6', 'auction', '2026-12-21 09:09', true, true, null],
    ['HSIZ6', 'limit', '2026-12-21 09:11:30', false, true, 'phase'],
    ['HSIZ6', 'cancel', '2026-12-21 09:11:30', false, true, 'phase'],
    ['HSIZ6', 'limit', '2026-12-21 16:45', false, true, 'phase'],
    ['HSIZ6', 'amend', '2026-12-21 16:45', false, true, 'phase'],
    ['HSI-OPT', 'limit', '2026-12-21 09:00', false, true, 'phase'],
    // A spread takes no order in a pre-open.
    ['HSIF7/G7', 'limit', '2027-01-05 08:50', false, true, 'phase'],
    ['HSIF7/G7', 'auction', '2027-01-05 12:56:30', false, true, 'phase'],
    ['HSIF7/G7', 'amend', '2027-01-05 08:50', false, false, 'unknown'],
    ['HSIF7/G7', 'cancel', '2027-01-05 08:50', true, false, null],
    ['HSIF7/G7', 'limit', '2027-01-05 09:15', true, true, null],
    // Each of these rests on something inferred: a window, a third week, MCA's phases, those of a
    // delayed opening, a weather clause, hours, a list of months, an expiry and a first day.
    ['HSI-OPT', 'cancel', '2026-12-21 09:00', true, false, null],
    ['HSI25400J6W09', 'cancel', '2026-09-25 15:58', true, false, null],
    ['HSI25400J6W09', 'limit', '2026-09-25 15:58', false, false, 'not-listed'],
    ['HSI25400J6W09', 'cancel', '2026-09-24 15:58', false, true, 'not-listed'],
    ['HSI25400J6W02', 'limit', '2026-09-25 15:58', true, true, null],
    ['MCA', 'limit', '2026-12-21 08:46', true, false, null],
    ['HSI', 'limit', '2020-08-19 13:05', true, false, null],
    ['TCH', 'limit', '2019-07-31 14:00', false, false, 'closed'],
    ['CUS', 'limit', '2019-07-30 02:00', true, false, null],
    ['HB3M7', 'limit', '2026-12-21 10:00', true, false, null],
    ['CGBZ6', 'limit', '2026-12-21 10:00', false, false, 'expired'],
    ['MEI', 'cancel', '2020-07-17 10:00', true, false, null],
    ['HSI', 'limit', '2021-04-09 09:10', true, true, null],
    ['HSI', 'amend', '2020-08-19 10:00', false, true, 'closed'],
    ['HSI', 'cancel', '2020-08-19 10:00', true, false, null],
    ['HSIZ6', 'cancel', '2026-12-30 16:00', false, true, 'expired'],
    ['HSIX6', 'limit', '2026-12-21 10:00', false, true, 'expired'],
    ['HSIN7', 'cancel', '2026-12-21 10:00', false, true, 'not-listed'],
    ['MCA', 'limit', '2020-01-02 10:00', false, true, 'not-listed'],
    // CGB's months are a guess, and MND's hours of that year are in doubt.
    ['CGBZ7', 'limit', '2026-12-21 10:00', false, false, 'not-listed'],
    ['CGBZ7', 'cancel', '2026-12-21 10:00', true, false, null],
    ['MND', 'limit', '2023-06-01 10:00', true, true, null],
    ['MND', 'limit', '2023-06-01 18:45', false, false, 'unknown'],
  ])(
    'for %s, %s at %s is ok: %s, certain: %s, code %s',
    (symbol, action, time, ok, certain, code) => {
      expect(checkOrder({ symbol, action }, hk(time))).toEqual({
        ok,
        certain,
        code,
        reason: expect.stringMatching(/^\w.+\.$/),
      });
    },
  );

  it.each([
    [
      'HSIZ6 --action auction --at 2026-12-21T09:10',
      0,
      /^Yes\. HSI is in its pre-open allocation until 09:13/,
    ],
    ['HSI --contract DEC-26 --at 2026-12-21T09:14', 1, /^No\. .*takes nothing/],
    ['HSIZ6 --at 2026-12-21T09:14 --json', 1, /"code": "phase"/],
    ['HSIZ6 --action buy', 2, /"buy".*limit, auction/],
    ['HSIZ', 2, /"HSIZ".*HSIZ6/],
  ])('to hkfe check %s exits %s', async (args, status, text) => {
    const result = await hkfe(['check', ...args.split(' ')]);
    expect([result.status, result.stdout + result.stderr]).toEqual([
      status,
      expect.stringMatching(text),
    ]);
  });
});

it('lists a pre-open’s phases inside it, each with its basis', () => {
  const { sessions, cancelOnly } = schedule('MTW', '2026-12-21');
  const brief = ({ name, mayEndFrom, end, basis }) =>
    `${name} ${clock(mayEndFrom)}-${clock(end)} ${basis}`;
  expect([...sessions[0].phases, ...cancelOnly].map(brief)).toEqual([
    'pre-opening 08:38-08:40 inferred',
    'pre-open-allocation 08:41-08:43 inferred',
    'open-allocation 08:45-08:45 published',
    'cancel-only 14:15-14:15 inferred',
  ]);
});

it.each([
  [
    'HSI',
    'preOpenAllocationMinutes: 6, openAllocationMinutes: 1',
    preOpen('08:45', '09:08', '09:14', '09:15'),
  ],
  [
    'HSI',
    'preOpenMinutes: 3',
    '09:12 pre-open-allocation, 09:13 open-allocation, 09:15 continuous',
  ],
  ['HSI-OPT', 'cancelOnlyMinutes: 90', '07:45 cancel-only, 09:15 continuous, 12:00 cancel-only'],
  ['HSI-OPT', 'cancelOnlyMinutes: 0', '09:15 continuous, 12:00 none, 13:00 continuous'],
])('follows an amendment of %s to %s', (product, change, expected) => {
  const amended = withAmendments({
    text: `hours: [{ from: 2027-03-01, products: ${product}, ${change}, randomEndMinutes: 1 }]`,
  });
  const messages = [...amended.replay({ text: 'from: 2027-03-01' }, { products: [product] })];
  expect(told(messages).slice(0, expected.length)).toBe(expected);
  for (const { at, phase } of messages)
    expect(amended.stateAt(product, Date.parse(at)).phase).toEqual(phase);
});

it('refuses an allocation of no length', () => {
  expect(() =>
    withAmendments({ text: 'hours: [{ from: 2027-03-01, openAllocationMinutes: 0 }]' }),
  ).toThrow(/line 1.*a minute or more/);
});

it.each([
  ['HSI permits auction at 09:11', 0],
  ['HSI permits limit, amend and cancel at 09:15', 0],
  ['HSI does not permit limit or cancel at 09:11', 0],
  ['HSI permits nothing at 09:13', 0],
  ['HSI is in open-allocation at 09:13', 0],
  ['HSIZ6 closes at 16:00', 0],
  ['HSI permits limit at 09:11', 1],
  ['HSI permits only auction at 09:09', 1],
  ['HSI permits buying at 09:11', 2],
])('judges the expectation "%s" with exit status %s', async (sentence, status) => {
  const input = `from: 2026-12-30\nproducts: HSI\nexpect:\n  - ${sentence}`;
  expect((await hkfe(['drill', '-'], { input })).status).toBe(status);
});
