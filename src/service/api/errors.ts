import {
  BadInputError,
  CursorGoneError,
  messageOf,
  UnreachableError,
} from '../../core/base/errors.js';
import { HttpError } from '../../core/protocol/operation.js';
import { storeUnavailable } from '../store/store.js';

/** The HTTP status for an error that refuses a request. Any other error is a bug, and has none. */
export function statusOfRefusal(error: unknown): number | undefined {
  if (error instanceof CursorGoneError) return 410;
  if (error instanceof BadInputError) return 400;
  if (error instanceof UnreachableError) return 503;
  return error instanceof HttpError ? error.statusCode : undefined;
}

/** Any failure of the store is a 503: the caller must not take the write as done. */
export async function fromStore<T>(operation: Promise<T>): Promise<T> {
  try {
    return await operation;
  } catch (error) {
    if (error instanceof CursorGoneError) throw error;
    throw new HttpError(
      503,
      `${storeUnavailable(messageOf(error))} Try again; with the same "id", a write is stored once.`,
    );
  }
}
