import { NotListedError } from '../base/errors.js';
import { type Instant, MINUTE_MS, NEVER, sessionDayOf } from '../base/time.js';
import type { Action } from '../base/vocabulary.js';
import { type Answer, inDoubt, no } from '../orders/answers.js';
import { OrderGate, type TimedAnswer } from '../orders/order-gate.js';
import type { Named } from '../orders/symbols.js';
import { doubtsOn, possibleHaltAt } from '../rulebook/doubts.js';
import type { Product, Rulebook } from '../rulebook/rulebook.js';
import { plannedStatusAt } from './history.js';
import { listedAt } from './instruments.js';

export interface Question {
  readonly action: Action;
  readonly named: Named;
  readonly at: Instant;
}

/** On a day in doubt, marks an answer as uncertain if it depends on the doubtful change. */
function withDoubts(answer: Answer, product: Product, { action, named, at }: Question): Answer {
  const doubt = doubtsOn(product, sessionDayOf(at)).at(-1);
  if (!doubt) return answer;
  const halt = possibleHaltAt(product, at);
  if (halt && answer.ok) return inDoubt(action, `${halt.text}.`);
  const inFairWeather = (reading: Product): boolean =>
    new OrderGate(plannedStatusAt(reading, at)).answerAt(at, action, named).answer.ok;
  const other = product.doubt?.otherReading;
  if (other && inFairWeather(other) !== inFairWeather(product))
    return inDoubt(action, `${doubt.text}.`);
  const mayBeGone = doubt.between[1] === product.facts.goneBy;
  return mayBeGone && answer.ok
    ? { ...answer, certain: false, reason: `${answer.reason} ${doubt.text}.` }
    : answer;
}

/** The answer to an order, from the gate that its product has at that instant. */
export function answerOrder(
  rulebook: Rulebook,
  question: Question,
  gateOf: (product: Product) => OrderGate,
): TimedAnswer {
  const { action, named, at } = question;
  // The gate does not know of doubts or listings, so an answer that depends on them holds only
  // until the next minute. Hours and listings change only on the minute.
  const nextMinute = at - (at % MINUTE_MS) + MINUTE_MS;
  try {
    const product = listedAt(rulebook, rulebook.product(named.product), at);
    const { answer, until } = gateOf(product).answerAt(at, action, named);
    const isDayInDoubt = doubtsOn(product, sessionDayOf(at)).length > 0;
    return {
      answer: withDoubts(answer, product, question),
      until: Math.min(until, isDayInDoubt ? nextMinute : NEVER),
    };
  } catch (error) {
    if (!(error instanceof NotListedError)) throw error;
    const { facts, days } = rulebook.product(named.product);
    const mayBeListed = facts.listed?.[1] === 'inferred' && sessionDayOf(at) < days.firstDay;
    const answer = mayBeListed
      ? inDoubt(action, error.message, 'not-listed')
      : no('not-listed', error.message);
    return { answer, until: nextMinute };
  }
}
