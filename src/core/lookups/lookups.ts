import { calendarDayOf, formatDay, sessionDayOf, startOfSessionDay } from '../base/time.js';
import type { InstrumentName } from '../orders/instrument-names.js';
import type { Instrument } from '../orders/symbols.js';
import { listingsAt, listingsOn, namedAt, namedOn, narrowestIn } from '../rulebook/naming.js';
import type { Rulebook } from '../rulebook/rulebook.js';
import {
  dayIn,
  instantOf,
  isDateAlone,
  type OnDate,
  optionsIn,
  type ScheduleOptions,
  type WeatherOptions,
  type When,
} from './arguments.js';
import { contractList, frontContract } from './contract-list.js';
import type { HistoryUnder } from './history.js';
import { instrumentIn, listedAt, symbolOf } from './instruments.js';
import { productInfo } from './product-info.js';
import { type Bar, barsIn, schedulesIn, tradingDaysIn } from './ranges.js';
import type { ListedContract, ProductInfo, Schedule, SpecialDay } from './results.js';
import { scheduleOf } from './schedule.js';
import { type SessionRow, sessionRowsIn } from './session-rows.js';
import { specialDaysIn } from './special-days.js';
import { StatusLookups } from './status-lookups.js';
import { type Direction, EARLIER, LATER, nearestEdge, tradingDayFrom } from './stepping.js';
import { Tradables } from './tradables.js';

type EdgeLookup = (
  id: InstrumentName,
  when: When,
  contractOrOptions?: string | ScheduleOptions,
) => Date;

/**
 * Answers from the rulebook and a history: the record, or a service's own inputs.
 * Each look-up is a property, so that it can be passed around alone.
 */
export class Lookups extends StatusLookups {
  readonly #rulebook: Rulebook;
  readonly #tradables: Tradables;

  constructor(rulebook: Rulebook, historyUnder: HistoryUnder) {
    const tradables = new Tradables(rulebook, historyUnder);
    super(rulebook, ({ id }, at, weather) => tradables.tableOf(id, weather).statusAt(at));
    this.#rulebook = rulebook;
    this.#tradables = tradables;
  }

  /**
   * Whether orders are matched at that instant: in a day or after-hours session, not a pre-open.
   * @example isOpen('HSI', Date.parse('2019-07-31T14:30+08:00')); // false: Typhoon Wipha
   * @example isOpen('HSI', Date.parse('2025-09-24T10:00+08:00'), { weatherRules: 'suspend' }); // false
   */
  readonly isOpen = (
    id: InstrumentName,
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
    const known = this.#tradables.known(id, options)?.isOpen(at);
    return known ?? this.#isOpenByEdges(id, at, options);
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
  readonly schedule = (id: InstrumentName, date: OnDate, options?: ScheduleOptions): Schedule => {
    const [tradable, { from }] = this.#tradables.between(id, date, date, options);
    return scheduleOf(tradable, from);
  };

  /** The schedule of every date, closed ones too. Each is frozen. */
  readonly schedules = (
    id: InstrumentName,
    from: OnDate,
    to: OnDate,
    options?: ScheduleOptions,
  ): Schedule[] => schedulesIn(...this.#tradables.between(id, from, to, options));

  /**
   * A row for each session that traded, for labelling ticks. With no id, it is every product.
   * @example [...sessions(['HSI', 'MHI'], '2026-12-21', '2026-12-31')][0].tradeDate;
   */
  readonly sessions = (
    ids: InstrumentName | readonly InstrumentName[] | undefined,
    from: OnDate,
    to: OnDate,
    options?: ScheduleOptions,
  ): Generator<SessionRow> =>
    sessionRowsIn(...this.#tradables.allBetween([ids ?? []].flat(), from, to, options));

  /** @example tradingDays('HSI', '2026-12-24', '2026-12-28'); // ['2026-12-24', '2026-12-28'] */
  readonly tradingDays = (
    id: InstrumentName,
    from: OnDate,
    to: OnDate,
    options?: ScheduleOptions,
  ): string[] => tradingDaysIn(...this.#tradables.between(id, from, to, options));

  /**
   * The date that many trading days later, or earlier. With 0, a closed date gives the next open one.
   * @example addTradingDays('HSI', '2026-12-28', -1); // '2026-12-24'
   */
  readonly addTradingDays = (
    id: InstrumentName,
    date: OnDate,
    count: number,
    options?: ScheduleOptions,
  ): string => {
    const [tradable, { from }] = this.#tradables.between(id, date, date, options);
    return formatDay(tradingDayFrom(tradable, from, count, this.#rulebook.calendar));
  };

  /**
   * Bars counted from each session's start, and cut at its end.
   * @example for (const { start, end } of bars('HSI', '2026-12-21', '2026-12-22', 60)) plot(start, end);
   */
  readonly bars = (
    id: InstrumentName,
    from: OnDate,
    to: OnDate,
    minutes: number,
    options?: ScheduleOptions,
  ): Generator<Bar> => barsIn(...this.#tradables.between(id, from, to, options), minutes);

  /** @example specialDays('HSI', '2026-12-01', '2026-12-31')[0].reason; // 'Christmas Eve: a half day' */
  readonly specialDays = (
    id: InstrumentName,
    from: OnDate,
    to: OnDate,
    options?: ScheduleOptions,
  ): SpecialDay[] => specialDaysIn(...this.#tradables.between(id, from, to, options));

  /** @example contracts('HSI', '2026-12-01')[0].lastTradingDay; // '2026-12-30' */
  readonly contracts = (
    id: InstrumentName,
    on: OnDate = Date.now(),
    options?: WeatherOptions,
  ): ListedContract[] => {
    const day = dayIn(on);
    const product = narrowestIn(this.#rulebook, namedOn(this.#rulebook, day, id, options));
    this.#rulebook.requireListed(product, day);
    return contractList(this.#tradables.tableOf(product.id, options), day);
  };

  /**
   * The nearest contract that has not had its last close.
   * @example frontMonth('HSI', Date.parse('2026-12-30T16:00+08:00')).contract; // '2027-01'
   */
  readonly frontMonth = (
    id: InstrumentName,
    when?: When,
    options?: WeatherOptions,
  ): ListedContract => {
    const at = instantOf(when ?? Date.now());
    const product = narrowestIn(this.#rulebook, namedAt(this.#rulebook, at, id, options));
    listedAt(this.#rulebook, product, at);
    return frontContract(this.#tradables.tableOf(product.id, options), at);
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
  readonly parseSymbol = (symbol: string, when?: OnDate): Instrument => {
    const rulebook = this.#rulebook;
    // The date decides what a one-digit year means, so a date outside the calendar is refused: it
    // would give a wrong contract.
    if (when !== undefined && when !== null) rulebook.calendar.requireCovered(dayIn(when));
    const listings = isDateAlone(when)
      ? listingsOn(rulebook, dayIn(when))
      : listingsAt(rulebook, instantOf(when ?? Date.now()));
    return instrumentIn(rulebook, listings, symbol);
  };

  /** @example formatSymbol({ product: 'HSI', contract: '2026-12' }); // 'HSIZ6' */
  readonly formatSymbol = (instrument: Instrument): string =>
    symbolOf(this.#rulebook, calendarDayOf(Date.now()), instrument);

  #isOpenByEdges(id: InstrumentName, at: number, options: ScheduleOptions | undefined): boolean {
    const day = sessionDayOf(at);
    const edges = this.#tradables.at(id, at, options).edgesOn(day);
    const passed = edges.filter((edge) => startOfSessionDay(day) + edge <= at);
    return passed.length % 2 === 1;
  }

  #edge(edge: 'start' | 'end', direction: Direction): EdgeLookup {
    return (id, when, options) => {
      const at = instantOf(when);
      const tradable = this.#tradables.at(id, at, optionsIn(options), direction === EARLIER);
      return new Date(nearestEdge(tradable, { edge, direction, at }, this.#rulebook.calendar));
    };
  }
}
