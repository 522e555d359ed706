import { expect, it } from 'vitest';
import { createActor } from 'xstate';
import { nextClockEvent, productMachine } from '../../machines/index.js';
import { startOfSessionDay } from '../../src/base/time.js';
import { InputLog } from '../../src/engine/inputs/log.js';
import { runsFrom } from '../../src/engine/product-run.js';
import { FAMILY_NAMES, Rulebook } from '../../src/rulebook/rulebook.js';

const products = new Rulebook().products();

it.each(FAMILY_NAMES)(
  'a day that is moved on from an earlier one is the day that the statechart gives (%s)',
  (family) => {
    const product = products.find(({ facts }) => facts.family === family);
    // Two years, which have every kind of holiday and eve, to the product's last day.
    const firstDay = Math.max(product.days.firstDay, product.days.lastDay - 730);
    const rules = { weatherRules: 'suspend', followsExchange: family.length % 2 === 0 };
    const run = runsFrom(firstDay, new InputLog(), rules)(product);
    const plain = createActor(productMachine, {
      input: { product: product.days, firstDay, ...rules },
    }).start();
    const told = ({ value, context }) =>
      JSON.stringify([value, { ...context, timetable: context.timetable.day }]);
    const wrong = [];
    while (run.due.at <= startOfSessionDay(product.days.lastDay + 1)) {
      plain.send(nextClockEvent(plain.getSnapshot()));
      run.advanceTo(run.due.at);
      if (told(run.snapshot) !== told(plain.getSnapshot())) wrong.push(told(run.snapshot));
    }
    expect([wrong.slice(0, 1), run.hasEnded]).toEqual([[], true]);
  },
);
