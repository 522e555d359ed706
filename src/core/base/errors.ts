import { type Day, formatDay } from './time.js';

export const SYMBOL_EXAMPLES = 'HSIZ6, HSI17600I4 or HK.HSI2610';

/** Something the caller supplied cannot be used. The message names the cause. */
export class BadInputError extends Error {
  override name = 'BadInputError';
}

export class UnknownProductError extends BadInputError {
  override name = 'UnknownProductError';

  constructor(
    readonly product: string,
    readonly suggestion: string | undefined,
  ) {
    const hint = suggestion ? `Did you mean ${suggestion}?` : '"hkfe products" lists them.';
    const examples =
      typeof product === 'string' && product.length > 3
        ? ` A symbol looks like ${SYMBOL_EXAMPLES}.`
        : '';
    super(
      `Unknown product ${typeof product === 'string' ? JSON.stringify(product) : `(${typeof product})`}. ${hint}${examples}`,
    );
  }
}

/** The product or contract is not listed on the date asked about. */
export class NotListedError extends BadInputError {
  override name = 'NotListedError';
}

/** The calendar does not reach this date, and the answer would be a guess. */
export class OutsideCoverageError extends BadInputError {
  override name = 'OutsideCoverageError';
  readonly date: string;
  readonly firstCoveredDate: string;
  readonly lastCoveredDate: string;

  constructor(day: Day, firstDay: Day, lastDay: Day) {
    const remedy =
      day > lastDay
        ? " To go further, add the later years' holidays with --amendments FILE (withAmendments in the library); the Government's 1823 holiday feed works as downloaded. For a guess as far as 2049, give --amendments projected."
        : '';
    // Any date up to 2100, counted in seconds, falls in the first weeks of 1970 when read as
    // milliseconds.
    const hint =
      day >= 0 && day < 60
        ? ' A number is read as epoch milliseconds. If this one is in seconds, multiply it by 1000.'
        : '';
    super(
      `${formatDay(day)} is outside the calendar, which covers ${formatDay(firstDay)} to ${formatDay(lastDay)}.${remedy}${hint}`,
    );
    this.date = formatDay(day);
    this.firstCoveredDate = formatDay(firstDay);
    this.lastCoveredDate = formatDay(lastDay);
  }
}

/** Returns bad input's error in place of the result. Any other error is a bug, and is thrown. */
export function resultOrRefusal<Result>(work: () => Result): Result | BadInputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof BadInputError) return error;
    throw error;
  }
}

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/**
 * The message of the innermost `cause`. `fetch` says only that it failed: the reason is in `cause`,
 * or one level deeper when a proxy refuses.
 */
export const rootCauseOf = (error: unknown): string =>
  error instanceof Error && error.cause ? rootCauseOf(error.cause) : messageOf(error);

/** Redis or the service did not answer. */
export class UnreachableError extends Error {
  override name = 'UnreachableError';
}

/** The events after a cursor can no longer all be given. */
export class CursorGoneError extends BadInputError {
  override name = 'CursorGoneError';

  constructor(readonly cursor: string) {
    super(
      `The cursor ${JSON.stringify(cursor)} is gone: it is too old, it is another deployment's, or the store has lost data. Take the present cursor, and then reconcile with the present states.`,
    );
  }
}
