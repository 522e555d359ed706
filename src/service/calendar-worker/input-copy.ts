import { type Day, type Instant, sessionDayOf, startOfSessionDay } from '../../core/base/time.js';
import { withoutOldReports } from '../../core/engine/inputs/compaction.js';
import { timeOf } from '../../core/engine/inputs/kinds.js';
import { InputLog } from '../../core/engine/inputs/log.js';
import { type AssumedEnd, assumedEnds, logWith } from '../../core/engine/inputs/open-ended.js';
import { HELD_FOR_MS, idsWorthHolding, isWholeAfter } from '../../core/engine/inputs/retention.js';
import type { Floor } from '../../core/engine/inputs/tracks.js';
import { KeptRuns, type Present } from '../../core/engine/kept-runs.js';
import type { Moment } from '../../core/lookups/catalogue/declaration.js';
import type { History, HistoryUnder } from '../../core/lookups/history.js';
import { Lookups } from '../../core/lookups/lookups.js';
import { RECORD } from '../../core/lookups/recorded-history.js';
import type { Input } from '../../core/protocol/input.js';
import { type Product, Rulebook } from '../../core/rulebook/rulebook.js';
import { type LogGathering, LogWanted, REPORTS_SHOWN_FOR_MS } from './log-gathering.js';
import type { Setup } from './messages.js';

/** The look-ups under the service's own inputs. The catalogue says how the two differ. */
interface Calendars {
  readonly cautious: Lookups;
  readonly planning: Lookups;
  readonly plannedHistory: History;
  readonly cautiousHistory: HistoryUnder;
  /** What `planning` assumes of each halt and warning that has no known end. */
  readonly assumed: readonly AssumedEnd[];
}

/**
 * The worker's copy of the inputs: those that the service holds, and any older that it has had to
 * read.
 */
export class InputCopy {
  readonly rulebook: Rulebook;
  moment: Moment = { now: 0, fault: undefined };
  /**
   * The inputs that were read for an audit trail. They are kept only while that question is
   * answered.
   */
  auditTrail: readonly Input[] | undefined;
  private readonly products: readonly Product[];
  private readonly log = new InputLog();
  private keptRuns = new KeptRuns();
  private hasRead: 'recent days' | 'all days' | undefined;
  private thinnedOn: Day | undefined;
  private made: (Calendars & { readonly today: Day }) | undefined;

  constructor(readonly setup: Setup) {
    this.rulebook = new Rulebook(setup.facts);
    this.products = setup.productIds.map((id) => this.rulebook.product(id));
  }

  /** Starts afresh from what the service holds. */
  reset(inputs: readonly Input[], floors: readonly Floor[]): void {
    this.replaceLog(inputs, floors);
    this.hasRead = undefined;
  }

  hear(inputs: readonly Input[], now: Instant): void {
    for (const input of inputs) {
      // When two inputs share an id, the service sends the valid one last, so it replaces the
      // other.
      this.log.remove(input.id);
      this.log.add(input);
      this.keptRuns.hear(input, this.log);
      // A change to an old report can alter which older reports end a halt, so they are read again.
      const origin = this.log.originOf(input);
      const isOld =
        origin?.kind === 'exchange-status' && timeOf(origin) < now - REPORTS_SHOWN_FOR_MS;
      if (isOld && this.hasRead === 'all days') this.hasRead = 'recent days';
    }
    this.made = undefined;
    if (this.thinnedOn !== sessionDayOf(now)) this.thin(now);
  }

  /** Takes in the inputs that were read from the store's log for a question. */
  take({ want, inputs }: LogGathering): void {
    if (want.purpose === 'audit') this.auditTrail = inputs;
    else {
      this.replaceLog([...inputs, ...this.log.all()], this.log.tracks.floors);
      if (this.hasRead !== 'all days') this.hasRead = want.purpose;
    }
  }

  /** The present with all of today's inputs, since today's timeline also shows outdated reports. */
  get presentWithToday(): Present {
    this.requireInputsOf(sessionDayOf(this.moment.now));
    return this.present;
  }

  get present(): Present {
    const { moment, products, setup, log, keptRuns } = this;
    return { now: moment.now, products, rules: setup.rules, log, keptRuns };
  }

  /** The look-ups, cached until an input arrives or the session date changes. */
  get calendars(): Calendars {
    const { now } = this.moment;
    const today = sessionDayOf(now);
    if (this.made?.today !== today) {
      const { rulebook } = this;
      const assumed = assumedEnds(this.log, this.products, today);
      const cautious = this.historyWith([]);
      const planned = this.historyWith(assumed.map(({ end }) => end));
      this.made = {
        today,
        assumed,
        cautious: new Lookups(rulebook, cautious),
        cautiousHistory: cautious,
        planning: new Lookups(rulebook, planned),
        plannedHistory: planned(undefined),
      };
    }
    return this.made;
  }

  private historyWith(assumed: readonly Input[]): HistoryUnder {
    const { now } = this.moment;
    const own = this.setup.rules;
    const reportHorizon = now - REPORTS_SHOWN_FOR_MS;
    const isHeld = (day: Day): boolean => startOfSessionDay(day) >= now - HELD_FOR_MS;
    let withAssumed: InputLog | undefined;
    let withRecord: InputLog | undefined;
    const logFor = (day: Day): InputLog => {
      this.requireInputsOf(day);
      if (!isHeld(day)) {
        withRecord ??= new InputLog([...RECORD.log.all(), ...this.log.all()]);
        return withRecord;
      }
      // Nothing is assumed of today or the past.
      if (day <= sessionDayOf(now) || assumed.length === 0) return this.log;
      withAssumed ??= logWith(this.log, assumed);
      return withAssumed;
    };
    // Older dates use their own day's rules even if this service trades through storms, so that
    // past storms which shut the market still show.
    const usualRulesOn = (day: Day) =>
      isHeld(day) || own.weatherRules === 'suspend' ? own.weatherRules : 'auto';
    // `followsExchange` applies only to today and recent dates. A routine report says nothing about
    // future dates, nor about old dates whose other reports have been dropped.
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

  /** @throws LogWanted */
  private requireInputsOf(day: Day): void {
    const begins = startOfSessionDay(day);
    const purpose = begins >= this.moment.now - REPORTS_SHOWN_FOR_MS ? 'recent days' : 'all days';
    if (this.hasRead === 'all days' || this.hasRead === purpose) return;
    if (!isWholeAfter(this.log, begins - 1)) throw new LogWanted({ purpose });
  }

  /** Drops the reports that are no longer shown. This runs once a day. */
  private thin(now: Instant): void {
    const inputs = this.log.all();
    const shown = new Set(withoutOldReports(inputs, now - REPORTS_SHOWN_FOR_MS));
    const held = idsWorthHolding(this.log, now);
    const kept = inputs.filter((input) => shown.has(input) || held.has(input.id));
    this.replaceLog(kept, this.log.tracks.floors);
    this.thinnedOn = sessionDayOf(now);
  }

  private replaceLog(inputs: readonly Input[], floors: readonly Floor[]): void {
    this.log.replaceWith(inputs, floors);
    this.keptRuns = new KeptRuns();
    this.made = undefined;
  }
}
