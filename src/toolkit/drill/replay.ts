import { type Batch, Engine } from '../../core/engine/engine.js';
import { Chronicle } from '../../core/engine/events/chronicle.js';
import { published, type SessionEvent } from '../../core/protocol/session-event.js';
import type { Scenario } from '../scenarios/scenario.js';

/**
 * The epoch of a first drill on a Redis, so that a replay prints just what that drill publishes.
 */
export const FIRST_DRILL_EPOCH = 'drill-1';

export type Script = Pick<
  Scenario,
  'products' | 'weatherRules' | 'followsExchange' | 'startAt' | 'endAt' | 'inputs'
>;

/** Steps the engine from deadline to deadline, with no waiting. Yields only what is published. */
export function* replayBatches({ inputs, endAt, ...options }: Script): Generator<Batch> {
  const engine = new Engine({ ...options, epoch: FIRST_DRILL_EPOCH, drill: true });
  engine.add(inputs);
  while (engine.dueAt <= endAt) {
    const batch = engine.step();
    if (batch.messages.length > 0) yield batch;
  }
}

/** The session events of a scenario. No store numbers them, so each cursor is only a count. */
export function* replayEvents(
  { inputs, endAt, ...options }: Script,
  warnBeforeMs?: number,
): Generator<SessionEvent> {
  const chronicle = new Chronicle({ ...options, warnBeforeMs });
  chronicle.add(inputs);
  for (let count = 0; chronicle.dueAt <= endAt; ) {
    for (const happening of chronicle.step())
      yield published(happening, `0-${++count}`, chronicle.now);
  }
}
