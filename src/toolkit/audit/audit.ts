import { z } from 'zod';
import { argumentsIn, type Parameters } from '../../core/base/arguments.js';
import { BadInputError } from '../../core/base/errors.js';
import { quote } from '../../core/base/printable.js';
import { WEATHER_RULES, type WeatherRules } from '../../core/base/vocabulary.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { plural } from '../../core/text/phrases.js';
import { DATE_ORDERS, type DateOrder } from '../../core/text/read-dates.js';
import { checked } from '../../core/text/schema-issue.js';
import { openLongFile } from '../files/long-file.js';
import { refuse } from '../files/place.js';
import { type Source, textOf } from '../files/read-file.js';
import type { ColumnChoices } from '../files/table/column-choices.js';
import { COLUMN_KEYS, COLUMN_SHAPE } from '../files/table/column-options.js';
import { loadScenario } from '../scenarios/load.js';
import { type Finding, Judge } from './judge.js';
import { tableEntries } from './logs/decision-table.js';
import { fixEntries, isFixLog } from './logs/fix-log.js';
import type { LogEntry, OrderEntry } from './logs/log-entry.js';
import { MarketRecord } from './market-record.js';

export interface AuditOptions extends ColumnChoices {
  /**
   * A bundled drill, an exported incident or the record of a live drill. By default, the recorded
   * past.
   */
  readonly scenario?: Source | undefined;
  readonly weatherRules?: WeatherRules | undefined;
  /** The seconds that a gateway may take to hear of a change. Five by default. */
  readonly allow?: number | undefined;
  readonly dateOrder?: DateOrder | undefined;
}

export interface NotJudged {
  readonly file: string;
  readonly line: number;
  readonly reason: string;
}

/** What became of everything in the logs. */
export interface Tally {
  /** The orders, amendments and cancels that were judged. */
  orders: number;
  /** The orders that were skipped because they are for other markets. */
  skipped: number;
  /** The first hundred skipped symbols, so that the user can check that none is really HKFE's. */
  readonly skippedSymbols: string[];
  /** The Exchange's replies that were judged. */
  replies: number;
  /** Session messages, and all others that say nothing of whether this market was open. */
  otherMessages: number;
  resends: number;
  notJudgedCount: number;
  /** The first thousand of the lines that could not be read or judged. */
  readonly notJudged: NotJudged[];
  readonly notes: string[];
}

export interface AuditResult extends Readonly<Tally> {
  /** There is no finding, and every line was read. */
  readonly clean: boolean;
  readonly findings: readonly Finding[];
}

const USUAL_ALLOWANCE_SECONDS = 5;
const MOST_KEPT = { notJudged: 1000, skippedSymbols: 100 };

const OPTIONS: Parameters = {
  keys: {
    scenario: 'drill',
    weatherRules: 'regime rules',
    allow: 'allowseconds allowance',
    dateOrder: '',
    ...COLUMN_KEYS,
  },
};
const optionsSchema = z.object({
  ...COLUMN_SHAPE,
  weatherRules: z.enum(WEATHER_RULES).optional(),
  allow: z.number().min(0).max(3600).optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
});

/** Callbacks by which a command shows progress and unjudged lines while an audit runs. */
export interface Onlooker {
  progress?(fraction: number): void;
  notJudged?(line: NotJudged): void;
}

/** One pass over some logs. Its memory does not grow with their length. */
export class Audit {
  readonly market: MarketRecord;
  readonly allowSeconds: number;
  readonly tally: Tally = {
    orders: 0,
    skipped: 0,
    skippedSymbols: [],
    replies: 0,
    otherMessages: 0,
    resends: 0,
    notJudgedCount: 0,
    notJudged: [],
    notes: [],
  };
  findingCount = 0;
  private readonly judge: Judge;

  constructor(
    readonly rulebook: Rulebook,
    private readonly logs: readonly Source[],
    private readonly options: AuditOptions,
    private readonly onlooker: Onlooker = {},
  ) {
    checked(optionsSchema, options, (_, cause) => refuse('The options', cause));
    const { weatherRules, dateOrder, allow = USUAL_ALLOWANCE_SECONDS } = options;
    const scenario =
      options.scenario === undefined
        ? undefined
        : loadScenario([options.scenario], { weatherRules, dateOrder }, rulebook);
    this.market = new MarketRecord(scenario, weatherRules);
    this.allowSeconds = allow;
    this.judge = new Judge(rulebook, this.market, allow * 1000);
  }

  get isClean(): boolean {
    return this.findingCount + this.tally.notJudgedCount === 0;
  }

  /** Yields each finding as it is made. The tally is complete only once the generator ends. */
  *findings(): Generator<Finding> {
    const { logs, tally } = this;
    for (const [index, log] of logs.entries())
      yield* this.findingsIn(log, (part) => this.onlooker.progress?.((index + part) / logs.length));
    if (tally.orders + tally.replies === 0)
      throw new BadInputError(`No order could be judged. ${this.whyNone()}`.trim());
  }

  private *findingsIn(log: Source, progress: (fraction: number) => void): Generator<Finding> {
    const { tally, options } = this;
    const long = typeof log === 'string' ? openLongFile(log, progress) : undefined;
    const file = { ...(long ?? textOf(log)), choices: options };
    const judgedBefore = tally.orders + tally.replies;
    try {
      const entries = isFixLog(file)
        ? fixEntries(file)
        : tableEntries(file, options.dateOrder, (note) => tally.notes.push(note));
      for (const entry of entries) {
        const finding = this.take(entry, file.name);
        if (finding) yield finding;
      }
    } finally {
      long?.rest?.return(undefined);
    }
    if (tally.orders + tally.replies === judgedBefore)
      tally.notes.push(`${file.name} has no order that could be judged.`);
  }

  private take(entry: LogEntry, file: string): Finding | undefined {
    if (entry.kind === 'order') return this.judged(entry, file);
    if (entry.kind === 'other-market') this.skip(entry.symbol, entry.isReply);
    else if (entry.kind === 'unreadable')
      this.leaveUnjudged({ file, line: entry.line, reason: entry.reason });
    else this.tally[entry.kind === 'resend' ? 'resends' : 'otherMessages']++;
    return undefined;
  }

  private judged(entry: OrderEntry, file: string): Finding | undefined {
    const isReply = entry.event !== 'sent' && entry.event !== 'refused';
    try {
      const verdict = this.judge.judge(entry, file);
      if (verdict === 'other-market') this.skip(entry.order.symbol, isReply);
      else this.tally[isReply ? 'replies' : 'orders']++;
      if (typeof verdict === 'string') return undefined;
      this.findingCount++;
      return verdict;
    } catch (error) {
      if (!(error instanceof BadInputError)) throw error;
      this.leaveUnjudged({ file, line: entry.line, reason: error.message });
      return undefined;
    }
  }

  private skip(symbol: string, isReply: boolean): void {
    const { skippedSymbols } = this.tally;
    this.tally[isReply ? 'otherMessages' : 'skipped']++;
    if (skippedSymbols.length < MOST_KEPT.skippedSymbols && !skippedSymbols.includes(symbol))
      skippedSymbols.push(symbol);
  }

  private leaveUnjudged(line: NotJudged): void {
    if (this.tally.notJudgedCount++ < MOST_KEPT.notJudged) this.tally.notJudged.push(line);
    this.onlooker.notJudged?.(line);
  }

  private whyNone(): string {
    const { skipped, skippedSymbols, otherMessages, notJudged, notJudgedCount } = this.tally;
    const [first] = notJudged;
    return [
      first &&
        `${plural(notJudgedCount, 'line')} could not be read or judged. The first is ${first.file}, line ${first.line}: ${first.reason}`,
      skipped > 0 &&
        `Passed over: ${plural(skipped, 'order')} for other markets, such as ${quote(skippedSymbols[0] ?? '')}.`,
      otherMessages > 0 && `Passed over: ${plural(otherMessages, 'message')} of other types.`,
    ]
      .filter(Boolean)
      .join(' ');
  }
}

export function auditOf(
  rulebook: Rulebook,
  logs: readonly Source[],
  options: AuditOptions,
): AuditResult {
  const audit = new Audit(rulebook, logs, argumentsIn(options, OPTIONS));
  const findings = [...audit.findings()];
  return { clean: audit.isClean, ...audit.tally, findings };
}
