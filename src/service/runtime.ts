import type { Logger } from 'pino';
import type { FeedHealth } from '../adapters/source.js';
import type { Host } from '../base/host.js';
import type { Instant } from '../base/time.js';
import type { WeatherRules } from '../base/vocabulary.js';
import type { Clock } from '../engine/clock.js';
import { FURTHEST_AHEAD_MS } from '../engine/inputs/checks.js';
import type { Positions } from '../engine/positions.js';
import type { Settings } from '../protocol/presence.js';
import type { Product, Rulebook } from '../rulebook/rulebook.js';
import type { Scenario } from '../scenarios/scenario.js';
import type { Store } from '../store/store.js';
import type { DrillClock } from './clocks.js';
import type { InputMirror } from './inputs/input-mirror.js';
import type { AgreedClock } from './leadership/agreed-clock.js';
import type { Peers } from './leadership/peers.js';
import type { Metrics } from './metrics.js';

export interface Drill {
  readonly scenario: Scenario;
  readonly clock: DrillClock;
  /** The speed at which it starts. */
  readonly speed: number;
}

/** What the parts of a running service share. */
export interface Runtime {
  readonly rulebook: Rulebook;
  readonly products: readonly Product[];
  readonly weatherRules: WeatherRules;
  readonly followsExchange: boolean;
  readonly settings: Settings;
  readonly host: Host;
  /** The market's time: a drill's, or else the machine's. */
  readonly clock: Clock;
  readonly machineClock: AgreedClock;
  /** How far the market's time is ahead of the store's. A drill's has nothing to agree with. */
  skewMs(): number;
  readonly peers: Peers;
  readonly drill: Drill | undefined;
  readonly store: Store;
  readonly inputs: InputMirror;
  readonly positions: Positions;
  /** Why a source's warning is not in the store yet, once a try has failed. */
  readonly backlog: { failure?: string | undefined };
  readonly feed: FeedHealth | undefined;
  readonly metrics: Metrics;
  readonly logger: Logger;
}

/** All that it takes to say how things stand. The readers' thread has one of its own. */
export interface Viewpoint
  extends Pick<
    Runtime,
    'rulebook' | 'products' | 'weatherRules' | 'followsExchange' | 'positions'
  > {
  readonly clock: Pick<Clock, 'now'>;
  readonly inputs: Pick<InputMirror, 'log'>;
}

/** How far the last input's arrival is ahead of the clock, if a small step back would explain it. */
export function logLeadMs({ clock, inputs }: Pick<Viewpoint, 'clock' | 'inputs'>): number {
  const leadMs = Date.parse(inputs.log.latest?.receivedAt ?? '') - clock.now();
  return leadMs >= 0 && leadMs <= FURTHEST_AHEAD_MS ? leadMs : -1;
}

/** Now, or the arrival of the last input if that was stamped just ahead. */
export const presentOf = (runtime: Pick<Viewpoint, 'clock' | 'inputs'>): Instant =>
  runtime.clock.now() + Math.max(0, logLeadMs(runtime));
