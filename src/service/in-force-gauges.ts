import { sessionDayOf } from '../core/base/time.js';
import { SIGNALS } from '../core/base/vocabulary.js';
import { disagreeing } from '../core/engine/explain/in-force.js';
import { timeOf } from '../core/engine/inputs/kinds.js';
import { presentOf, type Runtime } from './runtime.js';

const KINDS = [...SIGNALS, 'halt', 'reported-halt'] as const;
type Kind = (typeof KINDS)[number];

/** The start time of each warning or halt of this kind that is in force. */
function startsOf(kind: Kind, runtime: Runtime): number[] {
  const { log } = runtime.inputs;
  const now = runtime.inputs.now();
  if (kind === 'halt' || kind === 'reported-halt') {
    return log
      .haltsAt(now, runtime.rulebook.listedBetween(sessionDayOf(now)))
      .filter((input) => (input.kind === 'override') === (kind === 'halt'))
      .map(timeOf);
  }
  return log
    .episodes()
    .filter(({ signal, from, until }) => signal === kind && from <= now && now < until)
    .map(({ from }) => from);
}

/** Registers the gauges needed to alert on a forgotten warning or halt, or on a dead relay. */
export function gaugeWhatIsInForce(runtime: Runtime): void {
  const { metrics, inputs } = runtime;
  const secondsSince = (...starts: number[]): number => {
    const now = runtime.inputs.now();
    return (now - Math.min(now, ...starts)) / 1000;
  };
  metrics.gauges(
    'in_force',
    'Warnings and halts in force',
    KINDS,
    (kind) => startsOf(kind, runtime).length,
  );
  metrics.gauges(
    'in_force_age_seconds',
    'How long the oldest has been in force; 0 with none',
    KINDS,
    (kind) => secondsSince(...startsOf(kind, runtime)),
  );
  metrics.gauge(
    'exchange_disagreements',
    'Products for which the Exchange reports more than we permit',
    () => disagreeing(presentOf(runtime)).length,
  );
  metrics.gauge(
    'exchange_report_age_seconds',
    "Since the Exchange's last report; 0 with none",
    () => {
      const { latestReport } = inputs.log;
      return latestReport ? secondsSince(timeOf(latestReport)) : 0;
    },
  );
}
