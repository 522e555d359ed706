import { BadInputError } from './errors.js';
import { editDistance } from './nearest.js';

/** The keys that a function reads from an object. */
export interface Parameters {
  /** Each key, with the synonyms accepted for it, in lower case and separated by spaces. */
  readonly keys: Readonly<Record<string, string>>;
  /** The keys whose values must be true or false. */
  readonly flags?: readonly string[];
}

/** A caller's value, for an error. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'a list' : 'an object';
}

const folded = (key: string): string => key.toLowerCase().replace(/[\s_-]/g, '');

/** A shorter name is not checked for typos, since it is one edit from too many other words. */
const SHORTEST_SLIP = 4;

/** The parameter that a key is a synonym or a typo (`isSlip`) of, if there is one. */
export function parameterMeantBy(
  key: string,
  { keys }: Parameters,
): { name: string; isSlip: boolean } | undefined {
  const word = folded(key);
  const names = Object.keys(keys);
  const meant = names.find(
    (name) => folded(name) === word || keys[name]?.split(' ').includes(word),
  );
  if (meant && word) return { name: meant, isSlip: false };
  const near = names.find(
    (name) => name.length >= SHORTEST_SLIP && editDistance(word.slice(0, 40), folded(name)) === 1,
  );
  return near === undefined ? undefined : { name: near, isSlip: true };
}

/**
 * Picks a function's parameters out of a caller's object. Programs pass whole orders and database
 * rows, so `null` counts as absent and unrelated keys are ignored. A synonym of a missing parameter
 * supplies its value, and a typo of one is an error.
 * @throws BadInputError
 */
export function argumentsIn<Given>(given: Given, parameters: Parameters): Given {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    throw new BadInputError(
      `Expected an object with ${Object.keys(parameters.keys).slice(0, 3).join(', ')} and so on, not ${shown(given)}.`,
    );
  const values = given as Record<string, unknown>;
  // A class may keep its fields behind getters, so each parameter is asked for by name.
  const read = Object.fromEntries(
    Object.keys(parameters.keys).map((name) => [name, values[name] ?? undefined]),
  );
  for (const [key, value] of Object.entries(values)) {
    const meant =
      Object.hasOwn(read, key) || value === null || value === undefined
        ? undefined
        : parameterMeantBy(key, parameters);
    if (meant && (values[meant.name] ?? undefined) === undefined) take(read, key, value, meant);
  }
  for (const flag of parameters.flags ?? [])
    if (read[flag] !== undefined && typeof read[flag] !== 'boolean')
      throw new BadInputError(`"${flag}" must be true or false, not ${shown(read[flag])}.`);
  return read as Given;
}

function take(
  read: Record<string, unknown>,
  key: string,
  value: unknown,
  { name, isSlip }: { name: string; isSlip: boolean },
): void {
  if (isSlip) throw new BadInputError(`Unknown key ${shown(key)}. Did you mean "${name}"?`);
  if (read[name] !== undefined && read[name] !== value)
    throw new BadInputError(
      `${shown(key)} and another key could each be the "${name}". Give "${name}" itself.`,
    );
  read[name] = value;
}
