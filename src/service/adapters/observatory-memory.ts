import {
  DAY_MS,
  formatDayAndClock,
  formatInstant,
  type Instant,
  MINUTE_MS,
} from '../../core/base/time.js';
import { SIGNAL_NAMES, type Signal } from '../../core/base/vocabulary.js';
import type { Reading } from './observatory-reply.js';
import { FEED_AHEAD_MS, type Sightings } from './sightings.js';
import type { Report, SourceContext } from './source.js';

export const OBSERVATORY = 'hko';

/** A cache can serve an old reply for a while. A reply that persists for longer is believed. */
const STALE_FOR_MS = 2 * MINUTE_MS;
/** The feed trails events by about this much. */
const FEED_LAG_MS = MINUTE_MS;
/**
 * In a gap between polls this long, No. 8 can be issued twice, so the feed's time may be that of
 * the second issue.
 */
const LONG_GAP_MS = 30 * MINUTE_MS;

/**
 * The input that now decides a signal. It is the log's, or this adapter's own latest report until
 * the log has stored that report.
 */
interface Word {
  readonly id: string;
  readonly inForce: boolean;
  readonly at: Instant;
  readonly estimated: boolean;
  readonly isOwn: boolean;
}

/** Every instance polls and derives the same id, so the log keeps their reports as one input. */
const idOf = (signal: Signal, what: string, at: Instant): string =>
  `${OBSERVATORY}:${signal}:${what}:${formatInstant(at)}`;

/** The `Word` that stands in for a report until the log has stored the report. */
function unstoredWord(
  report: Report,
  inForce: boolean,
  replaced: Word | undefined,
  polledAt: Instant,
): Word {
  const own = { inForce, isOwn: true };
  if ('withdraws' in report)
    return {
      ...own,
      id: `withdraw:${report.withdraws}`,
      at: replaced?.at ?? polledAt,
      estimated: false,
    };
  return {
    ...own,
    id: report.id ?? '',
    at: report.at ?? polledAt,
    estimated: report.estimated ?? false,
  };
}

function disputeText({ signal, inForce }: Reading, word: Word | undefined): string {
  const entered = word
    ? `${word.inForce ? 'began' : 'ended'} at ${formatDayAndClock(word.at)} by input ${word.id}`
    : 'was withdrawn';
  return `${SIGNAL_NAMES[signal]} ${entered}, but the Observatory has it ${inForce ? '' : 'not '}in force.`;
}

/**
 * Turns the states that the feed shows into reports of changes. The input that decides a signal (a
 * `Word`) is overturned only by newer evidence.
 */
export class ObservatoryMemory {
  /** Each signal on which the feed and the log differ: the disputed input's id, and since when. */
  private readonly disputes = new Map<
    Signal,
    { id: string | undefined; since: Instant; text: string }
  >();
  private readonly unstored = new Map<Signal, Word>();

  constructor(
    private readonly log: Pick<SourceContext, 'lastAbout' | 'hasInput'>,
    private readonly sightings: Sightings,
  ) {}

  get disagreements(): string[] {
    return [...this.disputes.values()].map(({ text }) => text);
  }

  changesIn(readings: readonly Reading[], polledAt: Instant, isWhole: boolean): Report[] {
    const reports = readings.flatMap((reading) => this.changeIn(reading, polledAt) ?? []);
    this.sightings.note(readings, polledAt, isWhole);
    return reports;
  }

  private changeIn(reading: Reading, polledAt: Instant): Report | undefined {
    const { signal, inForce } = reading;
    const word = this.wordOn(signal);
    const earlier = this.disputes.get(signal);
    this.disputes.delete(signal);
    if (inForce === (word?.inForce ?? false)) return undefined;

    const since = earlier && earlier.id === word?.id ? earlier.since : polledAt;
    const report = this.reportAgainst(word, reading, since, polledAt);
    if (report) this.unstored.set(signal, unstoredWord(report, inForce, word, polledAt));
    else this.disputes.set(signal, { id: word?.id, since, text: disputeText(reading, word) });
    return report;
  }

  /** The report that overturns `word`, if the feed's evidence is enough. */
  private reportAgainst(
    word: Word | undefined,
    reading: Reading,
    disputedSince: Instant,
    polledAt: Instant,
  ): Report | undefined {
    const { signal, inForce } = reading;
    const lastSupported = this.sightings.news?.[inForce ? 'seenOff' : 'seenOn'][signal] ?? 0;
    // `contradictedAt` is the time since which no instance's poll has agreed with `word`. It counts
    // only against this adapter's own input, and only once it has lasted longer than a cache could.
    const contradictedAt = Math.max(disputedSince, lastSupported + 1);
    const outlasted =
      word?.isOwn && polledAt - contradictedAt > STALE_FOR_MS ? contradictedAt : undefined;
    const candidates = inForce
      ? this.starts(reading, word, polledAt, outlasted)
      : word && this.ends(reading, word, polledAt, outlasted);
    // A candidate that is already in the log was withdrawn or overruled by an operator, so skip it.
    return candidates?.find(
      (candidate) => 'withdraws' in candidate || !this.log.hasInput(candidate.id ?? ''),
    );
  }

  private starts(
    { signal, since = 0, beganEarlier }: Reading,
    word: Word | undefined,
    polledAt: Instant,
    outlasted: Instant | undefined,
  ): Report[] {
    const on = (what: string, named: Instant, at: Instant, estimated: boolean): Report => ({
      id: idOf(signal, what, named),
      signal,
      action: 'on',
      at,
      ...(estimated && { estimated }),
    });
    const afterEnd = (word?.at ?? 0) + 1;
    // The feed's time is in the future, so all we know is that the warning began before this poll.
    if (since > polledAt + FEED_AHEAD_MS)
      return [on('on-before', since, Math.max(polledAt, afterEnd), true)];
    if (word && since < afterEnd) {
      // A warning that had seemed to vanish is back, so it never ended.
      if (word.isOwn && word.estimated && !this.log.hasInput(`withdraw:${word.id}`))
        return [{ withdraws: word.id }];
      return outlasted ? [on('on', afterEnd, afterEnd, true)] : [];
    }
    const lastClear = this.sightings.news?.seenOff[signal];
    const isLongGap = signal === 'typhoon' && since - (lastClear ?? since) > LONG_GAP_MS;
    const asIssued = on('on', since, since, Boolean(beganEarlier) || isLongGap);
    if (!beganEarlier || lastClear === undefined) return [asIssued];
    // The start is dated at most a day back: each session date begins afresh, so an earlier time
    // would change nothing.
    const earliest = Math.min(since, Math.max(lastClear - FEED_LAG_MS, afterEnd, since - DAY_MS));
    return [on('on-by', since, earliest, true), asIssued];
  }

  private ends(
    { signal, since, cancelledAt }: Reading,
    word: Word,
    polledAt: Instant,
    outlasted: Instant | undefined,
  ): Report[] {
    const off = (at: Instant, estimated: boolean): Report[] => [
      { id: idOf(signal, 'off', at), signal, action: 'off', at, ...(estimated && { estimated }) },
    ];
    // An absent entry, or one dated in the future, does not tell when the warning ended.
    if (since === undefined || since > polledAt + FEED_AHEAD_MS)
      return outlasted ? off(Math.max(outlasted, word.at + 1), true) : [];
    const warnedAt = Math.max(word.at, this.sightings.news?.issued[signal] ?? 0);
    const newer = [since, cancelledAt ?? 0].find((at) => at > warnedAt);
    return newer === undefined ? [] : off(newer, false);
  }

  private wordOn(signal: Signal): Word | undefined {
    const unstored = this.unstored.get(signal);
    if (unstored && !this.log.hasInput(unstored.id)) return unstored;
    this.unstored.delete(signal);
    const input = this.log.lastAbout(signal);
    return (
      input && {
        id: input.id,
        inForce: input.action === 'on',
        at: Date.parse(input.at),
        estimated: input.estimated ?? false,
        isOwn: input.source === OBSERVATORY,
      }
    );
  }
}
