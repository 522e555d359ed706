import type { FastifyInstance } from 'fastify';
import { BadInputError } from '../../core/base/errors.js';
import { didYouMean } from '../../core/base/nearest.js';
import { quote } from '../../core/base/printable.js';
import { type Operation, pathOf } from '../../core/protocol/operation.js';
import { OPERATIONS } from '../api/operations.js';

const BY_PATH = new Map(
  Object.values(OPERATIONS)
    .filter(({ route }) => route.includes(' /v1/'))
    .map((operation) => [pathOf(operation), operation]),
);

/**
 * Parameters that client libraries add: a cache-buster, and the cursor of an EventSource polyfill.
 * Every route lets them pass.
 */
const ADDED_BY_LIBRARIES = ['_', 'lastEventId'];

function hintFor(name: string, path: string, taken: readonly string[]): string {
  if (name === 'at' && path.startsWith('/v1/states'))
    return ' This route gives the present. For another time, ask /v1/status/{id}?at=.';
  return didYouMean(name, taken) || ` This route takes ${taken.join(', ') || 'none'}.`;
}

function faultIn(query: object, operation: Operation): string | undefined {
  const taken = Object.keys(operation.query?.shape ?? {});
  for (const [name, value] of Object.entries(query)) {
    if (ADDED_BY_LIBRARIES.includes(name)) continue;
    if (Array.isArray(value)) return `${quote(name)} is given more than once.`;
    if (operation.judges?.(name)) continue;
    if (!taken.includes(name))
      return `Unknown query parameter ${quote(name)}.${hintFor(name, pathOf(operation), taken)}`;
    if (value === '') return `${quote(name)} is empty.`;
  }
  return undefined;
}

/** Refuses unknown query parameters, since ignoring one would answer a different question. */
export function refuseUnknownQueries(app: FastifyInstance): void {
  app.addHook('preValidation', ({ query, routeOptions: { url = '' } }, _, done) => {
    const operation = BY_PATH.get(url);
    const fault = operation && faultIn(query as object, operation);
    done(fault ? new BadInputError(fault) : undefined);
  });
}
