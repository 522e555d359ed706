import type { Basis } from '../base/basis.js';
import {
  type Day,
  FRIDAY,
  firstDayOf,
  MONDAY,
  type Month,
  onOrAfter,
  THURSDAY,
  WEDNESDAY,
} from '../base/time.js';
import type { Country } from './data/foreign-holidays.js';
import {
  backTo,
  type DayCounter,
  forwardTo,
  fromEndOf,
  onWeekday,
  shift,
  third,
} from './day-counter.js';

export interface ExpiryRule {
  readonly summary: string;
  readonly basis: Basis;
  lastTradingDay(month: Month, days: DayCounter): Day;
  /** Days from the last trading day to settlement, and the calendar that counts them. */
  readonly settles: readonly [days: number, on: 'business' | 'trading'] | null;
  /**
   * HKEX has published these years' dates, so they are not provisional even where a holiday list
   * has run out.
   */
  readonly publishedYears?: readonly number[];
  /** Published last trading days, by month, that the rule and the holiday lists do not give. */
  readonly pinned?: Readonly<Record<string, string>>;
}

const PUBLISHED = [2026, 2027];

const secondLastDay = (month: Month, days: DayCounter): Day => fromEndOf(month, 2, days.business);

const homeMarket = (country: Country, countryName: string, fromEnd: 1 | 2 = 2): ExpiryRule => ({
  summary: `The ${fromEnd === 1 ? 'last' : 'second-last'} trading day, or back to one on which ${countryName} is open`,
  basis: 'rulebook',
  lastTradingDay: (month, days) =>
    backTo(fromEndOf(month, fromEnd, days.trading), days.trading, days.openIn(country)),
  settles: [2, 'trading'],
  publishedYears: PUBLISHED,
});

const thirdThursdayIn = (country: Country, countryName: string): ExpiryRule => ({
  summary: `The third Thursday, or back to a business day on which ${countryName} is open`,
  basis: 'published',
  lastTradingDay: (month, days) =>
    backTo(third(THURSDAY, month), days.business, days.openIn(country)),
  settles: [2, 'business'],
});

const SECOND_LAST_DAY: ExpiryRule = {
  summary: 'The second-last business day',
  basis: 'rulebook',
  lastTradingDay: secondLastDay,
  settles: [1, 'business'],
};

export const EXPIRY_RULES = {
  'second-last-day': SECOND_LAST_DAY,
  // This includes the monthly rule, because a weekly contract is not listed if it would expire on
  // the same day as the monthly one.
  weekly: {
    ...SECOND_LAST_DAY,
    summary: "The week's last business day; not listed if the monthly option expires that day",
  },
  'options-on-futures': {
    summary: 'The third Friday, or back to a business day; exercise delivers the future',
    basis: 'rulebook',
    lastTradingDay: (month, days) => backTo(third(FRIDAY, month), days.business),
    settles: null,
  },
  dividend: {
    summary: 'The third-last business day of December',
    basis: 'published',
    lastTradingDay: (month, days) => fromEndOf(month, 3, days.business),
    settles: [2, 'business'],
  },
  volatility: {
    summary: "30 days before the next month's second-last business day, or back to a business day",
    basis: 'published',
    lastTradingDay: (month, days) => backTo(secondLastDay(month + 1, days) - 30, days.business),
    settles: [1, 'business'],
    publishedYears: PUBLISHED,
    // Counted back from January 2028, which Lunar New Year shortens.
    pinned: { '2027-12': '2027-12-24' },
  },
  'china-120': {
    summary: 'The second-last business day, or back to one on which the mainland is open',
    basis: 'published',
    lastTradingDay: (month, days) =>
      backTo(secondLastDay(month, days), days.business, days.openIn('china')),
    settles: [1, 'business'],
    publishedYears: PUBLISHED,
  },
  'china-a50': {
    summary: 'The third Friday, or back to a trading day on which the mainland is open',
    basis: 'published',
    lastTradingDay: (month, days) =>
      backTo(third(FRIDAY, month), days.trading, days.openIn('china')),
    settles: [2, 'trading'],
    publishedYears: PUBLISHED,
  },
  'msci-third-friday': {
    summary: 'The third Friday, or back to a trading day',
    basis: 'rulebook',
    lastTradingDay: (month, days) => backTo(third(FRIDAY, month), days.trading),
    settles: [2, 'trading'],
  },
  // The text says "when all constituents trade", and some are listed in New York.
  'msci-china': {
    summary:
      'The second-last trading day, or back to one on which Hong Kong, the mainland and the US are open',
    basis: 'inferred',
    lastTradingDay: (month, days) =>
      backTo(
        fromEndOf(month, 2, days.trading),
        days.business,
        days.openIn('china'),
        days.openIn('united-states'),
      ),
    settles: [2, 'trading'],
    publishedYears: PUBLISHED,
  },
  taiwan: homeMarket('taiwan', 'Taiwan'),
  thailand: homeMarket('thailand', 'Thailand'),
  vietnam: homeMarket('vietnam', 'Vietnam'),
  indonesia: homeMarket('indonesia', 'Indonesia'),
  singapore: {
    ...homeMarket('singapore', 'Singapore'),
    basis: 'published',
    // HKEX's calendar gives this day, though Singapore's list has it as Deepavali.
    pinned: { '2027-10': '2027-10-28' },
  },
  philippines: homeMarket('philippines', 'the Philippines'),
  malaysia: homeMarket('malaysia', 'Malaysia', 1),
  india: {
    summary: 'The last Thursday, or back to a trading day on which India is open',
    basis: 'rulebook',
    lastTradingDay: (month, days) =>
      backTo(fromEndOf(month, 1, onWeekday(THURSDAY)), days.trading, days.openIn('india')),
    settles: [2, 'trading'],
    publishedYears: PUBLISHED,
    // HKEX's calendar kept this day for SENSEX, though the Indian list has it as a holiday.
    pinned: { '2018-03': '2018-03-29' },
  },
  'third-wednesday': {
    summary: 'Two business days before the third Wednesday, which a holiday first moves forward',
    basis: 'published',
    lastTradingDay: (month, days) =>
      shift(forwardTo(third(WEDNESDAY, month), days.business), -2, days.business),
    settles: [2, 'business'],
  },
  'cash-currency': {
    summary: 'Two business days before the third Wednesday',
    basis: 'published',
    lastTradingDay: (month, days) => shift(third(WEDNESDAY, month), -2, days.business),
    settles: [1, 'trading'],
  },
  london: {
    summary: 'Two London business days before the third Wednesday, or back to a business day',
    basis: 'published',
    lastTradingDay: (month, days) =>
      backTo(shift(third(WEDNESDAY, month), -2, days.openIn('england')), days.business),
    settles: [2, 'business'],
  },
  'third-monday': {
    summary: 'The third Monday, or forward to a business day',
    basis: 'published',
    lastTradingDay: (month, days) => forwardTo(third(MONDAY, month), days.business),
    settles: [2, 'business'],
  },
  'second-friday': {
    summary: 'The second Friday, or back to a business day',
    basis: 'inferred',
    lastTradingDay: (month, days) => backTo(third(FRIDAY, month) - 7, days.business),
    settles: [1, 'business'],
  },
  ibovespa: {
    summary: 'The Wednesday nearest the 15th, or back to a business day on which Brazil is open',
    basis: 'published',
    lastTradingDay: (month, days) =>
      backTo(onOrAfter(WEDNESDAY, firstDayOf(month) + 11), days.business, days.openIn('brazil')),
    settles: [2, 'business'],
  },
  'third-thursday': {
    summary: 'The third Thursday, or back to a business day',
    basis: 'published',
    lastTradingDay: (month, days) => backTo(third(THURSDAY, month), days.business),
    settles: [2, 'business'],
  },
  russia: thirdThursdayIn('russia', 'Russia'),
  'south-africa': thirdThursdayIn('south-africa', 'South Africa'),
} satisfies Record<string, ExpiryRule>;

export type ExpiryRuleName = keyof typeof EXPIRY_RULES;
