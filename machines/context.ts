import type { Day, Instant } from '../src/core/base/time.js';
import type {
  ExchangeStatus,
  HaltKind,
  OverrideAction,
  Reason,
  Signal,
  WeatherRules,
} from '../src/core/base/vocabulary.js';
import type { Session, Timetable, TradingDays } from '../src/core/rulebook/timetable.js';
import type { Spell } from '../src/core/rulebook/weather.js';
import type { Clause } from '../src/core/rulebook/weather-tables.js';

/** The settings by which a deployment chooses how warnings and reports apply. */
export interface Rules {
  readonly weatherRules: WeatherRules;
  /**
   * If true, a report of the Exchange's status holds until the next report. Otherwise a report that
   * is not a halt lapses at the next change of phase.
   */
  readonly followsExchange?: boolean | undefined;
}

export interface ProductInput extends Rules {
  /** The product, as the rulebook's source of its timetables. */
  readonly product: TradingDays;
  /** The first session date to run. The machine starts closed, on the night before. */
  readonly firstDay: Day;
  /** The class of stock futures whose state is wanted, in place of the whole product's. */
  readonly ownClass?: string | undefined;
}

/** Why the product is in its state. With no clause, the timetable is the reason. */
export interface Cause {
  readonly reason: Exclude<Reason, 'correction'>;
  readonly clause: Clause | null;
  /** An operator's own words. */
  readonly note?: string;
}

/** A warning or a decision that keeps trading from starting. */
export interface Hold extends Cause {
  /** When trading may still start, earliest first. Empty once the day is lost. */
  readonly rungs: readonly Instant[];
  /** The kind of warning whose all-clear is awaited, if any. */
  readonly awaiting: Spell['kind'] | null;
}

export interface ProductContext extends Rules {
  readonly product: TradingDays;
  readonly timetable: Timetable;
  /** The session that is in pre-open or trading. */
  readonly session: Session | null;
  /** When the scheduler must send `deadline`: before any input of the same instant. */
  readonly deadline: Instant;
  /**
   * When the scheduler must send `cutOff`: after any input of the same instant, since an all-clear
   * exactly on the cut-off is in time.
   */
  readonly cutOff: Instant;
  readonly holds: readonly Hold[];
  readonly hasTraded: boolean;
  readonly tradeDay: Day;
  readonly weather: readonly Signal[];
  /** Today's storms and black rain, in the order in which they began. */
  readonly spells: readonly Spell[];
  readonly halt: Cause | null;
  /** The Exchange's latest report, until it lapses or is dropped. */
  readonly report: ReportEvent | null;
  /** The halts that the Exchange has reported and that still stand, at most one for each level. */
  readonly reportedHalts: readonly ReportEvent[];
  readonly classHalts: readonly ClassEvent[];
  readonly ownClass: string | undefined;
  readonly cause: Cause;
}

export interface WarningEvent {
  readonly type: `${Signal}.${'on' | 'off'}`;
  readonly signal: Signal;
  readonly at: Instant;
}

export interface ExchangeEvent {
  readonly type: `exchange.${OverrideAction}`;
  readonly at: Instant;
  readonly note: string;
  /** With `exchange.open`: the end of the session that it adds. */
  readonly until?: Instant;
}

export interface ReportEvent {
  readonly type: `report.${ExchangeStatus}`;
  readonly status: ExchangeStatus;
  readonly at: Instant;
  /**
   * What the report is about, such as a market or its options. A report lifts a halt only if both
   * have the same level.
   */
  readonly level?: string;
  readonly haltKind?: HaltKind | undefined;
}

/** The end of the Exchange's business day, which ends all of its reports. */
export interface ReportsEndEvent {
  readonly type: 'reports.end';
  readonly at: Instant;
}

/** A decision or a report about one class. */
export interface ClassEvent {
  readonly type: 'class.halt' | 'class.resume';
  readonly class: string;
  readonly at: Instant;
  readonly note: string;
  /** The level of the Exchange's report. An operator's decision has no level. */
  readonly level: string | undefined;
  readonly haltKind?: HaltKind | undefined;
}

/** What an input tells a statechart. */
export type InputEvent = WarningEvent | ExchangeEvent | ReportEvent | ReportsEndEvent | ClassEvent;

export interface ClockEvent {
  readonly type: 'deadline' | 'cutOff';
  readonly at: Instant;
}

/** What the warning regions tell the session region, under the `suspend` regime only. */
export interface RaisedEvent {
  readonly type: 'storm.begins' | 'rain.begins';
  readonly at: Instant;
}

export type ProductEvent = InputEvent | ClockEvent | RaisedEvent;

/** What a guard or an action is given. */
export interface Step {
  readonly context: ProductContext;
  readonly event: ProductEvent;
}

export const BY_TIMETABLE: Cause = { reason: 'schedule', clause: null };

/** An event's level. Reports that name no level share the empty string as theirs. */
export const levelIn = (event: ProductEvent): string => ('level' in event && event.level) || '';
