import { Document, visit } from 'yaml';
import { safeJson, visible } from '../../core/base/printable.js';
import {
  type Day,
  formatDay,
  formatInstant,
  type Instant,
  sessionDayOf,
  startOfSessionDay,
} from '../../core/base/time.js';
import type { WeatherRules } from '../../core/base/vocabulary.js';
import { inputsThatMatter } from '../../core/engine/inputs/compaction.js';
import type { Input } from '../../core/protocol/input.js';
import type { ClockSetting } from './scenario.js';
import { scenarioEventFor } from './scenario-events.js';

export interface Incident {
  readonly startAt: Instant;
  readonly to: Day;
  readonly weatherRules: WeatherRules;
  readonly followsExchange?: boolean | undefined;
  /** For a live drill: its title, the products that it published, and how its clock ran. */
  readonly title?: string;
  readonly products?: readonly string[];
  readonly clock?: readonly ClockSetting[];
}

/** Writes a stretch of an input log as a scenario, with whatever was already in force. */
export function exportScenario(log: readonly Input[], incident: Incident): string {
  const { startAt, to, weatherRules, followsExchange, title, products, clock } = incident;
  const from = sessionDayOf(startAt);
  // A withdrawal may refer to an unreadable entry, which is not in `log`. It is then left out.
  const ids = new Set<string>();
  const arrived = log.filter(
    (input) =>
      Date.parse(input.receivedAt) < startOfSessionDay(to + 1) &&
      (input.kind !== 'withdrawal' || ids.has(input.withdraws)) &&
      ids.add(input.id),
  );
  const inputs = inputsThatMatter(arrived, startOfSessionDay(from));
  const scenario = {
    version: 1,
    title: title ?? `Incident of ${formatDay(from)}${to > from ? ` to ${formatDay(to)}` : ''}`,
    regime: weatherRules,
    followExchange: followsExchange || undefined,
    products,
    from: formatDay(from),
    to: formatDay(to),
    start: startAt > startOfSessionDay(from) ? formatInstant(startAt) : undefined,
    clock: clock?.map(({ realAt, at, speed }) => ({
      real: formatInstant(realAt),
      at: formatInstant(at),
      speed,
    })),
    events: inputs.map(scenarioEventFor),
  };
  const document = new Document(scenario);
  // Only between double quotes can a control character be written as an escape.
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === 'string' && visible(node.value) !== node.value)
        node.type = 'QUOTE_DOUBLE';
    },
  });
  return safeJson(document.toString());
}
