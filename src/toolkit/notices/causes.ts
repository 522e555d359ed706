import { BadInputError } from '../../core/base/errors.js';
import {
  type Day,
  formatInstant,
  type Instant,
  NEVER,
  sessionDayOf,
} from '../../core/base/time.js';
import type { Advisory } from '../../core/base/vocabulary.js';
import { timeOf } from '../../core/engine/inputs/kinds.js';
import type { InputLog } from '../../core/engine/inputs/log.js';
import type { Input } from '../../core/protocol/input.js';
import { isListed, type Product } from '../../core/rulebook/rulebook.js';
import { noticeOf } from './compose.js';
import type { InputOccurrence, Knowledge, Notice, Occurrence } from './notice.js';
import { merged, occurrenceOf } from './occurrences.js';

/** What one post is for. The Exchange reports one halt market by market, so it has several inputs. */
export type Cause =
  { readonly inputs: readonly string[] } | { readonly advisory: Advisory; readonly at: Instant };

/** A post tells of no more than this many earlier things. */
const MOST_RETOLD = 8;

function logWithout(log: InputLog, inputs: readonly Input[]): InputLog {
  const copy = log.copy();
  for (const { id } of inputs.toReversed()) copy.remove(id);
  return copy;
}

/** The log as it was when the last of some inputs had arrived. */
function logUpTo(log: InputLog, ids: readonly string[]): InputLog {
  const all = log.all();
  return logWithout(log, all.slice(all.findLastIndex(({ id }) => ids.includes(id)) + 1));
}

const shapeOfWeather = (log: InputLog): string =>
  JSON.stringify(log.episodes().map(({ signal, until }) => [signal, until === NEVER]));

function noticeAbout(
  about: Occurrence,
  inputs: readonly Input[],
  subjects: readonly Product[],
  [day, known]: readonly [Day, Knowledge],
): Notice | undefined {
  const listed = subjects.filter((subject) => isListed(subject, day));
  if (listed.length === 0) return undefined;
  const brief = { from: day, to: day, subjects: listed, focus: { about, inputs } };
  const notice = noticeOf(brief, known);
  return { ...notice, happened: notice.happened.slice(-MOST_RETOLD) };
}

/** One occurrence for inputs that came together, with every product that they name. */
function joined(occurrences: readonly InputOccurrence[]): InputOccurrence | undefined {
  const [first] = occurrences;
  return first && merged(occurrences.map((one) => ({ ...one, at: first.at })))[0];
}

function noticeOfInputs(ids: readonly string[], followed: Product[], given: Knowledge) {
  const inputs = ids.flatMap((id) => given.log.get(id) ?? []);
  const [first] = inputs;
  if (!first) throw new BadInputError('its input is no longer in the log');
  const log = logUpTo(given.log, ids);
  const before = logWithout(log, inputs);
  const origins = inputs.flatMap((input) => log.originOf(input) ?? []);
  const [origin] = origins;
  // A second withdrawal of one input changes nothing.
  if (!origin || (origin !== first && log.isWithdrawn(origin.id) === before.isWithdrawn(origin.id)))
    return undefined;

  const now = Math.max(...inputs.map(({ receivedAt }) => Date.parse(receivedAt)));
  const day = sessionDayOf(Math.max(now, timeOf(origin)));
  const stands = !log.isWithdrawn(origin.id);
  const subjects = log.withNamedClasses(followed).filter((subject) => isListed(subject, day));
  const setting = stands ? { log, without: before } : { log: before, without: log };
  const of = joined(
    origins.flatMap((input) => occurrenceOf(input, { ...setting, subjects, now }) ?? []),
  );
  if (!of) return undefined;
  const about: Occurrence =
    origin === first
      ? of
      : { kind: 'withdrawal', of, restores: stands, at: formatInstant(now), toCome: false };
  const concerned =
    of.kind === 'warning' ? followed : subjects.filter(({ id }) => of.products.includes(id));
  const under = (some: InputLog) =>
    noticeAbout(about, origins, concerned, [day, { ...given, log: some, now }]);
  const notice = under(log);
  if (of.kind !== 'warning' || shapeOfWeather(log) !== shapeOfWeather(before)) return notice;
  // No. 9 after No. 8 is the same storm, so a warning that is raised again is news only if it moves hours.
  const hoursIn = (one: Notice | undefined): string => JSON.stringify([one?.days, one?.next]);
  return hoursIn(notice) === hoursIn(under(before)) ? undefined : notice;
}

/**
 * The notice of one cause, as things stood when it arrived, or none if it is no news to these
 * products. With no ids, they are all the products.
 */
export function noticeOfCause(
  cause: Cause,
  ids: readonly string[],
  known: Knowledge,
): Notice | undefined {
  const { rulebook, products } = known;
  const followed = (
    ids.length > 0 ? ids.map((id) => rulebook.productOrClass(id)) : products
  ).filter(({ id, classOf }) => products.some((one) => one.id === (classOf ?? id)));
  if ('inputs' in cause) return noticeOfInputs(cause.inputs, followed, known);
  const { advisory, at } = cause;
  const about = { kind: 'advisory', advisory, at: formatInstant(at), toCome: false } as const;
  return noticeAbout(about, [], followed, [sessionDayOf(at), knownAt(at, known)]);
}

/** What was known at an earlier instant. */
export function knownAt(now: Instant, known: Knowledge): Knowledge {
  const later = known.log.all().filter(({ receivedAt }) => Date.parse(receivedAt) > now);
  return { ...known, now, log: logWithout(known.log, later) };
}
