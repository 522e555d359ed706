import { BadInputError } from '../../core/base/errors.js';
import {
  type Day,
  formatDay,
  formatDayAndClock,
  type Instant,
  sessionDayOf,
  startOfSessionDay,
} from '../../core/base/time.js';
import type { WeatherRules } from '../../core/base/vocabulary.js';
import { inputsThatMatter } from '../../core/engine/inputs/compaction.js';
import { RECORD } from '../../core/lookups/recorded-history.js';
import { OrderGate } from '../../core/orders/order-gate.js';
import type { Input } from '../../core/protocol/input.js';
import type { Product } from '../../core/rulebook/rulebook.js';
import { recordDay } from '../drill/day-record.js';
import type { Script } from '../drill/replay.js';
import type { Scenario } from '../scenarios/scenario.js';

/** A message as a gateway would hold it, from when it went out. */
export interface HeldMessage {
  readonly from: Instant;
  readonly gate: OrderGate;
}

interface DayHeld {
  readonly inputs: readonly Input[];
  readonly byProduct: Map<string, readonly HeldMessage[]>;
}

/**
 * Memory must not grow with a log's length. This many of a product's days take about 25 MB, and
 * let a few months of merged logs come in any order.
 */
const MOST_PRODUCT_DAYS = 800;

/**
 * What gateways were told, or would have been, on any day of the recorded past or of a scenario.
 */
export class MarketRecord {
  private readonly days = new Map<Day, DayHeld>();
  private productDays = 0;

  constructor(
    readonly scenario: Scenario | undefined,
    private readonly givenRules: WeatherRules = 'auto',
  ) {}

  get weatherRules(): WeatherRules {
    return this.scenario?.weatherRules ?? this.givenRules;
  }

  get inputs(): readonly Input[] {
    return this.scenario?.inputs ?? RECORD.log.all();
  }

  /** @throws BadInputError for an instant that the scenario says nothing of. */
  requireCovered(at: Instant): void {
    const { scenario } = this;
    if (!scenario || (at >= scenario.startAt && at <= scenario.endAt)) return;
    throw new BadInputError(
      `It is of ${formatDay(sessionDayOf(at))}, and the scenario runs from ${formatDayAndClock(scenario.startAt)} to ${formatDayAndClock(scenario.endAt + 1)}.`,
    );
  }

  /** The script that replays some products on one day. */
  scriptFor(day: Day, products: readonly Product[]): Script {
    const { scenario } = this;
    return {
      products,
      inputs: this.held(day).inputs,
      weatherRules: this.weatherRules,
      followsExchange: scenario?.followsExchange ?? false,
      startAt: scenario?.startAt ?? startOfSessionDay(day),
      endAt: startOfSessionDay(day + 1) - 1,
    };
  }

  /** A product's messages on a session date, in order. */
  messagesOn(day: Day, product: Product): readonly HeldMessage[] {
    const known = this.days.get(day)?.byProduct.get(product.id);
    if (known) return known;
    for (const [oldest, { byProduct }] of this.days) {
      if (this.productDays < MOST_PRODUCT_DAYS) break;
      this.productDays -= byProduct.size;
      this.days.delete(oldest);
    }
    const messages = recordDay(this.scriptFor(day, [product]), day)
      .flatMap(({ told }) => told)
      .map(({ at, message }) => ({ from: at, gate: new OrderGate(message) }));
    this.held(day).byProduct.set(product.id, messages);
    this.productDays++;
    return messages;
  }

  private held(day: Day): DayHeld {
    const known = this.days.get(day);
    if (known) return known;
    const hasArrived = ({ receivedAt }: Input) =>
      Date.parse(receivedAt) < startOfSessionDay(day + 1);
    const inputs =
      this.scenario || RECORD.days.has(day)
        ? inputsThatMatter(this.inputs.filter(hasArrived), startOfSessionDay(day))
        : [];
    const held = { inputs, byProduct: new Map() };
    this.days.set(day, held);
    return held;
  }
}
