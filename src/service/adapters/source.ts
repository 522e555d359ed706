import type { Observable } from 'rxjs';
import { z } from 'zod';
import type { Instant } from '../../core/base/time.js';
import { SIGNALS, type Signal } from '../../core/base/vocabulary.js';
import type { Clock } from '../../core/engine/clock.js';
import { type Input, isDotsAlone, type WarningInput } from '../../core/protocol/input.js';
import type { FeedNews } from '../../core/protocol/presence.js';

const EPOCH_MS = '"at" must be in epoch milliseconds, such as 1797818400000.';

const common = {
  // The lower bound catches a time given in seconds.
  at: z.int(EPOCH_MS).min(1e12, EPOCH_MS).max(1e13, EPOCH_MS).optional(),
  id: z
    .string()
    .min(1)
    .max(200)
    .refine((id) => !isDotsAlone(id))
    .optional(),
};

/** What an adapter emits. `at` is epoch milliseconds, and is now if it is left out. */
export const warningReportSchema = z.object({
  signal: z.enum(SIGNALS),
  action: z.enum(['on', 'off']),
  estimated: z.boolean().optional(),
  ...common,
});

export const withdrawalReportSchema = z.object({ withdraws: z.string() });

/** The Exchange's status. Its other keys are checked as they are over HTTP. */
export const statusReportSchema = z.looseObject(common);

export type Report = z.infer<typeof warningReportSchema | typeof withdrawalReportSchema>;
export type StatusReport = z.infer<typeof statusReportSchema>;

export interface SourceContext {
  readonly clock: Clock;
  /** False while the other instances show this one's clock to be wrong. */
  clockIsTrusted(): boolean;
  /** The input that decides a signal, whoever sent it. */
  lastAbout(signal: Signal): WarningInput | undefined;
  /** Whether the log has an input with this id, withdrawn or not. */
  hasInput(id: string): boolean;
  /** This source's latest input about a signal, from before a restart too. */
  lastReported(signal: Signal): WarningInput | undefined;
  readonly logger: Record<'info' | 'warn', (text: string) => void>;
}

/** A source of weather, or of the Exchange's status. Its name is recorded on each of its inputs. */
export interface WeatherSource {
  readonly name: string;
  /** It may be an async generator function. */
  reports(
    context: SourceContext,
  ): Observable<Report | StatusReport> | AsyncIterable<Report | StatusReport>;
}

/** How a polled feed is doing, for the heartbeat and the metrics. */
export interface FeedHealth {
  /** The seconds since the feed last answered this instance. */
  ageSeconds(): number;
  /** The seconds since the feed last answered any instance. */
  leastAgeSeconds(now: Instant): number;
  readonly advisories: readonly string[];
  /**
   * One sentence for each signal on which the feed contradicts the log without enough evidence to
   * change it.
   */
  readonly disagreements: readonly string[];
  /**
   * What to tell the other instances about the feed. It is `undefined` until `hear` has passed on
   * what they and the store know.
   */
  news(): FeedNews | undefined;
  hear(news: readonly FeedNews[], now: Instant): void;
}

export const lastReportIn = (
  inputs: readonly Input[],
  source: string,
  signal: Signal,
): WarningInput | undefined =>
  inputs.findLast(
    (input): input is WarningInput =>
      input.kind === 'warning' && input.source === source && input.signal === signal,
  );
