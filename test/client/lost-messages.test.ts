import { expect, it } from 'vitest';
import { Sequences } from '../../src/client/sequences.js';
import { messagesAfter } from '../support/storms.js';

const DAY = messagesAfter('HSI', '2026-12-21', []);
const numbered = (seq, state) => ({ ...DAY.find((message) => message.state === state), seq });

/** Reads a store whose stream has these messages, as a client does after it was cut off. */
function catchUp(sequences, stream) {
  const read = sequences.beginRead();
  const missed = stream.slice(0, -1).filter(({ seq }) => seq > (read.held.get('HSI')?.seq ?? 0));
  return sequences.endRead(read, { epoch: stream[0].epoch, snapshot: stream.slice(-1), missed });
}

// This is all that the manual promises once Redis has lost messages.
it('has the right state, but may never deliver a message whose number was used again', () => {
  const sequences = new Sequences(() => true);
  catchUp(sequences, [numbered(3, 'day')]);
  sequences.resume();
  const delivered = catchUp(sequences, [
    numbered(3, 'closed'),
    numbered(4, 'day'),
    numbered(5, 'lunch'),
  ]);
  expect(delivered.map(({ seq, state }) => `${seq} ${state}`)).toEqual(['4 day', '5 lunch']);
  expect(sequences.views.get('HSI')).toMatchObject({ inDoubt: false, message: { state: 'lunch' } });
});
