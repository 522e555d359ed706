import type { Logger } from 'pino';
import type { Host } from '../../core/base/host.js';
import { printable } from '../../core/base/printable.js';
import {
  formatDayAndClock,
  HOUR_MS,
  type Instant,
  MINUTE_MS,
  sessionDayOf,
} from '../../core/base/time.js';
import { END_OF_DAY_LEVEL } from '../../core/base/vocabulary.js';
import type { Clock } from '../../core/engine/clock.js';
import { CLASS_LEVEL } from '../../core/engine/inputs/report-scope.js';
import {
  type Ignored,
  isAHalt,
  type SentReport,
  statusIn,
} from '../../core/engine/inputs/reports.js';
import type { Presence } from '../../core/protocol/presence.js';

/** An adapter that fails and is restarted counts as mended once it has run for this long. */
const FAILED_FOR_MS = MINUTE_MS;
const DROPPED_FOR_MS = HOUR_MS;
const MOST_SHOWN = 3;

interface Loss {
  readonly text: string;
  isOver(): boolean;
}

function describeAll(losses: Map<string, Loss>): string | undefined {
  for (const [key, loss] of losses) if (loss.isOver()) losses.delete(key);
  const texts = [...losses.values()].map(({ text }) => text);
  const more = texts.length > MOST_SHOWN ? ` The log has ${texts.length - MOST_SHOWN} more.` : '';
  return texts.slice(0, MOST_SHOWN).join(' ') + more || undefined;
}

/** The news that reached this instance, or should have, and is not in the input log. */
export class Losses {
  private readonly ofAdapters = new Map<string, Loss>();
  private readonly unplacedHalts = new Map<string, Loss>();
  private readonly logged = new Set<string>();

  constructor(
    private readonly host: Host,
    private readonly clock: Clock,
    private readonly logger: Logger,
  ) {}

  /** What an operator must still be told. */
  get current(): NonNullable<Presence['losses']> {
    return { adapter: describeAll(this.ofAdapters), unplacedHalt: describeAll(this.unplacedHalts) };
  }

  adapterFailed(name: string, cause: string): void {
    this.ofAdapters.set(`failed ${name}`, {
      text: printable(
        `The adapter ${name} has failed, and may miss a warning: ${cause.slice(0, 200)}`,
      ),
      isOver: this.after(FAILED_FOR_MS),
    });
  }

  /** `signal` is what the report was about, as far as that could be read. */
  adapterDropped(name: string, signal: string | undefined, cause: string): void {
    this.ofAdapters.set(`dropped ${name} ${signal}`, {
      text: printable(
        `A report from the adapter ${name} was dropped at ${formatDayAndClock(this.clock.now())}. ${cause}`,
      ),
      isOver: this.after(DROPPED_FOR_MS),
    });
  }

  adapterRuns(name: string): void {
    this.ofAdapters.delete(`failed ${name}`);
  }

  /** A later word on the same signal makes up for one that was dropped. */
  adapterReported(name: string, signal: string): void {
    this.ofAdapters.delete(`dropped ${name} ${signal}`);
  }

  /** Hears of each report from the Exchange, and of why it was ignored, if it was. */
  exchangeReported(report: SentReport, outcome: Ignored | undefined): void {
    const { omdMarket = 0, omdLevel = 1, omdInstrument = 0, omdPlanned } = report;
    if (omdPlanned) return;
    const numbers = `market ${omdMarket}, level ${omdLevel}, instrument ${omdInstrument}`;
    if (omdLevel === END_OF_DAY_LEVEL) this.unplacedHalts.clear();
    else if (outcome?.isUnplacedHalt) this.noteHalt(numbers, outcome.ignored, this.clock.now());
    // Many classes and series share their numbers, so the opening of one says nothing of another.
    else if (omdLevel < CLASS_LEVEL && (statusIn(report) ?? 'halted') !== 'halted')
      this.unplacedHalts.delete(numbers);
    if (outcome?.isUnplaced && !outcome.isUnplacedHalt && !this.logged.has(outcome.ignored)) {
      this.logged.add(outcome.ignored);
      this.logger.warn(`A report was ignored. ${outcome.ignored}`);
    }
  }

  reportRefused(report: SentReport, why: string): void {
    if (isAHalt(report)) this.noteHalt('which was refused', printable(why), this.clock.now());
  }

  private noteHalt(numbers: string, why: string, at: Instant): void {
    const text = `The Exchange reported a halt at ${formatDayAndClock(at)} (${numbers}) that stops nothing here. ${why} Enter it with "hkfe override halt".`;
    if (!this.unplacedHalts.has(numbers)) this.logger.error(text);
    const isOver = (): boolean => sessionDayOf(this.clock.now()) !== sessionDayOf(at);
    this.unplacedHalts.set(numbers, { text, isOver });
  }

  private after(ms: number): () => boolean {
    const endsAtMs = this.host.monotonicMs() + ms;
    return () => this.host.monotonicMs() >= endsAtMs;
  }
}
