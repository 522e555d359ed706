import { defer, first, mergeAll, type Observable, repeat } from 'rxjs';
import { BadInputError, messageOf } from '../../core/base/errors.js';
import { type Host, sleep, systemHost } from '../../core/base/host.js';
import type { Instant } from '../../core/base/time.js';
import type { FeedNews } from '../../core/protocol/presence.js';
import { Advisories } from './advisories.js';
import { fetchJson, proxyFor } from './fetch-json.js';
import { OBSERVATORY, ObservatoryMemory } from './observatory-memory.js';
import { readSummary } from './observatory-reply.js';
import { Sightings } from './sightings.js';
import type { FeedHealth, Report, SourceContext, WeatherSource } from './source.js';

const OBSERVATORY_URL = 'https://data.weather.gov.hk/weatherAPI/opendata/weather.php';

const TIMEOUT_MS = 10_000;
/**
 * Each failure doubles the wait, up to this many intervals: a storm must not go unseen for long.
 */
const MOST_INTERVALS = 4;
const TRUST_CHECK_MS = 250;

export interface ObservatoryOptions {
  readonly url?: string | undefined;
  readonly intervalMs: number;
  readonly timeoutMs?: number;
  readonly host?: Host;
  /** Replaces the HTTP request to the feed. */
  readonly ask?: (dataType: string) => Promise<unknown>;
}

/** Polls the Hong Kong Observatory for No. 8 and black rain. Extreme Conditions are in no feed. */
export class Observatory implements WeatherSource, FeedHealth {
  readonly name = OBSERVATORY;
  disagreements: readonly string[] = [];
  /** The proxy that the environment sets for the feed, without any password. */
  readonly proxy: string | undefined;
  private readonly url: URL;
  private readonly host: Host;
  private readonly sightings = new Sightings();
  private readonly advice = new Advisories((dataType) => this.ask(dataType));
  private answeredAtMs: number;
  private hasAnswered = false;
  private hasHeardOthers = false;
  private polledAt: Instant = 0;
  private failures = 0;

  constructor(private readonly options: ObservatoryOptions) {
    const url = options.url ?? OBSERVATORY_URL;
    if (!/^https?:/.test(url) || !URL.canParse(url))
      throw new BadInputError('--hko-url must be an http or https URL.');
    this.url = new URL(url);
    this.proxy = options.ask ? undefined : proxyFor(this.url);
    this.host = options.host ?? systemHost;
    this.answeredAtMs = this.host.monotonicMs();
  }

  get advisories(): readonly string[] {
    return this.advice.inForce;
  }

  ageSeconds(): number {
    return Math.round((this.host.monotonicMs() - this.answeredAtMs) / 100) / 10;
  }

  leastAgeSeconds(now: Instant): number {
    const { at, hasAnswered } = this.sightings.news ?? {};
    // The latest answer came from another instance only if it is later than this instance's poll.
    if (!hasAnswered || at === undefined || at <= this.polledAt) return this.ageSeconds();
    return Math.min(this.ageSeconds(), Math.max(0, Math.round((now - at) / 100) / 10));
  }

  news(): FeedNews | undefined {
    return this.hasHeardOthers ? this.sightings.news : undefined;
  }

  hear(news: readonly FeedNews[], now: Instant): void {
    this.sightings.merge(news, now);
    // A restart must not make a dead feed look fresh.
    if (!this.hasHeardOthers && !this.hasAnswered) {
      this.answeredAtMs =
        this.host.monotonicMs() - Math.max(0, now - (this.sightings.news?.at ?? now));
    }
    this.hasHeardOthers = true;
  }

  reports(context: SourceContext): Observable<Report> {
    const memory = new ObservatoryMemory(context, this.sightings);
    const pause = () =>
      sleep(this.host, this.options.intervalMs * Math.min(2 ** this.failures, MOST_INTERVALS));
    // A poll is discarded while the clock is in doubt, so poll again as soon as it is trusted.
    const untilTrusted = defer(() => sleep(this.host, TRUST_CHECK_MS)).pipe(
      repeat(),
      first(context.clockIsTrusted),
    );
    const delay = () => (context.clockIsTrusted() ? pause() : untilTrusted);
    return defer(() => this.poll(memory, context)).pipe(mergeAll(), repeat({ delay }));
  }

  private async poll(
    memory: ObservatoryMemory,
    { clock, clockIsTrusted, logger }: SourceContext,
  ): Promise<Report[]> {
    let reports: Report[] = [];
    try {
      const { readings, unreadable, cycloneIsNear } = readSummary(await this.ask('warnsum'));
      // Discarding this reply is safe, because the instances whose clocks are right poll too.
      if (!clockIsTrusted()) return [];
      this.polledAt = clock.now();
      reports = memory.changesIn(readings, this.polledAt, unreadable.length === 0);
      this.disagreements = memory.disagreements;
      this.advice.refresh(cycloneIsNear);
      if (unreadable.length > 0)
        throw new Error(`its ${unreadable.join(' and ')} entry is not understood`);
      if (this.failures > 0) logger.info('The Observatory feed is answering again');
      this.failures = 0;
      this.answeredAtMs = this.host.monotonicMs();
      this.hasAnswered = true;
    } catch (error) {
      this.disagreements = [];
      if (this.failures++ === 0)
        logger.warn(`The Observatory feed failed, so its last state stands: ${messageOf(error)}`);
    }
    return reports;
  }

  /** Makes one request to the feed, without changing this adapter's state. */
  ask(dataType: string): Promise<unknown> {
    if (this.options.ask) return this.options.ask(dataType);
    const url = new URL(this.url);
    url.searchParams.set('dataType', dataType);
    url.searchParams.set('lang', 'en');
    return fetchJson(url, AbortSignal.timeout(this.options.timeoutMs ?? TIMEOUT_MS));
  }
}
