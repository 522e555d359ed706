import type { Rules } from '../../machines/context.js';
import { type Instant, NEVER, sessionDayOf, startOfSessionDay } from '../base/time.js';
import type { Input } from '../protocol/input.js';
import type { Message } from '../protocol/message.js';
import { isListed, type Product } from '../rulebook/rulebook.js';
import { Channel, type Envelope, farewell } from './channel.js';
import { appliesTo, earliestEffectOf } from './inputs/entries.js';
import { InputLog } from './inputs/log.js';
import { advanceTogether, type ProductRun, runsFrom } from './product-run.js';
import { Outlooks } from './status.js';

export interface EngineOptions extends Envelope, Rules {
  readonly products: readonly Product[];
  readonly startAt: Instant;
  /** The inputs that had arrived by `startAt`. */
  readonly inputs?: Iterable<Input>;
  /** Runs that have come part of the way to `startAt` on those inputs, which saves replaying the day. */
  readonly headStart?: readonly ProductRun[];
  /** Each product's latest message, where publishing continues from an earlier run. */
  readonly published?: readonly Message[];
  /** Those were made under other rules or amendments, so whatever differs now is a correction. */
  readonly rulesHaveChanged?: boolean;
}

/** A relay dates its reports by the Exchange's clock, so each is a little late, and corrects nothing. */
const RELAY_DELAY_MS = 5000;

const isLate = (input: Input): boolean =>
  earliestEffectOf(input) + (input.kind === 'exchange-status' ? RELAY_DELAY_MS : 0) <
  Date.parse(input.receivedAt);

/** The messages of one instant, in the order of the products. */
export interface Batch {
  readonly at: Instant;
  readonly messages: readonly Message[];
}

/**
 * Runs one actor for each product over an input log, and numbers what changes. It reads no clock:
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
  private readonly headStart: Map<Product, ProductRun>;
  /** When a product is next listed. */
  private admitAt: Instant;

  constructor(private readonly options: EngineOptions) {
    this.now = options.startAt;
    this.admitAt = options.startAt;
    this.log = new InputLog(options.inputs);
    this.headStart = new Map(options.headStart?.map((run) => [run.product, run.fork(this.log)]));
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
    if (at < this.now) for (const channel of this.channels.values()) channel.doubt = 'rewritten';
    if (at < this.now || sessionDayOf(at) !== sessionDayOf(this.now)) this.headStart.clear();
    this.admitAt = at;
    return this.settleAt(at);
  }

  private settleAt(at: Instant): Batch {
    this.now = at;
    this.takeArrivals();
    const messages = at >= this.admitAt ? this.restartListedProducts() : [];
    const due: Channel[] = [];
    for (const channel of this.channels.values()) if (channel.dueAt <= at) due.push(channel);
    advanceTogether(
      due.map(({ run }) => run),
      at,
    );
    const outlooks = new Outlooks();
    for (const channel of due) {
      const message = channel.settle(at, outlooks);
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
      const rewrites = own.some(({ at }) => at <= channel.run.at);
      if (rewrites) channel.run = starts(product);
      else channel.run.reschedule(this.log);
      if (own.some((arrival) => arrival.isLate)) channel.doubt = rewrites ? 'rewritten' : 'late';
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
      [channel.run, channel.dueAt] = [run, this.now];
      if (!running && this.options.rulesHaveChanged) channel.doubt = 'rewritten';
      this.channels.set(product, channel);
      this.dormant.delete(id);
    }
    this.headStart.clear();
    const farewells = [...this.dormant.values()].flatMap((last) => farewell(last, this.now) ?? []);
    for (const message of farewells) this.dormant.set(message.product, message);
    return farewells;
  }
}
