import { z } from 'zod';
import { BadInputError } from '../../core/base/errors.js';
import { OVERRIDE_ACTIONS, STATUSES } from '../../core/base/vocabulary.js';
import { checkedOverride } from '../../core/engine/inputs/checks.js';
import { checkedReport, type Ignored } from '../../core/engine/inputs/reports.js';
import type { Input } from '../../core/protocol/input.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { exactObject } from '../../core/text/schema-issue.js';
import { flag, keyword, oneOrMore, text } from '../files/yaml-file.js';
import { actionNamed, effectOf, warningNamed } from './warnings/warning-names.js';

const omdNumber = z
  .string()
  .trim()
  .regex(/^\d{1,6}$/, 'Expected a whole number.')
  .transform(Number);

export const eventSchema = exactObject({
  at: text,
  arrives: text.optional(),
  id: text.optional(),
  source: text.optional(),
  by: text.optional(),
  signal: text.optional(),
  action: text.optional(),
  estimated: flag.optional(),
  override: keyword(OVERRIDE_ACTIONS).optional(),
  exchange: z
    .union(
      [omdNumber, keyword(STATUSES)],
      `"exchange" must be an OMD-D state's number, or one of ${STATUSES.join(', ')}.`,
    )
    .optional(),
  omdState: omdNumber.optional(),
  omdMarket: omdNumber.optional(),
  omdLevel: omdNumber.optional(),
  omdInstrument: omdNumber.optional(),
  omdPlanned: flag.optional(),
  products: oneOrMore.optional(),
  family: text.optional(),
  until: text.optional(),
  reason: text.optional(),
  withdraw: text.optional(),
});

export type ScenarioEvent = z.infer<typeof eventSchema>;

const KEYS_OF = {
  signal: ['action', 'estimated'],
  override: ['products', 'family', 'until', 'reason'],
  exchange: [
    'products',
    'family',
    'omdState',
    'omdMarket',
    'omdLevel',
    'omdInstrument',
    'omdPlanned',
  ],
  withdraw: [],
} as const;

function requireOneKind(event: ScenarioEvent): void {
  const kinds = Object.entries<readonly string[]>(KEYS_OF);
  const [own, other] = kinds.filter(([kind]) => kind in event);
  if (!own || other)
    throw new BadInputError(
      'An event has one of signal, override and withdraw, or is an exchange event.',
    );
  for (const [kind, keys] of kinds) {
    const stray = keys.find((key) => key in event && !own[1].includes(key));
    if (stray) throw new BadInputError(`"${stray}" belongs only to an event with "${kind}".`);
  }
}

/** Converts an event with ISO 8601 times to an input, unless it concerns no product. */
export function inputFrom(
  event: ScenarioEvent,
  id: string,
  rulebook: Rulebook,
): Input | Ignored | undefined {
  requireOneKind(event);
  const { at, arrives = at, source = 'scenario', by, override, exchange, withdraw } = event;
  const { products, family, until, reason, omdState, omdMarket, omdLevel, omdInstrument } = event;
  const common = { v: 1, id, at, receivedAt: arrives, source, ...(by && { by }) } as const;
  if (withdraw) return { ...common, kind: 'withdrawal', withdraws: withdraw };
  if (override) {
    if (!reason) throw new BadInputError('An override needs a reason.');
    const decision = { action: override, products, family, until, reason };
    return checkedOverride({ ...common, kind: 'override', ...decision }, rulebook);
  }
  if (exchange !== undefined) {
    const said =
      typeof exchange === 'number' ? { omdState: exchange } : { status: exchange, omdState };
    const numbers = { omdMarket, omdLevel, omdInstrument, omdPlanned: event.omdPlanned };
    return checkedReport({ ...common, ...said, products, family, ...numbers }, rulebook);
  }
  const effect = effectOf(warningNamed(event.signal ?? ''), actionNamed(event.action ?? ''));
  return effect && { ...common, kind: 'warning', ...effect, estimated: event.estimated };
}
