import { type Instant, NEVER, sessionDayOf, startOfSessionDay } from '../base/time.js';
import type { Input } from '../protocol/input.js';
import type { Message } from '../protocol/message.js';
import type { Product } from '../rulebook/rulebook.js';
import { Channel, type Envelope, farewell } from './channel.js';
import { appliesTo, earliestEffectOf, isLate } from './inputs/kinds.js';
import { InputLog } from './inputs/log.js';
import { KeptRuns, type Present } from './kept-runs.js';
import { advancedTogether, type Rules, type Run, withAgendaFrom } from './run.js';

export interface EngineOptions extends Envelope, Rules {
  readonly products: readonly Product[];
  readonly startAt: Instant;
  /** The inputs that had arrived by `startAt`. */
  readonly inputs?: Iterable<Input>;
  /** In place of `inputs`: a live instance's own log and runs, which it adds to and compacts. */
  readonly shared?: Pick<Present, 'log' | 'keptRuns'> | undefined;
  /** Each product's latest message, where publishing continues from an earlier run. */
  readonly published?: readonly Message[];
  /**
   * Whether the `published` messages were made under other rules or amendments. If so, whatever
   * differs now is published as a correction.
   */
  readonly rulesHaveChanged?: boolean;
}

/** The messages of one instant, in the order of the products. */
export interface Batch {
  readonly at: Instant;
  readonly messages: readonly Message[];
}

/**
 * Runs each product's statechart over an input log, and numbers what changes. It reads no clock:
 * a drill steps it as fast as it can, and the service whenever its clock reaches `dueAt`.
 */
export class Engine {
  /** The instant of the last step. */
  now: Instant;
  private readonly log: InputLog;
  private readonly keptRuns: KeptRuns;
  private readonly channels = new Map<Product, Channel>();
  /** Inputs that are still to arrive, the next one last. */
  private readonly arrivals: { input: Input; at: Instant }[] = [];
  /** The last message of each product that has no channel. */
  private readonly dormant: Map<string, Message>;
  /** When a product is next listed. */
  private admitAt: Instant;

  constructor(private readonly options: EngineOptions) {
    this.now = options.startAt;
    this.admitAt = options.startAt;
    this.log = options.shared?.log ?? new InputLog(options.inputs);
    this.keptRuns = options.shared?.keptRuns ?? new KeptRuns();
    this.dormant = new Map(options.published?.map((message) => [message.product, message]));
  }

  /** When `step` must next be called. Infinite once the calendar has ended. */
  get dueAt(): Instant {
    let due = Math.min(this.admitAt, this.arrivals.at(-1)?.at ?? NEVER);
    for (const channel of this.channels.values()) due = Math.min(due, channel.dueAt);
    return Math.max(due, this.now);
  }

  /**
   * Queues inputs. In a scenario, each counts from its arrival, which may be in the future. With a
   * shared log, the inputs are in the log already, so they all count from `now` and a burst of them
   * takes one step.
   */
  add(inputs: readonly Input[], now: Instant = NEVER): void {
    for (const input of inputs) {
      const at = this.options.shared ? now : Math.min(Date.parse(input.receivedAt), now);
      this.arrivals.push({ input, at });
    }
    this.arrivals.sort((a, b) => b.at - a.at);
  }

  step(): Batch {
    return this.settleAt(this.dueAt);
  }

  /**
   * Jumps forwards or back to an instant, and gives messages only for the state at that instant.
   */
  jumpTo(at: Instant): Batch {
    if (at < this.now) for (const channel of this.channels.values()) channel.correction = 'always';
    this.admitAt = at;
    return this.settleAt(at);
  }

  private settleAt(at: Instant): Batch {
    this.now = at;
    this.takeArrivals();
    const messages = at >= this.admitAt ? this.restartListedProducts() : [];
    const due = [...this.channels.values()].filter((channel) => channel.dueAt <= at);
    const runs = advancedTogether(
      due.map(({ run }) => run),
      at,
    );
    for (const [index, run] of runs.entries()) {
      const message = due[index]?.settle(run, at);
      if (message) messages.push(message);
    }
    return { at, messages };
  }

  private takeArrivals(): void {
    const arrived = this.arrivals
      .splice(this.arrivals.findLastIndex(({ at }) => at > this.now) + 1)
      .reverse()
      .map(({ input }) => input)
      .filter((input) => this.options.shared || this.log.add(input));
    if (arrived.length === 0) return;
    for (const input of arrived) this.keptRuns.hear(input, this.log);

    const rewritten: Product[] = [];
    for (const [product, channel] of this.channels) {
      const own = arrived.filter((input) => appliesTo(this.log.originOf(input) ?? input, product));
      if (own.length === 0) continue;
      const rewrites = own.some((input) => earliestEffectOf(input) <= channel.run.lastEventAt);
      if (rewrites) rewritten.push(product);
      else channel.run = withAgendaFrom(this.log, channel.run);
      if (own.some(isLate)) channel.correction = rewrites ? 'always' : 'if-state-differs';
      channel.dueAt = this.now;
    }
    for (const run of this.runsOf(rewritten)) {
      const channel = this.channels.get(run.product);
      if (channel) channel.run = run;
    }
  }

  private runsOf(products: readonly Product[]): Run[] {
    return this.keptRuns.bringUp({ now: this.now, products, rules: this.options, log: this.log });
  }

  /** Brings every listed product up to the present, and closes the rest. */
  private restartListedProducts(): Message[] {
    const { products, epoch, drill } = this.options;
    const today = sessionDayOf(this.now);
    const runs = new Map(this.runsOf(products).map((run) => [run.product, run]));
    this.admitAt = NEVER;
    for (const product of products) {
      const { id, days } = product;
      const running = this.channels.get(product);
      if (days.firstDay > today)
        this.admitAt = Math.min(this.admitAt, startOfSessionDay(days.firstDay));
      const run = runs.get(product);
      if (!run) {
        if (running?.last) this.dormant.set(id, running.last);
        this.channels.delete(product);
        continue;
      }
      const channel = running ?? new Channel(run, { epoch, drill }, this.dormant.get(id));
      channel.run = run;
      channel.dueAt = this.now;
      if (!running && this.options.rulesHaveChanged) channel.correction = 'always';
      this.channels.set(product, channel);
      this.dormant.delete(id);
    }
    const farewells = [...this.dormant.values()].flatMap((last) => farewell(last, this.now) ?? []);
    for (const message of farewells) this.dormant.set(message.product, message);
    return farewells;
  }
}
