import { initialTransition, transition } from 'xstate';
import type { ProductEvent, ProductInput } from '../../machines/context.js';
import { type ProductSnapshot, productMachine } from '../../machines/product-machine.js';

/*
 * The statechart is pure, so each of its steps is taken once and remembered. A step that was taken
 * to look ahead costs nothing when its moment comes, and products that behave alike share their
 * steps until an input parts them.
 */

interface Step {
  readonly event: ProductEvent;
  readonly result: ProductSnapshot;
}

/** A step is wanted again soon or never, so there are two generations, and the older is dropped whole. */
let recent = new Map<ProductSnapshot, Step[]>();
let older = new Map<ProductSnapshot, Step[]>();
const GENERATION_SIZE = 512;

function stepsFrom(snapshot: ProductSnapshot): Step[] {
  const known = recent.get(snapshot);
  if (known) return known;
  const steps = older.get(snapshot) ?? [];
  if (recent.size >= GENERATION_SIZE) {
    older = recent;
    recent = new Map();
  }
  recent.set(snapshot, steps);
  return steps;
}

/** Two decisions of one instant can differ in their words, or in the session that they add. */
const isSame = (a: ProductEvent, b: ProductEvent): boolean =>
  a === b || (a.at === b.at && a.type === b.type && !('note' in a));

/** Where an event leads. */
export function step(snapshot: ProductSnapshot, event: ProductEvent): ProductSnapshot {
  const steps = stepsFrom(snapshot);
  const known = steps.find((taken) => isSame(taken.event, event));
  if (known) return known.result;
  const [result] = transition(productMachine, snapshot, event);
  steps.push({ event, result });
  return result;
}

export function initialSnapshot(input: ProductInput): ProductSnapshot {
  const [snapshot] = initialTransition(productMachine, input);
  // XState hands back what the first step threw, and would then stand still for ever.
  if (snapshot.status === 'error') throw snapshot.error;
  return snapshot;
}
