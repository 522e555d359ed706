import { DAY_MS, type Instant, NEVER } from '../../core/base/time.js';
import { inputsThatMatter, withoutOldReports } from '../../core/engine/inputs/compaction.js';
import { HELD_FOR_MS } from '../../core/engine/inputs/retention.js';
import { type Input, inputSchema, isRoutine } from '../../core/protocol/input.js';
import { decode } from '../../core/protocol/message.js';
import type { Want } from './messages.js';

/**
 * The calendar shows every report for this long. Of earlier days it shows the reported halts alone.
 */
export const REPORTS_SHOWN_FOR_MS = 2 * DAY_MS;

const THIN_AFTER = 5000;

/** A question needs more of the log than the worker has. */
export class LogWanted extends Error {
  constructor(readonly want: Want) {
    super(`The log is wanted for ${want.purpose}`);
  }
}

function partWanted(inputs: Input[], want: Want, now: Instant): Input[] {
  if (want.purpose !== 'audit') return withoutOldReports(inputs, now - REPORTS_SHOWN_FOR_MS);
  if (want.since !== undefined) return inputsThatMatter(inputs, want.since);
  return want.reports ? inputs : inputs.filter((input) => !isRoutine(input));
}

/** Gathers the store's log from its end backwards, and holds only the part that is wanted. */
export class LogGathering {
  private pages: Input[][] = [];
  private thinsIn = THIN_AFTER;

  constructor(
    readonly want: Want,
    private readonly now: Instant,
  ) {}

  /** Takes the next page, going backwards, and returns whether an earlier page is wanted. */
  add(entries: readonly string[]): boolean {
    const page = entries.flatMap((entry) => decode(inputSchema, entry) ?? []);
    this.pages.push(page);
    this.thinsIn -= page.length;
    if (this.thinsIn <= 0) this.thin();
    const backTo = this.want.purpose === 'recent days' ? this.now - HELD_FOR_MS : -NEVER;
    return page.length === 0 || page.some(({ receivedAt }) => Date.parse(receivedAt) >= backTo);
  }

  /** In the order of the log. */
  get inputs(): Input[] {
    return partWanted(this.pages.toReversed().flat(), this.want, this.now);
  }

  /**
   * Drops unwanted inputs. Every withdrawal is kept, since its input may be on a page still to
   * come.
   */
  private thin(): void {
    const wanted = new Set(this.inputs);
    const kept = this.pages
      .toReversed()
      .flat()
      .filter((input) => wanted.has(input) || input.kind === 'withdrawal');
    this.pages = [kept];
    this.thinsIn = Math.max(THIN_AFTER, kept.length);
  }
}
