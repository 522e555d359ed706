import { BadInputError } from '../../core/base/errors.js';
import { formatInstant, type Instant, NEVER } from '../../core/base/time.js';
import type { ClockSetting, Scenario } from '../scenarios/scenario.js';

/** Turns a log's times into the market's. They differ only in a live drill. */
export class LogClock {
  readonly isDrill: boolean;
  private readonly settings: readonly ClockSetting[];

  constructor(private readonly scenario: Scenario | undefined) {
    this.settings = scenario?.clock?.toSorted((a, b) => a.realAt - b.realAt) ?? [];
    this.isDrill = this.settings.length > 0;
  }

  /** @throws BadInputError for a time before the drill began. */
  requireStarted(loggedAt: Instant): void {
    const began = this.settings[0]?.realAt ?? loggedAt;
    if (loggedAt >= began) return;
    throw new BadInputError(
      `It was logged at ${formatInstant(loggedAt)}, before the drill began at ${formatInstant(began)}.`,
    );
  }

  /** The first moment of the log at which the market's clock read this time, or a later one. */
  loggedTime(at: Instant): Instant {
    for (const [index, { realAt, at: setTo, speed }] of this.settings.entries()) {
      const reachedAt = at <= setTo ? realAt : realAt + (at - setTo) / speed;
      if (reachedAt < (this.settings[index + 1]?.realAt ?? NEVER)) return Math.round(reachedAt);
    }
    return at;
  }

  /**
   * The market's time at a moment of the log, for someone who had last heard of the drill's clock
   * at `heardAt`.
   */
  marketTime(loggedAt: Instant, heardAt: Instant = loggedAt): Instant {
    const { settings, scenario } = this;
    if (!this.isDrill || !scenario) return loggedAt;
    const setting = settings.findLast(({ realAt }) => realAt <= heardAt) ?? settings[0];
    const { realAt = loggedAt, at = loggedAt, speed = 0 } = setting ?? {};
    return Math.min(scenario.endAt, Math.floor(at + Math.max(0, loggedAt - realAt) * speed));
  }
}
