import { type Instant, NEVER, sessionDayOf, startOfSessionDay } from '../base/time.js';
import type { Input } from '../protocol/input.js';
import type { Message } from '../protocol/message.js';
import { isListed, type Product } from '../rulebook/rulebook.js';
import { Channel, type Envelope, farewell } from './channel.js';
import { appliesTo, earliestEffectOf, isLate } from './inputs/kinds.js';
import { InputLog } from './inputs/log.js';
import { advancedTogether, type Rules, type Run, runsFrom, withAgendaFrom } from './run.js';

export interface EngineOptions extends Envelope, Rules {
  readonly products: readonly Product[];
  readonly startAt: Instant;
  /** The inputs that had arrived by `startAt`. */
  readonly inputs?: Iterable<Input>;
  /** Runs that have come part of the way to `startAt` on those inputs, which saves replaying the day. */
  readonly headStart?: readonly Run[];
  /** Each product's latest message, where publishing continues from an earlier run. */
  readonly published?: readonly Message[];
  /** Those were made under other rules or amendments, so whatever differs now is a correction. */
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
  private readonly channels = new Map<Product, Channel>();
  /** Inputs that are still to arrive, the next one last. */
  private readonly arrivals: { input: Input; at: Instant }[] = [];
  /** The last message of each product that has no channel. */
  private readonly dormant: Map<string, Message>;
  private readonly headStart: Map<Product, Run>;
  /** When a product is next listed. */
  private admitAt: Instant;

  constructor(private readonly options: EngineOptions) {
    this.now = options.startAt;
    this.admitAt = options.startAt;
    this.log = new InputLog(options.inputs);
    this.headStart = new Map(
      options.headStart?.map((run) => [run.product, withAgendaFrom(this.log, run)]),
    );
    this.dormant = new Map(options.published?.map((message) => [message.product, message]));
  }

  /** When `step` must next be called. Infinite once the calendar has ended. */
  get dueAt(): Instant {
    let due = Math.min(this.admitAt, this.arrivals.at(-1)?.at ?? NEVER);
    for (const channel of this.channels.values()) due = Math.min(due, channel.dueAt);
    return Math.max(due, this.now);
  }

  /** Takes inputs. Each counts from its arrival, which in a scenario may be still to come. */
  add(inputs: readonly Input[], latest: Instant = NEVER): void {
    for (const input of inputs) {
      this.arrivals.push({ input, at: Math.min(Date.parse(input.receivedAt), latest) });
    }
    this.arrivals.sort((a, b) => b.at - a.at);
  }

  step(): Batch {
    return this.settleAt(this.dueAt);
  }

  /** Goes straight to an instant, forwards or back, and tells only of the state there. */
  jumpTo(at: Instant): Batch {
    if (at < this.now) for (const channel of this.channels.values()) channel.correction = 'always';
    if (at < this.now || sessionDayOf(at) !== sessionDayOf(this.now)) this.headStart.clear();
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
      .filter(({ input }) => this.log.add(input))
      .map(({ input }) => ({ input, at: earliestEffectOf(input), isLate: isLate(input) }));
    if (arrived.length === 0) return;
    this.headStart.clear();

    const starts = runsFrom(sessionDayOf(this.now), this.log, this.options);
    for (const [product, channel] of this.channels) {
      const own = arrived.filter(({ input }) => appliesTo(input, product));
      if (own.length === 0) continue;
      const rewrites = own.some(({ at }) => at <= channel.run.lastEventAt);
      channel.run = rewrites ? starts(product) : withAgendaFrom(this.log, channel.run);
      if (own.some((arrival) => arrival.isLate))
        channel.correction = rewrites ? 'always' : 'if-state-differs';
      channel.dueAt = this.now;
    }
  }

  /** Starts every listed product afresh, so that those who are alike share their steps, and closes the rest. */
  private restartListedProducts(): Message[] {
    const { products, epoch, drill } = this.options;
    const today = sessionDayOf(this.now);
    const starts = runsFrom(today, this.log, this.options);
    this.admitAt = NEVER;
    for (const product of products) {
      const { id, days } = product;
      const running = this.channels.get(product);
      if (days.firstDay > today)
        this.admitAt = Math.min(this.admitAt, startOfSessionDay(days.firstDay));
      if (!isListed(product, today)) {
        if (running?.last) this.dormant.set(id, running.last);
        this.channels.delete(product);
        continue;
      }
      const run = this.headStart.get(product) ?? starts(product);
      const channel = running ?? new Channel(run, { epoch, drill }, this.dormant.get(id));
      channel.run = run;
      channel.dueAt = this.now;
      if (!running && this.options.rulesHaveChanged) channel.correction = 'always';
      this.channels.set(product, channel);
      this.dormant.delete(id);
    }
    this.headStart.clear();
    const farewells = [...this.dormant.values()].flatMap((last) => farewell(last, this.now) ?? []);
    for (const message of farewells) this.dormant.set(message.product, message);
    return farewells;
  }
}
