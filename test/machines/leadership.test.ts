import { expect, it } from 'vitest';
import { createActor, waitFor } from 'xstate';
import { leadershipMachine } from '../../machines/leadership-machine.js';

/** The statechart over duties that only note what they were asked to do. */
function leadership({ wins = true } = {}) {
  const world = { obstacle: undefined, done: [], endStandingAside: () => {} };
  const duty = (name, result) => async () => {
    world.done.push(name);
    return result;
  };
  const machine = leadershipMachine({
    findObstacle({ storeFault, publishFault }) {
      const kind = world.obstacle ?? (storeFault && 'store') ?? (publishFault && 'failure');
      return kind && { kind, text: kind };
    },
    takeOver: duty('claim', wins ? { term: 'one' } : undefined),
    publish({ term }) {
      world.done.push(`publish ${term}`);
      return () => world.done.push('stop publishing');
    },
    releaseLease: duty('release'),
    retractStates: duty('retract'),
    standAside: () =>
      new Promise((resolve) => {
        world.endStandingAside = resolve;
      }),
  });
  const chart = createActor(machine).start();
  async function tell(...types) {
    for (const type of types) {
      chart.send({ type, error: new Error(type) });
      await waitFor(chart, (snapshot) => !snapshot.hasTag('busy'));
    }
    const { value } = chart.getSnapshot();
    return typeof value === 'string' ? value : Object.keys(value)[0];
  }
  return { world, chart, tell };
}

it('claims no lease until the store has answered, and publishes only once it has won one', async () => {
  const { world, tell } = leadership();
  expect([await tell('lease.free'), world.done]).toEqual(['unfit', []]);
  expect([await tell('store.answered'), world.done]).toEqual(['standingBy', []]);
  expect([await tell('lease.free'), world.done]).toEqual(['leading', ['claim', 'publish one']]);

  const loser = leadership({ wins: false });
  expect(await loser.tell('store.answered', 'lease.free')).toBe('standingBy');
  expect(loser.world.done).toEqual(['claim']);
});

it.each([
  ['lease.lost', 'standingBy'],
  ['store.failed', 'unfit'],
  ['publisher.failed', 'unfit'],
  ['stop', 'stopped'],
])('stops the publisher on %s, and is then %s', async (event, role) => {
  const { world, tell } = leadership();
  expect(await tell('store.answered', 'lease.free', event)).toBe(role);
  expect(world.done.at(-1)).toBe('stop publishing');
});

it('publishes nothing under a lease that it won after an obstacle arose, and gives it up', async () => {
  const { world, tell } = leadership();
  await tell('store.answered');
  world.obstacle = 'clock';
  expect(await tell('lease.free', 'lease.ours')).toBe('unfit');
  expect(world.done).toEqual(['claim', 'release']);
});

it('stands aside after a failure to publish, however often the store answers', async () => {
  const { world, chart, tell } = leadership();
  await tell('store.answered', 'lease.free', 'publisher.failed');
  expect(await tell('store.answered', 'lease.ours', 'lease.free')).toBe('unfit');
  expect(world.done.at(-1)).toBe('release');
  world.endStandingAside();
  await waitFor(chart, (snapshot) => snapshot.matches('standingBy'));
});

it('retracts the states once the calendar has ended', async () => {
  const { world, tell } = leadership();
  world.obstacle = 'calendar';
  expect([await tell('store.answered', 'lease.free'), world.done]).toEqual(['unfit', ['retract']]);
});
