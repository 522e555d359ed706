import type { Grid } from './data/strike-grids.js';
import { Decimal } from './decimal.js';

const bandOf = (grid: Grid, value: Decimal): Grid[number] =>
  grid.findLast(({ start }) => value.gte(start)) ?? { start: 0, interval: 1 };

export function atOrBelow(grid: Grid, value: Decimal): Decimal {
  const { start, interval } = bandOf(grid, value);
  return value.minus(start).div(interval).floor().times(interval).plus(start);
}

export function above(grid: Grid, value: Decimal): Decimal {
  return atOrBelow(grid, value).plus(bandOf(grid, value).interval);
}

export const isOn = (grid: Grid, value: Decimal): boolean =>
  value.gt(0) && atOrBelow(grid, value).eq(value);

export const atOrAbove = (grid: Grid, value: Decimal): Decimal =>
  isOn(grid, value) ? value : above(grid, value);

/**
 * The next strike below a value. It assumes whole intervals, so that half a point under a strike is
 * still above the previous strike.
 */
export const below = (grid: Grid, value: Decimal): Decimal =>
  atOrBelow(grid, isOn(grid, value) ? value.minus('0.5') : value);

/** Raises a value to the grid's lowest strike, since no strike is 0. */
export const orLowest = (grid: Grid, value: Decimal): Decimal =>
  Decimal.max(value, above(grid, new Decimal(0)));

/** The nearest strike. A tie goes to the lower one. */
export function nearest(grid: Grid, value: Decimal): Decimal {
  const [lower, upper] = [atOrBelow(grid, value), above(grid, value)];
  return orLowest(grid, value.minus(lower).lte(upper.minus(value)) ? lower : upper);
}

export function pointsBetween(grid: Grid, lowest: Decimal, highest: Decimal): Decimal[] {
  const points: Decimal[] = [];
  for (let point = orLowest(grid, lowest); point.lte(highest); point = above(grid, point))
    points.push(point);
  return points;
}
