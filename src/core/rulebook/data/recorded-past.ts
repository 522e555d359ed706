import type { Sourced } from '../../base/basis.js';
import type { Signal } from '../../base/vocabulary.js';

interface Episodes extends Sourced {
  /** Start and end, in Hong Kong time. A change of level does not break an episode. */
  readonly episodes: readonly (readonly [string, string])[];
}

export const WARNINGS_RECORDED_TO = '2026-08-03';

/** Every warning from the start of the calendar to that date. */
export const RECORDED_WARNINGS: readonly (Episodes & { readonly signal: Signal })[] = [
  {
    signal: 'typhoon',
    basis: 'published',
    source: "The Hong Kong Observatory's warnings database",
    episodes: [
      ['2012-06-29 23:05', '2012-06-30 03:25'],
      ['2012-07-23 17:40', '2012-07-24 10:10'],
      ['2012-08-16 22:15', '2012-08-17 06:20'],
      ['2013-08-14 01:40', '2013-08-14 13:40'],
      ['2013-09-22 18:40', '2013-09-23 09:20'],
      ['2014-09-15 22:30', '2014-09-16 10:40'],
      ['2015-07-09 16:40', '2015-07-09 22:10'],
      ['2016-08-01 20:40', '2016-08-02 12:40'],
      ['2016-10-21 06:10', '2016-10-21 17:20'],
      ['2017-06-12 17:20', '2017-06-13 04:40'],
      ['2017-07-23 09:20', '2017-07-23 13:20'],
      ['2017-08-23 05:20', '2017-08-23 17:10'],
      ['2017-08-27 05:10', '2017-08-27 13:40'],
      ['2017-10-15 08:40', '2017-10-15 19:20'],
      ['2018-09-16 01:10', '2018-09-17 05:20'],
      ['2019-07-31 13:40', '2019-07-31 23:40'],
      ['2020-08-18 22:40', '2020-08-19 11:10'],
      ['2020-10-13 05:40', '2020-10-13 19:40'],
      ['2021-10-09 06:40', '2021-10-10 04:40'],
      ['2021-10-12 17:20', '2021-10-13 16:40'],
      ['2022-07-01 19:10', '2022-07-02 16:20'],
      ['2022-08-24 19:25', '2022-08-25 09:20'],
      ['2022-11-02 13:40', '2022-11-03 05:20'],
      ['2023-07-17 00:40', '2023-07-17 16:20'],
      ['2023-09-01 02:40', '2023-09-02 16:20'],
      ['2023-10-08 12:40', '2023-10-09 11:40'],
      ['2024-09-05 18:20', '2024-09-06 12:40'],
      ['2024-11-13 23:10', '2024-11-14 10:20'],
      ['2025-07-20 00:20', '2025-07-20 19:40'],
      ['2025-09-07 21:20', '2025-09-08 13:10'],
      ['2025-09-23 14:20', '2025-09-24 20:20'],
      ['2026-07-25 22:10', '2026-07-26 12:40'],
    ],
  },
  {
    signal: 'black-rain',
    basis: 'published',
    source: "The Hong Kong Observatory's warnings database",
    episodes: [
      ['2013-05-22 04:10', '2013-05-22 09:45'],
      ['2014-03-30 20:40', '2014-03-30 22:30'],
      ['2014-05-08 22:30', '2014-05-08 23:40'],
      ['2015-05-26 10:25', '2015-05-26 11:30'],
      ['2016-10-19 16:00', '2016-10-19 17:15'],
      ['2017-05-24 11:30', '2017-05-24 12:30'],
      ['2020-06-06 02:55', '2020-06-06 05:40'],
      ['2020-09-30 20:10', '2020-09-30 21:25'],
      ['2021-06-28 08:20', '2021-06-28 11:05'],
      ['2021-10-08 11:45', '2021-10-08 12:45'],
      ['2023-09-07 23:05', '2023-09-08 15:40'],
      ['2023-10-09 04:00', '2023-10-09 10:30'],
      ['2025-07-29 09:10', '2025-07-29 11:05'],
      ['2025-08-02 09:45', '2025-08-02 11:45'],
      ['2025-08-04 23:45', '2025-08-05 02:10'],
      ['2025-08-05 05:50', '2025-08-05 17:05'],
      ['2025-08-14 07:50', '2025-08-14 11:10'],
      ['2026-06-08 20:35', '2026-06-08 21:35'],
      ['2026-06-18 12:55', '2026-06-18 15:05'],
      ['2026-06-18 18:35', '2026-06-18 20:30'],
    ],
  },
  {
    signal: 'extreme-conditions',
    basis: 'inferred',
    source: 'Extreme Conditions, from press reports: the minute at which they began is unconfirmed',
    episodes: [['2023-09-08 05:34', '2023-09-09 00:00']],
  },
];

/** The Exchange's own decisions to close every product for the rest of a day. */
export const RECORDED_CLOSURES: readonly (Sourced & { at: string; reason: string })[] = [
  {
    at: '2019-09-05 14:00',
    reason: 'Trading system outage',
    basis: 'published',
    source: "HKEX's review of the derivatives market suspension of 5 September 2019",
  },
];

/** Halts that lasted to the end of a night's session, and began at a minute that is not known. */
export const UNTIMED_NIGHT_HALTS: readonly (Sourced & {
  sessionDate: string;
  products: readonly string[];
})[] = [
  {
    sessionDate: '2020-03-12',
    products: ['HSI-OPT', 'HHI-OPT', 'MHI-OPT', 'MCH-OPT'],
    basis: 'inferred',
    source: 'one press report',
  },
];
