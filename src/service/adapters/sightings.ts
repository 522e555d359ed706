import { type Instant, MINUTE_MS } from '../../core/base/time.js';
import { SIGNALS } from '../../core/base/vocabulary.js';
import type { FeedNews } from '../../core/protocol/presence.js';
import type { Reading } from './observatory-reply.js';

const KINDS = ['seenOn', 'seenOff', 'issued'] as const;

/** A time further ahead than this was noted under a wrong clock. */
export const FEED_AHEAD_MS = 5 * MINUTE_MS;

/**
 * What all instances' polls have shown, so that one instance's stale cache cannot overrule them.
 */
export class Sightings {
  news: FeedNews | undefined;

  /**
   * Records one poll. If an entry was not understood (`isWhole` is false), the other readings
   * count, but the feed is not considered to have answered.
   */
  note(readings: readonly Reading[], polledAt: Instant, isWhole: boolean): void {
    const own: FeedNews = {
      at: polledAt,
      hasAnswered: isWhole,
      seenOn: {},
      seenOff: {},
      issued: {},
    };
    for (const { signal, inForce, since } of readings) {
      own[inForce ? 'seenOn' : 'seenOff'][signal] = polledAt;
      if (inForce) own.issued[signal] = since;
    }
    this.merge([own], polledAt);
  }

  merge(others: readonly FeedNews[], now: Instant): void {
    const isPast = (at: Instant | undefined): at is Instant =>
      at !== undefined && at <= now + FEED_AHEAD_MS;
    const all = [...others, ...(this.news ? [this.news] : [])].filter(({ at }) => isPast(at));
    const answered = all.filter(({ hasAnswered }) => hasAnswered).map(({ at }) => at);
    const hasAnswered = answered.length > 0;
    const at = hasAnswered ? Math.max(...answered) : Math.min(now, ...all.map((news) => news.at));
    this.news = { at, hasAnswered, seenOn: {}, seenOff: {}, issued: {} };
    for (const kind of KINDS) {
      for (const signal of SIGNALS) {
        const times = all.map((news) => news[kind][signal]).filter(isPast);
        if (times.length > 0) this.news[kind][signal] = Math.max(...times);
      }
    }
  }
}
