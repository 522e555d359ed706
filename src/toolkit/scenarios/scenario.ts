import type { Day, Instant } from '../../core/base/time.js';
import type { WeatherRules } from '../../core/base/vocabulary.js';
import type { Input } from '../../core/protocol/input.js';
import type { Product } from '../../core/rulebook/rulebook.js';
import type { Expectation } from './expectations.js';
import type { WarningsRead } from './warnings/episodes.js';

/** A moment at which a live drill's clock was set. It runs on from there at that speed. */
export interface ClockSetting {
  readonly realAt: Instant;
  readonly at: Instant;
  readonly speed: number;
}

/** What one file says. Several can make up a scenario. */
export interface ScenarioPart extends WarningsRead {
  readonly description?: string | undefined;
  readonly invented?: boolean | undefined;
  readonly weatherRules?: WeatherRules | undefined;
  readonly followsExchange?: boolean | undefined;
  readonly products?: readonly string[] | undefined;
  readonly from?: Day | undefined;
  readonly to?: Day | undefined;
  readonly startAt?: Instant | undefined;
  readonly inputs?: readonly Input[];
  readonly expectations?: readonly Expectation[];
  readonly clock?: readonly ClockSetting[] | undefined;
}

/** A scenario that is ready to run. */
export interface Scenario {
  readonly title: string;
  readonly description: string | undefined;
  readonly invented: boolean;
  readonly weatherRules: WeatherRules;
  readonly followsExchange: boolean;
  readonly products: readonly Product[];
  /** Session dates, inclusive. */
  readonly from: Day;
  readonly to: Day;
  readonly startAt: Instant;
  /** The last instant that belongs to the scenario. */
  readonly endAt: Instant;
  readonly inputs: readonly Input[];
  readonly expectations: readonly Expectation[];
  /** Those that were written for other products, dates, hours or weather rules. */
  readonly skippedExpectations: readonly Expectation[];
  readonly files: readonly { readonly name: string; readonly sha256: string }[];
  /** For the record of a live drill: how its time lines up with real time. */
  readonly clock: readonly ClockSetting[] | undefined;
  /** What the user should know about how the scenario's files were read. */
  readonly notices: readonly string[];
}
