import type { Sourced } from '../../base/basis.js';
import type { HoursFacts, HoursStep } from '../hours.js';
import { FIRST_COVERED_DATE } from './hong-kong-holidays.js';
import type { WrittenDate } from './written.js';

type Change = Partial<HoursFacts> & Pick<HoursStep, 'confirms'>;
type Known = Sourced & Pick<HoursStep, 'notBefore'>;

const step =
  (from: WrittenDate, known: Known) =>
  (change: Change): HoursStep => ({ from, ...known, ...change });

export const published = (from: WrittenDate, source: string) =>
  step(from, { basis: 'published', source });
const rulebook = (from: WrittenDate, source: string) => step(from, { basis: 'rulebook', source });
const observed = (from: WrittenDate, source: string) => step(from, { basis: 'observed', source });
export const inferred = (from: WrittenDate, source: string) =>
  step(from, { basis: 'inferred', source });

/** A change that is known only to lie between two dates. It is applied from the later one. */
const between = (notBefore: WrittenDate, from: WrittenDate, source: string) =>
  step(from, { basis: 'inferred', source, notBefore });

// The changes that HKEX made to several families at once.
export const atStart = published(FIRST_COVERED_DATE, "HKEX's trading hours");
export const afterHoursLaunch = published('2013-04-08', "HKEX's launch of after-hours trading");
const extension2014 = published('2014-11-03', "HKEX's extension of after-hours to 23:45");
const amendment2016 = rulebook('2016-07-25', "HKFE's trading hours amendment of 2016");
const extension2017 = published('2017-11-06', "HKEX's extension of after-hours to 01:00");
const extension2019 = published('2019-06-17', "HKEX's extension of after-hours to 03:00");
const extension2019Inferred = inferred(
  '2019-06-17',
  'After-hours to 03:00 for currencies and metals: taken to date from the same day as for index futures',
);
export const lateClose2024 = between(
  '2021-01-18',
  '2024-09-05',
  'The change to the present MSCI closes (18:30 for most, and those of a last trading day)',
);
const earlierNight2026 = inferred(
  '2026-07-20',
  'After-hours starts 15 minutes earlier: HKEX publishes the times, but the date is that seen for HSI and CUS',
);
export const earlierNightSeen = observed(
  '2026-07-20',
  'The first night that began 15 minutes earlier',
);
const bankHolidayRuleEnds = inferred(
  '2026-07-20',
  "The UK/US bank holiday rule ends: HKEX's calendar of July 2026 applies it to no later date",
)({ bankHolidays: [] });

const bankHolidayRule = (...also: 'china'[]): HoursStep =>
  rulebook(
    FIRST_COVERED_DATE,
    "HKFE's contract specifications",
  )({ bankHolidays: ['england', 'united-states', ...also] });

const LONGER_DAY = amendment2016({ closes: '16:30', eveCloses: '12:30', confirms: true });
const LATER_NIGHT = amendment2016({ afterHoursOpens: '17:15' });

export const INDEX_DAY: readonly HoursStep[] = [
  atStart({
    opens: '09:15',
    lunch: ['12:00', '13:00'],
    closes: '16:15',
    eveCloses: '12:00',
    lastDayCloses: '16:00',
  }),
  LONGER_DAY,
];

/** The night of whichever index products have one; each joins on its own date. */
export const INDEX_NIGHT: readonly HoursStep[] = [
  bankHolidayRule(),
  afterHoursLaunch({ afterHoursOpens: '17:00', afterHoursCloses: '23:00' }),
  extension2014({ afterHoursCloses: '23:45' }),
  LATER_NIGHT,
  extension2017({ afterHoursCloses: '01:00' }),
  extension2019({ afterHoursCloses: '03:00' }),
  earlierNight2026({ afterHoursOpens: '17:00' }),
  bankHolidayRuleEnds,
];

export const BRICS: readonly HoursStep[] = [
  atStart({ opens: '09:15', closes: '16:15', eveCloses: '12:00' }),
  LONGER_DAY,
];

export const msciSuite2020 = rulebook(FIRST_COVERED_DATE, "HKFE's MSCI specifications of 2020");

export const MSCI: readonly HoursStep[] = [
  msciSuite2020({ opens: '09:00', closes: '16:30', eveCloses: '12:30', hasAfterHours: true }),
  ...INDEX_NIGHT,
  published('2022-05-09', "HKEX's launch of holiday trading")({ holidayTrading: true }),
];

export const LATE_CLOSE: readonly HoursStep[] = [
  lateClose2024({ closes: '18:30', afterHoursOpens: '19:15' }),
  earlierNight2026({ afterHoursOpens: '19:00' }),
];

export const TAIWAN_OPENING: HoursStep = published(
  '2020-09-28',
  "HKEX's earlier opening for MSCI Taiwan futures",
)({ opens: '08:45', preOpenMinutes: 15 });

export const taiwan2021 = inferred(
  '2021-01-18',
  "MSCI Taiwan closes at 13:45: the times are HKFE's, the date is not stated",
);

export const TAIWAN_SHORT_DAY: readonly HoursStep[] = [
  TAIWAN_OPENING,
  msciSuite2020({ lastDayCloses: '13:45' }),
  taiwan2021({ closes: '13:45', afterHoursOpens: '14:30' }),
  earlierNight2026({ afterHoursOpens: '14:15' }),
];

const CURRENCY_CLOSE: Change = { closes: '18:30', afterHoursOpens: '19:15' };

export const CURRENCIES: readonly HoursStep[] = [
  atStart({ opens: '09:00', closes: '16:15', eveCloses: '12:00', lastDayCloses: '11:00' }),
  bankHolidayRule(),
  published(
    '2014-04-07',
    "HKEX's launch of after-hours trading in USD/CNH",
  )({ hasAfterHours: true, afterHoursOpens: '17:00', afterHoursCloses: '23:00' }),
  extension2014({ afterHoursCloses: '23:45' }),
  LONGER_DAY,
  LATER_NIGHT,
  published(
    '2017-07-10',
    "HKEX's longer hours for currency futures",
  )({ opens: '08:30', afterHoursCloses: '01:00' }),
  extension2019Inferred({ afterHoursCloses: '03:00' }),
  inferred(
    '2022-11-21',
    'Currencies close at 18:30: taken to date from the same day as for CUS',
  )(CURRENCY_CLOSE),
  between(
    '2016-07-25',
    '2023-05-29',
    "Currencies' exemption from the UK/US bank holiday rule",
  )({ bankHolidays: [] }),
  published('2024-03-29', "HKEX's holiday trading for currencies")({ holidayTrading: true }),
  earlierNight2026({ afterHoursOpens: '19:00' }),
];

export const USD_CNH: readonly HoursStep[] = [
  observed('2022-11-21', "A broker's hourly bars of CUS")(CURRENCY_CLOSE),
  earlierNightSeen({ afterHoursOpens: '19:00' }),
];

const metals = (opens: string): HoursStep[] => [
  atStart({
    opens,
    closes: '16:15',
    eveCloses: '12:00',
    hasAfterHours: true,
    afterHoursOpens: '17:00',
    afterHoursCloses: '01:00',
  }),
  bankHolidayRule('china'),
  LONGER_DAY,
  LATER_NIGHT,
  extension2019Inferred({ afterHoursCloses: '03:00' }),
  earlierNight2026({ afterHoursOpens: '17:00' }),
  bankHolidayRuleEnds,
];

export const LONDON_MINIS: readonly HoursStep[] = metals('09:00');
export const PRECIOUS_METALS: readonly HoursStep[] = metals('08:30');

const unchanged = inferred(
  FIRST_COVERED_DATE,
  "HIBOR and stock futures: the hours of HKEX's later pages, taken to have held since 2012",
);

export const HIBOR: readonly HoursStep[] = [
  unchanged({
    opens: '08:30',
    lunch: ['12:00', '13:30'],
    closes: '17:00',
    eveCloses: '12:00',
    lastDayCloses: '11:00',
  }),
  published('2014-11-03', "HKEX's page on one-month HIBOR futures")({ confirms: true }),
];

export const GOVERNMENT_BONDS: readonly HoursStep[] = [
  atStart({ opens: '09:30', closes: '16:30' }),
  inferred(
    '2026-08-03',
    'CGB is taken to close at noon on an eve, as HIBOR futures do',
  )({ eveCloses: '12:00' }),
];

export const STOCK_FUTURES: readonly HoursStep[] = [
  unchanged({
    opens: '09:30',
    lunch: ['12:00', '13:00'],
    closes: '16:00',
    eveCloses: '12:00',
  }),
];

/** The phases of every product's day. */
export const PHASE_LENGTHS: readonly HoursStep[] = [
  published(
    FIRST_COVERED_DATE,
    "HKEX's description of the pre-market opening period",
  )({ preOpenAllocationMinutes: 2, openAllocationMinutes: 2, randomEndMinutes: 0 }),
  inferred(
    FIRST_COVERED_DATE,
    "Cancels are taken for 30 minutes before a day session with no pre-open: from a third party's summary of about 2014",
  )({ cancelOnlyMinutes: 30 }),
  published('2021-04-12', "HKEX's random cut-offs")({ preOpenAllocationMinutes: 3 }),
  inferred(
    '2021-04-12',
    'How early a random cut-off can come is not published, and is taken to be two minutes',
  )({ randomEndMinutes: 2 }),
];

export const joinsAfterHours = (from: WrittenDate, known: Sourced): HoursStep =>
  step(from, known)({ hasAfterHours: true });

export const HANG_SENG_TEXT_2021: HoursStep = rulebook(
  '2021-08-23',
  "HKFE's Hang Seng specifications of 2021",
)({ confirms: true });

/** It shows every product that was listed then. */
export const HOURS_PAGE_2026: HoursStep = published(
  '2026-08-01',
  "HKEX's derivatives hours page of July 2026",
)({ confirms: true });
