import type { Basis, Sourced } from '../base/basis.js';
import type { ExpiryRuleName } from './expiry-rules.js';
import type { HoursStep } from './hours.js';
import type { TermsStep } from './terms.js';
import type { WeatherTableName } from './weather-tables.js';

/**
 * Which months are listed. Each count continues from the month at which the one before stopped:
 * `{ months: 2, quarters: 2 }` is the spot month, the next, and the two quarter months after them.
 */
export interface Listing {
  readonly months?: number;
  readonly evenMonths?: number;
  readonly quarters?: number;
  readonly halfYears?: number;
  readonly decembers?: number;
  /** Every month up to the last that the counts reach. */
  readonly flexible?: boolean;
  readonly weeks?: number;
}

export interface ListingStep extends Listing, Sourced {
  readonly from: string;
}

/** What a group of products shares. Overrides and amendments can name one. */
export interface Family {
  readonly title: string;
  readonly weather: WeatherTableName;
  readonly expiry: ExpiryRuleName;
  readonly hours: readonly HoursStep[];
  readonly listing: readonly ListingStep[];
}

/** One class of stock futures: the contracts on one share. All classes have the same hours. */
export interface ClassFacts extends Pick<ProductFacts, 'name' | 'listed' | 'goneBy'> {
  readonly code: string;
}

/** From each start, strikes are `interval` apart, counted from that start. */
export type Grid = readonly { readonly start: number; readonly interval: number }[];

/** Strike intervals that the Exchange has set in place of the usual ones. */
export interface StrikeIntervals extends Sourced {
  readonly from: string;
  /** The last date on which they apply. With none, they do not end. */
  readonly until: string | undefined;
  /** With none, they apply to every contract. */
  readonly contracts: readonly string[] | undefined;
  /** Below its first start, the usual intervals apply. */
  readonly grid: Grid;
}

/** A product names its family, and states only how it differs. */
export interface ProductFacts {
  readonly id: string;
  readonly name: string;
  readonly chineseName?: string;
  readonly family: string;
  /** The first trading date; absent for a product older than the calendar. */
  readonly listed?: readonly [date: string, basis: Basis];
  /**
   * A withdrawn product went at some time between the last date known with it and the first
   * without.
   */
  readonly lastSeen?: string;
  readonly goneBy?: string;
  /**
   * Lets an amendments file define a product with this id, in place of the built-in one. The first
   * release lacks the product, so users' files may define it.
   */
  readonly yieldsToAmendment?: true;
  readonly expiry?: ExpiryRuleName;
  readonly hours?: readonly HoursStep[];
  readonly listing?: readonly ListingStep[];
  readonly classes?: readonly ClassFacts[];
  /** From amendments. The built-in ones are in `data/terms/`. */
  readonly terms?: readonly TermsStep[];
  /** From amendments. No two apply to one contract on one date. */
  readonly strikeIntervals?: readonly StrikeIntervals[];
}
