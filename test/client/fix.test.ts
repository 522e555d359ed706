import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fixStatuses, toFix } from '../../src/client/index.js';
import { replay } from '../../src/index.js';
import { replayBatches } from '../../src/toolkit/drill/replay.js';
import { randomDay, SEED } from '../support/random-days.js';
import { messagesAfter, stateChanges } from '../support/storms.js';

const CLOSED = '3';

/** The most sessions of one product that a consumer has unclosed at once, and those left at the end. */
function consume(statuses) {
  const unclosed = new Set();
  let most = 0;
  for (const status of statuses) {
    unclosed[status[340] === CLOSED ? 'delete' : 'add'](`${status[75]} ${status[336]}`);
    most = Math.max(most, unclosed.size);
  }
  return { isOneAtATime: most <= 1, left: [...unclosed] };
}
const SOUND = { isOneAtATime: true, left: [] };

it('closes each session of a day under the id that opened it', () => {
  const told = stateChanges(messagesAfter('HSI', '2026-10-14', [])).map(toFix);
  expect(told.map((status) => `${status[336]}=${status[340]}`).join(' ')).toBe(
    '1=3 3=4 3=2 3=3 4=4 4=2 4=3 6=2 6=3',
  );
});

it.each([
  'wipha-2019',
  'ma-on-2022',
  'higos-2020',
  'outage-2019',
  'options-halt',
  'delayed-opening',
  'christmas-eve',
])('leaves no session open in the drill %s', (name) => {
  const statuses = [...replay(name)].map(toFix);
  for (const product of new Set(statuses.map((status) => status[55])))
    expect(consume(statuses.filter((status) => status[55] === product)), product).toEqual(SOUND);
});

it.each([
  ['toFix, in any weather', 0, () => toFix],
  ['fixStatuses, with decisions too', 4, fixStatuses],
])('leaves none open with %s', (_, decisions, converter) => {
  const property = fc.property(randomDay({ decisions }), (script) => {
    const messages = [...replayBatches({ ...script, endAt: script.startAt + 86_399_999 })].flatMap(
      (batch) => batch.messages,
    );
    const { isOneAtATime, left } = consume(messages.flatMap(converter()));
    // An added session can run to the very end of the session date.
    expect([isOneAtATime, left.length]).toEqual([true, messages.at(-1).state === 'closed' ? 0 : 1]);
  });
  fc.assert(property, { seed: SEED, numRuns: 300 });
});
