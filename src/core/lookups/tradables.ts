import { BadInputError } from '../base/errors.js';
import { firstOfEach } from '../base/group-by.js';
import {
  type Day,
  type DayRange,
  dayOf,
  formatDay,
  type Instant,
  sessionDayOf,
} from '../base/time.js';
import { instrumentKey } from '../orders/instrument-keys.js';
import type { InstrumentName } from '../orders/instrument-names.js';
import { namedAt, namedOn, narrowestIn } from '../rulebook/naming.js';
import type { Rulebook } from '../rulebook/rulebook.js';
import {
  type OnDate,
  requiredDayIn,
  requireSound,
  type ScheduleOptions,
  type WeatherOptions,
} from './arguments.js';
import { FAIR_WEATHER, type History, type HistoryUnder } from './history.js';
import { listedAt, listedContract } from './instruments.js';
import { IntervalTable } from './interval-table.js';
import { daysIn } from './ranges.js';
import { Tradable } from './tradable.js';

/**
 * One history's tables, keyed by product id and by any other spelling that has been asked about.
 */
interface Tables {
  readonly history: History;
  readonly byName: Map<string, IntervalTable>;
}

function namesMore(options: ScheduleOptions | undefined): boolean {
  for (const key in options)
    if (key !== 'weatherRules' && key !== 'fairWeather' && instrumentKey(key)) return true;
  return false;
}

function rangeIn(first: OnDate, last: OnDate): DayRange {
  const [from, to] = [requiredDayIn(first), requiredDayIn(last)];
  if (from <= to) return { from, to };
  throw new BadInputError(
    `The range ends (${formatDay(to)}) before it begins (${formatDay(from)}).`,
  );
}

/**
 * Finds the product or contract that a question is about, and refuses one that the calendar cannot
 * answer.
 */
export class Tradables {
  private readonly byWeather = new Map<string, Tables>();
  private readonly usual: Tables;

  constructor(
    private readonly rulebook: Rulebook,
    private readonly historyUnder: HistoryUnder,
  ) {
    this.usual = { history: historyUnder(undefined), byName: new Map() };
  }

  /** The table for a spelling that has been asked about before, if the options add nothing to it. */
  known(id: InstrumentName, options: ScheduleOptions | undefined): IntervalTable | undefined {
    const { byName } = this.tablesFor(options);
    return typeof id === 'string' && !namesMore(options) ? byName.get(id) : undefined;
  }

  tableOf(id: string, options: WeatherOptions | undefined): IntervalTable {
    const { history, byName } = this.tablesFor(options);
    const product = this.rulebook.productOrClass(id);
    const table = byName.get(product.id) ?? new IntervalTable(product, history);
    byName.set(product.id, table);
    return table;
  }

  /**
   * @throws NotListedError unless the product and any contract are listed at that instant. With
   * `mayBeOver`, a contract that has expired is accepted too.
   */
  at(
    id: InstrumentName,
    at: Instant,
    options: ScheduleOptions | undefined,
    mayBeOver = false,
  ): Tradable {
    const { rulebook } = this;
    const named = namedAt(rulebook, at, id, options);
    const { contract, farContract } = named;
    const product = listedAt(rulebook, narrowestIn(rulebook, named), at);
    const table = this.tableOf(product.id, options);
    if (contract === undefined) {
      if (typeof id === 'string' && !namesMore(options))
        this.tablesFor(options).byName.set(id, table);
      return new Tradable(table);
    }
    const day = sessionDayOf(at);
    const begins = dayOf(contract);
    const isOver = mayBeOver && begins < day && !product.contracts.idsOn(day).includes(contract);
    return this.ofContract(table, contract, farContract, isOver ? begins : day);
  }

  /**
   * @throws BadInputError unless the range is in order, the calendar covers it, and the product or
   * contract is listed on at least one of its dates.
   */
  between(
    id: InstrumentName,
    first: OnDate,
    last: OnDate,
    options: ScheduleOptions = {},
  ): [Tradable, DayRange] {
    const range = rangeIn(first, last);
    const { from, to } = range;
    const named = namedOn(this.rulebook, from, id, options);
    const { contract, farContract } = named;
    const product = this.rulebook.requireListed(narrowestIn(this.rulebook, named), from, to);
    const table = this.tableOf(product.id, options);
    if (contract === undefined) return [new Tradable(table), range];
    const listedOn = daysIn(range).find((day) =>
      [contract, farContract ?? contract].every((leg) =>
        product.contracts.idsOn(day).includes(leg),
      ),
    );
    return [this.ofContract(table, contract, farContract, listedOn ?? from), range];
  }

  /** The same for several names, each once. With none, it gives every product that is listed. */
  allBetween(
    ids: readonly InstrumentName[],
    first: OnDate,
    last: OnDate,
    options?: ScheduleOptions,
  ): [Tradable[], DayRange] {
    const range = rangeIn(first, last);
    for (const day of [range.from, range.to]) this.rulebook.calendar.requireCovered(day);
    const names =
      ids.length > 0 ? ids : this.rulebook.listedBetween(range.from, range.to).map(({ id }) => id);
    const tradables = names.map((id) => this.between(id, first, last, options)[0]);
    return [firstOfEach(tradables, ({ name }) => name), range];
  }

  private ofContract(
    table: IntervalTable,
    near: string,
    far: string | undefined,
    day: Day,
  ): Tradable {
    const { product } = table;
    const contract = listedContract(product, near, day);
    return new Tradable(table, contract, far && listedContract(product, far, day).id);
  }

  private tablesFor(options: WeatherOptions | undefined): Tables {
    if (!options) return this.usual;
    requireSound(options);
    const { weatherRules, fairWeather } = options;
    const weather = fairWeather ? 'fair' : weatherRules;
    if (!weather) return this.usual;
    const tables = this.byWeather.get(weather) ?? {
      history: fairWeather ? FAIR_WEATHER : this.historyUnder(weatherRules),
      byName: new Map(),
    };
    this.byWeather.set(weather, tables);
    return tables;
  }
}
