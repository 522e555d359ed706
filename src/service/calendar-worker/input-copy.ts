import {
  DAY_MS,
  type Day,
  type Instant,
  sessionDayOf,
  startOfSessionDay,
} from '../../base/time.js';
import { withoutOldReports } from '../../engine/inputs/compaction.js';
import { InputLog } from '../../engine/inputs/log.js';
import { type Present, RecentRuns } from '../../engine/recent-runs.js';
import { type History, type HistoryUnder, NO_INPUTS } from '../../lookups/history.js';
import { Lookups } from '../../lookups/lookups.js';
import { RECORD } from '../../lookups/recorded-history.js';
import type { Input } from '../../protocol/input.js';
import { type Product, Rulebook } from '../../rulebook/rulebook.js';
import type { Moment, Setup } from './messages.js';

/** A question reaches back past the inputs that are held. */
export class WholeLogWanted extends Error {}

/** The look-ups under the service's own inputs. The catalogue says how the two differ. */
interface Calendars {
  readonly cautious: Lookups;
  readonly planning: Lookups;
  readonly plannedHistory: History;
}

/** The worker's copy of the inputs that the service holds, and of older ones once they are wanted. */
export class InputCopy {
  readonly rulebook: Rulebook;
  moment: Moment = { now: 0, horizon: 0, reportHorizon: 0, fault: undefined };
  /** Only while the question that wanted it is answered. */
  wholeLog: readonly Input[] | undefined;
  private readonly products: readonly Product[];
  private readonly recentRuns = new RecentRuns();
  private log = new InputLog();
  private older: { readonly inputs: readonly Input[]; readonly readAt: Instant } | undefined;
  private made: (Calendars & { readonly days: string }) | undefined;

  constructor(readonly setup: Setup) {
    this.rulebook = new Rulebook(setup.facts);
    this.products = setup.productIds.map((id) => this.rulebook.product(id));
  }

  hear(inputs: readonly Input[], isFirst: boolean): void {
    const known = this.log;
    if (isFirst) this.log = new InputLog();
    for (const input of inputs) {
      if (!known.get(input.id)) this.recentRuns.hear(input);
      this.log.add(input);
    }
    this.made = undefined;
  }

  get present(): Present {
    const { moment, products, setup, log, recentRuns } = this;
    return { now: moment.now, products, rules: setup.rules, log, recentRuns };
  }

  /** They stand until an input comes or a day turns. */
  get calendars(): Calendars {
    const { now, horizon, reportHorizon } = this.moment;
    const days = [now, horizon, reportHorizon].map((at) => sessionDayOf(at)).join();
    if (this.made?.days !== days) {
      const { rulebook } = this;
      const lastKnown = this.log
        .all()
        .reduce((last, { at }) => Math.max(last, Date.parse(at)), now);
      const planned = this.historyTo(sessionDayOf(lastKnown));
      this.made = {
        days,
        cautious: new Lookups(rulebook, this.historyTo(rulebook.calendar.lastDay)),
        planning: new Lookups(rulebook, planned),
        plannedHistory: planned(undefined),
      };
    }
    return this.made;
  }

  /** After `lastDay`, nothing is taken to be in force. */
  private historyTo(lastDay: Day): HistoryUnder {
    const { now, horizon, reportHorizon } = this.moment;
    const own = this.setup.rules;
    const isHeld = (day: Day): boolean => startOfSessionDay(day) >= horizon;
    let withOlder: InputLog | undefined;
    const logFor = (day: Day): InputLog => {
      if (day > lastDay) return NO_INPUTS.log;
      if (isHeld(day)) return this.log;
      withOlder ??= new InputLog([...RECORD.log.all(), ...this.olderInputs(), ...this.log.all()]);
      return withOlder;
    };
    // A service that trades through storms does not undo those that shut the market.
    const usualRulesOn = (day: Day) =>
      isHeld(day) || own.weatherRules === 'suspend' ? own.weatherRules : 'auto';
    // A routine report says nothing of later dates, nor of those whose other reports were let go.
    const followsExchangeOn = (day: Day): boolean =>
      own.followsExchange && startOfSessionDay(day) >= reportHorizon && day <= sessionDayOf(now);

    return (asked) => ({
      knownUntil: () => this.moment.now,
      inputsFor: (day) => ({
        log: logFor(day),
        rules: {
          weatherRules: asked ?? usualRulesOn(day),
          followsExchange: followsExchangeOn(day),
        },
      }),
      disturbs: (day, product) =>
        logFor(day).bearsOn(startOfSessionDay(day) - 1, startOfSessionDay(day + 1) - 1, product),
      sourcesOn: (day) => (isHeld(day) ? undefined : RECORD.days.get(day)),
    });
  }

  /** They are read again each day, before the inputs held can have lost any that came since. */
  private olderInputs(): readonly Input[] {
    const { now, reportHorizon } = this.moment;
    if (this.older && Math.abs(now - this.older.readAt) < DAY_MS) return this.older.inputs;
    if (!this.wholeLog) throw new WholeLogWanted();
    this.older = { inputs: withoutOldReports(this.wholeLog, reportHorizon), readAt: now };
    return this.older.inputs;
  }
}
