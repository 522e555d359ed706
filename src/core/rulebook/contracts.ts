import type { Basis } from '../base/basis.js';
import {
  type Day,
  dayOf,
  FRIDAY,
  formatDay,
  formatMonth,
  type Instant,
  instantAt,
  type Month,
  minuteOf,
  monthOf,
  onOrAfter,
  yearOf,
} from '../base/time.js';
import type { Calendar } from './calendar.js';
import { backTo, DayCounter, shift } from './day-counter.js';
import type { ExpiryRule } from './expiry-rules.js';
import { type Hours, inForceOn } from './hours.js';
import { isBritishSummerTime } from './london.js';
import type { Listing, ListingStep } from './product.js';

export interface Contract {
  /** `2026-12`, or for a weekly option its expiry date. */
  readonly id: string;
  readonly lastTradingDay: Day;
  readonly finalSettlementDay: Day | null;
  /** The dates depend on holidays that are not known yet. */
  readonly provisional: boolean;
}

export interface PinnedExpiry {
  readonly lastTradingDay: Day;
  readonly finalSettlementDay?: Day;
}

export interface ContractFacts {
  readonly rule: ExpiryRule;
  readonly listing: readonly ListingStep[];
  readonly hours: readonly Hours[];
  /** Dates from amendments, by contract. */
  readonly pinned: ReadonlyMap<string, PinnedExpiry>;
}

/** Each field of a `Listing`, with the number of months from one of its contracts to the next. */
const CYCLES = [
  ['months', 1],
  ['evenMonths', 2],
  ['quarters', 3],
  ['halfYears', 6],
  ['decembers', 12],
] as const;

function listedMonths(listing: Listing, spot: Month): Month[] {
  const months: Month[] = [];
  let month = spot;
  for (const [name, cycle] of CYCLES) {
    for (let left = listing[name] ?? 0; left > 0; month++) {
      const inCycle = (month + 1) % cycle === 0;
      if (inCycle) left--;
      if (inCycle || listing.flexible) months.push(month);
    }
  }
  return months;
}

/** One product's contracts: which are listed on a date, and when each ends. */
export class Contracts {
  private readonly listings: readonly { from: Day; step: ListingStep }[];
  private readonly byMonth = new Map<Month, Contract>();
  /** A cache for the last date asked about, since a day's messages all ask about the same date. */
  private latest?: {
    day: Day;
    listing: ListingStep;
    spot: Month;
    listed: readonly Contract[];
    ids: readonly string[];
    lastDays: readonly string[];
    expiring: Contract | undefined;
  };

  constructor(
    private readonly facts: ContractFacts,
    private readonly calendar: Calendar,
  ) {
    this.listings = facts.listing
      .map((step) => ({ from: dayOf(step.from), step }))
      .sort((a, b) => a.from - b.from);
  }

  listingOn(day: Day): ListingStep {
    return inForceOn(this.listings, day).step;
  }

  /**
   * How a date's list of contracts is known. On a weekly option's last day, HKEX's quotes page has
   * shown one week more (on 2026-09-25), and whether that week could trade is not known.
   */
  basisOn(day: Day): Basis {
    const { weeks, basis } = this.listingOn(day);
    return weeks && this.endsAWeek(day) ? 'inferred' : basis;
  }

  /** Earliest first. A contract is listed up to and including its last trading day. */
  listedOn(day: Day): readonly Contract[] {
    return this.on(day).listed;
  }

  idsOn(day: Day): readonly string[] {
    return this.on(day).ids;
  }

  lastTradingDaysOn(day: Day): readonly string[] {
    return this.on(day).lastDays;
  }

  expiringOn(day: Day): Contract | undefined {
    return this.on(day).expiring;
  }

  private on(day: Day) {
    const { latest } = this;
    if (latest?.day === day) return latest;
    const [listing, spot] = [this.listingOn(day), this.spotMonthOn(day)];
    // The months change only with the spot month, or with the rule for listing them.
    const stands = !listing.weeks && latest?.listing === listing && latest.spot === spot;
    const listed = stands
      ? latest.listed
      : listing.weeks
        ? this.weeksFrom(day, listing.weeks)
        : listedMonths(listing, spot).map((month) => this.ofMonth(month));
    this.latest = {
      day,
      listing,
      spot,
      listed,
      ids: stands ? latest.ids : listed.map(({ id }) => id),
      lastDays: stands
        ? latest.lastDays
        : listed.map(({ lastTradingDay }) => formatDay(lastTradingDay)),
      expiring: listed.find(({ lastTradingDay }) => lastTradingDay === day),
    };
    return this.latest;
  }

  private endsAWeek(day: Day): boolean {
    return backTo(onOrAfter(FRIDAY, day), this.counter().business) === day;
  }

  private spotMonthOn(day: Day): Month {
    // Starts a month back, because an amendment can postpone an expiry past its month's end.
    let spot = monthOf(day) - 1;
    while (this.ofMonth(spot).lastTradingDay < day) spot++;
    return spot;
  }

  /** When a contract stops in fair weather, if its last trading day is long enough to reach it. */
  lastDayClose(day: Day): Instant {
    const { lastDayCloses, closes, followsLondon } = inForceOn(this.facts.hours, day).facts;
    const close = minuteOf(lastDayCloses ?? closes);
    if (followsLondon) return instantAt(day, close + (isBritishSummerTime(day) ? 0 : 60));
    return instantAt(day, Math.min(close, minuteOf(closes)));
  }

  /** When a contract settles if its final price is taken on that day. An amendment's date stands. */
  settlementAfter({ id, lastTradingDay, finalSettlementDay }: Contract, pricedOn: Day): Day | null {
    const { settles } = this.facts.rule;
    if (!settles || pricedOn === lastTradingDay || this.facts.pinned.get(id)?.finalSettlementDay) {
      return finalSettlementDay;
    }
    return shift(pricedOn, settles[0], this.counter()[settles[1]]);
  }

  private ofMonth(month: Month): Contract {
    let contract = this.byMonth.get(month);
    if (!contract) {
      const days = this.counter();
      const id = formatMonth(month);
      const published = this.facts.rule.pinned?.[id];
      const last = published ? dayOf(published) : this.facts.rule.lastTradingDay(month, days);
      contract = this.contract(id, last, days);
      this.byMonth.set(month, contract);
    }
    return contract;
  }

  private weeksFrom(day: Day, count: number): Contract[] {
    const week = (friday: Day): Contract => {
      const days = this.counter();
      const last = backTo(friday, days.business);
      return this.contract(formatDay(last), last, days);
    };
    let friday = onOrAfter(FRIDAY, day - 7);
    while (week(friday).lastTradingDay < day) friday += 7;
    return Array.from({ length: count }, (_, index) => week(friday + 7 * index)).filter(
      ({ lastTradingDay }) =>
        lastTradingDay !== this.ofMonth(monthOf(lastTradingDay)).lastTradingDay,
    );
  }

  private counter(): DayCounter {
    const { hours } = this.facts;
    return new DayCounter(this.calendar, (day) => inForceOn(hours, day).facts.holidayTrading);
  }

  private contract(id: string, byRule: Day, days: DayCounter): Contract {
    const { settles, publishedYears } = this.facts.rule;
    const pinned = this.facts.pinned.get(id);
    if (pinned) days.guessed = false;
    const lastTradingDay = pinned?.lastTradingDay ?? byRule;
    const finalSettlementDay =
      pinned?.finalSettlementDay ??
      (settles && shift(lastTradingDay, settles[0], days[settles[1]]));
    const provisional = days.guessed && !publishedYears?.includes(yearOf(lastTradingDay));
    return { id, lastTradingDay, finalSettlementDay, provisional };
  }
}
