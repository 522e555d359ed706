import { sessionDayOf } from '../../src/base/time.js';
import { actualChanges } from '../../src/engine/actual-day.js';
import { phasesFrom, plannedChanges } from '../../src/engine/day-spans.js';
import { InputLog } from '../../src/engine/inputs/log.js';
import { rulebook } from './deployment.js';

/** What an offline replay of some inputs gives at a true time, with no service or client involved. */
export class Truth {
  #replays = new Map();

  constructor(rules) {
    this.rules = rules;
  }

  at(at, id, inputs) {
    const key = `${id} ${inputs.map((input) => input.id + input.at)}`;
    const [product, day] = [rulebook.product(id), sessionDayOf(at)];
    if (!this.#replays.has(key))
      this.#replays.set(key, actualChanges(product, day, new InputLog(inputs), this.rules));
    const { state, permits } = this.#replays.get(key).findLast(({ start }) => start <= at);
    const hasExpired = (contract) =>
      product.contracts.expiringOn(day)?.id === contract &&
      at >= product.contracts.lastDayClose(day);
    return { state, permits, hasExpired };
  }
}

export const withoutReports = (inputs) => inputs.filter(({ kind }) => kind !== 'exchange-status');

/** Whether the timetable has turned since a product's last report, which was no halt. */
export function relayIsOutdated(at, id, inputs) {
  const product = rulebook.product(id);
  const reports = inputs.filter(
    (input) => input.products?.includes(id) && input.status && Date.parse(input.at) <= at,
  );
  const lastAt = Math.max(...reports.map((report) => Date.parse(report.at)));
  const turns = phasesFrom(
    plannedChanges(product.days.timetable(sessionDayOf(at))),
    sessionDayOf(at),
  );
  return (
    !reports.some((report) => report.status === 'halted' && Date.parse(report.at) === lastAt) &&
    turns.some(({ start }) => lastAt < start && start <= at)
  );
}
