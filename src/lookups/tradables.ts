import { BadInputError } from '../base/errors.js';
import { type DayRange, dayOf, formatDay, type Instant, sessionDayOf } from '../base/time.js';
import type { Rulebook } from '../rulebook/rulebook.js';
import {
  dayIn,
  type OnDate,
  requireSound,
  type ScheduleOptions,
  type WeatherOptions,
} from './arguments.js';
import { FAIR_WEATHER, type History, type HistoryUnder } from './history.js';
import { dayForSymbols, listedAt, listedContract, namedOn } from './instruments.js';
import { IntervalTable } from './interval-table.js';
import { daysIn } from './ranges.js';
import { Tradable } from './tradable.js';

/** The tables of one history: by id, and by any other spelling of one that has been asked about. */
interface Tables {
  readonly history: History;
  readonly byName: Map<string, IntervalTable>;
}

/** Finds the product or contract that a question is about, and refuses one that the calendar cannot answer. */
export class Tradables {
  private readonly byWeather = new Map<string, Tables>();
  private readonly usual: Tables;

  constructor(
    private readonly rulebook: Rulebook,
    private readonly historyUnder: HistoryUnder,
  ) {
    this.usual = { history: historyUnder(undefined), byName: new Map() };
  }

  /** The table for a spelling that has been asked about before. */
  known(id: string, options: WeatherOptions | undefined): IntervalTable | undefined {
    return this.tablesFor(options).byName.get(id);
  }

  tableOf(id: string, options: WeatherOptions | undefined): IntervalTable {
    const { history, byName } = this.tablesFor(options);
    const product = this.rulebook.product(id);
    const table = byName.get(product.id) ?? new IntervalTable(product, history);
    byName.set(product.id, table);
    return table;
  }

  /** @throws NotListedError unless the product is listed, and any contract is too or with `mayBeOver` was. */
  at(id: string, at: Instant, options: ScheduleOptions | undefined, mayBeOver = false): Tradable {
    const { rulebook } = this;
    const { product: named, contract } = namedOn(
      rulebook,
      dayForSymbols(at),
      id,
      options?.contract,
    );
    const table = this.tableOf(named, options);
    const product = listedAt(rulebook, named, at);
    if (contract === undefined) {
      this.tablesFor(options).byName.set(id, table);
      return new Tradable(table);
    }
    const day = sessionDayOf(at);
    const begins = dayOf(contract);
    const isOver = mayBeOver && begins < day && !product.contracts.idsOn(day).includes(contract);
    return new Tradable(table, listedContract(product, contract, isOver ? begins : day));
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
    const { product: productId, contract } = namedOn(this.rulebook, from, id, options?.contract);
    const product = this.rulebook.listedProduct(productId, from, to);
    const table = this.tableOf(productId, options);
    if (contract === undefined) return [new Tradable(table), range];
    const listedOn = daysIn(range).find((day) => product.contracts.idsOn(day).includes(contract));
    return [new Tradable(table, listedContract(product, contract, listedOn ?? from)), range];
  }

  private tablesFor(options: WeatherOptions | undefined): Tables {
    if (!options) return this.usual;
    requireSound(options);
    const { weatherRules, fairWeather } = options;
    const weather = fairWeather ? 'fair' : weatherRules;
    if (weather === undefined) return this.usual;
    const tables = this.byWeather.get(weather) ?? {
      history: fairWeather ? FAIR_WEATHER : this.historyUnder(weatherRules),
      byName: new Map(),
    };
    this.byWeather.set(weather, tables);
    return tables;
  }
}
