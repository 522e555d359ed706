import type { ProductEvent, Rules } from '../../machines/context.js';
import type { ProductSnapshot } from '../../machines/product-machine.js';
import { phaseOf, sessionStateOf, stateOf } from '../../machines/selectors.js';
import { type Day, type Instant, NEVER, startOfSessionDay } from '../base/time.js';
import { isMatching } from '../base/vocabulary.js';
import type { Product } from '../rulebook/rulebook.js';
import type { InputEvent } from './inputs/entries.js';
import type { InputLog } from './inputs/log.js';
import { nextEvent, type Position } from './outlook.js';
import { initialSnapshot, type ProductActor, send, startActor } from './shared-machine.js';

/** One product's actor, fed its deadlines and inputs in order of time. */
export class ProductRun implements Position {
  snapshot: ProductSnapshot;
  agenda: readonly InputEvent[];
  /** The time of the last event. An input from this time or earlier needs a new run. */
  at: Instant;
  /** When the state, the phase or the weather last changed. */
  changedAt: Instant;
  /** The next event, which is due at infinity if there is none. */
  due: ProductEvent;
  /** Today's stretches of trading. The last has no end while it lasts. */
  traded: { start: Instant; end: Instant }[] = [];

  private constructor(
    readonly product: Product,
    private readonly actor: ProductActor,
    at: Instant,
    log: InputLog,
  ) {
    this.snapshot = actor.getSnapshot();
    this.at = at;
    this.changedAt = at + 1;
    this.agenda = log.eventsAfter(at, product);
    this.due = nextEvent(this.snapshot, this.agenda[0]);
  }

  /** Starts on the night before the snapshot's first day, with whatever is then in force. */
  static start(product: Product, initial: ProductSnapshot, log: InputLog): ProductRun {
    const at = startOfSessionDay(initial.context.timetable.day + 1) - 1;
    const actor = startActor(initial);
    for (const event of log.carriedTo(at, product)) send(actor, event);
    return new ProductRun(product, actor, at, log);
  }

  /** Another run from this point, over a log that is the same up to it. */
  fork(log: InputLog): ProductRun {
    const run = new ProductRun(this.product, startActor(this.snapshot), this.at, log);
    run.changedAt = this.changedAt;
    run.traded = this.traded.map((stretch) => ({ ...stretch }));
    return run;
  }

  get hasEnded(): boolean {
    return this.snapshot.context.deadline === NEVER;
  }

  /** Picks up inputs that take effect after the last event. */
  reschedule(log: InputLog): void {
    this.agenda = log.eventsAfter(this.at, this.product);
    this.due = nextEvent(this.snapshot, this.agenda[0]);
  }

  advanceTo(until: Instant): void {
    while (this.due.at <= until) {
      const { due, snapshot: before } = this;
      if (due === this.agenda[0]) this.agenda = this.agenda.slice(1);
      const now = send(this.actor, due);
      this.noteTrading(before, now, due.at);
      if (
        stateOf(now) !== stateOf(before) ||
        phaseOf(now) !== phaseOf(before) ||
        now.context.weather !== before.context.weather
      ) {
        this.changedAt = due.at;
      }
      this.at = due.at;
      this.snapshot = now;
      this.due = nextEvent(now, this.agenda[0]);
    }
  }

  private noteTrading(before: ProductSnapshot, now: ProductSnapshot, at: Instant): void {
    if (now.context.timetable !== before.context.timetable) this.traded = [];
    const isTrading = isMatching(sessionStateOf(now));
    if (isTrading === isMatching(sessionStateOf(before))) return;
    const last = this.traded.at(-1);
    if (isTrading) this.traded.push({ start: at, end: NEVER });
    else if (last) last.end = at;
  }
}

/** A day depends only on what was in force when it began, so no run starts further back. */
export function runsFrom(
  firstDay: Day,
  log: InputLog,
  { weatherRules, followsExchange }: Rules,
): (product: Product) => ProductRun {
  const shared = new Map<string, ProductSnapshot>();
  return (product) => {
    const likeness = product.days.likenessFrom(firstDay);
    const initial =
      shared.get(likeness) ??
      initialSnapshot({ product: product.days, weatherRules, followsExchange, firstDay });
    shared.set(likeness, initial);
    return ProductRun.start(product, initial, log);
  };
}

/**
 * An instant at a time, so that products that are alike find each other's steps still remembered.
 */
export function advanceTogether(
  runs: readonly ProductRun[],
  until: Instant,
  onStep?: (run: ProductRun) => void,
): void {
  for (;;) {
    const at = runs.reduce((first, { due }) => Math.min(first, due.at), NEVER);
    if (at > until || at === NEVER) return;
    for (const run of runs) {
      if (run.due.at > at) continue;
      run.advanceTo(at);
      onStep?.(run);
    }
  }
}
