import { basename } from 'node:path';
import { z } from 'zod';
import { argumentsIn, type Parameters } from '../../core/base/arguments.js';
import { BadInputError } from '../../core/base/errors.js';
import {
  calendarDayOf,
  type DayRange,
  formatDay,
  sessionDayOf,
  startOfSessionDay,
} from '../../core/base/time.js';
import { WEATHER_RULES, type WeatherRules } from '../../core/base/vocabulary.js';
import { plannedChanges } from '../../core/engine/day-spans.js';
import { dayIn, type OnDate } from '../../core/lookups/arguments.js';
import { type Input, isRoutine } from '../../core/protocol/input.js';
import type { Product, Rulebook } from '../../core/rulebook/rulebook.js';
import { regimeOn } from '../../core/rulebook/weather.js';
import { plural } from '../../core/text/phrases.js';
import { DATE_ORDERS, type DateOrder, parseDay } from '../../core/text/read-dates.js';
import { checked } from '../../core/text/schema-issue.js';
import { refuse } from '../files/place.js';
import { type Source, textOf } from '../files/read-file.js';
import type { ColumnChoices } from '../files/table/column-choices.js';
import { COLUMN_KEYS, COLUMN_SHAPE } from '../files/table/column-options.js';
import { readPart } from './any-format.js';
import { combined, inputsOfEpisodes } from './combine-files.js';
import { overlongWarnings, rangeOf, timesIn, withinCalendar } from './dates-to-run.js';
import { dayOfExpectation, type Expectation } from './expectations.js';
import { openScenario } from './library.js';
import type { Scenario, ScenarioPart } from './scenario.js';
import { moved } from './shift-dates.js';

export interface ScenarioOptions extends ColumnChoices {
  readonly products?: readonly string[] | undefined;
  /** Session dates, inclusive. By default, the days that the scenario touches. */
  readonly from?: OnDate | undefined;
  readonly to?: OnDate | undefined;
  /** Moves the scenario so that it begins on this date. */
  readonly on?: OnDate | undefined;
  readonly weatherRules?: WeatherRules | undefined;
  /** A report of the Exchange's status holds until the next one. */
  readonly followExchange?: boolean | undefined;
  readonly dateOrder?: DateOrder | undefined;
}

/**
 * The library can be called from plain JavaScript, where a misspelt key would run the wrong drill.
 */
const OPTIONS: Parameters = {
  keys: {
    products: 'product',
    from: '',
    to: '',
    on: '',
    weatherRules: 'regime rules',
    followExchange: 'followsexchange',
    dateOrder: '',
    ...COLUMN_KEYS,
  },
};
const optionsSchema = z.object({
  ...COLUMN_SHAPE,
  weatherRules: z.enum(WEATHER_RULES).optional(),
  followExchange: z.boolean().optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  products: z.array(z.string()).optional(),
});

/**
 * A key for the hours and weather rules behind an expectation. The expectation is checked only if
 * the key is the same as when it was written.
 */
function conditions(
  { product, at, kind }: Expectation,
  rules: WeatherRules,
  rulebook: Rulebook,
): string {
  const day = sessionDayOf(at);
  const { days, contracts } = rulebook.productOrClass(product);
  const since = startOfSessionDay(day);
  const timetable = days.timetable(day);
  const hours = timetable.sessions.map((session) => [session.preOpen - since, session.end - since]);
  const phases =
    (kind === 'permits' || kind === 'phase') &&
    plannedChanges(timetable).map(({ start }) => start - since);
  return JSON.stringify([regimeOn(day, rules), hours, phases, contracts.expiringOn(day)?.id]);
}

function productsOf(
  part: ScenarioPart,
  options: ScenarioOptions,
  rulebook: Rulebook,
  { from, to }: DayRange,
): Product[] {
  const listed = rulebook.listedBetween(from, to);
  if (options.products?.length) {
    return [
      ...new Set(
        options.products.map((id) => rulebook.listedProduct(rulebook.publishedAs(id), from, to)),
      ),
    ];
  }
  const chosen = part.products ? listed.filter(({ id }) => part.products?.includes(id)) : listed;
  // Moving a scenario may leave some of its products behind, but not all of them.
  if (!options.on || chosen.length === 0) {
    for (const id of part.products ?? []) rulebook.listedProduct(id, from, to);
  }
  return chosen;
}

function noticesAbout(
  part: ScenarioPart,
  { from, to }: DayRange,
  expectationsLeftOut: number,
): string[] {
  const notices = [...(part.notices ?? []), ...overlongWarnings(part)];
  if (expectationsLeftOut > 0) {
    const skipped = plural(expectationsLeftOut, 'expectation');
    notices.push(`Left out ${skipped} written for other products, dates, hours or weather rules.`);
  }
  const days = timesIn({ ...part, expectations: [], lesserTimes: [] }).map(sessionDayOf);
  if (days.length > 0 && !days.some((day) => day >= from && day <= to)) {
    notices.push(`No event falls on the session dates ${formatDay(from)} to ${formatDay(to)}.`);
  }
  if (part.startAt && sessionDayOf(part.startAt) > from)
    notices.push(`Left out "start", which is not on the first session date, ${formatDay(from)}.`);
  return notices;
}

function inputsFor({ episodes = [], inputs = [] }: ScenarioPart, { from, to }: DayRange): Input[] {
  // Warnings that are days away from the range cannot affect it, and a long file has very many.
  const near = episodes.filter(
    (episode) =>
      episode.until > startOfSessionDay(from - 2) && episode.from < startOfSessionDay(to + 2),
  );
  return [...inputsOfEpisodes(near), ...inputs];
}

/** Reads bundled names and files, in any supported format, into one scenario. */
export function loadScenario(
  sources: readonly Source[],
  given: ScenarioOptions,
  rulebook: Rulebook,
  progress?: (fraction: number) => void,
): Scenario {
  const options = argumentsIn(given ?? {}, OPTIONS);
  checked(optionsSchema, options, (_, cause) => refuse('The options', cause));
  const files = sources.map((source) =>
    typeof source === 'string' ? openScenario(source) : textOf(source),
  );
  const written = combined(
    files.map((file) =>
      readPart(
        { ...file, progress, choices: { ...options, areShared: files.length > 1 } },
        rulebook,
        options.dateOrder,
      ),
    ),
  );
  const firstDay = written.from ?? calendarDayOf(timesIn(written)[0] ?? 0);
  const [on, askedFrom, askedTo] = [options.on, options.from, options.to].map((date) =>
    typeof date === 'string' && options.dateOrder
      ? parseDay(date, options.dateOrder)
      : date === undefined
        ? date
        : dayIn(date),
  );
  const part = withinCalendar(moved(written, (on ?? firstDay) - firstDay), rulebook.calendar);
  const { from, to } = rangeOf(part, { from: askedFrom, to: askedTo }, rulebook.calendar);
  const products = productsOf(part, options, rulebook, { from, to });
  const writtenRules = written.weatherRules ?? 'auto';
  const weatherRules = options.weatherRules ?? writtenRules;
  const followsExchange = options.followExchange ?? written.followsExchange ?? false;
  const takesReportsAsWritten =
    followsExchange === Boolean(written.followsExchange) || !part.inputs?.some(isRoutine);

  const all = part.expectations ?? [];
  const expectations = all.filter((expectation, index) => {
    const day = dayOfExpectation(expectation);
    const isRun =
      day >= from &&
      day <= to &&
      products.some(({ id }) => id === rulebook.publishedAs(expectation.product));
    if (!isRun && !(options.from || options.to || options.on || options.products?.length)) {
      throw new BadInputError(
        `An expectation is about ${expectation.product} on ${formatDay(day)}, which the scenario does not run.`,
      );
    }
    const asWritten = conditions(
      written.expectations?.[index] ?? expectation,
      writtenRules,
      rulebook,
    );
    return (
      isRun &&
      takesReportsAsWritten &&
      asWritten === conditions(expectation, weatherRules, rulebook)
    );
  });
  const notices = noticesAbout(part, { from, to }, all.length - expectations.length);
  const kept = new Set(expectations);
  const ownStart = part.startAt && sessionDayOf(part.startAt) === from ? part.startAt : undefined;
  return {
    title: part.title ?? files.map(({ name }) => basename(name)).join(', '),
    description: part.description,
    invented: part.invented ?? false,
    weatherRules,
    followsExchange,
    products,
    from,
    to,
    startAt: ownStart ?? startOfSessionDay(from),
    endAt: startOfSessionDay(to + 1) - 1,
    inputs: inputsFor(part, { from, to }),
    expectations,
    skippedExpectations: all.filter((expectation) => !kept.has(expectation)),
    files: files.map(({ name, sha256 }) => ({ name, sha256: sha256() })),
    clock: part.clock,
    notices,
  };
}
