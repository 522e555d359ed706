import { join } from 'node:path';
import { withAmendments } from '../../src/index.js';
import { checkPositions, settle } from '../../src/toolkit/contracts/index.js';

const REFUSED = 'a refusal that names the cause';

/** The result, or that it was refused in words that match. */
function outcomeOf(work, cause = /^$/) {
  try {
    return work();
  } catch (error) {
    return cause.test(error.message) ? REFUSED : error.message;
  }
}

const BOOKS = [
  ['account-heading', ['X100 15800 breach', 'X200 -7300 within']],
  ['side-heading', REFUSED, {}, /"Position Type".*--column 'side=Position Type'/],
  ['side-heading', ['-3999 within'], { columns: { side: 'Position Type' } }],
  ['summary-and-lots', ['8400 within']],
  ['no-header', ['16100 breach']],
  ['one-unknown-limit', ['15600 breach', 'line 3 not judged']],
  ['expiry-date', ['X100 15610 breach']],
  ['chinese', ['陈记 15500 breach']],
  ['totals-row', ['A 8000 within', 'B 8000 within']],
];

const PRICES = [
  ['two-days', 24091],
  ['bars', 24091],
  ['wrong-day', REFUSED, /another day/],
  ['slipped-digit', REFUSED, /11:00.*--allow-jumps/],
];

const HOLIDAYS = [
  ['library.json', ['2027-03-09']],
  ['moved.ics', ['2027-03-09']],
  ['trading-days.csv', REFUSED, /trading days/],
];

export function* bookChecks(folder) {
  const path = (name) => join(folder, 'books', name);
  for (const [name, expected, options, cause] of BOOKS) {
    const judged = () => {
      const { limits, notJudged } = checkPositions(path(`positions-${name}.csv`), {
        on: '2026-12-21',
        ...options,
      });
      return [
        ...limits.map(({ account = '', position, breach }) =>
          `${account} ${position} ${breach ? 'breach' : 'within'}`.trim(),
        ),
        ...notJudged.map(({ line }) => `line ${line} not judged`),
      ];
    };
    yield [`positions-${name}`, outcomeOf(judged, cause), expected];
  }
  for (const [name, expected, cause] of PRICES) {
    const about = {
      product: 'HSI',
      contract: '2026-11',
      on: '2026-11-27',
      samples: path(`prices-${name}.csv`),
    };
    yield [`prices-${name}`, outcomeOf(() => settle(about).price, cause), expected];
  }
  for (const [name, expected, cause] of HOLIDAYS) {
    const open = () =>
      withAmendments(path(`holidays-${name}`)).tradingDays('HSI', '2027-03-09', '2027-03-10');
    yield [`holidays-${name}`, outcomeOf(open, cause), expected];
  }
}
