import { z } from 'zod';
import { NAMED_SCHEMAS, named, type Operation, REFUSALS } from '../../core/protocol/operation.js';
import { OPERATIONS } from './operations.js';

const refusal = named('Refusal', z.object({ error: z.string() }));

const uri = (name: string): string => `#/components/schemas/${name}`;

function referenceTo(schema: z.core.$ZodType): object {
  if (schema instanceof z.ZodArray) return { type: 'array', items: referenceTo(schema.element) };
  const name = NAMED_SCHEMAS.get(schema)?.id;
  if (!name) throw new Error('What a route takes or returns must be named(), or a list of such');
  return { $ref: uri(name) };
}

function contentOf(returns: Operation['returns']): object {
  if (typeof returns !== 'string') return { 'application/json': { schema: referenceTo(returns) } };
  return { [returns]: { schema: { type: returns === 'application/json' ? 'object' : 'string' } } };
}

function parametersOf({ route, query = z.object() }: Operation): object[] {
  const { properties = {}, required = [] } = z.toJSONSchema(query, { io: 'input' });
  return [
    ...[...route.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
      name,
      in: 'path',
      required: true,
      schema: { type: 'string' },
    })),
    ...Object.entries(properties).map(([name, field]) => {
      const { description, ...schema } = field as z.core.JSONSchema.JSONSchema;
      return { name, in: 'query', required: required.includes(name), description, schema };
    }),
  ];
}

/**
 * An operation's own refusals, and those that the server's guards can give before any route runs.
 */
function refusalsOf({ route, refusals = [] }: Operation): (keyof typeof REFUSALS)[] {
  const ofQueries = route.includes(' /v1/') ? ([400] as const) : [];
  const ofBodies = route.startsWith('get') ? [] : ([400, 413, 415] as const);
  return [...new Set([403, ...ofQueries, ...ofBodies, ...refusals] as const)];
}

function describe(operationId: string, operation: Operation): object {
  const { route, summary, returns, exports, body } = operation;
  const refusals = refusalsOf(operation);
  const content = {
    ...contentOf(returns),
    ...Object.assign({}, ...(exports ?? []).map((type) => contentOf(type))),
  };
  const stores = body && route.includes(' /v1/') && operationId !== 'controlDrill';
  return {
    operationId,
    summary,
    parameters: parametersOf(operation),
    ...(body && { requestBody: { required: true, content: contentOf(body) } }),
    ...(refusals.includes(401) && { security: [{ token: [] }] }),
    responses: {
      200: { description: stores ? 'It was stored already' : 'Done', content },
      ...(stores && { 201: { description: 'It is durable', content } }),
      ...('text/calendar' in content && {
        304: { description: 'The calendar still has that ETag' },
      }),
      ...Object.fromEntries(
        refusals.map((code) => [
          code,
          { description: REFUSALS[code], content: contentOf(refusal) },
        ]),
      ),
    },
  };
}

function namedSchemas(): object {
  const { schemas } = z.toJSONSchema(NAMED_SCHEMAS, { io: 'input', uri });
  return Object.fromEntries(
    Object.entries(schemas).map(([name, { $schema, $id, ...schema }]) => [name, schema]),
  );
}

export function openApiDocument(): object {
  const paths: Record<string, object> = {};
  for (const [id, operation] of Object.entries(OPERATIONS)) {
    const [method = '', path = ''] = operation.route.split(' ');
    paths[path] = { ...paths[path], [method]: describe(id, operation) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'hkfe-sessions', version: '1' },
    // The URL is relative to this document, so that a client keeps any path that a proxy has added.
    servers: [{ url: '.' }],
    paths,
    components: {
      schemas: namedSchemas(),
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  };
}
