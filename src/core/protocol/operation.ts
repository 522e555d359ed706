import { z } from 'zod';

export const REFUSALS = {
  400: 'Bad input',
  401: 'The token is missing or wrong',
  403: 'The caller lacks the right, the Host header is foreign, or the write is cross-site',
  404: 'No such product, input or epoch',
  409: 'The id belongs to a different input, the service is not a drill, or a halt has no known end',
  410: 'The events after that cursor are no longer all kept',
  412: 'The write confirms a preview, and its effect has changed or its deadline has passed',
  413: 'The body is over 16 KiB',
  415: 'The body is not sent as JSON',
  429: 'Too many requests',
  503: 'The store is unavailable, the states are unknown, or too many readers are waiting',
};

/** An error that carries the HTTP status to answer with. */
export class HttpError extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
  ) {
    super(message);
  }
}

/** An answer that is not JSON. */
export class TextAnswer {
  constructor(
    readonly type: string,
    readonly text: string,
    readonly status = 200,
    /** The ETag stays the same for as long as the answer's meaning does. */
    readonly etag?: string,
  ) {}
}

/** One route, as OpenAPI describes it and as its query is checked. */
export interface Operation {
  readonly route: `${'get' | 'post' | 'delete'} /${string}`;
  readonly summary: string;
  /** A named schema, a list of one, or a media type. */
  readonly returns: z.ZodType | `${string}/${string}`;
  /** The other media types that the route's `format` can ask for. */
  readonly exports?: readonly `text/${string}`[];
  readonly body?: z.ZodType;
  readonly query?: z.ZodObject;
  /** Whether the route judges a query parameter itself, even one that is unlisted or empty. */
  judges?(name: string): boolean;
  readonly refusals?: readonly (keyof typeof REFUSALS)[];
}

export const NAMED_SCHEMAS = z.registry<{ id: string }>();

/** Gives a schema the name by which OpenAPI, and so a generated client, will know it. */
export function named<Schema extends z.ZodType>(id: string, schema: Schema): Schema {
  NAMED_SCHEMAS.add(schema as z.ZodType, { id });
  return schema;
}

export const yesOrNo = (description: string) =>
  z
    .stringbool({ error: 'Expected true or false.' })
    .optional()
    .meta({ type: 'boolean', description });

/** The route's path in Fastify's syntax, with `:id` for `{id}`. */
export const pathOf = ({ route }: Operation): string =>
  route.replace(/^\w+ /, '').replace(/\{(\w+)\}/g, ':$1');
