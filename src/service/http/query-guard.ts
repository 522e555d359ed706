import type { FastifyInstance } from 'fastify';
import { BadInputError } from '../../base/errors.js';
import { didYouMean } from '../../base/nearest.js';
import { quote } from '../../base/printable.js';
import { pathOf } from './operation.js';
import { OPERATIONS } from './operations.js';

const TAKEN = new Map(
  Object.values(OPERATIONS)
    .filter(({ route }) => route.includes(' /v1/'))
    .map((operation) => [pathOf(operation), Object.keys(operation.query ?? {})]),
);

/** A cache-buster, and what stand-ins for EventSource add. Neither asks anything. */
const ADDED_BY_LIBRARIES = ['_', 'lastEventId'];

function faultIn(query: object, path: string, taken: readonly string[]): string | undefined {
  for (const [name, value] of Object.entries(query)) {
    if (ADDED_BY_LIBRARIES.includes(name)) continue;
    if (taken.includes(name)) {
      if (value === '') return `${quote(name)} is empty.`;
      if (Array.isArray(value)) return `${quote(name)} is given more than once.`;
      continue;
    }
    const hint =
      name === 'at' && path.startsWith('/v1/states')
        ? ' This route gives the present. For another time, ask /v1/status/{id}?at=.'
        : didYouMean(name, taken) || ` This route takes ${taken.join(', ') || 'none'}.`;
    return `Unknown query parameter ${quote(name)}.${hint}`;
  }
  return undefined;
}

/** To pass over a parameter would be to answer some other question. */
export function refuseUnknownQueries(app: FastifyInstance): void {
  app.addHook('preValidation', ({ query, routeOptions: { url = '' } }, _, done) => {
    const taken = TAKEN.get(url);
    const fault = taken && faultIn(query as object, url, taken);
    done(fault ? new BadInputError(fault) : undefined);
  });
}
