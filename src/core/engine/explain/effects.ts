import { disagrees } from '../../../../machines/selectors.js';
import { groupBy } from '../../base/group-by.js';
import { formatDayAndClock, HOUR_MS, type Instant, sessionDayOf } from '../../base/time.js';
import { SIGNAL_NAMES } from '../../base/vocabulary.js';
import { causeIn } from '../../orders/answers.js';
import type { WriteEffect } from '../../protocol/in-force.js';
import type { Input, WarningInput } from '../../protocol/input.js';
import type { Product } from '../../rulebook/rulebook.js';
import { regimeOn } from '../../rulebook/weather.js';
import {
  describeDuration,
  describeInput,
  nameProducts,
  senderOf,
  TRADE_THROUGH_NOTICE,
} from '../../text/phrases.js';
import { isAbout, leadOf, timeOf } from '../inputs/kinds.js';
import type { InputLog } from '../inputs/log.js';
import { type Present, reachOf, runsAt } from '../kept-runs.js';
import type { Run } from '../run.js';
import { viewIn, withClassRuns } from './class-runs.js';
import { firstDifference, stateInWords } from './differences.js';
import { ENDED, endingOf, NO_ENDING } from './endings.js';

const NOTHING = 'No product changes.';

export const noEffect = (why: string): WriteEffect => ({
  changed: [],
  willChange: [],
  summary: `${NOTHING} ${why}`,
  ...NO_ENDING,
});

/** Groups the products that have the same text, and makes one sentence for each group. */
const sentences = (said: readonly { id: string; text: string }[]): string[] =>
  groupBy(said, ({ text }) => text).map(
    (alike) => `${nameProducts(alike.map(({ id }) => id))}: ${alike[0].text}.`,
  );

/** The same products at the same instant, without an input and with it. */
interface Comparison {
  readonly at: Instant;
  readonly without: InputLog;
  readonly log: InputLog;
  readonly runs: readonly Run[];
}

function whyWarningChangesNothing(input: WarningInput, { at, without, runs }: Comparison): string {
  const wasInForce = without.warningsAt(at).some(({ signal }) => signal === input.signal);
  if (wasInForce === (input.action === 'on'))
    return `${SIGNAL_NAMES[input.signal]} was ${wasInForce ? 'in force already' : 'not in force'}.`;
  const { weatherRules } = runs[0]?.snapshot.context ?? { weatherRules: 'auto' };
  return regimeOn(sessionDayOf(at), weatherRules) === 'trade-through'
    ? TRADE_THROUGH_NOTICE
    : 'The weather rules, with whatever else is in force, leave the hours as they were.';
}

function whyNothing(input: Input, comparison: Comparison): string {
  const { at, without, log, runs } = comparison;
  if (runs.length === 0) return 'It names no product that is listed and run here then.';
  if (input.kind === 'warning') return whyWarningChangesNothing(input, comparison);
  if (input.kind === 'exchange-status' && runs.some(({ snapshot }) => disagrees(snapshot)))
    return 'The report permits more than we do, and a report only narrows.';
  if (input.kind === 'override' && input.action === 'resume') {
    const products = runs.map(({ product }) => product);
    const [halt] = log.haltsAt(at, products);
    if (halt)
      return `It is dated no later than the halt of ${formatDayAndClock(timeOf(halt))} [id ${halt.id}], which stands.`;
    const [whole] = products.flatMap((product) => product.whole ?? []);
    if (whole && log.haltsAt(at, [whole]).length > 0)
      return `All of ${whole.id} is halted, and a resume of one class does not lift that.`;
    if (without.haltsAt(at, products).length === 0) return 'No halt was in force.';
  }
  return sentences(
    runs.map((run) => {
      const { phase, cause } = viewIn(run);
      const why = phase === 'continuous' ? undefined : causeIn(cause);
      return { id: run.product.id, text: `still ${stateInWords(run)}${why ? ` (${why})` : ''}` };
    }),
  ).join(' ');
}

type Halts = readonly [product: string, without: readonly Input[], withIt: readonly Input[]];

/** The other halts that an input lifts, or takes the place of. */
function haltsEnded(origin: Input, halts: readonly Halts[]): string[] {
  const ended = halts.flatMap(([id, without, withIt]) =>
    without
      .filter((halt) => halt !== origin && !withIt.includes(halt))
      .map((halt) => ({
        id,
        halt,
        verb: withIt.some((other) => other.id === origin.id) ? 'replaces' : 'lifts',
      })),
  );
  return groupBy(ended, ({ halt }) => halt.id).map((alike) => {
    const [{ halt, verb }] = alike;
    const ids = alike.map(({ id }) => id);
    const isWhole = 'products' in halt && !halt.family && halt.products?.length === ids.length;
    const part = isWhole ? '' : `, for ${nameProducts(ids)}`;
    return `It ${verb}${part}: ${describeInput(halt)} [id ${halt.id}].`;
  });
}

/** An operator who resumes the whole market may think that this reopens every class. */
function classesStillHalted(products: readonly Product[], log: InputLog, at: Instant): string {
  const halted = log
    .withNamedClasses(products)
    .filter((one) => !products.includes(one) && log.haltsAt(at, [one]).length > 0)
    .map(({ id }) => id);
  return halted.length > 0
    ? `Still halted, until a resume names the class: ${nameProducts(halted)}.`
    : '';
}

/** An operator who takes a warning back may not know that someone else has entered it too. */
function stillRaised(origin: Input, log: InputLog, at: Instant): string {
  if (origin.kind !== 'warning' || origin.action !== 'on' || !log.isWithdrawn(origin.id)) return '';
  const other = log.warningsAt(at).find(({ signal }) => signal === origin.signal);
  return other
    ? `${SIGNAL_NAMES[other.signal]} stays in force, since ${senderOf(other)} entered it too, for ${formatDayAndClock(timeOf(other))} [id ${other.id}].`
    : '';
}

/** An operator who types 01:30 before midnight means tonight, and gets this morning. */
function backDating(input: Input, now: Instant): string {
  const at = timeOf(input);
  if (now - at < HOUR_MS || input.kind === 'withdrawal') return '';
  return `It is dated ${formatDayAndClock(at)}, ${describeDuration(now - at)} ago.`;
}

/** The log without an input and the log with it. One of the two is `real`, and the other a copy. */
function logsAround(input: Input, real: InputLog): { without: InputLog; log: InputLog } {
  const other = real.copy();
  if (other.add(input)) return { without: real, log: other };
  other.remove(input.id);
  return { without: other, log: real };
}

/**
 * What an input changes, or why it changes nothing, and what will end it. The input need not be
 * stored yet.
 */
export function effectOf(input: Input, present: Present): WriteEffect {
  const { without, log } = logsAround(input, present.log);
  const origin = log.originOf(input) ?? input;
  const now = Math.max(present.now, Date.parse(input.receivedAt));
  const at = Math.max(now, timeOf(origin));
  const products = log.withNamedClasses(present.products).filter((one) => isAbout(origin, one));
  const [runsWithout = [], runs = []] = [without, log].map((some) =>
    withClassRuns(products, at, present, (wholes) =>
      some === present.log
        ? runsAt(at, { ...present, products: wholes })
        : present.keptRuns.at(at, { ...present, products: wholes, log: some }, reachOf(input, log)),
    ),
  );

  const differences = runs.flatMap((run, index) => {
    const difference = firstDifference(runsWithout[index] ?? run, run, at);
    return difference ? { id: run.product.id, ...difference } : [];
  });
  const changed = differences.filter((difference) => difference.at <= now);
  const willChange = differences.filter((difference) => difference.at > now);
  // Withdrawing a resume puts a halt back in force, so the reply describes how that halt will end.
  const stood = input.kind === 'withdrawal' ? without.haltsAt(at, products) : undefined;
  const restored = stood && log.haltsAt(at, products).find((halt) => !stood.includes(halt));
  const ending = endingOf(
    restored ?? input,
    restored ? runs.filter(({ product }) => isAbout(restored, product)) : runs,
    at,
    log,
  );

  const leadMs = leadOf(input);
  const summary = [
    leadMs &&
      `It is dated ${describeDuration(leadMs)} ahead, so it counts from its arrival. Check the relay's clock.`,
    at > now &&
      input.kind !== 'withdrawal' &&
      `It takes effect at ${formatDayAndClock(at)}, in ${describeDuration(at - now)}.`,
    backDating(input, now),
    changed.length === 0 && (willChange.length > 0 ? 'No product changes yet.' : NOTHING),
    ...sentences(changed.map(({ id, was, is }) => ({ id, text: `now ${is}, in place of ${was}` }))),
    ...sentences(
      willChange.map(({ id, at, was, is }) => ({
        id,
        text: `${is} from ${formatDayAndClock(at)}, in place of ${was}`,
      })),
    ),
    differences.length === 0 &&
      (ending === ENDED
        ? 'It is dated in the past, and is over.'
        : whyNothing(input, { at, without, log, runs })),
    restored && `This stands again: ${describeInput(restored)} [id ${restored.id}].`,
    input.kind === 'withdrawal' && stillRaised(origin, log, at),
    origin.kind === 'override' && origin.action !== 'halt' && classesStillHalted(products, log, at),
    ...haltsEnded(
      origin,
      products.map((product) => [
        product.id,
        without.haltsAt(at, [product]),
        log.haltsAt(at, [product]),
      ]),
    ),
  ];
  return {
    changed: changed.map(({ id }) => id),
    willChange: willChange.map(({ id }) => id),
    summary: summary.filter(Boolean).join(' '),
    ...ending,
  };
}
