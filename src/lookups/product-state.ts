import { type Day, formatDay, formatInstant, type Instant } from '../base/time.js';
import { acceptsOrders, isMatching, type State } from '../base/vocabulary.js';
import { phasesFrom, spanAt, spansFrom } from '../engine/day-spans.js';
import { doubtsOn } from '../rulebook/doubts.js';
import { expiringAt } from './expiry.js';
import type { IntervalTable } from './interval-table.js';
import { orderRulesIn } from './order-check.js';
import type { ProductState } from './results.js';
import type { Tradable } from './tradable.js';

/** What differs for a contract that has had its last close, while its product trades on. */
const EXPIRED = {
  state: 'closed',
  session: null,
  acceptsOrders: false,
  matching: false,
  next: null,
  permits: [],
  phase: null,
  cancelInDoubt: false,
} as const;

function nextAfter(
  table: IntervalTable,
  from: Day,
  at: Instant,
  state: State,
): ProductState['next'] {
  for (let day = from; day <= table.product.days.lastDay; day++) {
    const next = table.spansOn(day).find((span) => span.start > at && span.state !== state);
    if (next) return { state: next.state, at: formatInstant(next.start), firm: true };
  }
  return null;
}

export function productStateOf(
  { product, table, contract }: Tradable,
  day: Day,
  at: Instant,
): ProductState {
  const changes = table.changesOn(day);
  const spans = spansFrom(changes, day);
  const { state, session, reason, rule } = spanAt(spans, at);
  const rules = orderRulesIn(spanAt(phasesFrom(changes, day), at));
  const { sessions, nextTradingDay } = product.days.timetable(day);
  const nightBegan = spans.some((span) => span.state === 'after-hours' && span.start <= at);
  const doubts = doubtsOn(product, day);
  const expiring = expiringAt(at, product, day, spans);
  return {
    product: product.id,
    ...(contract && { contract: contract.id }),
    at: formatInstant(at),
    state,
    session,
    sessionDate: formatDay(day),
    tradeDate: formatDay(nightBegan || sessions.length === 0 ? nextTradingDay : day),
    acceptsOrders: acceptsOrders(rules.permits),
    matching: isMatching(state),
    weather:
      table
        .happeningsOn(day)
        ?.log.warningsAt(at)
        .map(({ signal }) => signal) ?? [],
    reason,
    rule: { ...rule },
    next: nextAfter(table, day, at, state),
    expiring,
    ...rules,
    ...(doubts.length > 0 && { doubts }),
    ...(contract?.lastTradingDay === day && expiring?.closed && EXPIRED),
  };
}
