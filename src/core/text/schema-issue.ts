import { z } from 'zod';
import { BadInputError } from '../base/errors.js';
import { didYouMean } from '../base/nearest.js';
import { quote } from '../base/printable.js';

export type Path = readonly PropertyKey[];

/** An object that refuses any key it does not know, and says which one was probably meant. */
export const exactObject = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== 'unrecognized_keys') return undefined;
      const [key = ''] = issue.keys;
      const known = Object.keys(shape);
      return `Unknown key ${quote(key)}.${didYouMean(key, known) || ` The keys here are ${known.join(', ')}.`}`;
    },
  });

const KINDS: Readonly<Record<string, string>> = {
  array: 'a list',
  int: 'a whole number',
  number: 'a number',
  object: 'keys with values',
  string: 'a single value, as text',
};

/** A list or an object may be nested too deep to print. */
function shown(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'a list' : 'keys with values';
}

const plainWords: z.core.$ZodErrorMap = (issue) => {
  const key = issue.path?.findLast((part) => typeof part === 'string');
  if (issue.input === undefined) return key ? `"${key}" is missing.` : 'Expected a JSON object.';
  const subject = key ? `"${key}" must be` : 'Expected';
  if (issue.code === 'invalid_type')
    return `${subject} ${KINDS[issue.expected] ?? issue.expected}.`;
  if (issue.code === 'too_small' && issue.origin === 'number')
    return `${subject} at least ${issue.minimum}.`;
  if (issue.code === 'too_big' && issue.origin === 'number')
    return `${subject} at most ${issue.maximum}.`;
  if (issue.code === 'too_small') return `"${key}" cannot be empty.`;
  if (issue.code === 'too_big') return `${subject} no longer than ${issue.maximum}.`;
  if (issue.code !== 'invalid_value') return undefined;
  const given = shown(issue.input);
  return `${subject} ${issue.values.length > 1 ? 'one of ' : ''}${issue.values.join(', ')}, not ${given}.`;
};

/** Checks a value against a schema, and hands the most telling fault to `fail`. */
export function checked<T>(
  schema: z.ZodType<T>,
  value: unknown,
  fail: (path: Path, cause: string) => never,
): T {
  const result = schema.safeParse(value, { error: plainWords });
  if (result.success) return result.data;
  // A misspelt key also leaves a key missing, and the misspelling is the better report.
  const { issues } = result.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const key = issue?.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [];
  return fail([...(issue?.path ?? []), ...key], issue?.message ?? 'Invalid.');
}

/** @throws BadInputError */
export const parsed = <T>(schema: z.ZodType<T>, value: unknown): T =>
  checked(schema, value, (_, cause) => {
    throw new BadInputError(cause);
  });

export const hasKey = (value: unknown, key: string): boolean =>
  typeof value === 'object' && value !== null && key in value;
