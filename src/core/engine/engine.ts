import type { Instant } from '../base/time.js';
import type { Message } from '../protocol/message.js';
import { Channel, type Envelope, farewell } from './channel.js';
import type { Run } from './run.js';
import { Stepper, type StepperOptions } from './stepper.js';

export interface EngineOptions extends Envelope, StepperOptions {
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

/** Steps the statecharts, and gives a numbered message for whatever changes. */
export class Engine extends Stepper<Channel> {
  /** The last message of each product that has no channel. */
  private readonly dormant: Map<string, Message>;

  constructor(private readonly options: EngineOptions) {
    super(options);
    this.dormant = new Map(options.published?.map((message) => [message.product, message]));
  }

  step(): Batch {
    return this.settleAt(this.dueAt);
  }

  /**
   * Jumps forwards or back to an instant, and gives messages only for the state at that instant.
   */
  jumpTo(at: Instant): Batch {
    if (at < this.now) for (const channel of this.followers.values()) channel.correction = 'always';
    this.admitAt = at;
    return this.settleAt(at);
  }

  protected admit(run: Run): Channel {
    const { epoch, drill, rulesHaveChanged } = this.options;
    const channel = new Channel(run, { epoch, drill }, this.dormant.get(run.product.id));
    if (rulesHaveChanged) channel.correction = 'always';
    this.dormant.delete(run.product.id);
    return channel;
  }

  protected override dismiss({ last }: Channel): void {
    if (last) this.dormant.set(last.product, last);
  }

  private settleAt(at: Instant): Batch {
    const restarts = at >= this.admitAt;
    const due = this.advanceTo(at);
    const messages = restarts ? this.farewells() : [];
    for (const channel of due) {
      const message = channel.settle(at);
      if (message) messages.push(message);
    }
    return { at, messages };
  }

  private farewells(): Message[] {
    const messages = [...this.dormant.values()].flatMap((last) => farewell(last, this.now) ?? []);
    for (const message of messages) this.dormant.set(message.product, message);
    return messages;
  }
}
