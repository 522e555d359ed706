import { type Actor, createActor } from 'xstate';
import { levelIn, type ProductEvent, type ProductInput } from '../../machines/context.js';
import { type ProductSnapshot, productMachine } from '../../machines/product-machine.js';

/*
 * The statechart is pure, so each of its steps is taken once and remembered. A step that was taken
 * to look ahead costs nothing when its moment comes, and products that behave alike share their
 * steps until an input parts them.
 */

type ProductActor = Actor<typeof productMachine>;

/** What is remembered of one snapshot. */
interface Known {
  readonly steps: { readonly event: ProductEvent; readonly result: ProductSnapshot }[];
  /** The actor that came to it, until that is sent on. XState's `transition()` makes one for every step. */
  actor?: ProductActor | undefined;
}

/** A step is wanted again soon or never, so there are two generations, and the older is dropped whole. */
let recent = new Map<ProductSnapshot, Known>();
let older = new Map<ProductSnapshot, Known>();
const GENERATION_SIZE = 512;

function knownOf(snapshot: ProductSnapshot): Known {
  let known = recent.get(snapshot);
  if (known) return known;
  known = older.get(snapshot) ?? { steps: [] };
  if (recent.size >= GENERATION_SIZE) {
    older = recent;
    recent = new Map();
  }
  recent.set(snapshot, known);
  return known;
}

function started(actor: ProductActor): ProductActor {
  // With no one to tell, XState would throw a step's error later, from a timer.
  actor.subscribe({ error: () => {} });
  return actor.start();
}

/** XState swallows what a step throws and stands still, so the same event would be due for ever. */
function snapshotOf(actor: ProductActor): ProductSnapshot {
  const snapshot = actor.getSnapshot();
  if (snapshot.status === 'error') throw snapshot.error;
  knownOf(snapshot).actor = actor;
  return snapshot;
}

export const initialSnapshot = (input: ProductInput): ProductSnapshot =>
  snapshotOf(started(createActor(productMachine, { input })));

function restored(snapshot: ProductSnapshot): ProductActor {
  // A restored actor reads no input, but the machine's type asks for one.
  const input = { ...snapshot.context, firstDay: snapshot.context.timetable.day };
  return started(createActor(productMachine, { snapshot, input }));
}

/** Two decisions of one instant can differ in their words, and two reports in their level. */
const isSame = (a: ProductEvent, b: ProductEvent): boolean =>
  a === b || (a.at === b.at && a.type === b.type && !('note' in a) && levelIn(a) === levelIn(b));

/** Where an event leads. */
export function step(snapshot: ProductSnapshot, event: ProductEvent): ProductSnapshot {
  const known = knownOf(snapshot);
  const taken = known.steps.find((other) => isSame(other.event, event));
  if (taken) return taken.result;
  const actor = known.actor ?? restored(snapshot);
  known.actor = undefined;
  actor.send(event);
  const result = snapshotOf(actor);
  known.steps.push({ event, result });
  return result;
}
