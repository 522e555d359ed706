import { readFileSync } from 'node:fs';
import { Market } from '../../../src/client/market.js';
import { ACTIONS } from '../../../src/core/base/vocabulary.js';

export const published = (name) =>
  JSON.parse(readFileSync(`docs/reference/${name}-cases.json`, 'utf8'));

export const allowedIn = ({ steps }) =>
  steps.filter(({ maySend }) => maySend).map(({ maySend }) => maySend);

export const sentIn = (answers) =>
  answers.map((asked) => ACTIONS.filter((action) => asked[action].ok));

/** The Node client's answers at each step that asks. */
export async function play({ product = 'HSI', wallAt, storeAt, steps }) {
  let [t, stepMs, stored, listener] = [0, 0];
  const reply = async (value) => {
    if (!stored) throw new Error('the store is down');
    return value;
  };
  const transport = {
    listen(given) {
      listener = given;
    },
    catchUp: () => reply({ epoch: stored?.epoch, snapshot: [stored], missed: [] }),
    storeTime: () => reply(storeAt + t + stepMs),
  };
  const market = new Market(
    transport,
    { products: [product] },
    { now: () => wallAt + t, monotonicMs: () => t, after: () => () => {} },
  );
  await market.start();

  const answers = [];
  for (const step of steps) {
    [t, stored, stepMs] = [
      step.t,
      'store' in step ? step.store : stored,
      stepMs + (step.storeClockStep ?? 0),
    ];
    if (step.reconnect) listener.resumed();
    if (step.heartbeat) listener.heartbeat(step.heartbeat);
    if (typeof step.message === 'string') listener.unreadable(product);
    else if (step.message) listener.message(step.message);
    await new Promise(setImmediate);
    if (!step.maySend) continue;
    const symbol = step.symbol ?? step.class ?? product;
    const check = (action) => [action, market.check({ symbol, contract: step.contract, action })];
    answers.push({ ...Object.fromEntries(ACTIONS.map(check)), state: market.state(symbol) });
  }
  return answers;
}
