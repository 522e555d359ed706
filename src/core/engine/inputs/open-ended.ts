import {
  type Day,
  formatInstant,
  type Instant,
  NEVER,
  sessionDayOf,
  startOfSessionDay,
} from '../../base/time.js';
import type { Signal } from '../../base/vocabulary.js';
import { storedNameOf } from '../../orders/stock-classes.js';
import type { Input, WarningInput } from '../../protocol/input.js';
import type { Product } from '../../rulebook/rulebook.js';
import { timeOf } from './kinds.js';
import type { InputLog } from './log.js';

export const endOfSessionDay = (day: Day): Instant => startOfSessionDay(day + 1) - 1;

/** The common fields of an input that is only supposed, and is never stored. */
function supposed(name: string, at: Instant) {
  const time = formatInstant(at);
  return {
    v: 1,
    id: `supposed ${name} ${at}`,
    at: time,
    receivedAt: time,
    source: 'supposed',
  } as const;
}

export const supposedWarning = (
  signal: Signal,
  action: WarningInput['action'],
  at: Instant,
): WarningInput => ({ ...supposed(`${signal} ${action}`, at), kind: 'warning', signal, action });

export function logWith(log: InputLog, inputs: readonly Input[]): InputLog {
  const copy = log.copy();
  for (const input of inputs) copy.add(input);
  return copy;
}

/** The warnings that nothing in the log ends, each as the input that last raised it. */
export const openEndedWarnings = (log: InputLog): WarningInput[] => log.warningsAt(NEVER);

/**
 * The halts that stand for a product, unless it is known when one of them ends. A close ends a halt
 * too, but one that is entered for some later date says nothing of how long the halt will last.
 */
export function openEndedHalts(log: InputLog, at: Instant, product: Product): Input[] {
  const halts = log.haltsAt(at, [product]);
  const isOpenEnded = (halt: Input): boolean => {
    const { life, ender } = log.fateOf(halt, product) ?? {};
    const isResumed = ender && !(ender.kind === 'override' && ender.action === 'close');
    return life?.lapses === NEVER && !isResumed;
  };
  return halts.every(isOpenEnded) ? halts : [];
}

export interface AssumedEnd {
  /** The warning or the halt that has no known end. */
  readonly standing: Input;
  /** For a halt, the product or the class. */
  readonly product?: Product;
  readonly end: Input;
}

/**
 * An end for each warning and halt that has none, so that it does not empty the rest of a calendar.
 * Each is taken to last through today, or through its own date if that is later.
 */
export function assumedEnds(log: InputLog, products: readonly Product[], today: Day): AssumedEnd[] {
  const endFor = (input: Input): Instant =>
    endOfSessionDay(Math.max(today, sessionDayOf(timeOf(input))));
  const ofWarnings = openEndedWarnings(log).map((standing) => ({
    standing,
    end: supposedWarning(standing.signal, 'off', endFor(standing)),
  }));
  const ofHalts = log.withNamedClasses(products).flatMap((product) => {
    const later = log.inputsAfter(endOfSessionDay(today), product);
    const times = new Set([endOfSessionDay(today), ...later.map(endFor)]);
    const standing = new Set([...times].flatMap((at) => openEndedHalts(log, at, product)));
    const name = product.classOf ? storedNameOf(product.id) : product.id;
    return [...standing].map((halt): AssumedEnd => {
      const resume = { kind: 'override', action: 'resume', reason: 'Assumed' } as const;
      const end = { ...supposed(name, endFor(halt)), ...resume, products: [name] };
      return { standing: halt, product, end };
    });
  });
  return [...ofWarnings, ...ofHalts];
}
