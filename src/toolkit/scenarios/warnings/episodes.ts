import { BadInputError } from '../../../core/base/errors.js';
import { formatDayAndClock, type Instant, NEVER } from '../../../core/base/time.js';
import type { Episode, Signal } from '../../../core/base/vocabulary.js';
import type { WarningName } from './warning-names.js';

/** What a table of warnings says. */
export interface WarningsRead {
  readonly title?: string | undefined;
  /** The episodes may overlap, and may lie outside the calendar. */
  readonly episodes?: readonly Episode[];
  /**
   * When the first and last warnings of any kind began. These give dates to a file that has no
   * severe warning.
   */
  readonly lesserTimes?: readonly Instant[];
  /** What the user should know about how the file was read. */
  readonly notices?: readonly string[];
}

/** Joins episodes that touch or overlap, so that No. 8, 9 and 8 again make one episode. */
export function joinedEpisodes(episodes: readonly Episode[]): Episode[] {
  const joined: Episode[] = [];
  const inOrder = episodes.toSorted((a, b) =>
    a.signal === b.signal ? a.from - b.from : a.signal < b.signal ? -1 : 1,
  );
  for (const episode of inOrder) {
    const last = joined.at(-1);
    if (last?.signal !== episode.signal || episode.from > last.until) joined.push(episode);
    else if (episode.until > last.until)
      joined[joined.length - 1] = { ...last, until: episode.until };
  }
  return joined;
}

/** Gathers a file's warnings. It joins them as it goes, so that a long file takes little memory. */
export class Episodes {
  private episodes: Episode[] = [];
  private joinsAt = 10_000;
  private earliest: Instant = NEVER;
  private latest: Instant = -NEVER;

  /**
   * Notes the time of a warning of any kind, to give dates to a file that has no severe warning.
   */
  notice(at: Instant): void {
    this.earliest = Math.min(this.earliest, at);
    this.latest = Math.max(this.latest, at);
  }

  add({ raises }: WarningName, from: Instant, until: Instant): void {
    if (until < from)
      throw new BadInputError(
        `The warning ends (${formatDayAndClock(until)}) before it starts (${formatDayAndClock(from)}).`,
      );
    this.notice(from);
    if (!raises || until === from) return;
    if (this.episodes.push({ signal: raises, from, until }) < this.joinsAt) return;
    this.episodes = joinedEpisodes(this.episodes);
    this.joinsAt = Math.max(this.joinsAt, 2 * this.episodes.length);
  }

  get part(): Required<Pick<WarningsRead, 'episodes' | 'lesserTimes'>> {
    return {
      episodes: joinedEpisodes(this.episodes),
      lesserTimes: this.earliest === NEVER ? [] : [this.earliest, this.latest],
    };
  }
}

/**
 * One signal's starts and ends, in any order. They are kept as bare numbers, since there may be
 * millions.
 */
export class Switches {
  private readonly starts: Instant[] = [];
  private readonly ends: Instant[] = [];
  /**
   * The ends that a row states, as against those that a lesser warning implies, with their lines.
   */
  private readonly stated: { at: Instant[]; lines: number[] } = { at: [], lines: [] };

  constructor(private readonly signal: Signal) {}

  add(action: 'on' | 'off', at: Instant, statedOnLine?: number): void {
    (action === 'on' ? this.starts : this.ends).push(at);
    if (action === 'on' || statedOnLine === undefined) return;
    this.stated.at.push(at);
    this.stated.lines.push(statedOnLine);
  }

  /**
   * Adds this signal's episodes. Returns the line of any row that ends it while it is not in force.
   */
  addTo(episodes: Episodes): number | undefined {
    const starts = Float64Array.from(this.starts).sort();
    const ends = Float64Array.from(this.ends).sort();
    const idle = new Set<Instant>();
    let next = 0;
    let from: Instant | undefined;
    for (const [index, at] of ends.entries()) {
      for (; (starts[next] ?? NEVER) <= at; next++) from ??= starts[next];
      // A start outranks an end of the same instant: No. 8 giving way to No. 9 is one episode.
      if (starts[next - 1] === at || ends[index - 1] === at) continue;
      if (from === undefined) idle.add(at);
      else episodes.add({ raises: this.signal }, from, at);
      from = undefined;
    }
    from ??= starts[next];
    if (from !== undefined) episodes.add({ raises: this.signal }, from, NEVER);
    return this.stated.lines[this.stated.at.findIndex((at) => idle.has(at))];
  }
}
