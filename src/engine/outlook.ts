import type { ProductEvent } from '../../machines/context.js';
import type { ProductSnapshot } from '../../machines/product-machine.js';
import {
  nextClockEvent,
  ownViewOf,
  permitsOf,
  phaseOf,
  sessionStateOf,
  stateOf,
} from '../../machines/selectors.js';
import { type Instant, NEVER } from '../base/time.js';
import {
  isInSession,
  isMatching,
  type PhaseName,
  permitsIn,
  SHORTEST_PHASE_MS,
  type State,
} from '../base/vocabulary.js';
import type { InputEvent } from './inputs/entries.js';
import { after } from './shared-machine.js';

/** A machine, the time of its last event, and the inputs that it has still to meet. */
export interface Position {
  readonly snapshot: ProductSnapshot;
  readonly at: Instant;
  readonly agenda: readonly InputEvent[];
}

export interface NextChange {
  readonly state: State;
  readonly at: Instant;
  readonly firm: boolean;
}

/** Within one instant: the deadline, then the inputs, then the cut-off. */
export function nextEvent(snapshot: ProductSnapshot, input: InputEvent | undefined): ProductEvent {
  const clock = nextClockEvent(snapshot);
  if (!input || clock.at < input.at) return clock;
  return clock.at === input.at && clock.type === 'deadline' ? clock : input;
}

/** The machine run ahead an instant at a time, sending it nothing. */
export class Lookahead {
  snapshot: ProductSnapshot;
  at: Instant;
  private index = 0;
  private event: ProductEvent;

  constructor(private readonly from: Position) {
    [this.snapshot, this.at] = [from.snapshot, from.at];
    this.event = nextEvent(from.snapshot, from.agenda[0]);
  }

  /** Infinite when nothing is left. */
  get nextAt(): Instant {
    return this.event.at;
  }

  step(): void {
    const { agenda } = this.from;
    for (this.at = this.event.at; this.event.at === this.at; ) {
      if (this.event === agenda[this.index]) this.index++;
      this.snapshot = after(this.snapshot, this.event);
      this.event = nextEvent(this.snapshot, agenda[this.index]);
    }
  }
}

/** Runs it ahead until `visit` returns true or nothing is left. */
export function walk(
  from: Position,
  visit: (snapshot: ProductSnapshot, at: Instant) => boolean,
): void {
  const ahead = new Lookahead(from);
  while (ahead.nextAt !== NEVER) {
    ahead.step();
    if (visit(ahead.snapshot, ahead.at)) return;
  }
}

/** The same position, had every warning just ended. */
function withAllClear(position: Position): Position {
  const at = position.at + 1;
  const snapshot = position.snapshot.context.weather.reduce(
    (cleared, signal) => after(cleared, { type: `${signal}.off`, signal, at }),
    position.snapshot,
  );
  return { ...position, snapshot };
}

function firstChange(from: Position, state: State): NextChange | null {
  let change: NextChange | null = null;
  let before = from.snapshot;
  walk(from, (snapshot, at) => {
    if (stateOf(snapshot) !== state) change = { state: stateOf(snapshot), at, firm: true };
    else if (snapshot.context.report) {
      // An opening that waits for the Exchange's word may come on time, or never.
      const own = ownViewOf(snapshot).state;
      if (isInSession(own) && own !== state && own !== ownViewOf(before).state)
        change = { state: own, at, firm: false };
    }
    before = snapshot;
    return change !== null;
  });
  return change;
}

/**
 * The next change of state, found by running the machine ahead. A product that is waiting out a
 * warning is told the earliest that could happen; one that takes orders is always told its stop.
 */
export function nextChange(position: Position): NextChange | null {
  const state = stateOf(position.snapshot);
  const ifNothingNew = firstChange(position, state);
  if (position.snapshot.context.weather.length === 0 || isInSession(state)) {
    return ifNothingNew;
  }
  const atBest = firstChange(withAllClear(position), state);
  if (!atBest || !ifNothingNew) return ifNothingNew;
  if (atBest.state !== ifNothingNew.state) return { ...atBest, firm: false };
  const at = Math.min(atBest.at, ifNothingNew.at);
  return { state: atBest.state, at, firm: atBest.at === ifNothingNew.at && ifNothingNew.firm };
}

/** When the phase that is running ends if nothing new arrives, and the one that then begins. */
export function nextPhaseChange(position: Position): { at: Instant; next: PhaseName | null } {
  const [phase, permits] = [phaseOf(position.snapshot), permitsOf(position.snapshot)];
  let end = { at: NEVER, next: phase };
  walk(position, (snapshot, at) => {
    end = { at, next: phaseOf(snapshot) };
    return end.next !== phase || permitsOf(snapshot).length !== permits.length;
  });
  if (!position.agenda.some((event) => 'status' in event)) return end;

  // Until it hears more, a gateway sends what both phases permit. A report to come may bar that.
  const carried = permits.filter((action) => permitsIn(end.next).includes(action));
  walk(position, (snapshot, at) => {
    if (at >= end.at + SHORTEST_PHASE_MS) return true;
    if (at >= end.at && carried.some((action) => !permitsOf(snapshot).includes(action)))
      end = { ...end, next: null };
    return false;
  });
  return end;
}

/** The last moment of trading up to `limit` that is still to come, if any can. */
export function lastTradingBefore(position: Position, limit: Instant): Instant | null {
  let trading = isMatching(sessionStateOf(position.snapshot));
  let last: Instant | null = null;
  walk(withAllClear(position), (snapshot, at) => {
    if (trading) last = Math.min(at, limit);
    trading = isMatching(sessionStateOf(snapshot));
    return at >= limit;
  });
  return last;
}
