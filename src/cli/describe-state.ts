import { TIMETABLE_RULE } from '../core/base/vocabulary.js';
import type { Message } from '../core/protocol/message.js';

type Told = Pick<
  Message,
  | 'product'
  | 'at'
  | 'state'
  | 'session'
  | 'reason'
  | 'rule'
  | 'next'
  | 'expiring'
  | 'weather'
  | 'permits'
  | 'phase'
  | 'classHalts'
>;

/** A time of day, with its date if that is not the date of `at`. */
const near = (time: string, at: string): string =>
  time.slice(time.slice(0, 10) === at.slice(0, 10) ? 11 : 0, 16).replace('T', ' ');

/**
 * A state as cells for a person: the product, the state, what it takes, why, and what comes next.
 */
export function describeState({
  product,
  at,
  state,
  session,
  reason,
  rule,
  next,
  expiring,
  weather,
  permits,
  phase,
  classHalts = [],
}: Told): string[] {
  const why = `${reason}${rule.id === TIMETABLE_RULE ? '' : `, ${rule.id}`} [${rule.basis}]`;
  const outlook = [
    phase && phase.name !== 'continuous' && `${phase.name} until ${near(phase.endsAt, at)}`,
    next && `${next.state} ${next.firm ? 'at' : 'no earlier than'} ${near(next.at, at)}`,
    expiring &&
      `${expiring.contract} ${expiring.closed ? 'closed' : 'closes'} at ${near(expiring.closesAt, at)}`,
    ...classHalts.map((halt) => `${halt.class} halted from ${near(halt.from, at)}`),
    weather.length > 0 && `in force: ${weather.join(', ')}`,
  ];
  return [
    product,
    session && session !== state ? `${state} (${session})` : state,
    permits ? permits.join(' ') || 'nothing' : '',
    why,
    outlook.filter(Boolean).join('; '),
  ];
}
