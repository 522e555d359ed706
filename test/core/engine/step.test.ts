import fc from 'fast-check';
import { expect, it } from 'vitest';
import { initialTransition, transition } from 'xstate';
import { productMachine } from '../../../machines/index.js';
import { startOfSessionDay } from '../../../src/core/base/time.js';
import { InputLog } from '../../../src/core/engine/inputs/log.js';
import { nextEvent } from '../../../src/core/engine/run.js';
import { initialSnapshot, step } from '../../../src/core/engine/step.js';
import { randomDay, SEED } from '../../support/random-days.js';

const gist = ({ value, context, status }) => ({ value, context, status });

it("takes each step as XState's own transition() does, which leaves no effect to run", () => {
  const property = fc.property(randomDay({ decisions: 4 }), ({ day, endAt, products, inputs }) => {
    const input = { product: products[0].days, weatherRules: 'suspend', firstDay: day };
    const { events } = new InputLog(inputs).agendaAfter(
      startOfSessionDay(day) - 1,
      products[0],
      1000,
    );
    let ours = initialSnapshot(input);
    let [theirs] = initialTransition(productMachine, input);
    for (
      let event = nextEvent(ours, events[0]);
      event.at <= endAt;
      event = nextEvent(ours, events[0])
    ) {
      if (event === events[0]) events.shift();
      const [snapshot, actions] = transition(productMachine, theirs, event);
      [ours, theirs] = [step(ours, event), snapshot];
      expect(gist(ours)).toEqual(gist(theirs));
      // A raised event is listed as an action, but has been handled within the step.
      expect(actions.filter(({ type, params }) => type !== 'xstate.raise' || params.delay)).toEqual(
        [],
      );
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 150 });
});
