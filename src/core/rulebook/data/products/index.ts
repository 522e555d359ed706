import type { WithNo } from '../../../base/compiler-checks.js';
import type { ProductFacts } from '../../product.js';
import type { RepeatedId } from './built-in.js';
import { HANG_SENG_PRODUCTS } from './hang-seng.js';
import { MSCI_PRODUCTS } from './msci.js';
import { OTHER_PRODUCTS, SECTOR_AND_STOCK_PRODUCTS } from './others.js';

const ALL = [
  ...HANG_SENG_PRODUCTS,
  ...SECTOR_AND_STOCK_PRODUCTS,
  ...MSCI_PRODUCTS,
  ...OTHER_PRODUCTS,
] as const;

/** Names and listing dates are HKEX's. Lists and tables show the products in this order. */
export const PRODUCTS: readonly ProductFacts[] = ALL satisfies WithNo<RepeatedId<typeof ALL>>;
