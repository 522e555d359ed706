import { expect, it } from 'vitest';
import { KINDS } from './faults.js';
import { runChaos } from './run.js';

it('keeps every promise through one fault of each kind', async () => {
  const result = await runChaos({ faults: KINDS.length, seed: 1 });
  expect(result.violations).toEqual([]);
  // The checks mean something only if orders were accepted and data was lost along the way.
  expect(result.answersAccepting).toBeGreaterThan(0);
  expect(result.eventsHandled).toBeGreaterThan(0);
  expect(result.cursorsGone).toBeGreaterThan(0);
  expect(result.epochs).toBeGreaterThan(1);
}, 600_000);
