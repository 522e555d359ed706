import { BadInputError } from '../../core/base/errors.js';

/** Runs a step, and puts the place in a file before any complaint about the input. */
export function atPlace<T>(place: () => string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof BadInputError) error.message = `${place()}: ${error.message}`;
    throw error;
  }
}

export function refuse(place: string, cause: string): never {
  throw new BadInputError(`${place}: ${cause}`);
}
