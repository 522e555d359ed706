import { type Day, formatDay } from '../../../base/time.js';
import type { ProductFacts } from '../../product.js';
import { type Terms, termsIn } from '../../terms.js';
import { HANG_SENG_TERMS } from './hang-seng.js';
import { MSCI_TERMS } from './msci.js';
import { OTHER_TERMS } from './others.js';

const ENTRIES = [...HANG_SENG_TERMS, ...MSCI_TERMS, ...OTHER_TERMS];

/** The built-in terms, and those of any amendments, on a date. */
export function termsOn({ id, terms: amended = [] }: ProductFacts, day: Day): Terms {
  const builtIn = ENTRIES.flatMap(({ products, ...step }) => (products.includes(id) ? step : []));
  return termsIn([...builtIn, ...amended], formatDay(day));
}
