export interface Spread {
  /**
   * For a bid up to `LOW_BID`, the widest spread is `points` or `percent` of the bid, whichever is
   * greater.
   */
  readonly points: number;
  readonly percent: number;
  /** The widest spread, in points, for a bid above `LOW_BID`. */
  readonly above: number;
}

export const LOW_BID = 750;

/**
 * Regular market makers' widest spreads, from HKFE's trading procedures as they stood on
 * 2021-08-23.
 */
export const SPREAD_RULES = [
  {
    products: 'HSI-OPT HHI-OPT PHS PHH',
    asOf: '2021-08-23',
    /**
     * A contract takes the first band whose `months` reaches its place among the listed months. No
     * figure covers the long-dated months.
     */
    bands: [
      {
        months: 4,
        day: { points: 30, percent: 10, above: 75 },
        'after-hours': { points: 40, percent: 20, above: 150 },
      },
      {
        months: 6,
        day: { points: 40, percent: 20, above: 150 },
        'after-hours': { points: 60, percent: 30, above: 225 },
      },
      {
        months: 7,
        day: { points: 50, percent: 25, above: 200 },
        'after-hours': { points: 80, percent: 40, above: 300 },
      },
    ],
  },
];
