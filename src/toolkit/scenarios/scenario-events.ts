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

/** What every input has, whatever its kind. */
type Stamp = Pick<Input, 'v' | 'id' | 'at' | 'receivedAt' | 'source' | 'by'>;

/** How one kind of input is written in a scenario, and read back. */
interface EventForm<Own extends Input> {
  /** The key that marks an event as one of this kind. */
  readonly mark: keyof ScenarioEvent;
  readonly otherKeys: readonly (keyof ScenarioEvent)[];
  write(input: Own): Partial<ScenarioEvent>;
  /** It gives no input for an event that concerns no product. */
  read(event: ScenarioEvent, stamp: Stamp, rulebook: Rulebook): Own | Ignored | undefined;
}

const FORMS: { readonly [Kind in Input['kind']]: EventForm<Extract<Input, { kind: Kind }>> } = {
  warning: {
    mark: 'signal',
    otherKeys: ['action', 'estimated'],
    write: ({ signal, action, estimated }) => ({ signal, action, estimated }),
    read({ signal = '', action = '', estimated }, stamp) {
      const effect = effectOf(warningNamed(signal), actionNamed(action));
      return effect && { ...stamp, kind: 'warning', ...effect, estimated };
    },
  },
  override: {
    mark: 'override',
    otherKeys: ['products', 'family', 'until', 'reason'],
    write: ({ action, products, family, until, reason }) => ({
      override: action,
      products,
      family,
      until,
      reason,
    }),
    read({ override: action, products, family, until, reason }, stamp, rulebook) {
      if (!action || !reason) throw new BadInputError('An override needs a reason.');
      return checkedOverride(
        { ...stamp, kind: 'override', action, products, family, until, reason },
        rulebook,
      );
    },
  },
  'exchange-status': {
    mark: 'exchange',
    otherKeys: [
      'products',
      'family',
      'omdState',
      'omdMarket',
      'omdLevel',
      'omdInstrument',
      'omdPlanned',
    ],
    write({ status, products, family, omdState, omdMarket, omdLevel, omdInstrument }) {
      return { exchange: status, products, family, omdState, omdMarket, omdLevel, omdInstrument };
    },
    read(event, stamp, rulebook) {
      const { exchange, products, family, omdState, omdMarket, omdLevel, omdInstrument } = event;
      const said =
        typeof exchange === 'number' ? { omdState: exchange } : { status: exchange, omdState };
      const numbers = { omdMarket, omdLevel, omdInstrument, omdPlanned: event.omdPlanned };
      return checkedReport({ ...stamp, ...said, products, family, ...numbers }, rulebook);
    },
  },
  withdrawal: {
    mark: 'withdraw',
    otherKeys: [],
    write: ({ withdraws }) => ({ withdraw: withdraws }),
    read: ({ withdraw = '' }, stamp) => ({ ...stamp, kind: 'withdrawal', withdraws: withdraw }),
  },
};

function formOf(event: ScenarioEvent): EventForm<Input> {
  const forms = Object.values<EventForm<Input>>(FORMS);
  const [own, other] = forms.filter(({ mark }) => mark in event);
  if (!own || other)
    throw new BadInputError(
      'An event has one of signal, override and withdraw, or is an exchange event.',
    );
  for (const { mark, otherKeys } of forms) {
    const stray = otherKeys.find((key) => key in event && !own.otherKeys.includes(key));
    if (stray) throw new BadInputError(`"${stray}" belongs only to an event with "${mark}".`);
  }
  return own;
}

/** Converts an event with ISO 8601 times to an input, unless it concerns no product. */
export function inputFrom(
  event: ScenarioEvent,
  id: string,
  rulebook: Rulebook,
): Input | Ignored | undefined {
  const { at, arrives = at, source = 'scenario', by } = event;
  const stamp = { v: 1, id, at, receivedAt: arrives, source, ...(by && { by }) } as const;
  return formOf(event).read(event, stamp, rulebook);
}

/** The event that `inputFrom` reads back as this input. */
export function scenarioEventFor(input: Input): ScenarioEvent {
  const { id, at, receivedAt, source, by } = input;
  const form: EventForm<Input> = FORMS[input.kind];
  return { at, arrives: receivedAt, id, source, by, ...form.write(input) };
}
