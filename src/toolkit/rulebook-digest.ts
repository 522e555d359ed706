import { createHash } from 'node:crypto';
import { FAMILIES } from '../core/rulebook/data/families.js';
import { PHASE_LENGTHS } from '../core/rulebook/data/hours.js';
import type { Rulebook } from '../core/rulebook/rulebook.js';
import { WEATHER_TABLES } from '../core/rulebook/weather-tables.js';

const digests = new WeakMap<Rulebook, string>();

/**
 * A hash of a rulebook with its amendments. Sources are left out, since an amendment's source is by default its
 * file's path.
 */
export function digestOf(rulebook: Rulebook): string {
  const plain = (key: string, value: unknown) =>
    key === 'source' ? undefined : value instanceof Map ? [...value] : value;
  const digest =
    digests.get(rulebook) ??
    createHash('sha256')
      .update(JSON.stringify([rulebook.facts, FAMILIES, PHASE_LENGTHS, WEATHER_TABLES], plain))
      .digest('hex')
      .slice(0, 16);
  digests.set(rulebook, digest);
  return digest;
}
