import { groupBy } from '../../core/base/group-by.js';
import { type Day, type Instant, NEVER } from '../../core/base/time.js';
import { isInSession } from '../../core/base/vocabulary.js';
import type { StateSpan } from '../../core/engine/day-spans.js';
import { InputLog } from '../../core/engine/inputs/log.js';
import { causeIn } from '../../core/orders/answers.js';
import { type ProductDay, recordDay } from '../drill/day-record.js';
import type { Scenario } from '../scenarios/scenario.js';
import type { MarketRecord } from './market-record.js';

export interface Stretch {
  readonly start: Instant;
  readonly end: Instant;
}

/** A stop or a reopening of one product, or of one class, that the timetable does not have. */
export interface Change {
  readonly kind: 'stop' | 'reopening';
  readonly at: Instant;
  readonly id: string;
  readonly cause: string;
  /** When an order would show whether the gateway had followed the change. */
  readonly stretches: Stretch[];
}

const isOpenIn = (spans: readonly StateSpan[], at: Instant): boolean =>
  isInSession(spans.findLast(({ start }) => start <= at)?.state ?? 'closed');

/** Follows one product from day to day, since a stop may last for several. */
class ChangeFinder {
  readonly changes: Change[] = [];
  private stop: Change | undefined;
  private reopening: Change | undefined;

  constructor(private readonly id: string) {}

  read({ spans, planned }: Pick<ProductDay, 'spans' | 'planned'>): void {
    const first = spans[0]?.start ?? NEVER;
    const starts = [...new Set([...spans, ...planned].map(({ start }) => Math.max(start, first)))];
    for (const [index, start] of starts.sort((a, b) => a - b).entries()) {
      const span = spans.findLast((one) => one.start <= start);
      if (!span) return;
      const stretch = { start, end: starts[index + 1] ?? span.end };
      const isPlanned = isOpenIn(planned, start);
      if (isInSession(span.state)) {
        const isOnTime = isPlanned && !isOpenIn(planned, start - 1);
        this.open(span, stretch, start > first && !isOpenIn(spans, start - 1) && !isOnTime);
      } else this.shut(span, stretch, isPlanned);
    }
  }

  /** A day that has no input keeps to its timetable. */
  passFairDay(): void {
    this.stop = undefined;
  }

  private open(span: StateSpan, stretch: Stretch, isOffTimetable: boolean): void {
    if (isOffTimetable) this.reopening = this.begin('reopening', span, stretch.start);
    this.stop = undefined;
    this.reopening?.stretches.push(stretch);
  }

  private shut(span: StateSpan, stretch: Stretch, isPlanned: boolean): void {
    this.reopening = undefined;
    if (!isPlanned) return;
    this.stop ??= this.begin('stop', span, stretch.start);
    this.stop.stretches.push(stretch);
  }

  private begin(kind: Change['kind'], span: StateSpan, at: Instant): Change {
    const cause = causeIn(span) ?? this.stop?.cause ?? span.reason;
    const change = { kind, at, id: this.id, cause, stretches: [] };
    this.changes.push(change);
    return change;
  }
}

/** The stops and reopenings that a scenario causes, with those that fall together in one list. */
export function changesOf(scenario: Scenario, market: MarketRecord): [Change, ...Change[]][] {
  const products = new InputLog(scenario.inputs).withNamedClasses(scenario.products);
  const finders = new Map(products.map(({ id }) => [id, new ChangeFinder(id)]));
  for (let day: Day = scenario.from; day <= scenario.to; day++) {
    const script = market.scriptFor(day, products);
    if (script.inputs.length === 0) for (const finder of finders.values()) finder.passFairDay();
    else for (const record of recordDay(script, day)) finders.get(record.product.id)?.read(record);
  }
  const changes = [...finders.values()]
    .flatMap((finder) => finder.changes)
    .sort((a, b) => a.at - b.at);
  return groupBy(changes, ({ kind, at, cause }) => `${kind} ${at} ${cause}`);
}
