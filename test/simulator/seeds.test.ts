import { expect, it } from 'vitest';
import { simulate } from './run.js';

const SEEDS = Array.from({ length: 40 }, (_, index) => index + 1);

it('breaks no promise on the first seeds, in which orders are taken while faults overlap', async () => {
  let orders = 0;
  let mostAtOnce = 0;
  let drillsCompared = 0;
  for (const seed of SEEDS) {
    const { violation, yeses, deepest, hasComparedEvents, story } = await simulate(seed);
    expect(violation && `Seed ${seed}:\n${story().join('\n')}`).toBeUndefined();
    mostAtOnce = Math.max(mostAtOnce, deepest);
    orders += yeses;
    drillsCompared += Number(hasComparedEvents);
  }
  expect(mostAtOnce).toBeGreaterThanOrEqual(10);
  expect(orders).toBeGreaterThan(0);
  expect(drillsCompared).toBeGreaterThan(0);
});

it('opens nothing early when the clock is stepped while a batch waits for its instant', async () => {
  const { violation, story } = await simulate(1340);
  expect(story().join()).toMatch(/09:14:59\.9\d+ +service 3 +FAULT its clock is out by 3\.7 s/);
  expect(violation).toBeUndefined();
});

it('repeats a seed exactly', async () => {
  const [first, other, again] = [await simulate(7), await simulate(8), await simulate(7)];
  expect(again.story()).toEqual(first.story());
  expect(other.story()).not.toEqual(first.story());
});
