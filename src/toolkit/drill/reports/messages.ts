import { safeJson } from '../../../core/base/printable.js';
import { clockOf } from '../../../core/base/time.js';
import type { Message } from '../../../core/protocol/message.js';
import { csvHeader, csvRow, localTime } from '../../../core/text/csv.js';
import type { Scenario } from '../../scenarios/scenario.js';
import { replayBatches, replayEvents } from '../replay.js';
import type { Progress } from './debrief.js';

function* lines(
  scenario: Scenario,
  progress: Progress,
  line: (message: Message) => string,
): Generator<string> {
  for (const { at, messages } of replayBatches(scenario)) {
    progress((at - scenario.startAt) / (scenario.endAt - scenario.startAt));
    yield messages.map(line).join('');
  }
}

export const ndjsonReport = (scenario: Scenario, progress: Progress): Generator<string> =>
  lines(scenario, progress, (message) => {
    const json = JSON.stringify(message);
    return `${message.note || message.classHalts ? safeJson(json) : json}\n`;
  });

export function* eventsReport(
  scenario: Scenario,
  progress: Progress,
  warnBeforeMs: number | undefined,
): Generator<string> {
  for (const event of replayEvents(scenario, warnBeforeMs)) {
    progress((Date.parse(event.at) - scenario.startAt) / (scenario.endAt - scenario.startAt));
    yield `${JSON.stringify(event)}\n`;
  }
}

const COLUMNS: Readonly<
  Record<string, (message: Message) => string | number | boolean | null | undefined>
> = {
  at: ({ at }) => localTime(at),
  product: ({ product }) => product,
  seq: ({ seq }) => seq,
  state: ({ state }) => state,
  previous: ({ previous }) => previous,
  session: ({ session }) => session,
  session_date: ({ sessionDate }) => sessionDate,
  trade_date: ({ tradeDate }) => tradeDate,
  accepts_orders: ({ acceptsOrders }) => acceptsOrders,
  weather: ({ weather }) => weather.join(' '),
  reason: ({ reason }) => reason,
  rule: ({ rule }) => rule.id,
  basis: ({ rule }) => rule.basis,
  next_state: ({ next }) => next?.state,
  next_at: ({ next }) => localTime(next?.at),
  next_firm: ({ next }) => next?.firm,
  expiring: ({ expiring }) =>
    expiring &&
    `${expiring.contract} ${expiring.closed ? 'closed' : 'closes'} ${clockOf(expiring.closesAt)}`,
  note: ({ note }) => note,
  phase: ({ phase }) => phase?.name,
  permits: ({ permits }) => permits?.join(' '),
  class_halts: ({ classHalts }) =>
    classHalts?.map((halt) => `${halt.class} from ${localTime(halt.from)}`).join(', '),
};

export function* csvReport(scenario: Scenario, progress: Progress): Generator<string> {
  yield csvHeader(Object.keys(COLUMNS));
  const readers = Object.values(COLUMNS);
  yield* lines(scenario, progress, (message) => csvRow(readers.map((read) => read(message))));
}
