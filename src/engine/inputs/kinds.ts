import type { ExchangeEvent, ReportEvent, WarningEvent } from '../../../machines/context.js';
import { type Instant, NEVER } from '../../base/time.js';
import type { Input, OverrideInput } from '../../protocol/input.js';
import type { Product } from '../../rulebook/rulebook.js';

export type InputEvent = WarningEvent | ExchangeEvent | ReportEvent;

/** With no products and no family, it takes in every product. */
export type Scope = Pick<OverrideInput, 'products' | 'family'>;

/** What the engine must know about one kind of input. */
interface Kind<Own extends Input> {
  /** What a product's statechart is sent. */
  event(input: Own, at: Instant): InputEvent | undefined;
  /** Its turn among the inputs of one instant, so that the order of arrival never matters. */
  rank(input: Own): number;
  scope(input: Own): Scope;
  /** The earliest instant whose state it can change. */
  earliestEffect(at: Instant): Instant;
  /** How long after that it can arrive without correcting anything. */
  readonly usualDelayMs: number;
}

const EVERY_PRODUCT: Scope = {};

const KINDS: { readonly [Name in Input['kind']]: Kind<Extract<Input, { kind: Name }>> } = {
  warning: {
    event: ({ signal, action }, at) => ({ type: `${signal}.${action}`, signal, at }),
    // Starts come before ends, which keeps a storm unbroken.
    rank: ({ action }) => ({ on: 0, off: 1 })[action],
    scope: () => EVERY_PRODUCT,
    earliestEffect: (at) => at,
    usualDelayMs: 0,
  },
  override: {
    event: ({ action, until, reason }, at) => ({
      type: `exchange.${action}`,
      at,
      until: until ? Date.parse(until) : undefined,
      note: reason,
    }),
    // Of two decisions, the stricter has the last word.
    rank: ({ action }) => ({ resume: 2, open: 3, halt: 4, close: 5 })[action],
    scope: (input) => input,
    earliestEffect: (at) => at,
    usualDelayMs: 0,
  },
  'exchange-status': {
    event: ({ status }, at) => ({ type: `report.${status}`, status, at }),
    rank: () => 6,
    scope: (input) => input,
    earliestEffect: (at) => at,
    // A relay dates its reports by the Exchange's clock, so each is a little late.
    usualDelayMs: 5000,
  },
  withdrawal: {
    event: () => undefined,
    rank: () => 7,
    // It is about whatever it withdraws, which can be anything at any time.
    scope: () => EVERY_PRODUCT,
    earliestEffect: () => -NEVER,
    usualDelayMs: 0,
  },
};

const kindOf = (input: Input): Kind<Input> => KINDS[input.kind];

export const eventOf = (input: Input): InputEvent | undefined =>
  kindOf(input).event(input, Date.parse(input.at));

export const rankOf = (input: Input): number => kindOf(input).rank(input);

export const earliestEffectOf = (input: Input): Instant =>
  kindOf(input).earliestEffect(Date.parse(input.at));

/** Whether it came after its time, and so may overturn what was published. */
export const isLate = (input: Input): boolean =>
  earliestEffectOf(input) + kindOf(input).usualDelayMs < Date.parse(input.receivedAt);

/** Whether an input can bear on a product. */
export function appliesTo(input: Input, product: Product): boolean {
  const { products, family } = kindOf(input).scope(input);
  if (!products && !family) return true;
  return family === product.facts.family || (products?.includes(product.id) ?? false);
}

/** The names under which an input applies. With none, it applies to all. */
export function scopeNamesOf(input: Input): string[] {
  const { products = [], family } = kindOf(input).scope(input);
  return family ? [...products, `family ${family}`] : products;
}
