import { BadInputError } from '../base/errors.js';
import {
  calendarDayOf,
  type Day,
  type DayRange,
  dayOf,
  formatDay,
  type Instant,
  sessionDayOf,
} from '../base/time.js';
import { WEATHER_RULES } from '../base/vocabulary.js';
import { parseDay } from '../files/dates.js';
import type { Product, Rulebook } from '../rulebook/rulebook.js';
import { listedContract } from './expiry.js';
import { dayForSymbols, subjectOn } from './instruments.js';
import { IntervalTable } from './interval-table.js';
import { FAIR_WEATHER, type Past, type PastUnder } from './past.js';
import { daysIn } from './ranges.js';
import type { OnDate, ScheduleOptions, WeatherOptions, When } from './results.js';
import { Tradable } from './tradable.js';

/** The furthest instant from 1970 whose date has four digits, give or take. */
const LATEST_INSTANT = 2.5e14;

export function instantOf(when: When): Instant {
  const at = when instanceof Date ? when.getTime() : when;
  if (typeof at === 'number' && Math.abs(at) < LATEST_INSTANT) return at;
  throw new BadInputError(`Expected a Date or epoch milliseconds, not ${String(when)}.`);
}

export const dayIn = (on: OnDate): Day =>
  typeof on === 'string' ? parseDay(on) : calendarDayOf(instantOf(on));

const MISSPELT = /^(regime|rules|weather[_-]?(rules?)?|fair[_-]?weather)$/i;

/** Other keys are let pass, but one that was meant to shut a market must not be. */
function requireSound(options: WeatherOptions): void {
  const { weatherRules, fairWeather } = options;
  for (const key in options) {
    if (key !== 'weatherRules' && key !== 'fairWeather' && MISSPELT.test(key))
      throw new BadInputError(
        `Unknown option "${key}". The options are contract, weatherRules and fairWeather.`,
      );
  }
  if (typeof fairWeather === 'string')
    throw new BadInputError('"fairWeather" must be true or false, and not text.');
  if (weatherRules !== undefined && !WEATHER_RULES.includes(weatherRules))
    throw new BadInputError(
      `"weatherRules" must be one of ${WEATHER_RULES.join(', ')}, not ${JSON.stringify(weatherRules)}.`,
    );
}

interface Shelf {
  readonly past: Past;
  /** By id, and by any other spelling of one that has been asked about. */
  readonly tables: Map<string, IntervalTable>;
}

/** Finds what a question is about, and refuses one that the calendar cannot answer. */
export class Finder {
  private readonly shelves = new Map<unknown, Shelf>();
  private readonly usual: Shelf;

  constructor(
    readonly rulebook: Rulebook,
    private readonly pastUnder: PastUnder,
  ) {
    this.usual = { past: pastUnder(undefined), tables: new Map() };
  }

  /** The table for a spelling that has been asked about before. */
  known(id: string, options: WeatherOptions | undefined): IntervalTable | undefined {
    return this.shelfFor(options).tables.get(id);
  }

  tableOf(id: string, options: WeatherOptions | undefined): IntervalTable {
    const { past, tables } = this.shelfFor(options);
    const product = this.rulebook.product(id);
    const table = tables.get(product.id) ?? new IntervalTable(product, past);
    tables.set(product.id, table);
    return table;
  }

  /** @throws NotListedError unless the product is listed, and any contract is too or with `mayBeOver` was. */
  at(
    id: string,
    at: Instant,
    given: string | ScheduleOptions | undefined,
    mayBeOver = false,
  ): [Tradable, Day] {
    const options = typeof given === 'string' ? { contract: given } : given;
    const { product: named, contract } = subjectOn(
      this.rulebook,
      dayForSymbols(at),
      id,
      options?.contract,
    );
    const table = this.tableOf(named, options);
    const { product } = table;
    const day = this.sessionDayAt(product, at);
    if (contract === undefined) {
      this.shelfFor(options).tables.set(id, table);
      return [new Tradable(table), day];
    }
    const begins = dayOf(contract);
    const isOver = mayBeOver && begins < day && !product.contracts.idsOn(day).includes(contract);
    return [new Tradable(table, listedContract(product, contract, isOver ? begins : day)), day];
  }

  /** @throws BadInputError unless the range is in order and covered, and it is listed on some of it. */
  between(
    id: string,
    first: OnDate,
    last: OnDate,
    options: ScheduleOptions = {},
  ): [Tradable, DayRange] {
    if (typeof options !== 'object') throw new BadInputError('Give a contract as { contract }.');
    const range = { from: dayIn(first), to: dayIn(last) };
    const { from, to } = range;
    if (to < from)
      throw new BadInputError(
        `The range ends (${formatDay(to)}) before it begins (${formatDay(from)}).`,
      );
    const { product: productId, contract } = subjectOn(this.rulebook, from, id, options?.contract);
    const product = this.rulebook.listedProduct(productId, from, to);
    const table = this.tableOf(productId, options);
    if (contract === undefined) return [new Tradable(table), range];
    const listedOn = daysIn(range).find((day) => product.contracts.idsOn(day).includes(contract));
    return [new Tradable(table, listedContract(product, contract, listedOn ?? from)), range];
  }

  /** The small hours belong to the night before, so either date may be the listed one. */
  sessionDayAt({ id, days }: Product, at: Instant): Day {
    const [date, day] = [calendarDayOf(at), sessionDayOf(at)];
    this.rulebook.listedProduct(id, Math.max(day, Math.min(date, days.firstDay)), date);
    return day;
  }

  private shelfFor(options: WeatherOptions | undefined): Shelf {
    if (!options) return this.usual;
    requireSound(options);
    const rules = options.weatherRules;
    const past = options?.fairWeather ? FAIR_WEATHER : undefined;
    if (!past && rules === undefined) return this.usual;
    let shelf = this.shelves.get(past ?? rules);
    if (!shelf) {
      shelf = { past: past ?? this.pastUnder(rules), tables: new Map() };
      this.shelves.set(past ?? rules, shelf);
    }
    return shelf;
  }
}
