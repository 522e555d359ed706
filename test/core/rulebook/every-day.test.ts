import { describe, expect, it } from 'vitest';
import {
  calendarDayOf,
  dayOf,
  formatDay,
  formatInstant,
  startOfSessionDay,
} from '../../../src/core/base/time.js';
import { phasesFrom } from '../../../src/core/engine/day-spans.js';
import { IntervalTable } from '../../../src/core/lookups/interval-table.js';
import { RECORD, recordedHistory } from '../../../src/core/lookups/recorded-history.js';
import { Rulebook } from '../../../src/core/rulebook/rulebook.js';
import { isOpen } from '../../../src/index.js';
import { replayBatches } from '../../../src/toolkit/drill/replay.js';

const rulebook = new Rulebook();
const past = recordedHistory();
const products = rulebook.products();

/** Millions of comparisons, so the faults are collected and asserted once. */
const faults = new Map(products.map(({ id }) => [id, []]));

function* boundaries(product) {
  const table = new IntervalTable(product, past);
  let state;
  for (let day = product.days.firstDay; day <= product.days.lastDay; day++) {
    for (const span of table.spansOn(day)) {
      if (span.state !== state)
        yield `${span.state} ${formatInstant(span.start)} ${formatDay(day)}`;
      state = span.state;
    }
  }
}

const orderRulesIn = ({ phase, permits, mayEndFrom, end, cancelInDoubt }) => ({
  permits,
  phase: phase && {
    name: phase,
    mayEndFrom: formatInstant(Math.min(mayEndFrom, end)),
    endsAt: formatInstant(end),
  },
  cancelInDoubt,
});

function* phases(product) {
  const table = new IntervalTable(product, past);
  let last;
  for (let day = product.days.firstDay; day <= product.days.lastDay; day++) {
    for (const span of phasesFrom(table.changesOn(day), day)) {
      const rules = orderRulesIn(span);
      if (brief(rules) !== last) yield { ...rules, at: span.start };
      last = brief(rules);
    }
  }
}

const brief = ({ permits, phase, cancelInDoubt }) => `${permits} ${phase?.name} ${cancelInDoubt}`;

function agreesOnPhase(looked, message, at) {
  // The look-ups know of a storm that will cut a phase short, and the message does not.
  const ends = ({ phase }) =>
    RECORD.days.has(dayOf(message.sessionDate)) || `${phase?.mayEndFrom} ${phase?.endsAt}`;
  return looked?.at === at && brief(looked) === brief(message) && ends(looked) === ends(message);
}

function agreesOnState(boundary, message, at) {
  const { product, state, previous, matching, sessionDate } = message;
  return (
    boundary === `${state} ${message.at} ${sessionDate}` &&
    isOpen(product, at) === matching &&
    (previous === null || isOpen(product, at - 1) === ['day', 'after-hours'].includes(previous))
  );
}

const isOrdered = ({ preOpen, start, end }, previousEnd) =>
  previousEnd < preOpen && preOpen <= start && start < end;

const isInDay = ({ start, end }, day) =>
  calendarDayOf(start) === day && end < startOfSessionDay(day + 1);

describe('over every covered day', () => {
  it('the look-ups agree with the machines at every boundary of state and of phase, for every product', () => {
    const { firstDay, endsAt } = rulebook.calendar;
    const script = {
      products,
      weatherRules: 'auto',
      startAt: startOfSessionDay(firstDay),
      endAt: endsAt,
      inputs: RECORD.log.all(),
    };
    const expected = new Map(products.map((product) => [product.id, boundaries(product)]));
    const expectedPhases = new Map(products.map((product) => [product.id, phases(product)]));
    const lastTold = new Map();
    function checkPhase(message, at) {
      const { product } = message;
      if (brief(message) === lastTold.get(product)) return;
      if (!agreesOnPhase(expectedPhases.get(product).next().value, message, at))
        faults.get(product).push(`${brief(message)} ${message.at}`);
      lastTold.set(product, brief(message));
    }
    function checkState(message, at) {
      const { product, state, previous } = message;
      if (state === previous) return;
      if (!agreesOnState(expected.get(product).next().value, message, at))
        faults.get(product).push(`${state} ${message.at}`);
    }
    for (const { at, messages } of replayBatches(script)) {
      for (const message of messages) {
        checkPhase(message, at);
        checkState(message, at);
      }
    }
    expect(
      [...faults].filter(([, list]) => list.length > 0).map(([id, list]) => `${id} ${list[0]}`),
    ).toEqual([]);
    expect(
      [...expected, ...expectedPhases].filter(([, rest]) => !rest.next().done).map(([id]) => id),
    ).toEqual([]);
  }, 600_000);

  it.each(products)(
    '$id has sessions in order, nights that belong to their day, and contracts that end on one',
    ({ days, contracts }) => {
      const wrong = [];
      let end = 0;
      for (let day = days.firstDay; day <= days.lastDay; day++) {
        const { sessions, nextTradingDay } = days.timetable(day);
        for (const session of sessions) {
          if (!isOrdered(session, end) || !isInDay(session, day) || nextTradingDay <= day)
            wrong.push(formatDay(day));
          end = session.end;
        }
        if (sessions.length === 0 && contracts.expiringOn(day))
          wrong.push(`expiry on ${formatDay(day)}`);
      }
      expect(wrong).toEqual([]);
      expect(end).toBeGreaterThan(0);
    },
  );
});
