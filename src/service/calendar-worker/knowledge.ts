import {
  DAY_MS,
  type Day,
  type Instant,
  sessionDayOf,
  startOfSessionDay,
} from '../../base/time.js';
import { withoutOldReports } from '../../engine/inputs/compaction.js';
import { InputLog } from '../../engine/inputs/log.js';
import { Positions } from '../../engine/positions.js';
import { Lookups } from '../../lookups/lookups.js';
import type { PastUnder } from '../../lookups/past.js';
import { happeningsIn, RECORD } from '../../lookups/record.js';
import type { Input } from '../../protocol/input.js';
import { Rulebook } from '../../rulebook/rulebook.js';
import type { Viewpoint } from '../runtime.js';
import type { Moment, Setup } from './jobs.js';

/** A question reaches back past the inputs that are held. */
export class WholeLogWanted extends Error {}

/** The look-ups under the service's own inputs. They differ over a halt or a warning with no known end. */
interface Outlooks {
  /** It goes on. */
  readonly cautious: Lookups;
  /** It ends with the last date that anything is known of, so that it does not empty the calendar. */
  readonly planning: Lookups;
  readonly pastUnder: PastUnder;
}

/** What the readers' thread knows: a copy of the inputs held, and older ones once they are wanted. */
export class Knowledge {
  readonly viewpoint: Viewpoint;
  moment: Moment = { now: 0, horizon: 0, reportHorizon: 0, fault: undefined };
  /** Only while the question that wanted it is answered. */
  wholeLog: readonly Input[] | undefined;
  private readonly held = { log: new InputLog() };
  private older: { readonly inputs: readonly Input[]; readonly readAt: Instant } | undefined;
  private cached: (Outlooks & { readonly key: string }) | undefined;

  constructor(readonly setup: Setup) {
    const { facts, productIds, weatherRules, followsExchange } = setup;
    const rulebook = new Rulebook(facts);
    this.viewpoint = {
      rulebook,
      products: productIds.map((id) => rulebook.product(id)),
      weatherRules,
      followsExchange,
      positions: new Positions(setup),
      clock: { now: () => this.moment.now },
      inputs: this.held,
    };
  }

  hear(inputs: readonly Input[], isFirst: boolean): void {
    const known = this.held.log;
    if (isFirst) this.held.log = new InputLog();
    for (const input of inputs) {
      if (!known.get(input.id)) this.viewpoint.positions.hear(input);
      this.held.log.add(input);
    }
    this.cached = undefined;
  }

  get outlooks(): Outlooks {
    const { now, horizon, reportHorizon } = this.moment;
    const key = [now, horizon, reportHorizon].map((at) => sessionDayOf(at)).join();
    if (this.cached?.key !== key) {
      const { rulebook } = this.viewpoint;
      const lastKnown = this.held.log
        .all()
        .reduce((last, { at }) => Math.max(last, Date.parse(at)), now);
      const pastUnder = this.pastTo(sessionDayOf(lastKnown));
      const cautious = new Lookups(rulebook, this.pastTo(rulebook.calendar.lastDay));
      this.cached = { key, cautious, planning: new Lookups(rulebook, pastUnder), pastUnder };
    }
    return this.cached;
  }

  private pastTo(lastDay: Day): PastUnder {
    const { now, horizon, reportHorizon } = this.moment;
    const own = this.setup.weatherRules;
    let withOlder: InputLog | undefined;
    return (asked) => ({
      on: (day, product) => {
        const begins = startOfSessionDay(day);
        const isHeld = begins >= horizon;
        if (!isHeld)
          withOlder ??= new InputLog([
            ...RECORD.log.all(),
            ...this.olderInputs(),
            ...this.held.log.all(),
          ]);
        const log = isHeld || !withOlder ? this.held.log : withOlder;
        if (day > lastDay || !log.bearsOn(begins - 1, begins + DAY_MS - 1, product))
          return undefined;
        const rules = {
          // A service that trades through storms does not undo those that shut the market.
          weatherRules: asked ?? (isHeld || own === 'suspend' ? own : 'auto'),
          // A routine report says nothing of later dates, nor of those whose other reports were let go.
          followsExchange: this.setup.followsExchange && begins >= reportHorizon && begins <= now,
        };
        return happeningsIn(log, rules, (isHeld ? undefined : RECORD.days.get(day)) ?? []);
      },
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
