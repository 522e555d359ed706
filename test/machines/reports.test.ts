import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  DAY_MS,
  formatInstant,
  instantAt,
  sessionDayOf,
  startOfSessionDay,
} from '../../src/core/base/time.js';
import { STATUSES } from '../../src/core/base/vocabulary.js';
import { actualChanges } from '../../src/core/engine/actual-day.js';
import { inputsThatMatter, withoutOldReports } from '../../src/core/engine/inputs/compaction.js';
import { InputLog } from '../../src/core/engine/inputs/log.js';
import { randomDay, rulebook, SEED } from '../support/random-days.js';
import { clock, hk, hoursIn, messagesAfter } from '../support/storms.js';

const DATE = '2026-10-14';
const USUAL = '09:15-12:00 13:00-16:30 17:00-03:00';

/** Events as `10:00 halted`, an operator's `11:00 resume!` or `13:40 typhoon`. */
function run(product, events, options = {}) {
  const lines = events.split(', ').map((event) => {
    const [, at, word] = /(.*) (\S+)/.exec(event);
    if (word === 'typhoon') return `at: ${at}, signal: typhoon, action: on`;
    return word.endsWith('!')
      ? `at: ${at}, override: ${word.slice(0, -1)}, reason: Decided`
      : `at: ${at}, exchange: ${word}`;
  });
  return messagesAfter(product, DATE, lines, options);
}
const toldAt = (messages, time) =>
  messages.findLast(({ at }) => Date.parse(at) <= hk(`${DATE} ${time}`));

describe('a report only narrows', () => {
  it.each([
    // Ours, theirs, and what both permit.
    ['10:00', 'halted', 'suspended', '', true],
    ['10:00', 'closed', 'closed', '', true],
    ['10:00', 'cancel-only', 'closed', 'cancel', false],
    ['10:00', 'pre-opening', 'pre-open', 'limit amend cancel', false],
    ['10:00', 'pre-open-allocation', 'pre-open', '', true],
    ['09:09', 'pre-open-allocation', 'pre-open', 'auction', false],
    ['09:00', 'open', 'pre-open', 'limit amend cancel', false],
    ['09:12', 'open-allocation', 'pre-open', '', false],
    ['09:12', 'open', 'pre-open', '', false],
    ['09:12', 'cancel-only', 'closed', '', false],
    ['16:45', 'closed', 'closed', '', true],
  ])('at %s, %s leaves HSI %s with [%s]', (time, status, state, permits, cancelInDoubt) => {
    expect(toldAt(run('HSI', `${time} ${status}`), time)).toMatchObject({
      state,
      permits: permits.split(' ').filter(Boolean),
      matching: false,
      cancelInDoubt,
      reason: 'override',
      rule: { id: 'exchange-status' },
    });
  });

  it.each(['10:00 open', '12:15 open', '09:11 pre-opening', '08:30 closed'])(
    'and one that takes nothing away publishes nothing: %s',
    (events) => {
      const gist = (messages) =>
        messages.map(({ at, state, permits, reason }) => [at, state, permits, reason]);
      expect(gist(run('HSI', events))).toEqual(gist(run('HSI', '06:00 closed')));
    },
  );

  it("lifts neither a storm nor an operator's halt", () => {
    expect(hoursIn(run('HSI', '13:40 typhoon, 14:00 open'))).toBe('09:15-12:00 13:00-13:55');
    expect(hoursIn(run('HSI', '10:00 halt!, 10:05 halted, 10:10 open'))).toBe('09:15-10:00');
  });
});

it.each([
  ['10:00 halted', '09:15-10:00'],
  ['10:00 halted, 10:30 open', '09:15-10:00 10:30-12:00 13:00-16:30 17:00-03:00'],
  ['10:00 halted, 14:00 resume!', '09:15-10:00 14:00-16:30 17:00-03:00'],
  ['10:00 halted, 10:30 open!', '09:15-10:00'],
  ['2026-10-09 10:00 halted', 'none'],
  ['2026-10-09 10:00 halted, 2026-10-12 10:00 resume!, 2026-10-13 10:00 close!', USUAL],
  ['10:00 halted, 10:30 closed', '09:15-10:00 13:00-16:30 17:00-03:00'],
  // Any other lapses at the next change of phase.
  ['10:00 closed', '09:15-10:00 13:00-16:30 17:00-03:00'],
  ['09:14 closed', USUAL],
  ['09:00 close!, 09:14 closed, 09:20 open!', '09:20-12:00 13:00-16:30 17:00-03:00'],
  ['09:15 open-allocation', '13:00-16:30 17:00-03:00'],
  ['2026-10-13 16:00 closed', USUAL],
])('%s gives %s', (events, hours) => {
  expect(hoursIn(run('HSI', events))).toBe(hours);
});

it('lapses while the product is closed for the day, so that an added session opens', () => {
  const events = [
    'at: 10:00, override: close, reason: Outage',
    'at: 10:01, exchange: closed',
    'at: 18:00, override: open, until: 19:00, reason: Mended',
  ];
  expect(hoursIn(messagesAfter('HSI', DATE, events))).toBe('09:15-10:00 18:00-19:00');
});

describe('when the Exchange is followed', () => {
  const follow = (product, events) => run(product, events, { followExchange: true });

  it.each([
    ['10:00 closed', '09:15-10:00'],
    ['2026-10-09 10:00 closed', 'none'],
    ['08:00 closed, 09:40 open', '09:40-12:00 13:00-16:30 17:00-03:00'],
    ['09:13 open-allocation, 09:20 open, 12:00 closed, 12:10 resume!', '09:20-12:00'],
  ])('%s gives %s', (events, hours) => {
    expect(hoursIn(follow('HSI', events))).toBe(hours);
  });

  it('tells of an opening as not firm', () => {
    const { next } = toldAt(follow('MTW', '06:00 closed'), '06:00');
    expect([next.state, clock(next.at), next.firm]).toEqual(['pre-open', '08:30', false]);
  });
});

it('takes two reports of one instant in the order of their arrival', () => {
  const events = [
    'at: 09:15, arrives: 09:15:01, exchange: open-allocation',
    'at: 09:15, arrives: 09:15:02, exchange: open',
  ];
  expect(toldAt(messagesAfter('HSI', DATE, events), '09:16')).toMatchObject({
    state: 'day',
    reason: 'schedule',
  });
});

it.each([
  ['exchange: paused', /line 4.*one of open, pre-opening/],
  ['exchange: 31', /31 is not a state/],
  ['exchange: open, reason: Why', /"reason" belongs only/],
  ['exchange: open, products: HIS', /Did you mean HSI/],
])('a scenario refuses %s', (event, cause) => {
  expect(() => messagesAfter('HSI', DATE, [`at: 10:00, ${event}`])).toThrow(cause);
});

it('gives a pre-open that is reported in mid-session no random end', () => {
  const { phase } = toldAt(run('HSI', '14:00 pre-opening'), '14:00');
  expect([phase.mayEndFrom, phase.endsAt].map(clock)).toEqual(['16:30', '16:30']);
});

it('keeps, of old reports, a halt, what may have ended it, and the last', () => {
  const log = ['halted', 'open', 'open', 'closed', 'open', 'closed'].map((status, index) => {
    const at = formatInstant(hk(`${DATE} 1${index}:00`));
    const scope = index === 0 ? { family: 'hibor' } : { products: ['HB1'] };
    return { id: `${index}`, at, receivedAt: at, kind: 'exchange-status', status, ...scope };
  });
  log.push({ ...log[1], id: 'slip', kind: 'withdrawal', withdraws: '1' });
  expect(withoutOldReports(log, hk('2026-10-20 10:00')).map(({ id }) => id)).toEqual([
    '0',
    '1',
    '2',
    '5',
    'slip',
  ]);
});

describe('on random days with random reports', () => {
  const report = fc.record({
    status: fc.constantFrom(...STATUSES, 'resume'),
    minute: fc.integer({ min: -600, max: 330 }).map((fives) => fives * 5),
    scope: fc.constantFrom('product', 'family', 'both'),
  });
  const cases = fc
    .tuple(
      randomDay({ decisions: 3 }),
      fc.array(report, { minLength: 1, maxLength: 8 }),
      fc.boolean(),
    )
    .map(
      ([
        {
          products: [product],
          startAt,
          inputs,
        },
        reports,
        followsExchange,
      ]) => {
        const day = sessionDayOf(startAt);
        const more = reports.map(({ status, minute, scope }, index) => {
          const at = formatInstant(instantAt(day, minute));
          return {
            ...{ v: 1, id: `report-${index}`, at, receivedAt: at, source: 'test' },
            ...(status === 'resume'
              ? { kind: 'override', action: status, reason: 'x' }
              : { kind: 'exchange-status', status }),
            ...(scope === 'family'
              ? { family: product.facts.family }
              : { products: [product.id, ...(scope === 'both' ? ['MHI'] : [])] }),
          };
        });
        const rules = { weatherRules: 'suspend', followsExchange };
        const changes = (log, on = day) =>
          actualChanges(rulebook.product(product.id), on, new InputLog(log), rules);
        return { day, inputs: [...inputs, ...more], changes, followsExchange };
      },
    );
  const at = (changes, instant) => changes.findLast(({ start }) => start <= instant);
  const check = (property) => fc.assert(fc.property(cases, property), { seed: SEED, numRuns: 250 });

  it('nothing is permitted that would not be without them', () =>
    check(({ inputs, changes }) => {
      const own = changes(inputs.filter(({ status }) => !status));
      const narrowed = changes(inputs);
      for (const { start } of narrowed) {
        const [told, without] = [at(narrowed, start), at(own, start)];
        expect(without.permits).toEqual(expect.arrayContaining([...told.permits]));
        if (told.phase === 'continuous') expect(without.phase).toBe('continuous');
      }
    }));

  it('a dead relay keeps nothing shut on the next day but by a halt', () =>
    check(({ day, inputs, changes, followsExchange }) => {
      const others = inputs.filter(({ status }) => status !== 'halted');
      if (!followsExchange)
        expect(changes(others, day + 1)).toEqual(
          changes(
            others.filter(({ status }) => !status),
            day + 1,
          ),
        );
    }));

  it('what an instance lets go makes no difference', () =>
    check(({ day, inputs, changes }) => {
      const horizon = startOfSessionDay(day);
      const gist = (log) =>
        changes(log).map(({ start, state, permits }) => [start, state, permits]);
      expect(gist(inputsThatMatter(inputs, horizon))).toEqual(gist(inputs));
      expect(gist(withoutOldReports(inputsThatMatter(inputs, horizon - DAY_MS), horizon))).toEqual(
        gist(inputs),
      );
    }));
});
