import { groupBy } from '../../base/group-by.js';
import {
  formatDayAndClock,
  formatInstant,
  type Instant,
  NEVER,
  sessionDayOf,
  startOfSessionDay,
} from '../../base/time.js';
import { END_OF_DAY_LEVEL } from '../../base/vocabulary.js';
import { describeInput, nameProducts, senderOf } from '../../format/phrases.js';
import type { Ending } from '../../protocol/in-force.js';
import type { Input, OverrideInput, ReportInput, WarningInput } from '../../protocol/input.js';
import { classesIn, isAbout, isReport, levelOf, timeOf } from '../inputs/kinds.js';
import type { InputLog } from '../inputs/log.js';
import type { Run } from '../run.js';

/**
 * How a lasting input ends: which other inputs end it, and when it lapses if none of them comes.
 */
interface Life {
  isEndedBy(other: Input): boolean;
  lapsesAt?(run: Run, now: Instant): Instant;
  readonly otherwise: string;
}

const isDecision = (input: Input, ...actions: string[]): boolean =>
  input.kind === 'override' && actions.includes(input.action);

const isEndOfDay = (input: Input): boolean =>
  input.kind === 'exchange-status' && input.omdLevel === END_OF_DAY_LEVEL;

const namesOnlyClasses = (input: OverrideInput | ReportInput): boolean =>
  !input.family && classesIn(input).length === input.products?.length;

function lifeOfWarning({ signal, action }: WarningInput): Life | undefined {
  if (action === 'off') return undefined;
  return {
    isEndedBy: (other) =>
      other.kind === 'warning' && other.signal === signal && other.action === 'off',
    otherwise: `It lasts until ${signal === 'extreme-conditions' ? '' : 'the feed or '}an operator ends it`,
  };
}

function lifeOfReport(report: ReportInput, followsExchange: boolean): Life | undefined {
  if (isEndOfDay(report)) return undefined;
  if (report.status === 'halted') {
    const lifts = (other: Input): boolean =>
      isEndOfDay(other) || (other.kind === 'exchange-status' && levelOf(other) === levelOf(report));
    return {
      isEndedBy: (other) => lifts(other) || isDecision(other, 'resume'),
      otherwise:
        report.omdLevel === undefined
          ? 'It lasts until another report, or a resume'
          : 'It lasts until another report of its own level and instrument, the end of the business day, or a resume',
    };
  }
  // For a class, a report that is not a halt only lifts a halt, and so has no ending of its own.
  if (namesOnlyClasses(report)) return undefined;
  const at = timeOf(report);
  if (followsExchange) return { isEndedBy: isReport, otherwise: 'It lasts until another report' };
  return {
    isEndedBy: isReport,
    lapsesAt({ snapshot: { context } }, now) {
      if (at > now) return NEVER;
      return context.report?.at === at ? context.deadline : now;
    },
    otherwise: 'It lasts until another report, or lapses at the next change of phase',
  };
}

function lifeOfOverride(override: OverrideInput): Life | undefined {
  const { action, at, until } = override;
  if (action === 'halt') {
    return {
      isEndedBy: (other) => isDecision(other, 'resume', 'open', 'close'),
      otherwise: namesOnlyClasses(override)
        ? 'It lasts until a resume that names the class'
        : 'It lasts until a resume, an open or a close',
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

function lifeOf(input: Input, followsExchange: boolean): Life | undefined {
  switch (input.kind) {
    case 'warning':
      return lifeOfWarning(input);
    case 'override':
      return lifeOfOverride(input);
    case 'exchange-status':
      return lifeOfReport(input, followsExchange);
    case 'withdrawal':
      return undefined;
  }
}

export const NO_ENDING: Ending = { ends: null, endsAt: null };

export const ENDED: Ending = { ends: 'It has ended already.', endsAt: null };

/** When an input ends for one product, and the other input that ends it, unless it lapses. */
interface End {
  readonly id: string;
  readonly at: Instant;
  readonly ender?: Input | undefined;
}

/** A sentence for each way in which the input ends, earliest first. */
function describeEnds(ends: readonly End[], { otherwise }: Life): string {
  const groups = groupBy(ends, ({ at, ender }) => `${at} ${ender?.id}`);
  const sentences = groups.map((alike) => {
    const [{ at, ender }] = alike;
    const forSome = groups.length > 1 ? ` for ${nameProducts(alike.map(({ id }) => id))}` : '';
    if (at === NEVER) return forSome ? `Nothing yet ends it${forSome}.` : `${otherwise}.`;
    const when = `${formatDayAndClock(at)}${forSome}`;
    if (ender)
      return `It ends at ${when}, by an input from ${senderOf(ender)}: ${describeInput(ender)} [id ${ender.id}].`;
    return alike === groups[0] ? `${otherwise}, at ${when}.` : `It ends at ${when}.`;
  });
  return sentences.join(' ');
}

/** What will end an input for each of the products whose runs these are. */
export function endingOf(input: Input, runs: readonly Run[], now: Instant, log: InputLog): Ending {
  const life = lifeOf(input, runs[0]?.snapshot.context.followsExchange ?? false);
  if (!life || runs.length === 0) return NO_ENDING;
  // A warning is the same for every product.
  const ends = (input.kind === 'warning' ? runs.slice(0, 1) : runs)
    .map((run): End => {
      const { id } = run.product;
      const ender = log.firstSince(
        input,
        run.product,
        (other) => life.isEndedBy(other) && (isAbout(other, run.product) || isEndOfDay(other)),
      );
      const endedAt = ender ? timeOf(ender) : NEVER;
      const lapsesAt = life.lapsesAt?.(run, now) ?? NEVER;
      return endedAt <= lapsesAt ? { id, at: endedAt, ender } : { id, at: lapsesAt };
    })
    .filter(({ at }) => at > now)
    .sort((a, b) => a.at - b.at);
  const [first] = ends;
  if (!first) return ENDED;
  return {
    ends: describeEnds(ends, life),
    endsAt: first.at === NEVER ? null : formatInstant(first.at),
  };
}
