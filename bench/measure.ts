import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cleanEnv } from '../test/support/processes.js';

export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
export const median = (values) => percentile(values, 0.5);

/** Milliseconds on the clock that every process of this machine shares. */
export const sharedNow = () => Number(process.hrtime.bigint()) / 1e6;

export async function timed(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** The ratio is the median of each round's own. */
export const paired = (ours, theirs) => ({
  ours,
  theirs,
  ratio: median(ours.map((value, round) => value / theirs[round])),
});

/** Runs the product and its baseline in turn. */
export async function inTurn({ rounds, warmUps = 0 }, product, baseline) {
  const pairs = [];
  for (let round = 0; round < warmUps + rounds; round++)
    pairs.push([await product(round), await baseline(round)]);
  const [ours, theirs] = [0, 1].map((side) => pairs.slice(warmUps).map((pair) => pair[side]));
  return paired(ours, theirs);
}

/** Runs one of bench/processes to its end, and returns the JSON that it prints. */
export const runProcess = (name, args = [], { flags = [], env = {} } = {}) =>
  JSON.parse(
    execFileSync(process.execPath, [...flags, `bench/processes/${name}.js`, ...args], {
      env: cleanEnv(env),
    }).toString(),
  );

export const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en');

/** A line of the report, for a ratio that must not exceed its target. */
export const ratioRow = (
  work,
  { ours, theirs, ratio },
  most,
  { unit = 'ms', note = '', holds = true } = {},
) => ({
  work,
  ours: `${figure(median(ours))} ${unit}`,
  baseline: `${figure(median(theirs))} ${unit}`,
  result: `${ratio.toFixed(2)}×${note && `; ${note}`}`,
  target: `≤ ${most}×`,
  holds: holds && ratio <= most,
});

/** The same, for work that must be some times faster than its baseline. */
export function fasterRow(work, ours, theirs, least, options) {
  const result = paired(ours, theirs);
  return {
    ...ratioRow(work, result, 1 / least, options),
    result: `${figure(1 / result.ratio)}× faster; ${options.note}`,
    target: `≥ ${least}× faster`,
  };
}

export function file(sandbox, name, text) {
  const path = join(sandbox.folder(), name);
  writeFileSync(path, text);
  return path;
}
