import type { ProductFacts } from '../../product.js';
import { HANG_SENG_PRODUCTS } from './hang-seng.js';
import { MSCI_PRODUCTS } from './msci.js';
import { OTHER_PRODUCTS, SECTOR_AND_STOCK_PRODUCTS } from './others.js';

/** Names and listing dates are HKEX's. Lists and tables show the products in this order. */
export const PRODUCTS: readonly ProductFacts[] = [
  ...HANG_SENG_PRODUCTS,
  ...SECTOR_AND_STOCK_PRODUCTS,
  ...MSCI_PRODUCTS,
  ...OTHER_PRODUCTS,
];
