import { calendarDayOf, HOUR_MS, yearOf } from '../../core/base/time.js';
import { disagreeing } from '../../core/engine/explain/in-force.js';
import { leadOf, timeOf } from '../../core/engine/inputs/kinds.js';
import { differenceIn } from '../../core/protocol/presence.js';
import { SILENCE_LIMIT_MS } from '../../core/protocol/redis-keys.js';
import { describeDuration, nameProducts, runningOnProjection } from '../../core/text/phrases.js';
import { CLOCK_TOLERANCE_MS, describeSkew } from '../clocks/agreed-clock.js';
import { presentOf, type Runtime } from '../runtime.js';

export const CAUTION_KINDS = [
  'clock-skew',
  'clocks-differ',
  'unlike-instances',
  'other-deployment',
  'feed-disagrees',
  'exchange-disagrees',
  'relay-clock',
  'projected-calendar',
  'adapter',
  'unplaced-halt',
  'events-held-up',
  'webhook',
] as const;
type Kind = (typeof CAUTION_KINDS)[number];

/**
 * What an operator should look into, though this instance can still vouch for the states. The
 * heartbeat, `/readyz` and the metrics call these `warnings`; in the code, a warning is weather.
 */
export class Cautions {
  current = new Map<Kind, string>();
  /** What is wrong with the receivers of notices, where there are any. */
  webhookFault: (() => string) | undefined;
  private strangerHeardAtMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly runtime: Runtime,
    private readonly eventFault: () => string | undefined,
  ) {
    runtime.store.updates$.subscribe(({ type }) => {
      if (type === 'other-deployment') this.strangerHeardAtMs = runtime.host.monotonicMs();
    });
  }

  /** Updates the cautions, and logs each one once as it begins and once as it ends. */
  review(): void {
    const { logger } = this.runtime;
    const found = this.find();
    const next = new Map(
      CAUTION_KINDS.flatMap((kind) => (found[kind] ? [[kind, found[kind]] as const] : [])),
    );
    for (const [kind, text] of next) if (!this.current.has(kind)) logger.warn({ kind }, text);
    for (const kind of this.current.keys())
      if (!next.has(kind)) logger.info({ kind }, `The warning ${kind} has ended`);
    this.current = next;
  }

  private find(): Record<Kind, string | false | undefined> {
    const { host, peers, settings, feed } = this.runtime;
    const skewMs = this.runtime.skewMs();
    const [apart] = peers.apartFrom(skewMs);
    const difference = peers.all.map((peer) => differenceIn(settings, peer.settings)).find(Boolean);
    const [disputed, eventFault] = [this.disputed(), this.eventFault()];
    // Only the leader's cautions reach the board, so every instance repeats the others' losses.
    const losses = [this.runtime.losses.current, ...peers.all.map((peer) => peer.losses)];
    return {
      'clock-skew':
        Math.abs(skewMs) > CLOCK_TOLERANCE_MS &&
        `This instance's clock is ${describeSkew(skewMs)}. Check NTP on both machines.`,
      'clocks-differ':
        apart !== undefined &&
        `The instances' clocks differ: this one is ${describeSkew(skewMs)}, and another ${describeSkew(apart)}.`,
      'unlike-instances':
        difference &&
        `Another instance has different ${difference}, so a takeover may change the states.`,
      'other-deployment':
        host.monotonicMs() - this.strangerHeardAtMs < SILENCE_LIMIT_MS &&
        'Another deployment publishes on the same Redis channels, which all databases share. Give each its own --prefix.',
      'feed-disagrees': feed?.disagreements.join(' '),
      'exchange-disagrees':
        disputed.length > 0 &&
        `The Exchange's report disagrees: it permits more than we do in ${nameProducts(disputed)}. "hkfe in-force" shows what holds them.`,
      'relay-clock': this.relayClock(),
      'projected-calendar': this.projection(),
      adapter: losses.map((some) => some?.adapter).find(Boolean),
      'unplaced-halt': losses.map((some) => some?.unplacedHalt).find(Boolean),
      'events-held-up': eventFault && `Session events are held up. ${eventFault}`,
      webhook: this.webhookFault?.(),
    };
  }

  private projection(): string | false {
    const {
      clock,
      rulebook: { calendar },
    } = this.runtime;
    const today = calendarDayOf(clock.now());
    return (
      today <= calendar.lastDay && calendar.isProjected(today) && runningOnProjection(yearOf(today))
    );
  }

  private relayClock(): string | undefined {
    const { inputs } = this.runtime;
    const report = inputs.log.latestReport;
    const leadMs = report && inputs.now() - timeOf(report) < HOUR_MS ? leadOf(report) : undefined;
    if (leadMs === undefined) return undefined;
    return `The Exchange's last report is dated ${describeDuration(leadMs)} ahead of its arrival, and counts from its arrival. Check the relay's clock.`;
  }

  /**
   * The products on which the Exchange disagrees with us. If the engine fails on an input, the
   * error is ignored here because the leadership reports it.
   */
  private disputed(): string[] {
    try {
      return disagreeing(presentOf(this.runtime));
    } catch {
      return [];
    }
  }
}
