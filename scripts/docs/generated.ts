import { z } from 'zod';
import { inputSchema } from '../../src/core/protocol/input.js';
import { heartbeatSchema, messageSchema } from '../../src/core/protocol/message.js';
import { sessionEventSchema } from '../../src/core/protocol/session-event.js';
import { gatewayCases } from './cases/gateway-cases.js';
import { symbolCases } from './cases/symbol-cases.js';
import { lunarDates } from './lunar-dates.js';
import { inferredPage, productsPage, weatherPage } from './reference.js';
import { javaRoots, pythonRoots } from './roots.js';
import { sessionPicture, warningsPicture } from './statechart.js';

// As input schemas they allow unknown fields, which a later release may add.
const jsonSchema = (schema) => () =>
  `${JSON.stringify(z.toJSONSchema(schema, { io: 'input' }), null, 2)}\n`;

/** Each generated file, and how to make it. */
export const GENERATED = {
  'src/core/rulebook/data/lunar-dates.ts': lunarDates,
  'clients/python/hkfe_sessions/_roots.py': pythonRoots,
  'clients/java/src/main/java/hkfe/sessions/Roots.java': javaRoots,
  'docs/reference/products.md': productsPage,
  'docs/reference/weather-clauses.md': weatherPage,
  'docs/reference/inferred.md': inferredPage,
  'docs/reference/session-region.svg': sessionPicture,
  'docs/reference/other-regions.svg': warningsPicture,
  'docs/reference/gateway-cases.json': gatewayCases,
  'docs/reference/symbol-cases.json': symbolCases,
  'docs/reference/message.schema.json': jsonSchema(messageSchema),
  'docs/reference/heartbeat.schema.json': jsonSchema(heartbeatSchema),
  'docs/reference/session-event.schema.json': jsonSchema(sessionEventSchema),
  'docs/reference/input.schema.json': jsonSchema(inputSchema),
};
