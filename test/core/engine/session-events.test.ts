import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Chronicle } from '../../../src/core/engine/events/chronicle.js';
import { sessionEventSchema } from '../../../src/core/protocol/session-event.js';
import { sessions } from '../../../src/index.js';
import { replayEvents } from '../../../src/toolkit/drill/replay.js';
import { loadScenario } from '../../../src/toolkit/scenarios/load.js';
import { faultInEvents, faultInJournal } from '../../support/event-checks.js';
import { hkfe, parseLines } from '../../support/processes.js';
import { rulebook, SEED } from '../../support/random-days.js';
import { hk } from '../../support/storms.js';

const scenarioOf = (product, date, events, more = '') =>
  loadScenario(
    [
      {
        text: `regime: suspend\nfrom: ${date}\nto: ${date}\n${more}\nevents: [${events.map((event) => `{ ${event} }`)}]`,
      },
    ],
    { products: [product] },
    rulebook,
  );

const inWords = ({ at, type, session, class: code, contract, closesAt }) =>
  [
    at.slice(11, 16),
    type,
    code ?? contract ?? closesAt?.slice(11, 16) ?? (type.startsWith('session-') && session),
  ]
    .filter(Boolean)
    .join(' ');

/** The day's events between two times, both included. */
const story = (product, events, from, to, date = '2026-12-21') =>
  [...replayEvents(scenarioOf(product, date, events))]
    .filter(
      ({ at }) => Date.parse(at) >= hk(`${date} ${from}`) && Date.parse(at) <= hk(`${date} ${to}`),
    )
    .map(inWords);

const on = (time, rest) => `at: "2026-12-21 ${time}", ${rest}`;
const typhoon = (time, action, more = '') => on(time, `signal: typhoon, action: ${action}${more}`);
const decide = (time, action, more = '') => on(time, `override: ${action}, reason: Notice${more}`);

it('tells of a last trading day in fair weather, and gives the night the next trade date', () => {
  const events = [...replayEvents(scenarioOf('HSI', '2026-12-30', []))];
  expect(events.map(inWords)).toEqual([
    '08:45 pre-open-began',
    '09:15 session-opened morning',
    '11:55 closing-soon 12:00',
    '12:00 session-closed morning',
    '12:30 pre-open-began',
    '13:00 session-opened afternoon',
    '16:00 contract-expired 2026-12',
    '16:25 closing-soon 16:30',
    '16:30 session-closed afternoon',
    '16:30 day-ended',
    '17:00 session-opened after-hours',
    '02:55 closing-soon 03:00',
    '03:00 session-closed after-hours',
  ]);
  expect(events.map(({ tradeDate }) => tradeDate.slice(8)).join(' ')).toBe(
    `${'30 '.repeat(10)}31 31 31`,
  );
  expect(events.map((event) => sessionEventSchema.parse(event))).toEqual(events);
});

it('has no event on a holiday', () => {
  expect([...replayEvents(scenarioOf('HSI', '2026-12-25', []))]).toEqual([]);
});

describe('a storm', () => {
  it('closes a morning for good, and holds the afternoon', () => {
    expect(
      story('HSI', [typhoon('10:00', 'on'), typhoon('11:45', 'off')], '10:00', '14:00'),
    ).toEqual([
      '10:10 closing-soon 10:15',
      '10:15 session-closed morning',
      '10:15 halted',
      '13:30 resumed',
      '13:30 pre-open-began',
      '14:00 session-opened afternoon',
    ]);
  });

  it('only holds a session with no lunch break, until it can no longer come back', () => {
    const begins = typhoon('10:00', 'on');
    expect(story('CUS', [begins, typhoon('11:45', 'off')], '10:00', '16:00')).toEqual([
      '10:15 halted',
      '14:00 resumed',
    ]);
    expect(story('CUS', [begins], '10:00', '23:59')).toEqual([
      '10:15 halted',
      '12:00 session-closed day',
      '12:00 day-ended',
    ]);
  });

  it('ends a day that never traded at its last cut-off', () => {
    expect(story('HSI', [typhoon('06:00', 'on')], '05:00', '23:59')).toEqual([
      '08:45 halted',
      '12:00 day-ended',
    ]);
  });

  it('is warned of at once when little time is left, and is late when it is heard late', () => {
    const heard = (time) => [typhoon('13:40', 'on', `, arrives: "2026-12-21 ${time}"`)];
    expect(story('HSI', heard('13:53'), '13:30', '23:59')[0]).toBe('13:53 closing-soon 13:55');
    expect(
      [...replayEvents(scenarioOf('HSI', '2026-12-21', heard('14:05')))].slice(6),
    ).toMatchObject([
      { type: 'session-closed', at: '2026-12-21T13:55:00+08:00', late: true },
      { type: 'day-ended', at: '2026-12-21T13:55:00+08:00', late: true },
    ]);
  });
});

describe('a decision', () => {
  it('holds the product through lunch, and the afternoon opens only when it first trades', () => {
    expect(
      story('HSI', [decide('11:00', 'halt'), decide('14:00', 'resume')], '11:00', '14:00'),
    ).toEqual([
      '11:00 halted',
      '11:55 closing-soon 12:00',
      '12:00 session-closed morning',
      '14:00 resumed',
      '14:00 session-opened afternoon',
    ]);
  });

  it('about a class holds that class alone', () => {
    const events = ['halt', 'resume'].map((action, index) =>
      decide(`10:${index}5`, action, ', products: [TCH]'),
    );
    expect(story('STOCK-FUTURES', events, '10:00', '11:00')).toEqual([
      '10:05 halted TCH',
      '10:15 resumed TCH',
    ]);
  });

  it('that is withdrawn adds events, and the day then ends again', () => {
    const events = [decide('14:00', 'close', ', id: slip'), on('14:10', 'withdraw: slip')];
    expect(story('HSI', events, '14:00', '16:30')).toEqual([
      '14:00 session-closed afternoon',
      '14:00 day-ended',
      '14:10 session-opened afternoon',
      '16:25 closing-soon 16:30',
      '16:30 session-closed afternoon',
      '16:30 day-ended',
    ]);
  });
});

describe('for any inputs and arrival times', () => {
  const time = (minute) => new Date(hk('2026-12-30 05:00') + minute * 60_000).toISOString();
  const KINDS = [
    ...['typhoon', 'black-rain'].flatMap((signal) =>
      ['on', 'off'].map((action) => `signal: ${signal}, action: ${action}`),
    ),
    ...['halt', 'resume', 'close', 'open'].map((action) => `override: ${action}, reason: Notice`),
    ...['halted', 'open', 'closed'].map((status) => `exchange: ${status}`),
  ];
  const input = (delay) =>
    fc.record({ kind: fc.constantFrom(...KINDS), minute: fc.nat(160).map((n) => n * 5), delay });
  const scenarios = (delay) =>
    fc
      .tuple(fc.constantFrom('HSI', 'CUS', 'MTW', 'HB3'), fc.array(input(delay), { maxLength: 6 }))
      .map(([product, inputs]) =>
        scenarioOf(
          product,
          '2026-12-30',
          // A scenario may not end a warning that it has not begun.
          inputs
            .filter(
              ({ kind, minute }) =>
                !kind.endsWith('off') ||
                inputs.some((on) => on.kind === kind.replace(/off$/, 'on') && on.minute < minute),
            )
            .map(
              ({ kind, minute, delay }) =>
                `${kind}, at: "${time(minute + 1)}", arrives: "${time(minute + 1 + delay)}"`,
            ),
        ),
      );
  const anyDelay = fc.oneof(fc.constant(0), fc.nat(200));

  it('each opening has one close, no id repeats, times rise, and the day ends', () => {
    const property = fc.property(scenarios(anyDelay), (scenario) => {
      const events = [...replayEvents(scenario)];
      const count = (type) => events.filter((event) => event.type === type).length;
      const times = events.map(({ at }) => Date.parse(at));
      expect(faultInEvents(events)).toBeUndefined();
      expect(count('session-closed')).toBe(count('session-opened'));
      expect(count('day-ended')).toBeGreaterThan(0);
      expect(times).toEqual(times.toSorted((a, b) => a - b));
      expect(events.filter(({ at, closesAt }) => closesAt <= at)).toEqual([]);
    });
    fc.assert(property, { seed: SEED, numRuns: 300 });
  });

  it('a chronicle that takes over after any step gives the same events', () => {
    const property = fc.property(
      scenarios(anyDelay),
      fc.nat(30),
      ({ inputs, endAt, ...rest }, steps) => {
        const run = (chronicle, most) => {
          const events = [];
          for (let n = 0; n <= most && chronicle.dueAt <= endAt; n++)
            events.push(...chronicle.step());
          return events;
        };
        const first = new Chronicle(rest);
        first.add(inputs);
        run(first, steps);
        const hadArrived = ({ receivedAt }) => Date.parse(receivedAt) <= first.now;
        const told = JSON.parse(JSON.stringify(first.told));
        const next = new Chronicle({
          ...rest,
          startAt: first.now,
          told,
          inputs: inputs.filter(hadArrived),
        });
        next.add(inputs.filter((input) => !hadArrived(input)));
        expect(run(next, Infinity)).toEqual(run(first, Infinity));
      },
    );
    fc.assert(property, { seed: SEED, numRuns: 300 });
  });
});

it('opens and closes just the sessions of the table, on a recorded storm', async () => {
  const { stdout } = await hkfe([
    'drill',
    'wipha-2019',
    '--format',
    'events',
    '--warn-before',
    '10',
  ]);
  const events = parseLines(stdout);
  const edges = (type) =>
    events
      .filter((event) => event.type === type)
      .map(({ product, session, tradeDate, at }) => `${product} ${session} ${tradeDate} ${at}`)
      .sort();
  const rows = [...sessions([], '2019-07-31', '2019-07-31')];
  const column = (edge) =>
    rows.map((row) => `${row.product} ${row.session} ${row.tradeDate} ${row[edge]}`).sort();
  expect([edges('session-opened'), edges('session-closed')]).toEqual([
    column('start'),
    column('end'),
  ]);
  expect(events.filter(({ product }) => product === 'HSI').slice(-3)).toMatchObject([
    { type: 'closing-soon', at: '2019-07-31T13:45:00+08:00' },
    { type: 'session-closed', at: '2019-07-31T13:55:00+08:00', reason: 'typhoon', late: false },
    { type: 'day-ended' },
  ]);
});

describe("the fault test's checks can fail", () => {
  const events = [...replayEvents(scenarioOf('HSI', '2026-12-21', []))];
  const journal = { events, beganAfter: '0-0', timesGone: 0 };

  it('on a stream', () => {
    expect(faultInEvents([...events, events[0]])).toMatch(/comes twice/);
    expect(faultInEvents(events.toSpliced(3, 1))).toMatch(/session-opened.* follows another/);
  });

  it('on a reader', () => {
    const faults = [
      {},
      { events: events.toSpliced(3, 1) },
      { events: events.toSpliced(3, 0, events[3]) },
      { events: [...events, events[0]] },
      { timesGone: 1 },
    ].map((change) => faultInJournal({ ...journal, ...change }, events, {}) !== undefined);
    expect(faults).toEqual([false, true, true, true, true]);
  });
});
