import { type InputEvent, levelIn } from '../../../../machines/context.js';
import { type Life, lifeOf } from '../../../../machines/lives.js';
import type { Instant } from '../../base/time.js';
import type { Input } from '../../protocol/input.js';
import type { Product } from '../../rulebook/rulebook.js';
import { type Entry, eventsFor } from './tracks.js';

/** An input that is in force for one product or class. */
export interface Standing {
  readonly input: Input;
  readonly event: InputEvent;
  readonly life: Life;
}

/** The one event in an entry that is about a product as a whole, or about a class by its name. */
export function eventAbout(product: Product, entry: Entry): InputEvent | undefined {
  const events = eventsFor(product, entry);
  // The end of the Exchange's day names no class, and ends the reports about each.
  return product.classOf
    ? events.find((event) => 'class' in event || event.type === 'reports.end')
    : events.find((event) => !('class' in event));
}

/** Of two events that say the same about the same thing, the later takes the earlier's place. */
export const gistOf = (event: InputEvent): string =>
  [
    event.type,
    'class' in event && `${event.class} ${event.level}`,
    'until' in event && event.until !== undefined,
    levelIn(event),
  ].join();

/**
 * Which of some entries, given in order, are in force at an instant. One that lapses with the phase
 * is included, since only a statechart knows whether it has.
 */
export function standingAmong(
  entries: readonly Entry[],
  product: Product,
  at: Instant,
): Standing[] {
  const latest = new Map<string, Pick<Standing, 'input' | 'event'>>();
  for (const entry of entries) {
    const event = eventAbout(product, entry);
    if (!event) continue;
    latest.delete(gistOf(event));
    latest.set(gistOf(event), { input: entry.input, event });
  }
  return [...latest.values()].flatMap(({ input, event }, index, all) => {
    const life = lifeOf(event, product.days);
    const hasEnded =
      !life ||
      (life.lapses !== 'with-the-phase' && life.lapses <= at) ||
      all.slice(index + 1).some((later) => life.isEndedBy(later.event));
    return hasEnded ? [] : { input, event, life };
  });
}
