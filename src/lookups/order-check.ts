import { type Day, formatInstant, type Instant } from '../base/time.js';
import type { Action } from '../base/vocabulary.js';
import {
  type Change,
  type PhaseSpan,
  phasesFrom,
  plannedChanges,
  spanAt,
  spansFrom,
} from '../engine/day-spans.js';
import {
  type Answer,
  answerFor,
  causeIn,
  hasExpired,
  inDoubt,
  isNotListed,
  RANDOM_END,
} from '../orders/answers.js';
import type { OrderRules } from '../protocol/message.js';
import { doubtsOn } from '../rulebook/doubts.js';
import type { Product } from '../rulebook/rulebook.js';
import { expiringAt } from './expiry.js';

export function orderRulesIn({
  phase,
  permits,
  mayEndFrom,
  end,
  cancelInDoubt,
}: PhaseSpan): OrderRules {
  return {
    permits,
    phase: phase && {
      name: phase,
      mayEndFrom: formatInstant(Math.min(mayEndFrom, end)),
      endsAt: formatInstant(end),
    },
    cancelInDoubt,
  };
}

export interface Question {
  readonly action: Action;
  readonly contract: string | undefined;
  readonly day: Day;
  readonly at: Instant;
}

function byTheRules(
  product: Product,
  changes: readonly Change[],
  { action, contract, day, at }: Question,
): Answer {
  const { id, contracts } = product;
  const spans = spansFrom(changes, day);
  if (contract !== undefined) {
    const listed = contracts.idsOn(day);
    if (!listed.includes(contract))
      return isNotListed(action, id, contract, listed, contracts.listingOn(day).basis);
    const expiring = expiringAt(at, product, day, spans);
    if (expiring?.contract === contract && expiring.closed) {
      const closesAt = Date.parse(expiring.closesAt);
      return hasExpired(id, contract, closesAt <= at ? closesAt : undefined);
    }
  }
  const span = spanAt(spans, at);
  const { phase, permits, mayEndFrom, end, cancelInDoubt } = spanAt(phasesFrom(changes, day), at);
  return answerFor(action, {
    product: id,
    state: span.state,
    cause: causeIn(span),
    phase,
    permits,
    endsAt: end,
    caveat: at >= mayEndFrom ? RANDOM_END : undefined,
    cancelInDoubt,
  });
}

/** On a day in doubt, an answer that hangs on the doubtful change is not given as if it were known. */
export function answerOn(product: Product, changes: readonly Change[], question: Question): Answer {
  const { action, day } = question;
  const answer = byTheRules(product, changes, question);
  const [doubt] = doubtsOn(product, day).toReversed();
  if (!doubt) return answer;
  const inFairWeather = (reading: Product) =>
    byTheRules(reading, plannedChanges(reading.days.timetable(day)), question).ok;
  const other = product.doubt?.otherReading;
  if (other && inFairWeather(other) !== inFairWeather(product))
    return inDoubt(action, `${doubt.text}.`);
  const mayBeGone = doubt.between[1] === product.facts.goneBy;
  return mayBeGone && answer.ok
    ? { ...answer, certain: false, reason: `${answer.reason} ${doubt.text}.` }
    : answer;
}
