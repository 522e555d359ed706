import {
  formatDayAndClock,
  formatInstant,
  type Instant,
  NEVER,
  sessionDayOf,
  startOfSessionDay,
} from '../../base/time.js';
import type { InputLog } from '../../engine/inputs/log.js';
import type { Positioned } from '../../engine/positions.js';
import { describeInput, nameProducts, senderOf } from '../../format/phrases.js';
import type { Ending } from '../../protocol/in-force.js';
import type { Input } from '../../protocol/input.js';

/** How an input that lasts is ended: by which others, or at what time if none comes. */
interface Life {
  isEndedBy(other: Input): boolean;
  lapsesAt?(position: Positioned): Instant;
  readonly otherwise: string;
}

const isDecision = (input: Input, ...actions: string[]): boolean =>
  input.kind === 'override' && actions.includes(input.action);

const isReport = (input: Input): boolean => input.kind === 'exchange-status';

function lifeOf(input: Input, followsExchange: boolean): Life | undefined {
  if (input.kind === 'warning' && input.action === 'on') {
    const { signal } = input;
    return {
      isEndedBy: (other) =>
        other.kind === 'warning' && other.signal === signal && other.action === 'off',
      otherwise: `It lasts until ${signal === 'extreme-conditions' ? '' : 'the feed or '}an operator ends it`,
    };
  }
  if (input.kind === 'exchange-status') {
    if (input.status === 'halted') {
      return {
        isEndedBy: (other) => isReport(other) || isDecision(other, 'resume'),
        otherwise: 'It lasts until another report, or a resume',
      };
    }
    if (followsExchange) return { isEndedBy: isReport, otherwise: 'It lasts until another report' };
    return {
      isEndedBy: isReport,
      lapsesAt({ at, snapshot: { context } }) {
        if (Date.parse(input.at) > at) return NEVER;
        return context.report?.at === Date.parse(input.at) ? context.deadline : at;
      },
      otherwise: 'It lasts until another report, or lapses at the next change of phase',
    };
  }
  if (input.kind !== 'override') return undefined;
  const { action, at, until } = input;
  if (action === 'halt') {
    return {
      isEndedBy: (other) => isDecision(other, 'resume', 'open', 'close'),
      otherwise: 'It lasts until a resume, an open or a close',
    };
  }
  if (action === 'close') {
    return {
      isEndedBy: (other) => isDecision(other, 'open') && !('until' in other && other.until),
      lapsesAt: () => startOfSessionDay(sessionDayOf(Date.parse(at)) + 1),
      otherwise: 'It lasts to the end of its session date',
    };
  }
  if (!until) return undefined;
  return {
    isEndedBy: (other) => isDecision(other, 'close', 'open'),
    lapsesAt: () => Date.parse(until),
    otherwise: 'The session ends by itself',
  };
}

export const NO_ENDING: Ending = { ends: null, endsAt: null };

export const ENDED: Ending = { ends: 'It has ended already.', endsAt: null };

/** What will next end an input for any of these products. */
export function endingOf(input: Input, positions: readonly Positioned[], log: InputLog): Ending {
  const life = lifeOf(input, positions[0]?.snapshot.context.followsExchange ?? false);
  if (!life || positions.length === 0) return NO_ENDING;
  // A warning is the same for every product.
  const all = (input.kind === 'warning' ? positions.slice(0, 1) : positions).map((position) => {
    const ender = log.firstSince(input, position.product, life.isEndedBy);
    const [endedAt, lapsesAt] = [
      ender ? Date.parse(ender.at) : NEVER,
      life.lapsesAt?.(position) ?? NEVER,
    ];
    const id = position.product.id;
    return endedAt <= lapsesAt ? { id, at: endedAt, ender } : { id, at: lapsesAt };
  });
  const ends = all.filter(({ at }, index) => at > (positions[index]?.at ?? at));
  if (ends.length === 0) return ENDED;
  const { at, ender } = ends.reduce((first, end) => (end.at < first.at ? end : first));
  if (at === NEVER) return { ends: `${life.otherwise}.`, endsAt: null };

  const some = ends.filter((end) => end.at === at).map(({ id }) => id);
  const when = `${formatDayAndClock(at)}${some.length < ends.length ? ` for ${nameProducts(some)}` : ''}`;
  const first = ender
    ? `It ends at ${when}, by an input from ${senderOf(ender)}: ${describeInput(ender, () => undefined)} [id ${ender.id}].`
    : `${life.otherwise}, at ${when}.`;
  const endless = ends.filter((end) => end.at === NEVER).map(({ id }) => id);
  const rest = endless.length > 0 ? ` Nothing yet ends it for ${nameProducts(endless)}.` : '';
  return { ends: first + rest, endsAt: formatInstant(at) };
}
