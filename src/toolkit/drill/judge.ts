import { formatDay, formatDayAndClock, sessionDayOf } from '../../core/base/time.js';
import type { Action } from '../../core/base/vocabulary.js';
import { tradedHours } from '../../core/engine/day-spans.js';
import type { Expectation } from '../scenarios/expectations.js';
import { type ProductDay, toldAt } from './day-record.js';

export interface Outcome {
  readonly expected: string;
  readonly happened: string;
  readonly met: boolean;
}

type Heard = Pick<ProductDay, 'told' | 'spans'>;

/** Judges an expectation by what gateways had been told at the time. */
export function judge(expectation: Expectation, record: Heard): Outcome {
  const { product, at } = expectation;
  const sentences = (say: (actual: boolean) => string): Outcome => {
    const [expected, happened] = [say(false), say(true)];
    return { expected, happened, met: expected === happened };
  };
  if (expectation.kind === 'hours') {
    const traded = tradedHours(record.spans);
    return sentences((actual) => {
      const hours = actual ? traded : expectation.hours;
      return `${product} ${hours ? `trades ${hours}` : 'does not trade'} on ${formatDay(sessionDayOf(at))}`;
    });
  }
  if (expectation.kind === 'expiry') {
    const expiring = record.told.at(-1)?.message.expiring;
    return sentences((actual) => {
      if (!actual) return `${product} ${expectation.contract} closes at ${formatDayAndClock(at)}`;
      return expiring
        ? `${product} ${expiring.contract} closes at ${formatDayAndClock(Date.parse(expiring.closesAt))}`
        : `${product} has no contract that expires that day`;
    });
  }
  const told = toldAt(record, at);
  const when = `at ${formatDayAndClock(at)}`;
  if (expectation.kind === 'phase') {
    return sentences(
      (actual) =>
        `${product} is in ${actual ? (told?.phase?.name ?? 'no phase') : expectation.phase} ${when}`,
    );
  }
  if (expectation.kind === 'permits') {
    const { actions, how } = expectation;
    const permits = told?.permits ?? [];
    const only = (some: readonly Action[]) =>
      some.length > 0 ? `permits only ${some.join(', ')}` : 'permits nothing';
    const claim = {
      each: `permits ${actions.join(', ')}`,
      only: only(actions),
      none: `does not permit ${actions.join(' or ')}`,
    };
    const met =
      actions.every((action) => permits.includes(action) === (how !== 'none')) &&
      (how !== 'only' || permits.length === actions.length);
    return {
      expected: `${product} ${claim[how]} ${when}`,
      happened: `${product} ${only(permits)} ${when}`,
      met,
    };
  }
  return sentences((actual) => {
    const { state, reason, rule } = actual ? { ...told, rule: told?.rule.id } : expectation;
    const why = `${expectation.reason ? ` because of ${reason}` : ''}${expectation.rule ? ` under ${rule}` : ''}`;
    return `${product} is ${state ?? 'unknown'} ${when}${why}`;
  });
}

export const describeExpectation = (expectation: Expectation): string =>
  judge(expectation, { told: [], spans: [] }).expected;
