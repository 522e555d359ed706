import { sessionDayOf } from '../../src/core/base/time.js';
import { isInSession } from '../../src/core/base/vocabulary.js';
import { actualChanges } from '../../src/core/engine/actual-day.js';
import { phasesFrom, plannedChanges } from '../../src/core/engine/day-spans.js';
import { InputLog } from '../../src/core/engine/inputs/log.js';
import { rulebook } from './deployment.js';

/** What an offline replay of some inputs gives at a true time, with no service or client involved. */
export class Truth {
  #replays = new Map();

  constructor(rules) {
    this.rules = rules;
  }

  /** Each way in which a product stands within so long of an instant. */
  around(at, withinMs, id, inputs) {
    const times = [at - withinMs, at + withinMs];
    const changes = times.flatMap((time) => this.#changesOn(sessionDayOf(time), id, inputs));
    const starts = changes
      .map(({ start }) => start)
      .filter((start) => Math.abs(start - at) < withinMs);
    return [...times, ...starts].map((time) => this.at(time, id, inputs));
  }

  #changesOn(day, id, inputs) {
    const key = `${id} ${day} ${inputs.map((input) => input.id + input.at)}`;
    if (!this.#replays.has(key))
      this.#replays.set(
        key,
        actualChanges(rulebook.productOrClass(id), day, new InputLog(inputs), this.rules),
      );
    return this.#replays.get(key);
  }

  at(at, id, inputs) {
    const [product, day] = [rulebook.productOrClass(id), sessionDayOf(at)];
    const changes = this.#changesOn(day, id, inputs).filter(({ start }) => start <= at);
    const [{ start, state, permits, cancelInDoubt }, before] = [changes.at(-1), changes.at(-2)];
    // No message foretells a halt that begins just as a session closes, so its doubt is news.
    const isNews =
      start === at && state === 'closed' && isInSession(before?.state) && !before.cancelInDoubt;
    const isListed = (contract) =>
      product.contracts.idsOn(day).includes(contract) &&
      !(
        product.contracts.expiringOn(day)?.id === contract &&
        at >= product.contracts.lastDayClose(day)
      );
    const permitsFor = (contract) => (contract === undefined || isListed(contract) ? permits : []);
    const mayCancel = (contract) =>
      (contract === undefined || isListed(contract)) &&
      ((cancelInDoubt && !isNews) || permits.includes('cancel'));
    return { state, permitsFor, mayCancel };
  }
}

export const withoutReports = (inputs) => inputs.filter(({ kind }) => kind !== 'exchange-status');

/** Whether the timetable has turned since a product's last report, and no level's last was a halt. */
export function relayIsOutdated(at, id, inputs) {
  const product = rulebook.productOrClass(id);
  const timeOf = (report) => Math.min(Date.parse(report.at), Date.parse(report.receivedAt));
  const log = new InputLog(inputs.filter(({ withdraws }) => withdraws));
  const reports = inputs
    .filter((input) => input.products?.includes(id) && input.status && timeOf(input) <= at)
    .filter((report) => !log.isWithdrawn(report.id));
  const lastAt = (some) => Math.max(...some.map(timeOf));
  const mayStand = (report) =>
    report.status === 'halted' &&
    timeOf(report) === lastAt(reports.filter(({ omdLevel }) => omdLevel === report.omdLevel));
  const day = sessionDayOf(at);
  const turns = phasesFrom(plannedChanges(product.days.timetable(day)), day);
  const last = lastAt(reports);
  return !reports.some(mayStand) && turns.some(({ start }) => last < start && start <= at);
}
