import type { Basis } from '../../../base/basis.js';
import type { ProductFacts } from '../../product.js';
import type { FAMILIES } from '../families.js';
import type { WrittenDate } from '../written.js';

/** A product as it is written here, with its family and its dates checked by the compiler. */
export interface BuiltInProduct extends ProductFacts {
  readonly family: keyof typeof FAMILIES;
  readonly listed?: readonly [date: WrittenDate, basis: Basis];
  readonly lastSeen?: WrittenDate;
  readonly goneBy?: WrittenDate;
}

/** The first id that two products of a list share, or `never`. */
export type RepeatedId<Products, Seen = never> = Products extends readonly [
  { readonly id: infer Id },
  ...infer Rest,
]
  ? Id extends Seen
    ? Id
    : RepeatedId<Rest, Seen | Id>
  : never;
