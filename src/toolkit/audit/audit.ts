import { BadInputError } from '../../core/base/errors.js';
import { quote } from '../../core/base/printable.js';
import { formatInstant, NEVER } from '../../core/base/time.js';
import { VERSION } from '../../core/base/version.js';
import type { Rulebook } from '../../core/rulebook/rulebook.js';
import { plural } from '../../core/text/phrases.js';
import { openLongFile } from '../files/long-file.js';
import { OwnNames } from '../files/own-names.js';
import { type Source, type TextFile, textOf } from '../files/read-file.js';
import { linesIn } from '../files/table/rows.js';
import { digestOf } from '../rulebook-digest.js';
import { loadScenario } from '../scenarios/load.js';
import { changesOf } from './changes.js';
import { Complaints } from './complaints.js';
import { Coverage } from './coverage.js';
import type { Finding } from './findings.js';
import { shownName } from './instruments.js';
import { Judge, type Judged } from './judge.js';
import { LineCounts, type LineOutcome, sumOfLines } from './line-counts.js';
import { LogClock } from './log-clock.js';
import { isReply, type LogEntry, type OrderEntry } from './logs/log-entry.js';
import { LogReader } from './logs/log-reader.js';
import { MarketRecord } from './market-record.js';
import { type AuditOptions, checkedOptions } from './options.js';
import type { AuditResult, Summary, Tally } from './result.js';
import { Rulings } from './rulings.js';
import { shortfallsOf } from './shortfalls.js';

const USUAL_ALLOWANCE_SECONDS = 5;
const MOST_KEPT = { skippedSymbols: 100, senders: 10, waiting: 20_000 };

interface Log {
  readonly name: string;
  readonly counts: LineCounts;
  sha256: string;
}

/** Counts a file's lines as they are read. */
function counting(file: TextFile, counts: LineCounts): TextFile {
  let isInLine = false;
  const count = (piece: string): string => {
    if (piece === '') return piece;
    const endsInLine = !piece.endsWith('\n');
    counts.read += linesIn(piece) + Number(endsInLine) - Number(isInLine);
    isInLine = endsInLine;
    return piece;
  };
  function* rest(pieces: Iterable<string>): Generator<string> {
    for (const piece of pieces) yield count(piece);
  }
  return { ...file, text: count(file.text), rest: file.rest && rest(file.rest) };
}

/** One pass over some logs. Of each order it keeps only a fingerprint, by which to know a repeat. */
export class Audit {
  readonly options: AuditOptions;
  readonly market: MarketRecord;
  readonly allowSeconds: number;
  findingCount = 0;
  /** Is told of each order that is judged. */
  onDecision: ((judged: Judged) => void) | undefined;
  private readonly tally: Tally = {
    orders: 0,
    skipped: 0,
    skippedSymbols: [],
    replies: 0,
    otherMessages: 0,
    resends: 0,
  };
  private readonly complaints = new Complaints();
  private readonly logs: Log[] = [];
  private readonly senders = new Set<string>();
  private readonly waiting: (readonly [Log, () => readonly LogEntry[]])[] = [];
  private readonly reader: LogReader;
  private readonly judge: Judge;
  private readonly coverage: Coverage;
  private firstAt = NEVER;
  private lastAt = -NEVER;

  constructor(
    readonly rulebook: Rulebook,
    private readonly sources: readonly Source[],
    given: AuditOptions,
    private readonly progress?: (fraction: number) => void,
  ) {
    this.options = checkedOptions(given);
    const {
      weatherRules,
      dateOrder,
      allow = USUAL_ALLOWANCE_SECONDS,
      scenario: source,
    } = this.options;
    const scenario =
      source === undefined
        ? undefined
        : loadScenario([source], { weatherRules, dateOrder }, rulebook);
    const [market, clock] = [new MarketRecord(scenario, weatherRules), new LogClock(scenario)];
    const rulings = new Rulings(rulebook, market, new OwnNames(this.options, rulebook));
    this.market = market;
    this.allowSeconds = allow;
    this.reader = new LogReader(dateOrder, sources.length === 1);
    this.judge = new Judge(rulings, market, clock, allow * 1000);
    this.coverage = new Coverage(scenario ? changesOf(scenario, market) : [], clock);
  }

  /** Yields each finding as it is made. The summary is complete only once the generator ends. */
  *findings(): Generator<Finding> {
    const { sources, tally } = this;
    for (const [index, source] of sources.entries())
      yield* this.findingsIn(source, (part) => this.progress?.((index + part) / sources.length));
    for (const [log, settle] of this.waiting) yield* this.findingsAmong(settle(), log);
    if (tally.orders + tally.replies === 0)
      throw new BadInputError(`No order could be judged. ${this.whyNone()}`.trim());
  }

  get summary(): Summary {
    const { complaints, options } = this;
    const files = this.logs.map(({ name, sha256, counts }) => ({
      name,
      sha256,
      lines: counts.lines,
    }));
    const idle = files.filter(({ lines }) => lines.judged + lines.repeats === 0);
    const facts = {
      ...this.tally,
      notJudgedCount: complaints.count,
      notJudged: complaints.firstLines,
      complaints: complaints.grouped,
      notes: [
        ...(this.market.scenario?.notices ?? []),
        ...this.reader.notes,
        ...idle.map(({ name }) => `${name} has no order that could be judged.`),
      ],
      lines: sumOfLines(files.map(({ lines }) => lines)),
      coverage: this.coverage.reactions,
      gateway: options.gateway ?? ([...this.senders].sort().join(', ') || null),
      files,
      firstAt: this.firstAt < NEVER ? formatInstant(this.firstAt) : null,
      lastAt: this.firstAt < NEVER ? formatInstant(this.lastAt) : null,
      version: VERSION,
      rulebook: digestOf(this.rulebook),
    };
    const isComplete = shortfallsOf(facts, options).length === 0;
    const verdict = this.findingCount > 0 ? 'FAILED' : isComplete ? 'PASSED' : 'INCOMPLETE';
    return { verdict, clean: verdict === 'PASSED', ...facts };
  }

  private *findingsIn(source: Source, progress: (fraction: number) => void): Generator<Finding> {
    const long = typeof source === 'string' ? openLongFile(source, progress) : undefined;
    const file = { ...(long ?? textOf(source)), choices: this.options };
    const log = { name: file.name, counts: new LineCounts(), sha256: '' };
    this.logs.push(log);
    try {
      const batches = this.reader.entriesIn(counting(file, log.counts));
      let batch = batches.next();
      for (; !batch.done; batch = batches.next()) yield* this.findingsAmong(batch.value, log);
      if (batch.value !== undefined) log.counts.read = linesIn(batch.value) + 1;
      log.sha256 = file.sha256();
    } finally {
      long?.rest?.return(undefined);
    }
  }

  private *findingsAmong(entries: Iterable<LogEntry>, log: Log): Generator<Finding> {
    for (const entry of entries) {
      if (entry.kind === 'waiting' && this.waiting.length < MOST_KEPT.waiting) {
        log.counts.hold(entry.line);
        this.waiting.push([log, entry.settle]);
      } else if (entry.kind === 'waiting') yield* this.findingsAmong(entry.settle(), log);
      else {
        const finding = this.take(entry, log);
        if (finding) yield finding;
      }
    }
  }

  private take(
    entry: Exclude<LogEntry, { kind: 'waiting' }>,
    { name: file, counts }: Log,
  ): Finding | undefined {
    const { line } = entry;
    const note = (outcome: LineOutcome): undefined => void counts.note(line, outcome);
    const outcome = entry.kind === 'order' ? this.judge.judge(entry, file) : entry;
    if (outcome.kind === 'unreadable' || outcome.kind === 'not-judged') {
      const symbol = outcome.kind === 'not-judged' ? outcome.unknownSymbol : undefined;
      this.complaints.add({ file, line, reason: outcome.reason }, symbol);
      return note('notJudged');
    }
    if (entry.kind !== 'order') {
      this.tally[entry.kind === 'repeat' ? 'resends' : 'otherMessages']++;
      return note(entry.kind === 'repeat' ? 'repeats' : 'noOrder');
    }
    if (outcome.kind !== 'judged') {
      this.skip(entry);
      return note('otherMarket');
    }
    this.count(entry, outcome);
    note('judged');
    return outcome.finding;
  }

  private count(entry: OrderEntry, judged: Judged): void {
    const { sender } = entry;
    this.firstAt = Math.min(this.firstAt, judged.at);
    this.lastAt = Math.max(this.lastAt, judged.at);
    if (judged.finding) this.findingCount++;
    this.tally[isReply(entry.event) ? 'replies' : 'orders']++;
    if (isReply(entry.event)) return;
    if (sender && this.senders.size < MOST_KEPT.senders) this.senders.add(sender);
    this.coverage.note(entry, judged);
    this.onDecision?.(judged);
  }

  private skip({ event, instruments }: OrderEntry): void {
    const [{ skippedSymbols }, symbol] = [this.tally, shownName(instruments[0])];
    this.tally[isReply(event) ? 'otherMessages' : 'skipped']++;
    if (skippedSymbols.length < MOST_KEPT.skippedSymbols && !skippedSymbols.includes(symbol))
      skippedSymbols.push(symbol);
  }

  private whyNone(): string {
    const { skipped, skippedSymbols, otherMessages } = this.tally;
    const {
      count,
      firstLines: [first],
    } = this.complaints;
    return [
      first &&
        `${plural(count, 'line')} could not be read or judged. The first is ${first.file}, line ${first.line}: ${first.reason}`,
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
  const audit = new Audit(rulebook, logs, options);
  const findings = [...audit.findings()];
  return { ...audit.summary, findings };
}
