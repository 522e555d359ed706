import { type AnyActorScope, createEmptyActor } from 'xstate';
import type { ProductEvent, ProductInput } from '../../../machines/context.js';
import { type ProductSnapshot, productMachine } from '../../../machines/product-machine.js';

/*
 * The statechart is pure, so each of its steps is taken once and remembered. A step that was taken
 * to look ahead costs nothing when its moment comes, and products that behave alike share their
 * steps until an input parts them.
 */

const self = createEmptyActor();
const ignore = (): void => {};

/**
 * XState hands a machine a scope for its effects. The product's statechart has no effects, so this
 * one serves every step. XState's `transition()` is equivalent, but builds an actor on each call.
 * A scope's shape is not part of XState's stable interface, so its minor version is pinned.
 */
const NO_EFFECTS: AnyActorScope = {
  self,
  system: self.system,
  id: self.id,
  sessionId: self.sessionId,
  logger: ignore,
  defer: ignore,
  emit: ignore,
  stopChild: ignore,
  actionExecutor: ignore,
};

interface TakenStep {
  readonly event: ProductEvent;
  readonly result: ProductSnapshot;
}

/** A step is needed again soon or never, so the cache has two generations, and drops the older. */
let recent = new Map<ProductSnapshot, TakenStep[]>();
let older = new Map<ProductSnapshot, TakenStep[]>();
const GENERATION_SIZE = 512;

function stepsTakenFrom(snapshot: ProductSnapshot): TakenStep[] {
  let steps = recent.get(snapshot);
  if (steps) return steps;
  steps = older.get(snapshot) ?? [];
  if (recent.size >= GENERATION_SIZE) {
    older = recent;
    recent = new Map();
  }
  recent.set(snapshot, steps);
  return steps;
}

export function initialSnapshot(input: ProductInput): ProductSnapshot {
  const snapshot = productMachine.getInitialSnapshot(NO_EFFECTS, input);
  // XState catches what is thrown here, and returns a snapshot that would never move.
  if (snapshot.status === 'error') throw snapshot.error;
  return snapshot;
}

/** Two inputs of one type and instant can differ in their words, their level or their class. */
const isSame = (a: ProductEvent, b: ProductEvent): boolean =>
  a === b || (a.at === b.at && a.type === b.type && !('note' in a) && !('status' in a));

/** The snapshot that an event leads to. */
export function step(snapshot: ProductSnapshot, event: ProductEvent): ProductSnapshot {
  const steps = stepsTakenFrom(snapshot);
  const taken = steps.find((other) => isSame(other.event, event));
  if (taken) return taken.result;
  const result = productMachine.transition(snapshot, event, NO_EFFECTS);
  steps.push({ event, result });
  return result;
}
