import type { z } from 'zod';
import type { SchemaName } from './schemas.js';

export const REFUSALS = {
  400: 'Bad input',
  401: 'The token is missing or wrong',
  403: 'The caller lacks the right, the Host header is foreign, or the write is cross-site',
  404: 'No such product or input',
  409: 'The id belongs to a different input, the service is not a drill, or a halt has no known end',
  413: 'The body is over 16 KiB',
  429: 'Too many requests',
  503: 'The store is unavailable, the states are unknown, or too many readers are waiting',
};

/** One route, as OpenAPI describes it and as its query is checked. */
export interface Operation {
  readonly route: `${'get' | 'post' | 'delete'} /${string}`;
  readonly summary: string;
  /** A schema, a list of one, or a media type. */
  readonly returns: SchemaName | readonly [SchemaName] | `${string}/${string}`;
  /** It takes `format=csv` and `format=ics` too. */
  readonly exports?: true;
  readonly body?: SchemaName;
  readonly query?: z.ZodRawShape;
  readonly refusals?: readonly (keyof typeof REFUSALS)[];
}

/** Its path as Fastify writes it. */
export const pathOf = ({ route }: Operation): string =>
  route.replace(/^\w+ /, '').replace(/\{(\w+)\}/g, ':$1');
