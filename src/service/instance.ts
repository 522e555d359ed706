import type { Logger } from 'pino';
import { type Host, systemHost } from '../core/base/host.js';
import type { WeatherRules } from '../core/base/vocabulary.js';
import type { Clock } from '../core/engine/clock.js';
import { KeptRuns } from '../core/engine/kept-runs.js';
import { isRoutine } from '../core/protocol/input.js';
import type { Rulebook } from '../core/rulebook/rulebook.js';
import { digestOf } from '../toolkit/rulebook-digest.js';
import type { Scenario } from '../toolkit/scenarios/scenario.js';
import { proxyAwareFetch } from './adapters/fetch-json.js';
import type { Observatory } from './adapters/observatory.js';
import type { WeatherSource } from './adapters/source.js';
import { CalendarWorker } from './calendar-worker/calendar-worker.js';
import { AgreedClock } from './clocks/agreed-clock.js';
import { DrillClock } from './clocks/drill-clock.js';
import { Peers } from './clocks/peers.js';
import { gaugeWhatIsInForce } from './in-force-gauges.js';
import { InputMirror } from './inputs/input-mirror.js';
import { Intake } from './inputs/intake.js';
import { Losses } from './inputs/losses.js';
import { followSources } from './inputs/sources.js';
import { Health } from './leadership/health.js';
import { Leadership } from './leadership/leadership.js';
import { Pacing } from './leadership/pacing.js';
import { Metrics } from './metrics.js';
import type { Runtime } from './runtime.js';
import type { Store } from './store/store.js';
import { Notifier } from './webhooks/notifier.js';
import type { Receiver } from './webhooks/receivers-file.js';

export interface InstanceOptions {
  readonly rulebook: Rulebook;
  readonly logger: Logger;
  readonly weatherRules?: WeatherRules | undefined;
  readonly followsExchange?: boolean | undefined;
  readonly warnBeforeMs?: number | undefined;
  readonly observatory?: Observatory | undefined;
  readonly adapters?: readonly WeatherSource[];
  readonly receivers?: readonly Receiver[] | undefined;
  readonly drill?: { readonly scenario: Scenario; readonly speed: number } | undefined;
  /** In place of the machine's wall clock. */
  readonly clock?: Clock;
}

function runtimeOn(store: Store, options: InstanceOptions, host: Host): Runtime {
  const { rulebook, logger, observatory } = options;
  const drill = options.drill && {
    ...options.drill,
    clock: new DrillClock(options.drill.scenario.startAt, options.drill.scenario.endAt),
  };
  const machineClock = new AgreedClock(host, () => (options.clock ?? host).now());
  const clock = drill?.clock ?? machineClock;
  const rules = {
    weatherRules: drill?.scenario.weatherRules ?? options.weatherRules ?? 'auto',
    followsExchange: drill?.scenario.followsExchange ?? options.followsExchange ?? false,
  };
  const metrics = new Metrics();
  return {
    rulebook,
    products: drill?.scenario.products ?? rulebook.products(),
    rules,
    settings: { ...rules, rulebook: digestOf(rulebook) },
    warnBeforeMs: options.warnBeforeMs,
    host,
    clock,
    machineClock,
    skewMs: () => (drill ? 0 : machineClock.skewMs()),
    peers: new Peers(host),
    drill,
    store,
    inputs: new InputMirror(
      { store, clock, host },
      {
        restored: (count) =>
          logger.warn(
            { count },
            'The input log lacked inputs that a checkpoint or this instance held. They are restored',
          ),
        unreadable: () => metrics.corrupt.inc(),
      },
    ),
    keptRuns: new KeptRuns(),
    backlog: {},
    losses: new Losses(host, clock, logger),
    feed: observatory,
    metrics,
    logger,
  };
}

/** One instance of the service, apart from its HTTP server. */
export class Instance {
  readonly runtime: Runtime;
  readonly leadership: Leadership;
  readonly intake: Intake;
  readonly health: Health;
  readonly pacing: Pacing;
  readonly worker: CalendarWorker;
  private notifier: Notifier | undefined;
  private stopSources = (): void => {};

  constructor(
    store: Store,
    private readonly options: InstanceOptions,
    host: Host = systemHost,
  ) {
    this.runtime = runtimeOn(store, options, host);
    this.leadership = new Leadership(this.runtime);
    this.intake = new Intake(this.runtime);
    this.health = new Health(this.runtime, this.leadership);
    this.pacing = new Pacing(this.leadership, host);
    this.worker = new CalendarWorker(this.runtime, this.pacing, () => this.health.fault());
    const { inputs, keptRuns, logger, metrics } = this.runtime;
    gaugeWhatIsInForce(this.runtime);
    inputs.changed$.subscribe((added) => {
      for (const input of added) keptRuns.hear(input, inputs.log);
      const notable = added.findLast((input) => !isRoutine(input));
      const entry = { count: added.length, input: notable ?? added.at(-1) };
      // The logger writes synchronously, so logging waits until the publish has been sent.
      host.after(0, () => logger[notable ? 'info' : 'debug'](entry, 'Input'));
    });
    store.updates$.subscribe((update) => {
      if (update.type !== 'corrupt') return;
      metrics.corrupt.inc();
      logger.error(`Skipped a corrupt entry: ${update.place}`);
    });
  }

  /** Resolves once the instance is leading, standing by or unfit. */
  async start(): Promise<void> {
    const { runtime, leadership } = this;
    const { observatory, adapters = [], receivers = [] } = this.options;
    runtime.store.updates$.subscribe(({ type }) => {
      // A failed read is repeated, and reported, by the next round of the leadership.
      if (type === 'inputs') runtime.inputs.refresh().catch(() => {});
      if (type === 'reconnected') leadership.claims.distrustStore();
      if (type === 'reconnected' || type === 'vacancy') void leadership.contend();
    });
    const told = receivers.filter(({ wantsDrills }) => wantsDrills || !runtime.drill);
    if (told.length > 0) {
      // Loading the HTTP library holds the thread, so it is done before there is a lease to keep.
      await proxyAwareFetch();
      this.notifier = new Notifier(told, this);
    }
    await runtime.inputs.whenWhole();
    // The sources wait for the first round, which shows what the log and the other instances know.
    await leadership.contend();
    const sources = followSources(
      [...(observatory ? [observatory] : []), ...adapters],
      runtime,
      this.intake,
    );
    this.stopSources = () => sources.unsubscribe();
    runtime.drill?.clock.set(runtime.drill.speed);
  }

  async stop(): Promise<void> {
    this.stopSources();
    await this.notifier?.stop();
    await this.leadership.stop();
  }
}
