import {
  type Actor,
  type ActorLogic,
  type AnyActorScope,
  createActor,
  initialTransition,
} from 'xstate';
import type { ProductEvent, ProductInput } from '../../machines/context.js';
import { type ProductSnapshot, productMachine } from '../../machines/product-machine.js';
import { nextClockEvent } from '../../machines/selectors.js';
import { fairDayAfter } from './fair-days.js';

/*
 * The machine is pure, so each of its steps is taken once and remembered. The look ahead for
 * `next` then costs nothing when its moment comes, and the actors of products that behave alike
 * share their steps until an override parts them.
 */

interface Taken {
  readonly event: ProductEvent;
  readonly result: ProductSnapshot;
}

/** Two generations, of which the older is dropped whole. A step is wanted again soon or never. */
let recent = new Map<ProductSnapshot, Taken[]>();
let older = new Map<ProductSnapshot, Taken[]>();
const GENERATION_SIZE = 512;

function stepsFrom(snapshot: ProductSnapshot): Taken[] {
  let steps = recent.get(snapshot);
  if (!steps) {
    steps = older.get(snapshot) ?? [];
    if (recent.size >= GENERATION_SIZE) [older, recent] = [recent, new Map()];
    recent.set(snapshot, steps);
  }
  return steps;
}

const isSame = (a: ProductEvent, b: ProductEvent): boolean =>
  a === b || (a.at === b.at && a.type === b.type && !('note' in a));

/** XState's own `transition()` builds a new scope on every call, which costs more than the step. */
let scope: AnyActorScope;

const passDeadline = (snapshot: ProductSnapshot): ProductSnapshot =>
  productMachine.transition(snapshot, nextClockEvent(snapshot), scope);

/** Where an event leads, without sending it. */
export function after(snapshot: ProductSnapshot, event: ProductEvent): ProductSnapshot {
  const steps = stepsFrom(snapshot);
  for (const step of steps) if (isSame(step.event, event)) return step.result;
  const isDue = event.type === 'deadline' && event.at === snapshot.context.deadline;
  const [first, ...rest] = (isDue && fairDayAfter(snapshot, passDeadline)) || [];
  const result = first ?? productMachine.transition(snapshot, event, scope);
  let before = result;
  for (const next of rest) {
    stepsFrom(before).push({ event: nextClockEvent(before), result: next });
    before = next;
  }
  steps.push({ event, result });
  return result;
}

const logic: ActorLogic<ProductSnapshot, ProductEvent, ProductSnapshot> = {
  getInitialSnapshot(actorScope, snapshot) {
    scope = actorScope;
    return snapshot;
  },
  transition: after,
  getPersistedSnapshot: (snapshot) => snapshot,
};

export const initialSnapshot = (input: ProductInput): ProductSnapshot =>
  initialTransition(productMachine, input)[0];

export type ProductActor = Actor<typeof logic>;

export function startActor(snapshot: ProductSnapshot): ProductActor {
  const actor = createActor(logic, { input: snapshot });
  // With no one to tell, XState would throw a step's error later, from a timer.
  actor.subscribe({ error: () => {} });
  return actor.start();
}

/** XState swallows what a step throws and stands still, so the same event would be due for ever. */
export function send(actor: ProductActor, event: ProductEvent): ProductSnapshot {
  actor.send(event);
  const snapshot = actor.getSnapshot();
  if (snapshot.status === 'error') throw snapshot.error;
  return snapshot;
}
