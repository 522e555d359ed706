import { DAY_MS, type Instant, sessionDayOf, startOfSessionDay } from '../../base/time.js';
import type { Input } from '../../protocol/input.js';
import { lastOfEachSource, withTheirWithdrawals } from './compaction.js';
import { isReportTopic } from './kinds.js';
import type { InputLog } from './log.js';
import { firstAfter, firstWhere, type Track } from './tracks.js';

/*
 * An instance holds what still has an effect, and little more. Today's state follows from today's
 * warnings and decisions and the last before them. A report only narrows the moment, so of reports it
 * takes just the last on each track, however many came before.
 */

/** Warnings and decisions are held whole for this long, so that an emptied store gets them back. */
export const HELD_FOR_MS = 31 * DAY_MS;
/** A question about a time this close to now is a question about the present. */
export const PRESENT_MS = 10_000;
/** The last reports to arrive are held for a while too, since the store may yet lose them. */
const LAST_REPORTS = { count: 200, ms: 2 * DAY_MS };
/** Each track keeps this many from before it is needed, for withdrawals to uncover. */
const SPARES = 4;

/** The id of each input that an instance should go on holding. */
export function idsWorthHolding(log: InputLog, now: Instant): Set<string> {
  const inputs = log.all();
  const onTracks = log.tracks.all().flatMap(({ topic, entries }) => {
    const isOfReports = isReportTopic(topic);
    const first = Math.max(
      0,
      firstAfter(entries, now - (isOfReports ? PRESENT_MS : HELD_FOR_MS)) - SPARES,
    );
    // Whether the end of a warning counts hangs on the others of its instant.
    const from = isOfReports ? first : firstAfter(entries, (entries[first]?.event.at ?? 0) - 1);
    return entries.slice(from).map(({ input }) => input);
  });
  const arrivedWithin = (ms: number) => (input: Input) => Date.parse(input.receivedAt) >= now - ms;
  const isReport = ({ kind }: Input): boolean => kind === 'exchange-status';
  const worthHolding = [
    ...onTracks,
    ...inputs.filter(isReport).slice(-LAST_REPORTS.count).filter(arrivedWithin(LAST_REPORTS.ms)),
    ...inputs.filter((input) => !isReport(input)).filter(arrivedWithin(HELD_FOR_MS)),
    ...lastOfEachSource(inputs),
  ];
  return withTheirWithdrawals(inputs, worthHolding);
}

/** Lets go of all that no longer has an effect. */
export function compact(
  log: InputLog,
  now: Instant,
  alsoKeeps: (input: Input) => boolean = () => false,
): void {
  const kept = idsWorthHolding(log, now);
  log.letGo(log.all().filter((input) => !kept.has(input.id) && !alsoKeeps(input)));
}

/** How many of a track's entries from before an instant are known to be its last ones. */
function depthOf({ entries, floor }: Track, at: Instant): number {
  if (floor === undefined) return Number.POSITIVE_INFINITY;
  return firstAfter(entries, at) - firstWhere(entries, ({ place }) => place > floor);
}

/** Whether nothing that was let go has an effect after an instant. */
export const isWholeAfter = (log: InputLog, at: Instant): boolean =>
  log.tracks.all().every((track) => depthOf(track, at) > 0);

/**
 * How many more withdrawals a log can take and still give the present as the whole log would. Below
 * none it cannot, as after a step back of the clock, and older inputs must be read again.
 */
export function sparesIn(log: InputLog, now: Instant): number {
  const eve = startOfSessionDay(sessionDayOf(now)) - 1;
  const depths = log.tracks
    .all()
    .map((track) => depthOf(track, isReportTopic(track.topic) ? now : eve));
  return Math.min(...depths) - 1;
}
