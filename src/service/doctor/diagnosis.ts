import { messageOf } from '../../core/base/errors.js';

/**
 * One check's result. A `note` marks what may be deliberate, and a `problem` says how to fix it.
 */
export interface Diagnosis {
  readonly check: string;
  readonly level: 'ok' | 'note' | 'problem';
  readonly text: string;
}

export const ok = (check: string, text: string): Diagnosis => ({ check, level: 'ok', text });
export const note = (check: string, text: string): Diagnosis => ({ check, level: 'note', text });
export const problem = (check: string, text: string): Diagnosis => ({
  check,
  level: 'problem',
  text,
});

/** A problem if `fault` has a text, and otherwise an `ok` with the text `fine`. */
export const unless = (
  check: string,
  fault: string | false | undefined,
  fine: string,
): Diagnosis => (fault ? problem(check, fault) : ok(check, fine));

/** Runs a check, and reports an exception as a problem so that the other checks still run. */
export async function attempt(
  check: string,
  run: () => Promise<Diagnosis | Diagnosis[]> | Diagnosis | Diagnosis[],
): Promise<Diagnosis[]> {
  try {
    return [await run()].flat();
  } catch (error) {
    return [problem(check, messageOf(error))];
  }
}
