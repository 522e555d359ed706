import { BadInputError } from '../../core/base/errors.js';
import type { Grid } from '../../core/rulebook/product.js';
import { Decimal } from './decimal.js';

/** The built-in grids never reach this, even for the highest reference that is taken. */
const MOST_POINTS = 50_000;

const bandOf = (grid: Grid, value: Decimal): Grid[number] =>
  grid.findLast(({ start }) => value.gte(start)) ?? { start: 0, interval: 1 };

export function atOrBelow(grid: Grid, value: Decimal): Decimal {
  const { start, interval } = bandOf(grid, value);
  return value.minus(start).div(interval).floor().times(interval).plus(start);
}

/** A band need not end on a whole step, since the next begins at its own start. */
export function above(grid: Grid, value: Decimal): Decimal {
  const inBand = atOrBelow(grid, value).plus(bandOf(grid, value).interval);
  return Decimal.min(inBand, grid.find(({ start }) => value.lt(start))?.start ?? inBand);
}

export const isOn = (grid: Grid, value: Decimal): boolean =>
  value.gt(0) && atOrBelow(grid, value).eq(value);

export const atOrAbove = (grid: Grid, value: Decimal): Decimal =>
  isOn(grid, value) ? value : above(grid, value);

export function below(grid: Grid, value: Decimal): Decimal {
  const { start, interval } = grid.findLast((band) => value.gt(band.start)) ?? bandOf(grid, value);
  return value.minus(start).div(interval).ceil().minus(1).times(interval).plus(start);
}

/** Raises a value to the grid's lowest strike, since no strike is 0. */
export const orLowest = (grid: Grid, value: Decimal): Decimal =>
  Decimal.max(value, above(grid, new Decimal(0)));

/** The nearest strike. A tie goes to the lower one. */
export function nearest(grid: Grid, value: Decimal): Decimal {
  const [lower, upper] = [atOrBelow(grid, value), above(grid, value)];
  return orLowest(grid, value.minus(lower).lte(upper.minus(value)) ? lower : upper);
}

/** @throws BadInputError if an amendment's step is too small to be meant. */
export function pointsBetween(grid: Grid, lowest: Decimal, highest: Decimal): Decimal[] {
  const points: Decimal[] = [];
  for (let point = orLowest(grid, lowest); point.lte(highest); point = above(grid, point)) {
    if (points.push(point) > MOST_POINTS)
      throw new BadInputError(
        `The grid has over ${MOST_POINTS} strikes from ${lowest} to ${highest}. Check its steps.`,
      );
  }
  return points;
}
