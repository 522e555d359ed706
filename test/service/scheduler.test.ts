import { describe, expect, it } from 'vitest';
import { formatInstant } from '../../src/core/base/time.js';
import { Engine } from '../../src/core/engine/engine.js';
import { Scheduler } from '../../src/service/leadership/scheduler.js';
import { World } from '../simulator/world.js';
import { rulebook } from '../support/random-days.js';
import { hk } from '../support/storms.js';

const START = hk('2026-09-09 10:00');
/** The lease lasts 1.5 s, and is renewed 300 ms after the last renewal. */
const TIME_TO_RENEW_MS = 1200;

const decision = (action, at) => ({
  v: 1,
  id: `${action}-${at}`,
  at: formatInstant(at),
  receivedAt: formatInstant(at),
  source: 'test',
  kind: 'override',
  action,
  reason: 'Test',
});

/** Halts and resumes in turn, 50 ms apart, ending with a halt. */
const FLOOD = Array.from({ length: 201 }, (_, index) =>
  decision(index % 2 ? 'resume' : 'halt', START + 50 * (index + 1)),
);

/** A scheduler on virtual time, whose engine holds the thread for `stepMs` at every step. */
function scheduled({ stepMs, inputs = [], drill }) {
  const world = new World(1, START);
  let heldUntil = START;
  const now = () => Math.max(world.now, heldUntil);
  const host = { monotonicMs: now, after: (ms, run) => world.at(now() + ms, run) };
  const products = [rulebook.product('HSI')];
  const engine = new Engine({ products, weatherRules: 'auto', epoch: 'e', startAt: START, inputs });
  const busySpells = [];
  for (const name of ['step', 'jumpTo']) {
    const work = engine[name].bind(engine);
    engine[name] = (at) => {
      if (now() !== heldUntil || busySpells.length === 0) busySpells.push(0);
      busySpells[busySpells.length - 1] += stepMs;
      heldUntil = now() + stepMs;
      return work(at);
    };
  }
  const states = [];
  const scheduler = new Scheduler(
    engine,
    { host, clock: { now, speed: 1 }, drill },
    {
      publish: ({ messages }) => states.push(...messages.map(({ state }) => state)),
      isBackedUp: () => false,
      fail: (error) => expect.unreachable(error),
    },
  );
  const enter = (input) => {
    engine.add([input]);
    scheduler.wake();
  };
  scheduler.wake();
  return { world, scheduler, enter, states, busySpells, now };
}

describe('a scheduler whose steps are slow', () => {
  it('leaves time to renew the lease among inputs that lie ahead, as after a step back of the clock', async () => {
    const { world, states, busySpells } = scheduled({ stepMs: 200, inputs: FLOOD });
    await world.runUntil(START + 11_000);
    expect(Math.max(...busySpells)).toBeLessThan(TIME_TO_RENEW_MS);
    expect(states.at(-1)).toBe('suspended');
  });

  it('leaves time to renew the lease while inputs keep arriving', async () => {
    const { world, enter, states, busySpells } = scheduled({ stepMs: 200 });
    for (const input of FLOOD) world.at(Date.parse(input.at), () => enter(input));
    await world.runUntil(START + 11_000);
    expect(Math.max(...busySpells)).toBeLessThan(TIME_TO_RENEW_MS);
    expect(states.at(-1)).toBe('suspended');
  });

  it('has published an input by the end of its rest, a quarter of a second at most', async () => {
    const { world, scheduler, enter, states, now } = scheduled({ stepMs: 5000 });
    enter(decision('halt', now()));
    let statesAfterRest;
    scheduler.rest.then(() => (statesAfterRest = [...states]));
    await world.runUntil(now() + 250);
    expect(statesAfterRest).toEqual(['day', 'suspended']);
  });

  it('publishes an input during a rest if a heartbeat is to follow', () => {
    const { scheduler, enter, states, now } = scheduled({ stepMs: 200 });
    enter(decision('halt', now()));
    scheduler.takeTurn();
    expect(states).toEqual(['day', 'suspended']);
  });
});

it.each([
  ['a live scheduler that keeps up', { stepMs: 1 }],
  ['a drill, however slow', { stepMs: 200, drill: {} }],
])('%s publishes every change', async (_, options) => {
  const { world, states } = scheduled({ ...options, inputs: FLOOD });
  await world.runUntil(START + 60_000);
  expect(states).toEqual([
    'day',
    ...FLOOD.map(({ action }) => (action === 'halt' ? 'suspended' : 'day')),
  ]);
});
