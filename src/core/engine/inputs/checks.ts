import { BadInputError } from '../../base/errors.js';
import { quote } from '../../base/printable.js';
import {
  type Day,
  formatDayAndClock,
  MINUTE_MS,
  sessionDayOf,
  startOfSessionDay,
} from '../../base/time.js';
import type { InstrumentName } from '../../orders/instrument-names.js';
import { STOCK_FUTURES, storedNameOf } from '../../orders/stock-classes.js';
import type { Input, OverrideInput, WarningInput } from '../../protocol/input.js';
import { namedOn, narrowestIn } from '../../rulebook/naming.js';
import { familyNamed, type Rulebook } from '../../rulebook/rulebook.js';
import { classesIn, type Scope } from './kinds.js';

/** A warning may be dated this far after its arrival, to allow for clocks that differ. */
export const FURTHEST_AHEAD_MS = 5 * MINUTE_MS;

/**
 * Whether a warning is dated too far after its arrival. The end of Extreme Conditions is exempt,
 * because the Government announces it hours ahead.
 */
export const isTooFarAhead = ({ signal, action, at, receivedAt }: WarningInput): boolean =>
  !(signal === 'extreme-conditions' && action === 'off') &&
  Date.parse(at) > Date.parse(receivedAt) + FURTHEST_AHEAD_MS;

/** A scope as its sender names it. */
export interface WrittenScope extends Pick<Scope, 'family'> {
  readonly products?: readonly InstrumentName[] | undefined;
}

/** Checks a scope's products and family, and returns their names as they are stored. */
export function checkedScope(
  { products, family }: WrittenScope,
  day: Day,
  rulebook: Rulebook,
): Scope {
  if (family !== undefined) familyNamed(family);
  const storedName = (name: InstrumentName): string => {
    const subject = narrowestIn(rulebook, namedOn(rulebook, day, name));
    const { id, classOf } = rulebook.requireListed(subject, day);
    return classOf ? storedNameOf(id) : id;
  };
  return { products: products?.map(storedName), family: family?.toLowerCase() };
}

/**
 * Refuses an input that does anything to a class but halt it or lift its halt, since a class always
 * has its product's hours.
 */
export function requireFitForClasses(input: Input, said: string, allowed: readonly string[]): void {
  const [code] = classesIn(input);
  if (code === undefined || allowed.includes(said)) return;
  throw new BadInputError(
    `${code} is one class of ${STOCK_FUTURES}, and a class takes only ${allowed.map(quote).join(' and ')}.`,
  );
}

/** Checks an override against the rulebook. */
export function checkedOverride(
  override: Omit<OverrideInput, 'products'> & WrittenScope,
  rulebook: Rulebook,
): OverrideInput {
  const at = Date.parse(override.at);
  const day = sessionDayOf(at);
  rulebook.calendar.requireCovered(day);
  if (override.until !== undefined) {
    const until = Date.parse(override.until);
    const dayEnds = startOfSessionDay(day + 1);
    if (override.action !== 'open') {
      throw new BadInputError('Only "open" takes an end time. A halt lasts until it is resumed.');
    }
    if (until <= at || until > dayEnds) {
      throw new BadInputError(
        `An added session must end after it starts, and by ${formatDayAndClock(dayEnds)}. Give the date with a time after midnight.`,
      );
    }
  }
  const { products, family } = checkedScope(override, day, rulebook);
  const checked = { ...override, products, family };
  requireFitForClasses(checked, checked.action, ['halt', 'resume']);
  return checked;
}
