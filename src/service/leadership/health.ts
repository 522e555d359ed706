import { calendarDayOf } from '../../core/base/time.js';
import { VERSION } from '../../core/base/version.js';
import { ADVISORIES } from '../../core/base/vocabulary.js';
import type { Heartbeat } from '../../core/protocol/message.js';
import { SILENCE_LIMIT_MS } from '../../core/protocol/redis-keys.js';
import type { Runtime } from '../runtime.js';
import { CAUTION_KINDS } from './cautions.js';
import type { Leadership } from './leadership.js';
import { OBSTACLE_KINDS } from './obstacles.js';

/** Whether this instance's answers can be trusted, and the gauges that say the same. */
export class Health {
  /** The last heartbeat that this instance heard. */
  heartbeat: Heartbeat | undefined;
  /** When it was sent, on the monotonic clock. */
  private ledAtMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly runtime: Runtime,
    private readonly leadership: Leadership,
  ) {
    const { metrics, store, feed, rulebook, clock, machineClock, host } = runtime;
    store.updates$.subscribe((update) => {
      if (update.type !== 'heartbeat') return;
      this.heartbeat = update.heartbeat;
      const { latest } = machineClock.storeTime();
      this.ledAtMs =
        host.monotonicMs() - Math.max(0, latest - (update.heartbeat.storeAt ?? latest));
    });
    metrics.info('build_info', 'The version, and a hash of the rulebook with its amendments', {
      version: VERSION,
      rulebook: runtime.settings.rulebook,
    });
    metrics.gauge('leader', '1 on the instance that publishes', () => leadership.is('leading'));
    metrics.gauge(
      'store_up',
      '1 while the store answers and takes writes',
      () => leadership.isStoreUp,
    );
    metrics.gauge('ready', '1 while /readyz succeeds', () => this.fault() === undefined);
    metrics.gauges(
      'unfit',
      '1 for the reason why this instance cannot vouch',
      OBSTACLE_KINDS,
      (kind) => leadership.obstacle?.kind === kind,
    );
    metrics.gauges(
      'warning',
      '1 for each thing that an operator should look into',
      CAUTION_KINDS,
      (kind) => leadership.cautions.current.has(kind),
    );
    metrics.gauge(
      'clock_skew_seconds',
      "How far the clock is ahead of the store's",
      () => runtime.skewMs() / 1000,
    );
    metrics.gauge(
      'calendar_days_left',
      'Days until the calendar ends',
      () => rulebook.calendar.lastDay - calendarDayOf(clock.now()),
    );
    if (feed) {
      metrics.gauge('feed_age_seconds', 'Since the weather feed last answered', () =>
        feed.ageSeconds(),
      );
      metrics.gauge(
        'advisories',
        'Advisories in force, such as the advance notice of No. 8',
        () => feed.advisories.length,
      );
      metrics.gauges('advisory', 'Whether each advisory is in force', ADVISORIES, (kind) =>
        feed.advisories.includes(kind),
      );
    }
  }

  /** How much longer the last heartbeat vouches for the states. */
  get trustedForMs(): number {
    return this.ledAtMs + SILENCE_LIMIT_MS - this.runtime.host.monotonicMs();
  }

  /** Why the states cannot be trusted, if they cannot. */
  fault(): string | undefined {
    const { leadership } = this;
    leadership.review();
    if (leadership.obstacle) return leadership.obstacle.text;
    const isLed = leadership.publisher?.hasVouched || this.trustedForMs > 0;
    return isLed ? undefined : 'No leader is publishing.';
  }
}
