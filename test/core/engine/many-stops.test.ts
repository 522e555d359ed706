import { expect, it, vi } from 'vitest';
import { productMachine } from '../../../machines/index.js';
import { dayOf, formatInstant } from '../../../src/core/base/time.js';
import { effectOf } from '../../../src/core/engine/explain/effects.js';
import { InputLog } from '../../../src/core/engine/inputs/log.js';
import { KeptRuns } from '../../../src/core/engine/kept-runs.js';
import { advancedTo, runsFrom } from '../../../src/core/engine/run.js';
import { statusOf } from '../../../src/core/engine/status.js';
import { OrderGate } from '../../../src/core/orders/order-gate.js';
import { SHARE_OF_CLASS, storedNameOf } from '../../../src/core/orders/stock-classes.js';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { inputAt } from '../../support/logs.js';
import { rulebook } from '../../support/random-days.js';
import { hk } from '../../support/storms.js';

const sandbox = useSandbox();
const NOW = hk('2026-12-21 10:00');
const RULES = { weatherRules: 'suspend' };
const CLASSES = [...SHARE_OF_CLASS.keys()];
const LISTED = CLASSES.filter((code) => code !== 'HAI');

const decision = (at, action, products) =>
  inputAt(at, `${action} ${at} ${products}`, {
    kind: 'override',
    action,
    products,
    reason: 'Notice',
  });

/** A gateway that hears nothing after the message that these inputs give at 10:00. */
function gateAfter(id, inputs) {
  const run = runsFrom(dayOf('2026-12-21'), new InputLog(inputs), RULES)(rulebook.product(id));
  return new OrderGate(statusOf(advancedTo(run, NOW), NOW));
}
const takesOrders = (gate, at, part) => gate.answerAt(at, 'limit', part).answer.ok;

it('announces the halt of every class that one override names', async () => {
  const service = await sandbox.service({ clock: fakeClock('2026-12-21 10:00') });
  await service.post('/v1/overrides', {
    action: 'halt',
    products: LISTED,
    reason: 'Notice',
    at: '10:00:09',
  });
  const gate = new OrderGate(await service.get('/v1/states/STOCK-FUTURES'));
  const trading = (at) => LISTED.filter((code) => takesOrders(gate, at, { class: code }));
  expect([trading(NOW + 8999), trading(NOW + 9000)]).toEqual([LISTED, []]);
});

it("announces each class's halt behind hundreds of other inputs, and the whole product's too", () => {
  const resumes = Array.from({ length: 300 }, (_, index) =>
    decision(NOW + 1 + index, 'resume', [storedNameOf('TCH')]),
  );
  const halts = LISTED.map((code, index) =>
    decision(NOW + 1000 + index, 'halt', [storedNameOf(code)]),
  );
  const gate = gateAfter('STOCK-FUTURES', [...resumes, ...halts, decision(NOW + 3000, 'close')]);
  expect(LISTED.filter((code) => takesOrders(gate, NOW + 2000, { class: code }))).toEqual([]);
  expect([2999, 3000].map((ms) => takesOrders(gate, NOW + ms))).toEqual([true, false]);
});

it.each([
  [{ kind: 'override', action: 'halt', reason: 'Notice' }, 1000],
  [{ kind: 'override', action: 'close', reason: 'Notice', family: 'hang-seng-futures' }, 1000],
  [{ kind: 'exchange-status', status: 'closed', products: ['HSI'] }, 1000],
  [{ kind: 'warning', signal: 'typhoon', action: 'on' }, 1000 + 15 * 60_000],
])('announces the stop of %j, however many inputs come before it', (stop, afterMs) => {
  for (const count of [49, 50, 51, 99, 101, 400]) {
    const others = Array.from({ length: count }, (_, index) => decision(NOW + 1 + index, 'resume'));
    const { message } = gateAfter('HSI', [...others, inputAt(NOW + 1000, 'stop', stop)]);
    expect(message.next.at, `${count} before it`).toBe(formatInstant(NOW + afterMs));
  }
});

it('works out a back-dated halt of every class in a few steps for each input to a class', () => {
  const names = CLASSES.map(storedNameOf);
  const day = ['halt', 'resume', 'halt', 'resume'].map((action, index) =>
    decision(NOW - 60_000 + index, action, names),
  );
  const halt = { ...decision(NOW - 30_000, 'halt', names), receivedAt: formatInstant(NOW) };
  const transition = vi.spyOn(productMachine, 'transition');
  const present = {
    now: NOW,
    products: rulebook.products(),
    rules: RULES,
    keptRuns: new KeptRuns(),
  };
  const { changed } = effectOf(halt, { ...present, log: new InputLog([...day, halt]) });
  expect(changed).toEqual(LISTED);
  expect(transition.mock.calls.length).toBeLessThan(2 * 5 * CLASSES.length);
});
