import type { Logger } from 'pino';
import type { Host } from '../core/base/host.js';
import type { Clock } from '../core/engine/clock.js';
import type { KeptRuns, Present } from '../core/engine/kept-runs.js';
import type { Rules } from '../core/engine/run.js';
import type { Settings } from '../core/protocol/presence.js';
import type { Product, Rulebook } from '../core/rulebook/rulebook.js';
import type { Scenario } from '../toolkit/scenarios/scenario.js';
import type { FeedHealth } from './adapters/source.js';
import type { AgreedClock } from './clocks/agreed-clock.js';
import type { DrillClock } from './clocks/drill-clock.js';
import type { Peers } from './clocks/peers.js';
import type { InputMirror } from './inputs/input-mirror.js';
import type { Losses } from './inputs/losses.js';
import type { Metrics } from './metrics.js';
import type { Store } from './store/store.js';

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
  readonly rules: Required<Rules>;
  readonly settings: Settings;
  /** How long before a close its warning goes out, if not the usual five minutes. */
  readonly warnBeforeMs: number | undefined;
  readonly host: Host;
  /** The market's time: a drill's, or else the machine's. */
  readonly clock: Clock;
  readonly machineClock: AgreedClock;
  /**
   * How far the market's time is ahead of the store's. It is 0 in a drill, which has its own clock.
   */
  skewMs(): number;
  readonly peers: Peers;
  readonly drill: Drill | undefined;
  readonly store: Store;
  readonly inputs: InputMirror;
  readonly keptRuns: KeptRuns;
  /** Why a source's warning is not in the store yet, once a try has failed. */
  readonly backlog: { failure?: string | undefined };
  readonly losses: Losses;
  readonly feed: FeedHealth | undefined;
  readonly metrics: Metrics;
  readonly logger: Logger;
}

export const presentOf = ({ inputs, products, rules, keptRuns }: Runtime): Present => ({
  now: inputs.now(),
  products,
  rules,
  log: inputs.log,
  keptRuns,
});
