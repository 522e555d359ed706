import { z } from 'zod';
import type { Instant } from '../../core/base/time.js';
import type { Signal } from '../../core/base/vocabulary.js';
import { timestamp } from '../../core/protocol/message.js';

/** What one reply says about a signal. `since` is unknown when its entry is simply absent. */
export interface Reading {
  readonly signal: Signal;
  readonly inForce: boolean;
  readonly since: Instant | undefined;
  /** When the entry was cancelled, if it was. The entry says nothing about any later moment. */
  readonly cancelledAt?: Instant | undefined;
  /** No. 9 and No. 10 follow No. 8, so the storm began before `since`. */
  readonly beganEarlier?: boolean;
}

export interface Summary {
  readonly readings: readonly Reading[];
  /** The keys of the entries that were not understood. Nothing is concluded about their signals. */
  readonly unreadable: readonly string[];
  /** Signal No. 1 or 3 is up, so No. 8 may be announced. */
  readonly cycloneIsNear: boolean;
}

const FAMILIES = [
  {
    key: 'WTCSGNL',
    signal: 'typhoon',
    severe: /^TC(8(NE|SE|SW|NW)?|9|10)$/,
    lesser: /^(TC1|TC3|CANCEL)$/,
  },
  { key: 'WRAIN', signal: 'black-rain', severe: /^WRAINB$/, lesser: /^(WRAIN[AR]|CANCEL)$/ },
] as const;

const entrySchema = z.object({
  code: z.string(),
  actionCode: z.string().optional(),
  issueTime: timestamp,
  updateTime: timestamp.optional(),
});

// An error that comes back as JSON has no warning in it, and must not pass for fair weather.
const replySchema = z
  .record(z.string(), z.unknown())
  .refine(
    (reply) =>
      Object.keys(reply).length === 0 || Object.keys(reply).some((key) => /^W[A-Z0-9]+$/.test(key)),
  );

function readingOf(entry: z.infer<typeof entrySchema>, signal: Signal, isSevere: boolean): Reading {
  const isCancelled = entry.actionCode === 'CANCEL' || entry.code === 'CANCEL';
  // A cancelled rainstorm keeps its colour. If the colour is amber or red, any black rainstorm
  // ended when that colour was issued, and not at the cancellation.
  const endedOnCancel = isCancelled && (isSevere || entry.code === 'CANCEL');
  const since = endedOnCancel ? entry.updateTime : entry.issueTime;
  return {
    signal,
    inForce: isSevere && !isCancelled,
    since: since ? Date.parse(since) : undefined,
    cancelledAt: isCancelled && entry.updateTime ? Date.parse(entry.updateTime) : undefined,
    beganEarlier: /^TC(9|10)$/.test(entry.code),
  };
}

/** Reads a `warnsum` reply. @throws if it is not one. */
export function readSummary(json: unknown): Summary {
  const reply = replySchema.safeParse(json).data;
  if (!reply) throw new Error('the reply is not a warning summary');
  const readings: Reading[] = [];
  const unreadable: string[] = [];
  for (const { key, signal, severe, lesser } of FAMILIES) {
    const entry = entrySchema.safeParse(reply[key]).data;
    if (!(key in reply)) readings.push({ signal, inForce: false, since: undefined });
    else if (!entry || !(severe.test(entry.code) || lesser.test(entry.code))) unreadable.push(key);
    else readings.push(readingOf(entry, signal, severe.test(entry.code)));
  }
  const cycloneIsNear = /^TC[13]$/.test(entrySchema.safeParse(reply.WTCSGNL).data?.code ?? '');
  return { readings, unreadable, cycloneIsNear };
}
