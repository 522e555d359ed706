import type { Basis } from '../base/basis.js';
import type {
  Action,
  PhaseName,
  SessionName,
  SpecialDayKind,
  State,
  WeatherRules,
} from '../base/vocabulary.js';
import type { Message, OrderRules } from '../protocol/message.js';
import type { Doubt } from '../rulebook/doubts.js';
import type { ContractTerms } from '../rulebook/terms.js';
import type { Remark } from '../rulebook/timetable.js';

/** A `Date`, or epoch milliseconds. */
export type When = Date | number;

/** A date as `YYYY-MM-DD`, or an instant that stands for its date in Hong Kong. */
export type OnDate = When | string;

export interface ProductState
  extends OrderRules,
    Pick<
      Message,
      | 'product'
      | 'state'
      | 'session'
      | 'sessionDate'
      | 'tradeDate'
      | 'acceptsOrders'
      | 'matching'
      | 'weather'
      | 'reason'
      | 'rule'
      | 'next'
      | 'expiring'
    > {
  /** Present when a symbol was asked about. The state is then that contract's. */
  readonly contract?: string;
  /** The instant asked about. */
  readonly at: string;
  /** Present only on a day that is in doubt. */
  readonly doubts?: readonly Doubt[];
}

export interface ScheduledPhase {
  readonly name: PhaseName;
  readonly start: string;
  /** Before `end` only for a phase that the Exchange cuts off at random. */
  readonly mayEndFrom: string;
  readonly end: string;
  readonly permits: readonly Action[];
  readonly basis: Basis;
}

export interface ScheduledSession {
  readonly state: Extract<State, 'pre-open' | 'day' | 'after-hours'>;
  readonly session: SessionName | null;
  readonly start: string;
  readonly end: string;
  /** In a pre-open. */
  readonly phases?: readonly ScheduledPhase[];
}

export interface Schedule {
  readonly product: string;
  readonly date: string;
  readonly contract?: string;
  readonly sessions: readonly ScheduledSession[];
  /** The spells outside the sessions in which cancels are taken. */
  readonly cancelOnly: readonly ScheduledPhase[];
  /** Why the day is short or closed, and what about it is inferred. */
  readonly notes: readonly Remark[];
  /** Present only on a day that is in doubt. The notes tell of these too. */
  readonly doubts?: readonly Doubt[];
}

export interface WeatherOptions {
  /** What the recorded warnings do to the hours. By default, what they did on their dates. */
  readonly weatherRules?: WeatherRules | undefined;
  /** The plan, without the recorded storms. */
  readonly fairWeather?: boolean | undefined;
}

export interface ScheduleOptions extends WeatherOptions {
  /** One contract's sessions, which end early on its last trading day. */
  readonly contract?: string | undefined;
}

/** It includes its start and excludes its end. */
export interface Bar {
  readonly start: Date;
  readonly end: Date;
}

export interface SpecialDay {
  readonly date: string;
  readonly kind: SpecialDayKind;
  readonly reason: string;
  readonly basis: Basis;
  /** What is traded, as `09:15-12:30`. */
  readonly hours: readonly string[];
}

export interface ListedContract {
  readonly contract: string;
  readonly lastTradingDay: string;
  /** `null` for an option that delivers a future. */
  readonly finalSettlementDay: string | null;
  /** The dates depend on holidays that are not known yet. */
  readonly provisional: boolean;
  /** Present when the weather took the last trading day, and so moved the settlement. */
  readonly note?: Remark;
}

export interface ProductInfo {
  readonly id: string;
  readonly name: string;
  readonly chineseName?: string | undefined;
  readonly family: string;
  /** `null` for a product that is older than the calendar. */
  readonly listedFrom: string | null;
  readonly listedBasis: Basis | null;
  /** The first date known to be without the product. */
  readonly goneBy: string | null;
  /** An ordinary day's hours, on the date asked about or the last on which it was listed. */
  readonly hours: {
    readonly preOpen: readonly string[];
    readonly day: readonly string[];
    readonly afterHours: string | null;
    readonly eveCloses: string | null;
    readonly lastDayCloses: string;
    readonly holidayTrading: boolean;
  };
  readonly terms?: ContractTerms | undefined;
}
