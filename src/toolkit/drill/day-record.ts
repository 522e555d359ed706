import {
  type Day,
  type Instant,
  MINUTE_MS,
  NEVER,
  startOfSessionDay,
} from '../../core/base/time.js';
import { isMatching } from '../../core/base/vocabulary.js';
import { plannedSpans, type StateSpan, spansFrom } from '../../core/engine/day-spans.js';
import type { Message } from '../../core/protocol/message.js';
import type { Product } from '../../core/rulebook/rulebook.js';
import { replayBatches, type Script } from './replay.js';

/** A message, with the time at which it was sent. A correction is sent later than its own `at`. */
export interface Told {
  readonly at: Instant;
  readonly message: Message;
}

/** One product's session date in a drill, as its gateways heard it. */
export interface ProductDay {
  readonly product: Product;
  readonly told: readonly Told[];
  readonly spans: readonly StateSpan[];
  readonly planned: readonly StateSpan[];
  /** Planned trading time that did not happen. */
  readonly minutesLost: number;
}

export const toldAt = ({ told }: Pick<ProductDay, 'told'>, at: Instant): Message | undefined =>
  told.findLast((entry) => entry.at <= at)?.message;

function minutesLost(planned: readonly StateSpan[], spans: readonly StateSpan[]): number {
  let lostMs = 0;
  for (const plan of planned.filter(({ state }) => isMatching(state))) {
    for (const span of spans.filter(({ state }) => !isMatching(state))) {
      lostMs += Math.max(0, Math.min(plan.end, span.end) - Math.max(plan.start, span.start));
    }
  }
  return Math.round(lostMs / MINUTE_MS);
}

/**
 * Replays one session date. Dates are independent, so a long scenario can be replayed day by day.
 */
export function recordDay(scenario: Script, day: Day): ProductDay[] {
  const startAt = Math.max(scenario.startAt, startOfSessionDay(day));
  const heard = new Map<string, Told[]>();
  for (const { at, messages } of replayBatches({
    ...scenario,
    startAt,
    endAt: startOfSessionDay(day + 1) - 1,
  })) {
    for (const message of messages) {
      heard.set(message.product, [...(heard.get(message.product) ?? []), { at, message }]);
    }
  }
  return scenario.products.flatMap((product) => {
    const told = heard.get(product.id);
    if (!told) return [];
    const changes = told.map(
      ({
        at,
        message: { state, session, reason, rule, note, phase, permits = [], cancelInDoubt },
      }) => ({
        start: at,
        state,
        session,
        reason,
        rule,
        note,
        phase: phase?.name ?? null,
        permits,
        mayEndFrom: phase ? Date.parse(phase.mayEndFrom) : NEVER,
        cancelInDoubt: cancelInDoubt ?? false,
      }),
    );
    const spans = spansFrom(changes, day);
    const planned = plannedSpans(product.days.timetable(day));
    return { product, told, spans, planned, minutesLost: minutesLost(planned, spans) };
  });
}
