/**
 * Each option, with the future whose price sets its strikes. With `delivers`, exercise turns the
 * option into that future.
 */
export const OPTIONS: readonly { products: string; future: string; delivers?: true }[] = [
  { products: 'HSI-OPT HSI-WEEKLY XHS', future: 'HSI' },
  { products: 'HHI-OPT HHI-WEEKLY XHH', future: 'HHI' },
  { products: 'HTI-OPT HTI-WEEKLY', future: 'HTI' },
  { products: 'MHI-OPT', future: 'MHI' },
  { products: 'MCH-OPT', future: 'MCH' },
  { products: 'MTW-OPT', future: 'MTW' },
  { products: 'PHS', future: 'HSI', delivers: true },
  { products: 'PHH', future: 'HHI', delivers: true },
  { products: 'PTE', future: 'HTI', delivers: true },
];

/** Each flexible option, with the standard option whose listed series it may not duplicate. */
export const FLEXIBLE = [
  { products: 'XHS', standard: 'HSI-OPT' },
  { products: 'XHH', standard: 'HHI-OPT' },
];

/** The pairs that are netted, full size first (rulebook). */
export const FUNGIBLE = [
  { products: 'HSI MHI' },
  { products: 'HHI MCH' },
  { products: 'HSI-OPT MHI-OPT' },
  { products: 'HHI-OPT MCH-OPT' },
];

export const MINIS_IN_A_CONTRACT = 5;

/** The rules count a mini as a fifth of a contract. MCS is treated alike because of its size. */
export const isMini = (id: string): boolean =>
  ['MHI', 'MCH', 'MHI-OPT', 'MCH-OPT', 'MCS'].includes(id);

/** Futures whose delta is a ratio that the Exchange announces. */
export const hasAnnouncedRatio = (id: string): boolean =>
  ['HGT', 'HNT', 'HHT', 'HHN', 'UCN'].includes(id);

/**
 * The products on one index. For a market maker in `withoutFactor`, the rules give no factor to
 * convert lots between the full size and the mini.
 */
export const SAME_INDEX = [
  { products: 'HSI MHI HSI-OPT MHI-OPT HSI-WEEKLY PHS', withoutFactor: 'HSI' },
  { products: 'HHI MCH HHI-OPT MCH-OPT HHI-WEEKLY PHH', withoutFactor: 'MCH' },
];

/**
 * Appendix B gives the reduced fee in these products only to the makers that it names (rulebook).
 */
export const RELATED_MAKERS: Readonly<Record<string, readonly string[]>> = {
  PHS: ['MHI', 'HSI-WEEKLY', 'MHI-OPT'],
  PHH: ['HHI', 'HHI-WEEKLY', 'MCH-OPT'],
};
