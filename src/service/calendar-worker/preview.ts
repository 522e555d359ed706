import { createHash } from 'node:crypto';
import { groupBy } from '../../core/base/group-by.js';
import { type Day, formatInstant, type Instant, sessionDayOf } from '../../core/base/time.js';
import { isMatching, TIMETABLE_RULE } from '../../core/base/vocabulary.js';
import { actualChangesOf, withHaltedClasses } from '../../core/engine/actual-day.js';
import { type StateSpan, spansFrom, tradedHours } from '../../core/engine/day-spans.js';
import { effectOf } from '../../core/engine/explain/effects.js';
import { timeOf } from '../../core/engine/inputs/kinds.js';
import type { InputLog } from '../../core/engine/inputs/log.js';
import { logWith } from '../../core/engine/inputs/open-ended.js';
import type { Present } from '../../core/engine/kept-runs.js';
import type { Input } from '../../core/protocol/input.js';
import { isListed, type Product } from '../../core/rulebook/rulebook.js';
import type { Effect, Preview } from '../../toolkit/board/view.js';

type Spans = readonly StateSpan[];

const edgesOf = (spans: Spans): Instant[] =>
  spans.flatMap(({ state, start, end }) => (isMatching(state) ? [start, end] : []));

function effectOn(before: Spans, after: Spans, now: Instant): Omit<Effect, 'products'> | undefined {
  const [was, is] = [before, after].map(
    (spans) => spans.find(({ start, end }) => start <= now && now < end)?.state,
  );
  const hours = [tradedHours(before), tradedHours(after)] as const;
  if (was === is && hours[0] === hours[1]) return undefined;
  const rules = [...new Set(after.map(({ rule }) => rule.id))].filter(
    (id) => id !== TIMETABLE_RULE,
  );
  return { stateNow: was && is && was !== is ? [was, is] : null, hours, rules };
}

/** What stands at an instant, by the ids of the halts and the names of the warnings. */
const standingIn = (log: InputLog, products: readonly Product[], at: Instant): string[] => [
  ...log.warningsAt(at).map(({ signal }) => signal),
  ...products.flatMap((one) => log.haltsAt(at, [one]).map(({ id }) => `${one.id} ${id}`)),
];

/**
 * What an input would change if it were entered. Nothing is stored.
 *
 * Its `fingerprint` is the same for as long as the effect is. An input with no time of its own takes
 * effect when it is confirmed, and a time that merely moves with it, such as a stop 15 minutes
 * later, is no change. Such times are found by running the day again with the input a moment later.
 */
export function previewOf(
  present: Present,
  input: Input,
  isDrill: boolean,
): Omit<Preview, 'serviceAt'> {
  const { log, rules } = present;
  const now = Math.max(present.now, Date.parse(input.receivedAt));
  const withIt = logWith(log, [input]);
  const at = timeOf(withIt.originOf(input) ?? input);
  const day: Day = sessionDayOf(Math.max(now, at));
  const listed = present.products.filter((product) => isListed(product, day));
  const shown = [...new Set([log, withIt].flatMap((one) => withHaltedClasses(listed, day, one)))];
  const spansUnder = (some: InputLog): Spans[] =>
    actualChangesOf(shown, day, some, rules).map((changes) => spansFrom(changes, day));

  const { id, receivedAt, source, by, ...asked } = input;
  const isOfNow = input.at === receivedAt;
  const [before, after] = [spansUnder(log), spansUnder(withIt)];
  const later = isOfNow
    ? spansUnder(logWith(log, [{ ...input, at: formatInstant(timeOf(input) + 1) }]))
    : [];
  const changes = shown.flatMap((product, index) => {
    const [was = [], is = [], moved = []] = [before[index], after[index], later[index]];
    const effect = effectOn(was, is, now);
    const edges = edgesOf(is).map((edge) =>
      edgesOf(moved).includes(edge + 1) ? `+${edge - at}` : edge,
    );
    return effect ? { id: product.id, effect, gist: [effect.stateNow, edgesOf(was), edges] } : [];
  });

  const effect = effectOf(input, present);
  const [stood, stands] = [log, withIt].map((one) =>
    standingIn(one, one.withNamedClasses(listed), Math.max(now, at)),
  );
  const gist = [
    isDrill,
    { ...asked, at: isOfNow || input.at },
    changes.map((change) => [change.id, change.gist]),
    [effect.changed, effect.willChange],
    stood?.filter((one) => !stands?.includes(one)),
    stands?.filter((one) => !stood?.includes(one) && !one.endsWith(` ${id}`)),
  ];
  return {
    day,
    isDrill,
    effect,
    effects: groupBy(changes, (change) => JSON.stringify(change.effect)).map((alike) => ({
      products: alike.map((change) => change.id),
      ...alike[0].effect,
    })),
    fingerprint: createHash('sha256').update(JSON.stringify(gist)).digest('base64url'),
  };
}
