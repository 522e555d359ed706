import { NotListedError, UnknownProductError } from '../base/errors.js';
import { nearest } from '../base/nearest.js';
import { calendarDayOf, formatDay, startOfSessionDay } from '../base/time.js';
import { type Answer, no, type Order } from '../orders/answers.js';
import { actionIn, subjectOf } from '../orders/order-names.js';
import type { Instrument } from '../orders/symbols.js';
import type { Rulebook } from '../rulebook/rulebook.js';
import { contractList, frontContract } from './contract-list.js';
import { dayIn, Finder, instantOf } from './finder.js';
import { dayForSymbols, instrumentIn, listingsOn, subjectOn, symbolOf } from './instruments.js';
import { answerOn } from './order-check.js';
import type { PastUnder } from './past.js';
import { productInfo } from './product-info.js';
import { productStateOf } from './product-state.js';
import { barsIn, ScheduleShelf, tradingDaysIn } from './ranges.js';
import type {
  Bar,
  ListedContract,
  OnDate,
  ProductInfo,
  ProductState,
  Schedule,
  ScheduleOptions,
  SpecialDay,
  WeatherOptions,
  When,
} from './results.js';
import { scheduleOf } from './schedule.js';
import { specialDaysIn } from './special-days.js';
import { type Direction, EARLIER, LATER, nearestEdge, tradingDayFrom } from './stepping.js';

type EdgeLookup = (id: string, when: When, contractOrOptions?: string | ScheduleOptions) => Date;

/**
 * Answers from the rulebook and a past: the record, or a service's own inputs.
 * Each look-up is a property, so that it can be passed around alone.
 */
export class Lookups {
  readonly #rulebook: Rulebook;
  readonly #finder: Finder;
  readonly #shelf = new ScheduleShelf();

  constructor(rulebook: Rulebook, pastUnder: PastUnder) {
    this.#rulebook = rulebook;
    this.#finder = new Finder(rulebook, pastUnder);
  }

  /**
   * Whether orders are matched at that instant: in a day or after-hours session, not a pre-open.
   * @example isOpen('HSI', Date.parse('2019-07-31T14:30+08:00')); // false: Typhoon Wipha
   * @example isOpen('HSI', Date.parse('2025-09-24T10:00+08:00'), { weatherRules: 'suspend' }); // false
   */
  readonly isOpen = (
    id: string,
    when: When,
    contractOrOptions?: string | ScheduleOptions,
    weather?: WeatherOptions,
  ): boolean => {
    const at = instantOf(when);
    const options =
      contractOrOptions === undefined
        ? (weather as ScheduleOptions | undefined)
        : typeof contractOrOptions === 'object' && contractOrOptions !== null
          ? contractOrOptions
          : { ...weather, contract: contractOrOptions };
    const known =
      options?.contract === undefined ? this.#finder.known(id, options)?.isOpen(at) : undefined;
    return known ?? this.#isOpenByEdges(id, at, options);
  };

  /** @example stateAt('HSI', new Date('2020-08-19T10:00+08:00')).state; // 'suspended' */
  readonly stateAt = (id: string, when: When, options?: string | ScheduleOptions): ProductState => {
    const at = instantOf(when);
    return productStateOf(...this.#finder.at(id, at, options), at);
  };

  /**
   * Whether the Exchange takes an order at that instant, and why.
   * @example checkOrder({ symbol: 'HSIZ6', action: 'limit' }, Date.parse('2026-12-21T09:11+08:00')).code; // 'phase'
   */
  readonly checkOrder = (
    order: Order,
    when: When = Date.now(),
    options?: ScheduleOptions,
  ): Answer => {
    const rulebook = this.#rulebook;
    const at = instantOf(when);
    const action = actionIn(order);
    const [symbol, named] = [order.symbol, order.product].map(
      (text) => (typeof text === 'string' && rulebook.idOf(text)) || text,
    );
    const { product, contract } = subjectOf(
      { symbol, product: named, contract: order.contract ?? options?.contract },
      listingsOn(rulebook, dayForSymbols(at)),
      (id) => rulebook.ids.includes(id),
    );
    if (!rulebook.ids.includes(product))
      throw new UnknownProductError(`${symbol ?? named}`, nearest(product, rulebook.ids));
    const table = this.#finder.tableOf(product, options);
    try {
      const day = this.#finder.sessionDayAt(table.product, at);
      return answerOn(table.product, table.changesOn(day), { action, contract, day, at });
    } catch (error) {
      if (error instanceof NotListedError) return no('not-listed', error.message);
      throw error;
    }
  };

  /** The first start of trading that is strictly later. The end of lunch is one. */
  readonly nextOpen: EdgeLookup = this.#edge('start', LATER);

  /** The first end of trading that is strictly later. The start of lunch is one. */
  readonly nextClose: EdgeLookup = this.#edge('end', LATER);

  /** The last start of trading that is strictly earlier. */
  readonly previousOpen: EdgeLookup = this.#edge('start', EARLIER);

  /** @example previousClose('HSI', Date.parse('2026-12-21T09:00+08:00')); // 03:00 on the Saturday */
  readonly previousClose: EdgeLookup = this.#edge('end', EARLIER);

  /** @example schedule('HSI', '2026-12-30', { contract: '2026-12' }).sessions; */
  readonly schedule = (id: string, date: OnDate, options?: ScheduleOptions): Schedule => {
    const [tradable, { from }] = this.#finder.between(id, date, date, options);
    return scheduleOf(tradable, from);
  };

  /** The schedule of every date, closed ones too. Each is frozen, and kept for the next call. */
  readonly schedules = (
    id: string,
    from: OnDate,
    to: OnDate,
    options?: ScheduleOptions,
  ): Schedule[] => this.#shelf.schedulesIn(...this.#finder.between(id, from, to, options));

  /** @example tradingDays('HSI', '2026-12-24', '2026-12-28'); // ['2026-12-24', '2026-12-28'] */
  readonly tradingDays = (
    id: string,
    from: OnDate,
    to: OnDate,
    options?: ScheduleOptions,
  ): string[] => tradingDaysIn(...this.#finder.between(id, from, to, options));

  /**
   * The date that many trading days later, or earlier. With 0, a closed date gives the next open one.
   * @example addTradingDays('HSI', '2026-12-28', -1); // '2026-12-24'
   */
  readonly addTradingDays = (
    id: string,
    date: OnDate,
    count: number,
    options?: ScheduleOptions,
  ): string => {
    const [tradable, { from }] = this.#finder.between(id, date, date, options);
    return formatDay(tradingDayFrom(tradable, from, count, this.#rulebook.calendar));
  };

  /**
   * Bars counted from each session's start, and cut at its end.
   * @example for (const { start, end } of bars('HSI', '2026-12-21', '2026-12-22', 60)) plot(start, end);
   */
  readonly bars = (
    id: string,
    from: OnDate,
    to: OnDate,
    minutes: number,
    options?: ScheduleOptions,
  ): Generator<Bar> => barsIn(...this.#finder.between(id, from, to, options), minutes);

  /** @example specialDays('HSI', '2026-12-01', '2026-12-31')[0].reason; // 'Christmas Eve: a half day' */
  readonly specialDays = (
    id: string,
    from: OnDate,
    to: OnDate,
    options?: ScheduleOptions,
  ): SpecialDay[] => specialDaysIn(...this.#finder.between(id, from, to, options));

  /** @example contracts('HSI', '2026-12-01')[0].lastTradingDay; // '2026-12-30' */
  readonly contracts = (
    id: string,
    on: OnDate = Date.now(),
    options?: WeatherOptions,
  ): ListedContract[] => {
    const day = dayIn(on);
    const { product } = subjectOn(this.#rulebook, day, id);
    this.#rulebook.listedProduct(product, day);
    return contractList(this.#finder.tableOf(product, options), day);
  };

  /**
   * The nearest contract that has not had its last close.
   * @example frontMonth('HSI', Date.parse('2026-12-30T16:00+08:00')).contract; // '2027-01'
   */
  readonly frontMonth = (
    id: string,
    when: When = Date.now(),
    options?: WeatherOptions,
  ): ListedContract => {
    const at = instantOf(when);
    const table = this.#finder.tableOf(id, options);
    return frontContract(table, this.#finder.sessionDayAt(table.product, at), at);
  };

  /** The products listed on a date. `'all'` takes in withdrawn ones too. */
  readonly products = (on: OnDate | 'all' = Date.now()): ProductInfo[] => {
    const rulebook = this.#rulebook;
    const day = dayIn(on === 'all' ? Date.now() : on);
    if (on === 'all') return rulebook.ids.map((id) => productInfo(rulebook.product(id), day));
    rulebook.calendar.requireCovered(day);
    return rulebook.listedBetween(day).map((product) => productInfo(product, day));
  };

  /** @example parseSymbol('HSI17600I4', Date.parse('2024-09-20')); // HSI-OPT 2024-09, call, 17600 */
  readonly parseSymbol = (symbol: string, when: OnDate = Date.now()): Instrument =>
    instrumentIn(
      this.#rulebook,
      typeof when === 'string' ? dayIn(when) : dayForSymbols(instantOf(when)),
      symbol,
    );

  /** @example formatSymbol({ product: 'HSI', contract: '2026-12' }); // 'HSIZ6' */
  readonly formatSymbol = (instrument: Instrument): string =>
    symbolOf(this.#rulebook, calendarDayOf(Date.now()), instrument);

  #isOpenByEdges(id: string, at: number, options: ScheduleOptions | undefined): boolean {
    const [tradable, day] = this.#finder.at(id, at, options);
    const passed = tradable.edgesOn(day).filter((edge) => startOfSessionDay(day) + edge <= at);
    return passed.length % 2 === 1;
  }

  #edge(edge: 'start' | 'end', direction: Direction): EdgeLookup {
    return (id, when, options) => {
      const at = instantOf(when);
      const [tradable, day] = this.#finder.at(id, at, options, direction === EARLIER);
      return new Date(nearestEdge(tradable, { edge, direction, day, at }, this.#rulebook.calendar));
    };
  }
}
