import { joined } from '../../base/compiler-checks.js';
import { BadInputError } from '../../base/errors.js';
import { HttpError } from '../../protocol/operation.js';
import type { Rulebook } from '../../rulebook/rulebook.js';
import { parsed } from '../../text/schema-issue.js';
import { CALENDAR_LOOKUPS } from './calendar.js';
import type { Lookup } from './declaration.js';
import { PRODUCT_LOOKUPS } from './products.js';
import { STATUS_LOOKUPS } from './status.js';

/**
 * Every look-up, by operation id. Its route, the check of its query and OpenAPI all follow from
 * here.
 */
export const LOOKUPS = joined(joined(PRODUCT_LOOKUPS, STATUS_LOOKUPS), CALENDAR_LOOKUPS);

export type LookupId = keyof typeof LOOKUPS;

/** A request's path parameters and query, before they are checked. */
export interface Address {
  readonly params?: Readonly<Record<string, string>>;
  readonly query?: Readonly<Record<string, unknown>>;
}

/** A product that the path names and the rulebook lacks is a 404, and not a 400. */
export function orNotFound<T>(find: () => T): T {
  try {
    return find();
  } catch (error) {
    throw error instanceof BadInputError ? new HttpError(404, error.message) : error;
  }
}

/** Checks a request's parameters, and returns them as the look-up's `answer` takes them. */
export function askedBy(
  { params = {}, query = {} }: Address,
  lookup: Lookup<never>,
  rulebook: Rulebook,
): Record<string, unknown> {
  const { id } = params;
  if (id !== undefined) orNotFound(() => rulebook.productOrClass(id));
  return { ...parsed(lookup.query, query), ...params };
}
