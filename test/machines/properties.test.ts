import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatInstant } from '../../src/core/base/time.js';
import { Engine } from '../../src/core/engine/engine.js';
import { inputsThatMatter } from '../../src/core/engine/inputs/compaction.js';
import { messageSchema } from '../../src/core/protocol/message.js';
import { replayBatches } from '../../src/toolkit/drill/replay.js';
import { randomDay, SEED } from '../support/random-days.js';
import { stateChanges, story } from '../support/storms.js';

const holds = (...args) => fc.assert(fc.property(...args), { seed: SEED, numRuns: 600 });
const messagesOf = (script) => [...replayBatches(script)].flatMap(({ messages }) => messages);
const news = ({
  state,
  session,
  weather,
  next,
  expiring,
  phase,
  nextPhase,
  cancelInDoubt,
  note,
}) => ({
  note: state === 'suspended' && note,
  state,
  session,
  weather,
  next,
  expiring,
  phase,
  nextPhase,
  cancelInDoubt,
});
const delays = fc.array(fc.constantFrom(0, 1, 20, 200), { minLength: 12, maxLength: 12 });

const delayed = (script, minutes) => ({
  ...script,
  inputs: script.inputs.map((input, i) => ({
    ...input,
    receivedAt: formatInstant(Date.parse(input.at) + minutes[i] * 60_000),
  })),
});

function tradingSpans(script) {
  const changes = stateChanges(messagesOf(script));
  return changes.flatMap(({ matching, at }, i) => (matching ? [[at, changes[i + 1].at]] : []));
}

it('never adds trading time for the weather', () => {
  holds(randomDay(), (script) => {
    const planned = tradingSpans({ ...script, inputs: [] });
    for (const [start, end] of tradingSpans(script)) {
      expect(planned.some(([from, to]) => from <= start && end <= to)).toBe(true);
    }
  });
});

it('leaves the hours alone under trade-through', () => {
  holds(randomDay(), (script) => {
    const stormy = messagesOf({ ...script, weatherRules: 'trade-through' });
    expect(story(stormy)).toEqual(story(messagesOf({ ...script, inputs: [] })));
  });
});

it('publishes nothing twice or out of order, however late the inputs', () => {
  holds(randomDay({ decisions: 3 }), delays, (script, minutes) => {
    const messages = messagesOf(delayed(script, minutes));
    for (const [index, message] of messages.entries()) {
      const before = messages[index - 1];
      expect(messageSchema.parse(message)).toMatchObject({
        seq: index + 1,
        previous: before?.state ?? null,
      });
      if (!before) continue;
      expect(Date.parse(message.at)).toBeGreaterThanOrEqual(Date.parse(before.at));
      // Whether a rule is inferred decides whether an answer is certain, and so is news too.
      const told = (one) => [news(one), one.permitsBasis === 'inferred'];
      expect(told(message)).not.toEqual(told(before));
    }
  });
});

it('reaches the same state in whatever order the inputs arrive', () => {
  holds(
    randomDay({ decisions: 3 }),
    delays,
    fc.integer({ min: 60, max: 1400 }),
    (script, minutes, elapsed) => {
      const endAt = script.startAt + elapsed * 60_000;
      const inputs = script.inputs.filter(({ at }) => Date.parse(at) <= endAt);
      const shuffled = delayed({ inputs }, minutes)
        .inputs.map((input) => ({
          ...input,
          receivedAt: formatInstant(Math.min(Date.parse(input.receivedAt), endAt)),
        }))
        .reverse();
      const [inOrder, outOfOrder] = [inputs, shuffled].map((list) =>
        news(messagesOf({ ...script, endAt, inputs: list }).at(-1)),
      );
      expect(outOfOrder).toEqual(inOrder);
    },
  );
});

it('has nothing new to say after a restart, on a compacted log', () => {
  holds(randomDay({ decisions: 3 }), fc.integer({ min: 0, max: 2800 }), (script, elapsed) => {
    const now = script.startAt + elapsed * 60_000;
    const published = messagesOf({ ...script, endAt: now }).slice(-1);
    const arrived = script.inputs.filter(({ at }) => Date.parse(at) <= now);
    const today = script.startAt + Math.floor(elapsed / 1440) * 86_400_000;
    const inputs = inputsThatMatter(arrived, today);
    expect(
      new Engine({ ...script, epoch: 'e', drill: true, startAt: now, inputs, published }).step()
        .messages,
    ).toEqual([]);
  });
});

it('keeps the word of a firm next unless a new input arrives', () => {
  holds(randomDay({ decisions: 2 }), (script) => {
    const messages = messagesOf(script);
    for (const [index, { at, next, state }] of messages.entries()) {
      const change = messages.slice(index + 1).find((later) => later.state !== state);
      const isInterrupted = script.inputs.some(
        (input) => input.at > at && input.at <= (change?.at ?? ''),
      );
      if (change && next.firm && !isInterrupted)
        expect({ state: change.state, at: change.at, firm: true }).toEqual(next);
    }
  });
});

it('keeps the word of a phase’s end unless a new input arrives', () => {
  holds(randomDay({ decisions: 2 }), (script) => {
    const messages = messagesOf(script);
    for (const [index, { at, phase, nextPhase }] of messages.entries()) {
      const change = messages.slice(index + 1).find((later) => later.phase?.name !== phase?.name);
      if (
        !phase ||
        !change ||
        script.inputs.some((input) => input.at > at && input.at <= change.at)
      )
        continue;
      expect([change.at, change.phase?.name ?? null]).toEqual([phase.endsAt, nextPhase]);
    }
  });
});

it('never trades on an opening while a storm that began before it is in force', () => {
  holds(randomDay(), (script) => {
    const messages = messagesOf(script);
    for (const [index, { matching, at }] of messages.entries()) {
      const before = messages[index - 1];
      if (matching && !before.matching)
        expect(
          before.weather.filter((signal) => signal !== 'black-rain'),
          at,
        ).toEqual([]);
    }
  });
});
