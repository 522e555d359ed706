import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createActor } from 'xstate';
import { productMachine } from '../../machines/index.js';
import { dayOf, startOfSessionDay } from '../../src/core/base/time.js';
import { InputLog } from '../../src/core/engine/inputs/log.js';
import { nextEvent } from '../../src/core/engine/run.js';
import { randomDay, rulebook, SEED } from '../support/random-days.js';

const nodesUnder = (node) => [node, ...Object.values(node.states).flatMap(nodesUnder)];
const transitionsOf = (node) => [...[...node.transitions.values()].flat(), ...(node.always ?? [])];

it('reaches every state and takes every transition of the machine', () => {
  const nodes = nodesUnder(productMachine.root);
  const unreached = new Set(nodes);
  const untaken = new Set(nodes.flatMap(transitionsOf));
  const inspect = ({ type, snapshot, _transitions }) => {
    if (type !== '@xstate.microstep') return;
    for (const node of snapshot._nodes) unreached.delete(node);
    for (const transition of _transitions) untaken.delete(transition);
  };

  const lastDay = dayOf('2027-12-31');
  const scripts = [
    ...fc.sample(randomDay(), { seed: SEED, numRuns: 2000 }),
    ...fc.sample(randomDay({ decisions: 4 }), { seed: SEED, numRuns: 4000 }),
    {
      day: lastDay,
      endAt: startOfSessionDay(lastDay + 1),
      products: [rulebook.product('HSI')],
      inputs: [{ id: 'in', kind: 'override', action: 'open', at: '2027-12-31T09:11:00+08:00' }],
    },
    {
      day: lastDay,
      endAt: startOfSessionDay(lastDay + 2),
      products: [rulebook.product('HSI')],
      inputs: [{ id: 'late', kind: 'override', action: 'open', at: '2028-01-01T10:00:00+08:00' }],
    },
    {
      day: lastDay,
      endAt: startOfSessionDay(lastDay + 1),
      products: [rulebook.product('HSI')],
      inputs: [
        '06:00 close',
        '06:01 halted 2',
        '06:02 closed 1',
        '08:50 open',
        '08:51 closed 1',
        '09:11 closed 1',
        '09:12 resume',
        '09:20 halted',
        '09:21 resume',
        '09:22 closed',
        '10:00 close',
        '10:01 closed',
        '18:00 open',
        '18:06 closed 99',
      ].map((id) => {
        const [time, word, level] = id.split(' ');
        const what = word.endsWith('ed')
          ? { kind: 'exchange-status', status: word, omdLevel: level && Number(level) }
          : { kind: 'override', action: word };
        const at = `2027-12-31T${time}:00+08:00`;
        return { id, at, receivedAt: at, ...what };
      }),
    },
    // The two halts that end by themselves, for a product and for a class.
    ...[
      ['12:00 6', '12:10 resume', '21:40 28'],
      ['21:40 28 2', '21:41 3 1'],
      ['10:00 28 5 TCH'],
    ].map((texts) => ({
      day: lastDay - 1,
      endAt: startOfSessionDay(lastDay),
      followsExchange: true,
      products: [rulebook.product('STOCK-FUTURES')],
      inputs: texts.map((id) => {
        const [time, word, level, code] = id.split(' ');
        const [omdState, omdLevel] = [word, level ?? 1].map(Number);
        const what = omdState
          ? {
              kind: 'exchange-status',
              status: omdState === 3 ? 'open' : 'halted',
              omdState,
              omdLevel,
            }
          : { kind: 'override', action: word };
        const at = `2027-12-30T${time}:00+08:00`;
        return { id, at, receivedAt: at, products: code && [`STOCK-FUTURES/${code}`], ...what };
      }),
    })),
    {
      day: lastDay,
      endAt: startOfSessionDay(lastDay + 1),
      products: [rulebook.product('STOCK-FUTURES')],
      inputs: [
        'halt TCH',
        'halt HKB',
        'resume TCH',
        'closed',
        'resume HKB',
        'halted TCH',
        'closed',
      ].map((text, minute) => {
        const [word, code] = text.split(' ');
        const what = word.endsWith('ed')
          ? { kind: 'exchange-status', status: word, omdLevel: code ? undefined : 99 }
          : { kind: 'override', action: word };
        const at = `2027-12-31T10:0${minute}:00+08:00`;
        return { id: at, at, receivedAt: at, products: code && [`STOCK-FUTURES/${code}`], ...what };
      }),
    },
  ];
  for (const { day, endAt, products, inputs, followsExchange } of scripts) {
    const input = {
      product: products[0].days,
      weatherRules: 'auto',
      firstDay: day,
      followsExchange,
    };
    const actor = createActor(productMachine, { input, inspect }).start();
    const agenda = new InputLog(inputs).agendaAfter(
      startOfSessionDay(day) - 1,
      products[0],
      1000,
    ).events;
    for (
      let event = nextEvent(actor.getSnapshot(), agenda[0]);
      event.at <= endAt;
      event = nextEvent(actor.getSnapshot(), agenda[0])
    ) {
      if (event === agenda[0]) agenda.shift();
      actor.send(event);
    }
  }

  expect([...unreached].map(({ id }) => id)).toEqual([]);
  expect(
    [...untaken].map(
      ({ source, eventType, guard, target }) =>
        `${source.id} ${eventType} ${JSON.stringify(guard)} ${target?.[0].id}`,
    ),
  ).toEqual([]);
});
