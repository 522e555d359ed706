import { BadInputError } from '../../core/base/errors.js';
import { groupBy } from '../../core/base/group-by.js';
import {
  type Day,
  type DayRange,
  formatDay,
  formatInstant,
  type Instant,
  sessionDayOf,
} from '../../core/base/time.js';
import { withHaltedClasses } from '../../core/engine/actual-day.js';
import { timeOf } from '../../core/engine/inputs/kinds.js';
import type { InputLog } from '../../core/engine/inputs/log.js';
import {
  type AssumedEnd,
  assumedEnds,
  logWith,
  openEndedWarnings,
} from '../../core/engine/inputs/open-ended.js';
import { daysIn } from '../../core/lookups/ranges.js';
import type { Input } from '../../core/protocol/input.js';
import { isListed, type Product, type Rulebook } from '../../core/rulebook/rulebook.js';
import { regimeOn } from '../../core/rulebook/weather.js';
import { endsAsUsual, isAsUsual, type ProductDay, productDays } from './arrangements.js';
import type {
  InputOccurrence,
  Knowledge,
  NextDay,
  Notice,
  NoticeDay,
  Occurrence,
} from './notice.js';
import { inputsDuring, merged, occurrenceOf } from './occurrences.js';

const MOST_DAYS = 62;
/** The next trading day is looked for this far ahead. */
const LONGEST_WAIT_DAYS = 31;

/** What a notice is to cover. */
export interface Brief extends DayRange {
  /** Products and classes. With none, it is every product. */
  readonly subjects: readonly Product[];
  /** The one cause that it is written for, with that cause's inputs. */
  readonly focus?: {
    readonly about: Occurrence;
    readonly inputs: readonly Input[];
    /** For a warning that has not come, the instant at which it is supposed to. */
    readonly supposedAt?: Instant;
  };
}

/** The products and classes that some ids name. @throws BadInputError */
export function subjectsNamed(
  ids: readonly string[],
  { from, to }: DayRange,
  { rulebook, products }: Knowledge,
): Product[] {
  return ids.map((id) => {
    const subject = rulebook.requireListed(rulebook.productOrClass(id), from, to);
    if (products.some((one) => one.id === (subject.classOf ?? subject.id))) return subject;
    throw new BadInputError(`${subject.id} is not in this scenario.`);
  });
}

/** @throws BadInputError */
export function requireNoticeRange({ from, to }: DayRange, rulebook: Rulebook): void {
  for (const day of [from, to]) rulebook.calendar.requireCovered(day);
  if (to < from)
    throw new BadInputError(
      `The last date, ${formatDay(to)}, is before the first, ${formatDay(from)}.`,
    );
  if (to - from >= MOST_DAYS)
    throw new BadInputError(
      `That is ${to - from + 1} dates, and one notice or page covers up to ${MOST_DAYS}.`,
    );
}

/** Groups the products that fare alike. */
const alike = <Shared extends object>(
  entries: readonly (readonly [Product, Shared | undefined])[],
): (Shared & { products: string[] })[] =>
  groupBy(
    entries.flatMap(([{ id }, shared]) => (shared ? { id, shared } : [])),
    ({ shared }) => JSON.stringify(shared),
  ).map((group) => ({ products: group.map(({ id }) => id), ...group[0].shared }));

/**
 * What is in force with no known end is taken to last through the next trading day. A notice of
 * later dates is not about it, and says that it takes it to be over.
 */
function endsAssumedBy(from: Day, { log, products, now }: Knowledge): AssumedEnd[] {
  if (now === undefined) return [];
  return assumedEnds(log, products, sessionDayOf(now)).filter(({ end }) =>
    products.every(({ days }) => days.timetable(sessionDayOf(timeOf(end))).nextTradingDay < from),
  );
}

/** What the assumed ends are the ends of. */
const assumedOccurrences = (
  ends: readonly AssumedEnd[],
  subjects: readonly Product[],
  log: InputLog,
  now: Instant,
): InputOccurrence[] =>
  merged(
    ends.flatMap(({ standing, product }) => {
      const own = subjects.filter((one) => one === product || one.whole?.id === product?.id);
      const named = product?.classOf && subjects.some(({ id }) => id === product.classOf);
      return occurrenceOf(standing, { subjects: named ? [product] : own, log, now }) ?? [];
    }),
  );

/** Reads session dates under one log. */
export class DayReader {
  constructor(
    private readonly known: Knowledge,
    private readonly now: Instant,
  ) {}

  on(day: Day, subjects: readonly Product[]): ProductDay[] {
    const { log, rulesOn } = this.known;
    const listed = subjects.filter((subject) => isListed(subject, day));
    return productDays(listed, { day, log, rules: rulesOn(day), now: this.now });
  }

  /** Each product's first date after `day` on which it trades, may trade or is halted for good. */
  nextAfter(day: Day, subjects: readonly Product[]): Map<Product, NextDay> {
    const found = new Map<Product, NextDay>();
    for (let next = day + 1; next <= day + LONGEST_WAIT_DAYS; next++) {
      const waiting = subjects.filter((subject) => !found.has(subject));
      if (waiting.length === 0) break;
      for (const { product, arrangement } of this.on(next, waiting)) {
        const { hours, usual, ladder, suspended } = arrangement;
        const opensAt = hours[0]?.start ?? null;
        const isDue = suspended && product.days.timetable(next).sessions.length > 0;
        const onTime = opensAt === usual[0]?.start;
        if (opensAt || ladder.length > 0 || isDue)
          found.set(product, { date: formatDay(next), opensAt, onTime, ladder });
      }
    }
    return found;
  }
}

/**
 * A product whose day is still open to question has nothing said of its next. If `isOver`, the whole
 * day is behind the reader, who must not take it for a coming day that is closed.
 */
function nextDays(
  day: Day,
  last: readonly ProductDay[],
  reader: DayReader,
  isOver: boolean,
): Notice['next'] {
  const settled = last.filter(
    ({ arrangement: one }) => !one.suspended && !one.awaitsReport && one.ladder.length === 0,
  );
  const found = reader.nextAfter(
    day,
    settled.map(({ product }) => product),
  );
  return alike(
    settled.map(({ product, arrangement }) => {
      const next = found.get(product);
      const goesOn =
        next?.onTime && endsAsUsual(arrangement) && (!isOver || next.date === formatDay(day + 1));
      return [product, goesOn ? undefined : next];
    }),
  );
}

function noticeDay(day: Day, all: readonly ProductDay[], isOfCause: boolean): NoticeDay {
  // A cause that leaves a product alone has nothing to say of its expiry or its sources.
  const told = isOfCause ? all.filter(({ arrangement }) => !isAsUsual(arrangement)) : all;
  return {
    date: formatDay(day),
    groups: alike(all.map(({ product, arrangement }) => [product, arrangement])),
    expiries: alike(told.map(({ product, expiry }) => [product, expiry])),
    unconfirmed: told.filter(({ isConfirmed }) => !isConfirmed).map(({ product }) => product.id),
  };
}

const lastArrivalIn = (log: InputLog): Instant =>
  log.all().reduce((last, { receivedAt }) => Math.max(last, Date.parse(receivedAt)), 0);

/** @throws BadInputError */
export function noticeOf(brief: Brief, given: Knowledge): Notice {
  requireNoticeRange(brief, given.rulebook);
  const { from, to, focus } = brief;
  const ends = endsAssumedBy(from, given);
  const log = logWith(
    given.log,
    ends.map(({ end }) => end),
  );
  const now = focus?.supposedAt ?? given.now ?? lastArrivalIn(given.log);
  const reader = new DayReader({ ...given, log }, now);

  const listed = given.products.filter((product) => isListed(product, from, to));
  const asked = brief.subjects.length > 0 ? brief.subjects : listed;
  const subjectsOn = (day: Day): Product[] => withHaltedClasses(asked, day, log);
  const dates = daysIn(brief);
  const days = dates.map((day) => reader.on(day, subjectsOn(day)));

  const setting = { subjects: [...new Set(dates.flatMap(subjectsOn))], log, now };
  const happened = merged(
    inputsDuring(brief, setting)
      .filter((input) => !focus?.inputs.some(({ id }) => id === input.id))
      .flatMap((input) => occurrenceOf(input, setting) ?? []),
  );
  const last = days.at(-1) ?? [];
  const isOver = last.every(({ arrangement }) =>
    arrangement.hours.every(({ end }) => Date.parse(end) <= now),
  );
  const about = focus?.about.kind === 'withdrawal' ? focus.about.of : focus?.about;
  const hasWeather = [about, ...happened].some(
    (one) => one?.kind === 'warning' || one?.kind === 'advisory',
  );
  return {
    v: 1,
    drill: given.isDrill,
    supposed: focus?.supposedAt !== undefined,
    asOf: given.now === undefined ? null : formatInstant(given.now),
    everyProduct: given.rulebook
      .listedBetween(from, to)
      .every(({ id }) => asked.some((one) => one.id === id)),
    about: focus?.about ?? null,
    happened,
    tradesThrough:
      hasWeather &&
      dates.every((day) => regimeOn(day, given.rulesOn(day).weatherRules) === 'trade-through'),
    weather: openEndedWarnings(log).map(({ signal }) => signal),
    days: days.map((all, index) => noticeDay(from + index, all, focus !== undefined)),
    next: nextDays(to, last, reader, focus !== undefined && isOver),
    assumesEnded: assumedOccurrences(ends, asked, given.log, now),
  };
}
