import { groupBy } from '../../core/base/group-by.js';
import {
  type DayRange,
  formatDayAndClock,
  formatInstant,
  type Instant,
  NEVER,
  startOfSessionDay,
} from '../../core/base/time.js';
import { appliesTo, isAbout, isReport, timeOf } from '../../core/engine/inputs/kinds.js';
import type { InputLog } from '../../core/engine/inputs/log.js';
import { endOfSessionDay } from '../../core/engine/inputs/open-ended.js';
import { type Input, isRoutine } from '../../core/protocol/input.js';
import type { Product } from '../../core/rulebook/rulebook.js';
import { describeInput } from '../../core/text/phrases.js';
import type { InputOccurrence } from './notice.js';

/** A class is subject to what names it, and to what is about all stock futures. */
export const bearsOn = (input: Input, subject: Product): boolean =>
  subject.classOf ? appliesTo(input, subject) : isAbout(input, subject);

export const haltsOf = (log: InputLog, at: Instant, subject: Product): Input[] =>
  log.haltsAt(at, [subject, subject.whole ?? subject]);

/** The inputs that people may need to be told of. Of reports, that is a halt and what ends it. */
export function notableInputs(log: InputLog, products: readonly Product[]): Input[] {
  const [all, subjects] = [log.all(), log.withNamedClasses(products)];
  const notable = new Set<Input | undefined>();
  for (const report of all.filter((input) => isReport(input) && !isRoutine(input)))
    for (const subject of subjects.filter((one) => isAbout(report, one))) {
      const fate = log.fateOf(report, subject);
      if (fate?.life.halts) notable.add(report).add(fate.ender);
    }
  return all.filter((input) => !isReport(input) || notable.has(input));
}

export interface Setting {
  readonly subjects: readonly Product[];
  /** A log in which the input stands. */
  readonly log: InputLog;
  readonly now: Instant;
  /** The same log without it. By default, the moment before the input shows what it changed. */
  readonly without?: InputLog;
}

/** An input as people are told of it, unless it is no news to any of these products. */
export function occurrenceOf(
  input: Input,
  { subjects, log, now, without }: Setting,
): InputOccurrence | undefined {
  const at = timeOf(input);
  const when = { at: formatInstant(at), toCome: at > now };
  if (input.kind === 'withdrawal') return undefined;
  if (input.kind === 'warning') {
    const { signal, action, estimated = false } = input;
    return { kind: 'warning', signal, action, estimated, ...when };
  }
  const wasHalted = (subject: Product): boolean =>
    haltsOf(without ?? log, without ? at : at - 1, subject).length > 0;
  const isHalted = (subject: Product): boolean => haltsOf(log, at, subject).length > 0;
  // A pause at lunch is no halt, and may take the place of one.
  const reported = subjects.some((one) => haltsOf(log, at, one).includes(input))
    ? 'halt'
    : 'resume';
  const action = input.kind === 'override' ? input.action : reported;
  const isNews = (subject: Product): boolean => {
    if (action === 'resume') return wasHalted(subject) && !isHalted(subject);
    // A relay may repeat itself.
    return input.kind === 'override' || (isHalted(subject) && !wasHalted(subject));
  };
  const products = subjects.filter((one) => bearsOn(input, one) && isNews(one)).map(({ id }) => id);
  if (products.length === 0) return undefined;
  if (isReport(input)) return { kind: 'report', action: reported, products, ...when };
  const { until = null, reason } =
    input.kind === 'override' ? input : { reason: describeInput(input) };
  return { kind: 'decision', action, products, until, reason, ...when };
}

/** In order of time, and with one entry for those of one minute that differ only in their products. */
export const merged = (occurrences: readonly InputOccurrence[]): InputOccurrence[] =>
  groupBy(
    occurrences.toSorted((a, b) => Date.parse(a.at) - Date.parse(b.at)),
    (one) => JSON.stringify({ ...one, products: [], at: formatDayAndClock(Date.parse(one.at)) }),
  ).map(([first, ...others]) => {
    if (first.kind === 'warning') return first;
    const products = [first, ...others].flatMap((one) => ('products' in one ? one.products : []));
    return { ...first, products: [...new Set(products)] };
  });

/** The start and the end of each warning that is in force at some time in a range. */
function warningsIn(log: InputLog, begins: Instant, ends: Instant): Input[] {
  const warnings = log.all().filter(({ id, kind }) => kind === 'warning' && !log.isWithdrawn(id));
  return log
    .episodes()
    .filter(({ from, until }) => from <= ends && begins < until)
    .flatMap(({ signal, from, until }) =>
      [from, ...(until === NEVER ? [] : [until])].flatMap(
        (at) =>
          warnings.find((one) => 'signal' in one && one.signal === signal && timeOf(one) === at) ??
          [],
      ),
    );
}

/** The inputs that bear on some session dates: those of the dates, and those that stood before. */
export function inputsDuring({ from, to }: DayRange, { subjects, log }: Setting): Input[] {
  const [begins, ends] = [startOfSessionDay(from), endOfSessionDay(to)];
  const standing = subjects.flatMap((subject) => haltsOf(log, begins - 1, subject));
  const wholes = [...new Set(subjects.map((subject) => subject.whole ?? subject))];
  const own = notableInputs(log, [...new Set([...wholes, ...subjects])]).filter(
    (input) =>
      input.kind !== 'warning' &&
      begins <= timeOf(input) &&
      timeOf(input) <= ends &&
      !log.isWithdrawn(input.id),
  );
  return [...new Set([...warningsIn(log, begins, ends), ...standing, ...own])];
}
