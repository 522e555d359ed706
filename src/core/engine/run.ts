import type { InputEvent, ProductEvent, Rules } from '../../../machines/context.js';
import type { ProductSnapshot } from '../../../machines/product-machine.js';
import { nextClockEvent, phaseOf, sessionStateOf, stateOf } from '../../../machines/selectors.js';
import { firstOfEach } from '../base/group-by.js';
import { type Day, type Instant, NEVER, startOfSessionDay } from '../base/time.js';
import { isMatching } from '../base/vocabulary.js';
import type { Product } from '../rulebook/rulebook.js';
import type { InputLog } from './inputs/log.js';
import { gistOf } from './inputs/standing.js';
import { initialSnapshot, step } from './step.js';

export type { Rules };

/** One product's statechart, part of the way through its deadlines and inputs. It is immutable. */
export interface Run {
  readonly product: Product;
  readonly snapshot: ProductSnapshot;
  /** The time of the last event. An input from this time or earlier needs a new run. */
  readonly lastEventAt: Instant;
  readonly eventCount: number;
  /** The inputs that the statechart is to be sent next, in order. */
  readonly agenda: readonly InputEvent[];
  /** The log, if it has more inputs for this product than the agenda holds. */
  readonly unread: InputLog | undefined;
  /** When the state, the phase or the weather last changed. */
  readonly changedAt: Instant;
  /** Today's spells of trading, ignoring halts. A spell that is still running ends at `NEVER`. */
  readonly traded: readonly { readonly start: Instant; readonly end: Instant }[];
}

/** A look-ahead runs through every one of this many inputs, so that its cost has a bound. */
const INPUTS_IN_SIGHT = 50;

/** When a run's next event is due, which is never if the calendar has ended. */
export const dueAt = ({ snapshot, agenda }: Run): Instant =>
  Math.min(nextClockEvent(snapshot).at, agenda[0]?.at ?? NEVER);

/** Within one instant, the deadline comes first, then the inputs, and then the cut-off. */
export function nextEvent(snapshot: ProductSnapshot, input: InputEvent | undefined): ProductEvent {
  const clock = nextClockEvent(snapshot);
  if (!input || clock.at < input.at) return clock;
  return clock.at === input.at && clock.type === 'deadline' ? clock : input;
}

function tradedAfter(run: Run, snapshot: ProductSnapshot, at: Instant): Run['traded'] {
  const traded = snapshot.context.timetable === run.snapshot.context.timetable ? run.traded : [];
  const isTrading = isMatching(sessionStateOf(snapshot));
  const last = traded.at(-1);
  if (last?.end === NEVER) return isTrading ? traded : traded.with(-1, { ...last, end: at });
  return isTrading ? [...traded, { start: at, end: NEVER }] : traded;
}

function afterNextEvent(run: Run): Run {
  const { product, snapshot: before, agenda } = run;
  const event = nextEvent(before, agenda[0]);
  const snapshot = step(before, event);
  const hasChanged =
    stateOf(snapshot) !== stateOf(before) ||
    phaseOf(snapshot) !== phaseOf(before) ||
    snapshot.context.weather !== before.context.weather;
  return {
    product,
    snapshot,
    lastEventAt: Math.max(run.lastEventAt, event.at),
    eventCount: run.eventCount + 1,
    agenda: event === agenda[0] ? agenda.slice(1) : agenda,
    unread: run.unread,
    changedAt: hasChanged ? event.at : run.changedAt,
    traded: tradedAfter(run, snapshot, event.at),
  };
}

/** The same run, once it has met every event up to an instant. */
export function advancedTo(from: Run, until: Instant): Run {
  let run = from;
  while (dueAt(run) <= until) {
    run = afterNextEvent(run);
    const isShort = run.agenda.length < INPUTS_IN_SIGHT && dueAt(run) > run.lastEventAt;
    if (run.unread && isShort) run = withAgendaFrom(run.unread, run);
  }
  return run;
}

/** A run's agenda, and the first of each sort among the inputs that the log has beyond it. */
export function knownAhead({ agenda, unread, lastEventAt, product }: Run): readonly InputEvent[] {
  if (!unread) return agenda;
  return [...agenda, ...unread.firstsAfter(agenda.at(-1)?.at ?? lastEventAt, product)];
}

/**
 * The same run with the inputs that a look-ahead considers: the next few, and after them the first
 * of each sort. A product that still trades after those few is stopped, if at all, by the first
 * halt, close, warning or report to follow, so no number of other inputs can hide its stop.
 */
export function withinSight(run: Run): Run {
  if (!run.unread && run.agenda.length === 0) return run;
  // A class's halt changes nothing for the product as a whole.
  const events = knownAhead(run).filter((event) => !(run.product.classes && 'class' in event));
  const beyond = firstOfEach(events.slice(INPUTS_IN_SIGHT), gistOf);
  return { ...run, agenda: [...events.slice(0, INPUTS_IN_SIGHT), ...beyond], unread: undefined };
}

/** The run after each later instant that has an event, if no other input arrives. */
export function* ahead(from: Run): Generator<Run> {
  for (let run = from; dueAt(run) !== NEVER; ) {
    run = advancedTo(run, dueAt(run));
    yield run;
  }
}

/** Advances runs one instant at a time, so that alike products find each other's steps cached. */
export function advancedTogether(
  from: readonly Run[],
  until: Instant,
  onStep?: (run: Run, index: number) => void,
): Run[] {
  const runs = [...from];
  for (;;) {
    const at = Math.min(...runs.map(dueAt));
    if (at > until) return runs;
    for (const [index, run] of runs.entries()) {
      if (dueAt(run) > at) continue;
      const advanced = advancedTo(run, at);
      runs[index] = advanced;
      onStep?.(advanced, index);
    }
  }
}

/** The same run with a new agenda. The log must be unchanged up to the run's last event. */
export function withAgendaFrom(log: InputLog, run: Omit<Run, 'agenda' | 'unread'>): Run {
  const { product, snapshot, lastEventAt, eventCount, changedAt, traded } = run;
  const { events: agenda, isCut } = log.agendaAfter(lastEventAt, product, INPUTS_IN_SIGHT * 2);
  return {
    product,
    snapshot,
    lastEventAt,
    eventCount,
    agenda,
    unread: isCut ? log : undefined,
    changedAt,
    traded,
  };
}

/**
 * Starts products on the night before a session date, with whatever is then in force. A day depends
 * on nothing else, so no run starts further back.
 */
export function runsFrom(
  firstDay: Day,
  log: InputLog,
  { weatherRules, followsExchange }: Rules,
): (product: Product) => Run {
  const at = startOfSessionDay(firstDay) - 1;
  const byLikeness = new Map<string, ProductSnapshot>();
  return (product) => {
    const ownClass = product.classOf && product.id;
    const carried = log.carriedTo(at, product);
    // A pause is read by the timetable of its own day, on which alike products may have differed.
    const isApart = ownClass || carried.some((event) => 'status' in event && event.haltKind);
    const likeness = isApart ? product.id : product.days.likenessFrom(firstDay);
    const initial =
      byLikeness.get(likeness) ??
      initialSnapshot({ product: product.days, weatherRules, followsExchange, firstDay, ownClass });
    byLikeness.set(likeness, initial);
    return withAgendaFrom(log, {
      product,
      snapshot: carried.reduce(step, initial),
      lastEventAt: at,
      eventCount: 0,
      changedAt: at + 1,
      traded: [],
    });
  };
}
