import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  checkPositions,
  exercise,
  isOnGrid,
  strikes,
  terms,
} from '../../src/toolkit/contracts/index.js';
import { rowsOf } from './reference.js';

/** `a-b/s` is every s points from a to b. */
const chainIn = (text) =>
  text.split(' ').flatMap((run) => {
    const [first, last = first, step = 1] = run.split(/[-/]/).map(Number);
    return Array.from({ length: (last - first) / step + 1 }, (_, index) => first + index * step);
  });

function* chainChecks(row, closes) {
  const about = { product: row.product, contract: row.contract, on: row.date };
  const [chain, name] = [chainIn(row.strikes), `${row.product} ${row.contract} on ${row.date}`];
  yield [
    `${name}: strikes off the grid`,
    chain.filter((strike) => !isOnGrid({ ...about, strike })),
    [],
  ];

  const { referenceIs } = strikes({ ...about, reference: 1 });
  const close = closes.find(({ product, contract, date }) =>
    referenceIs.endsWith(`of ${product} ${contract} on ${date}`),
  );
  if (!close) {
    console.log(`note: the record lacks ${referenceIs}, so the ladder of ${name} is unchecked`);
    return;
  }
  const { required } = strikes({ ...about, reference: close.closing_quotation });
  const seen = required.filter(
    (strike) => row.complete !== 'lowest only' || strike <= chain.at(-1),
  );
  yield [`${name}: required and not listed`, seen.filter((strike) => !chain.includes(strike)), []];
}

/** Exercise closes a series, so the report of an expiry day shows open interest only in those that lapsed. */
function* exerciseChecks(rows, date, closes) {
  const { contract, closing_quotation: price } = closes.find(
    (row) => row.date === date && row.note === 'final settlement',
  );
  for (const row of rows) {
    for (const right of ['call', 'put']) {
      const { exercised } = exercise({
        product: 'HSI-OPT',
        contract,
        right,
        strike: row.strike,
        price,
      });
      const isOpen = Number(row[`${right}_open_interest`]) > 0;
      yield [`the ${row.strike} ${right} of ${contract} is exercised`, exercised, !isOpen];
    }
  }
}

const FIGURES = {
  currency: 'currency',
  multiplier: 'multiplier',
  tick: 'tick',
  exchange_fee: 'exchangeFee',
  levy: 'levy',
  large_open_position: 'largeOpenPosition',
  block_minimum: 'blockTradeMinimum',
};

function* termsChecks(row) {
  const known = terms({ product: row.product, on: '2026-08-05' });
  for (const [column, name] of Object.entries(FIGURES))
    if (row[column]) yield [`${row.product}'s ${name}`, `${known[name]?.value}`, row[column]];
  const limit =
    known.monthLimit?.value ?? known.positionLimit?.value.amount ?? known.positionLimit?.value;
  if (row.position_limit)
    yield [`${row.product}'s limit`, `${limit}`, row.position_limit.split(' ')[0]];
}

function* positionChecks(row) {
  // One is older than the calendar, and its limit stood until 2025.
  const on = row.date < '2012-03-05' ? '2020-03-03' : row.date;
  const positions = row.positions.split(' ').map((text) => {
    const [product, lots, delta] = text.split(':');
    return { product, contract: on.slice(0, 7), lots, delta };
  });
  const { limits, reportable } = checkPositions(positions, { on });
  const said = (is) => (is ? 'yes' : 'no');
  const ours = {
    delta: `${limits[0].position}`,
    breach: said(limits[0].breach),
    reportable: said(reportable.length > 0),
  };
  for (const [name, value] of Object.entries(ours))
    if (row[`published_${name}`])
      yield [`${row.positions}: ${name}`, value, row[`published_${name}`]];
}

export function* contractChecks(root) {
  const folder = join(root, 'contracts');
  const closes = rowsOf(folder, 'futures-closes.csv');
  for (const name of readdirSync(folder)) {
    if (name.startsWith('strikes-'))
      for (const row of rowsOf(folder, name)) yield* chainChecks(row, closes);
    if (name.startsWith('exercise-'))
      yield* exerciseChecks(rowsOf(folder, name), name.slice(9, 19), closes);
  }
  for (const row of rowsOf(folder, 'terms-found.csv')) yield* termsChecks(row);
  for (const row of rowsOf(folder, 'position-examples.csv')) yield* positionChecks(row);
}
