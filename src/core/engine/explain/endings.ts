import type { Life } from '../../../../machines/lives.js';
import { groupBy } from '../../base/group-by.js';
import { formatDayAndClock, formatInstant, type Instant, NEVER } from '../../base/time.js';
import type { Ending } from '../../protocol/in-force.js';
import type { Input } from '../../protocol/input.js';
import { describeInput, nameProducts, senderOf } from '../../text/phrases.js';
import { timeOf } from '../inputs/kinds.js';
import type { InputLog } from '../inputs/log.js';
import type { Run } from '../run.js';

export const NO_ENDING: Ending = { ends: null, endsAt: null };

export const ENDED: Ending = { ends: 'It has ended already.', endsAt: null };

/** When an input ends for one product, and the other input that ends it, unless it lapses. */
interface End {
  readonly id: string;
  readonly at: Instant;
  readonly ender?: Input | undefined;
  /** How it ends if no other input comes. */
  readonly otherwise: string;
}

/** When and how an input ends by itself. A time that has passed is given as `now`. */
export function lapseOf(
  input: Input,
  { lapses, words }: Life,
  { snapshot: { context } }: Run,
  now: Instant,
): Pick<End, 'at' | 'otherwise'> {
  if (lapses !== 'with-the-phase') return { at: lapses, otherwise: words };
  if (context.followsExchange) return { at: NEVER, otherwise: words };
  const otherwise = `${words}, or lapses at the next change of phase`;
  if (timeOf(input) > now) return { at: NEVER, otherwise };
  return { at: context.report?.at === timeOf(input) ? context.deadline : now, otherwise };
}

/** A sentence for each way in which the input ends, earliest first. */
function describeEnds(ends: readonly End[]): string {
  const groups = groupBy(ends, ({ at, ender }) => `${at} ${ender?.id}`);
  const sentences = groups.map((alike) => {
    const [{ at, ender, otherwise }] = alike;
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
  // A warning is the same for every product.
  const all = (input.kind === 'warning' ? runs.slice(0, 1) : runs).flatMap((run): End | [] => {
    const fate = log.fateOf(input, run.product);
    if (!fate) return [];
    const { life, ender } = fate;
    const lapse = { id: run.product.id, ...lapseOf(input, life, run, now) };
    return ender && timeOf(ender) <= lapse.at ? { ...lapse, at: timeOf(ender), ender } : lapse;
  });
  if (all.length === 0) return NO_ENDING;
  const ends = all.filter(({ at }) => at > now).sort((a, b) => a.at - b.at);
  const [first] = ends;
  if (!first) return ENDED;
  return {
    ends: describeEnds(ends),
    endsAt: first.at === NEVER ? null : formatInstant(first.at),
  };
}
