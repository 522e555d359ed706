import { DAY_MS, type Instant, sessionDayOf, startOfSessionDay } from '../../base/time.js';
import type { Input } from '../../protocol/input.js';
import { lastOfEachSource, withTheirWithdrawals } from './compaction.js';
import { isReport, isReportTopic } from './kinds.js';
import type { InputLog } from './log.js';
import { firstAfter, firstWhere, type Track } from './tracks.js';

/*
 * An instance keeps in memory the inputs that still have an effect, and few others. Today's state
 * follows from today's warnings and decisions, and from the last ones before today. A report only
 * narrows the state while it is in force, so only the last report on each track is needed.
 */

/**
 * All warnings and decisions are kept for this long, so that they can be restored to an emptied
 * store.
 */
export const HELD_FOR_MS = 31 * DAY_MS;
/** A question about a time this close to now is a question about the present. */
export const PRESENT_MS = 10_000;
/** The last reports to arrive are held for a while too, since the store may yet lose them. */
const LAST_REPORTS = { count: 200, ms: 2 * DAY_MS };
/**
 * Each track keeps this many older inputs, since a withdrawal puts the one before back in effect.
 */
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
    // Whether a warning's end counts depends on the others of its instant, so all of them are kept.
    const from = isOfReports ? first : firstAfter(entries, (entries[first]?.event.at ?? 0) - 1);
    return entries.slice(from).map(({ input }) => input);
  });
  const arrivedWithin = (ms: number) => (input: Input) => Date.parse(input.receivedAt) >= now - ms;
  const worthHolding = [
    ...onTracks,
    ...inputs.filter(isReport).slice(-LAST_REPORTS.count).filter(arrivedWithin(LAST_REPORTS.ms)),
    ...inputs.filter((input) => !isReport(input)).filter(arrivedWithin(HELD_FOR_MS)),
    ...lastOfEachSource(inputs),
  ];
  return withTheirWithdrawals(inputs, worthHolding);
}

/** Drops from the log every input that no longer has an effect. */
export function compact(
  log: InputLog,
  now: Instant,
  alsoKeeps: (input: Input) => boolean = () => false,
): void {
  const kept = idsWorthHolding(log, now);
  log.letGo(log.all().filter((input) => !kept.has(input.id) && !alsoKeeps(input)));
}

/**
 * How many of a track's entries up to an instant lie after its floor, with none missing between.
 */
function depthOf({ entries, floor }: Track, at: Instant): number {
  if (floor === undefined) return Number.POSITIVE_INFINITY;
  return firstAfter(entries, at) - firstWhere(entries, ({ sortKey }) => sortKey > floor);
}

/**
 * Whether the log gives the right states after an instant, despite the inputs that were dropped.
 */
export const isWholeAfter = (log: InputLog, at: Instant): boolean =>
  log.tracks.all().every((track) => depthOf(track, at) > 0);

/**
 * How many more withdrawals the log can take and still give the same present state as the whole
 * log. A negative number means that it already cannot, as after the clock steps back, and that
 * older inputs must be read again.
 */
export function sparesIn(log: InputLog, now: Instant): number {
  const eve = startOfSessionDay(sessionDayOf(now)) - 1;
  const depths = log.tracks
    .all()
    .map((track) => depthOf(track, isReportTopic(track.topic) ? now : eve));
  return Math.min(...depths) - 1;
}
