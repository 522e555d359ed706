import { z } from 'zod';
import { type Operation, REFUSALS } from './operation.js';
import { OPERATIONS } from './operations.js';
import { SCHEMAS } from './schemas.js';

const uri = (name: string): string => `#/components/schemas/${name}`;

const json = (schema: object) => ({ 'application/json': { schema } });

function contentOf(returns: Operation['returns']): object {
  if (typeof returns !== 'string') return json({ type: 'array', items: { $ref: uri(returns[0]) } });
  if (!returns.includes('/')) return json({ $ref: uri(returns) });
  return { [returns]: { schema: { type: returns === 'application/json' ? 'object' : 'string' } } };
}

function parametersOf({ route, query = {} }: Operation): object[] {
  const { properties = {}, required = [] } = z.toJSONSchema(z.object(query), { io: 'input' });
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

function describe(operationId: string, operation: Operation): object {
  const { summary, returns, exports, body, refusals = [] } = operation;
  const content = {
    ...contentOf(returns),
    ...(exports && { ...contentOf('text/csv'), ...contentOf('text/calendar') }),
  };
  const stores = body && body !== 'DrillRequest';
  return {
    operationId,
    summary,
    parameters: parametersOf(operation),
    ...(body && { requestBody: { required: true, content: contentOf(body) } }),
    ...(refusals.includes(401) && { security: [{ token: [] }] }),
    responses: {
      200: { description: stores ? 'It was stored already' : 'Done', content },
      ...(stores && { 201: { description: 'It is durable', content } }),
      ...Object.fromEntries(
        refusals.map((code) => [
          code,
          { description: REFUSALS[code], content: contentOf('Refusal') },
        ]),
      ),
    },
  };
}

function namedSchemas(): object {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(SCHEMAS)) registry.add(schema, { id });
  const { schemas } = z.toJSONSchema(registry, { io: 'input', uri });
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
    paths,
    components: {
      schemas: namedSchemas(),
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  };
}
