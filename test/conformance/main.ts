// npm run conformance -- DIR
// Checks the build against the market's record, which is kept outside this repository.

import { existsSync } from 'node:fs';
import { bookChecks } from './books.js';
import { contractChecks } from './contracts.js';
import { feedChecks } from './feed.js';
import { logChecks } from './logs.js';
import {
  calendarChecks,
  expiryChecks,
  listingChecks,
  omdChecks,
  productChecks,
  symbolChecks,
} from './reference.js';
import { historyChecks, layoutChecks, stormChecks } from './storms.js';

const [folder] = process.argv.slice(2);
if (!folder || !existsSync(folder)) {
  console.error(
    'Usage: npm run conformance -- DIR, where DIR holds the reference data (see CONTRIBUTING.md)',
  );
  process.exit(2);
}

const SUITES = {
  products: productChecks,
  expiries: expiryChecks,
  'listed months': listingChecks,
  symbols: symbolChecks,
  calendars: calendarChecks,
  storms: stormChecks,
  'history files': historyChecks,
  'file layouts': layoutChecks,
  feed: feedChecks,
  contracts: contractChecks,
  books: bookChecks,
  logs: logChecks,
  'OMD-D numbers': omdChecks,
};
let [passed, failed] = [0, 0];
for (const [name, checks] of Object.entries(SUITES)) {
  let count = 0;
  for await (const [what, actual, expected] of checks(folder)) {
    count++;
    const [got, wanted] = [actual, expected].map((value) => JSON.stringify(value));
    if (got === wanted) passed++;
    else console.log(`FAIL ${++failed}: ${what}\n  record: ${wanted}\n  got:    ${got}`);
  }
  console.log(`${name}: ${count} checks`);
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
