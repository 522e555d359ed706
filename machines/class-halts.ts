import type { ClassHalt, ProductEvent } from './context.js';

/**
 * The class halts that remain after an event. An operator's resume lifts every halt of its class. A
 * report lifts only the halt that was reported at the same level. The end of the Exchange's day
 * lifts every reported halt.
 */
export const classHaltsAfter = (halts: readonly ClassHalt[], event: ProductEvent): ClassHalt[] =>
  halts.filter(({ class: code, level }) =>
    'class' in event
      ? code !== event.class || (event.level !== undefined && level !== event.level)
      : level === undefined,
  );
