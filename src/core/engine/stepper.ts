import { type Instant, NEVER, sessionDayOf, startOfSessionDay } from '../base/time.js';
import type { Input } from '../protocol/input.js';
import type { Product } from '../rulebook/rulebook.js';
import { appliesTo, earliestEffectOf, isLate } from './inputs/kinds.js';
import { InputLog } from './inputs/log.js';
import { KeptRuns, type Present } from './kept-runs.js';
import { advancedTogether, type Rules, type Run, withAgendaFrom } from './run.js';

export interface StepperOptions extends Rules {
  readonly products: readonly Product[];
  readonly startAt: Instant;
  /** The inputs that had arrived by `startAt`. */
  readonly inputs?: Iterable<Input>;
  /** Runs that were made from those inputs, so that the day need not be replayed from its dawn. */
  readonly keptRuns?: KeptRuns | undefined;
  /** In place of `inputs`: a live instance's own log and runs, which it adds to and compacts. */
  readonly shared?: Pick<Present, 'log' | 'keptRuns'> | undefined;
}

/**
 * Whether what is published next corrects what went before: no, only if the state turns out to
 * differ (after a late input), or in any case (after a withdrawal, or an input that rewrote the day).
 */
export type Correction = 'none' | 'if-state-differs' | 'always';

/** Follows one product's run, and tells of it. */
export interface Follower {
  run: Run;
  /** The next instant at which it may have something to tell. */
  dueAt: Instant;
  correction: Correction;
}

/**
 * Runs each product's statechart over an input log as the inputs arrive. It reads no clock: a drill
 * steps it as fast as it can, and the service whenever its clock reaches `dueAt`.
 */
export abstract class Stepper<Teller extends Follower> {
  /** The instant of the last step. */
  now: Instant;
  protected readonly followers = new Map<Product, Teller>();
  /** When a product is next listed. */
  protected admitAt: Instant;
  private readonly log: InputLog;
  private readonly keptRuns: KeptRuns;
  /** Inputs that are still to arrive, the next one last. */
  private readonly arrivals: { input: Input; at: Instant }[] = [];

  constructor(private readonly setting: StepperOptions) {
    this.now = setting.startAt;
    this.admitAt = setting.startAt;
    this.log = setting.shared?.log ?? new InputLog(setting.inputs);
    this.keptRuns = setting.shared?.keptRuns ?? setting.keptRuns ?? new KeptRuns();
  }

  /** When the next step is due. Infinite once the calendar has ended. */
  get dueAt(): Instant {
    let due = Math.min(this.admitAt, this.arrivals.at(-1)?.at ?? NEVER);
    for (const follower of this.followers.values()) due = Math.min(due, follower.dueAt);
    return Math.max(due, this.now);
  }

  /**
   * Queues inputs. In a scenario, each counts from its arrival, which may be in the future. With a
   * shared log, the inputs are in the log already, so they all count from `now` and a burst of them
   * takes one step.
   */
  add(inputs: readonly Input[], now: Instant = NEVER): void {
    for (const input of inputs) {
      const at = this.setting.shared ? now : Math.min(Date.parse(input.receivedAt), now);
      this.arrivals.push({ input, at });
    }
    this.arrivals.sort((a, b) => b.at - a.at);
  }

  /** Begins to follow a product that is listed. */
  protected abstract admit(run: Run): Teller;

  /** Hears that a product is no longer listed. */
  protected dismiss(_: Teller): void {}

  /** Moves to an instant, and gives the followers that are due, with their runs brought up to it. */
  protected advanceTo(at: Instant): Teller[] {
    this.now = at;
    this.takeArrivals();
    if (at >= this.admitAt) this.restartListedProducts();
    const due = [...this.followers.values()].filter((follower) => follower.dueAt <= at);
    const runs = advancedTogether(
      due.map(({ run }) => run),
      at,
    );
    for (const [index, follower] of due.entries()) follower.run = runs[index] ?? follower.run;
    return due;
  }

  private takeArrivals(): void {
    const arrived = this.arrivals
      .splice(this.arrivals.findLastIndex(({ at }) => at > this.now) + 1)
      .reverse()
      .map(({ input }) => input)
      .filter((input) => this.setting.shared || this.log.add(input));
    if (arrived.length === 0) return;
    for (const input of arrived) this.keptRuns.hear(input, this.log);

    const rewritten: Product[] = [];
    for (const [product, follower] of this.followers) {
      const own = arrived.filter((input) => appliesTo(this.log.originOf(input) ?? input, product));
      if (own.length === 0) continue;
      const rewrites = own.some((input) => earliestEffectOf(input) <= follower.run.lastEventAt);
      if (rewrites) rewritten.push(product);
      else follower.run = withAgendaFrom(this.log, follower.run);
      if (own.some(isLate)) follower.correction = rewrites ? 'always' : 'if-state-differs';
      follower.dueAt = this.now;
    }
    for (const run of this.runsOf(rewritten)) {
      const follower = this.followers.get(run.product);
      if (follower) follower.run = run;
    }
  }

  private runsOf(products: readonly Product[]): Run[] {
    return this.keptRuns.bringUp({ now: this.now, products, rules: this.setting, log: this.log });
  }

  /** Brings every listed product up to the present, and dismisses the rest. */
  private restartListedProducts(): void {
    const { products } = this.setting;
    const today = sessionDayOf(this.now);
    const runs = new Map(this.runsOf(products).map((run) => [run.product, run]));
    this.admitAt = NEVER;
    for (const product of products) {
      const { firstDay } = product.days;
      if (firstDay > today) this.admitAt = Math.min(this.admitAt, startOfSessionDay(firstDay));
      const [run, known] = [runs.get(product), this.followers.get(product)];
      if (run) {
        const follower = known ?? this.admit(run);
        follower.run = run;
        follower.dueAt = this.now;
        this.followers.set(product, follower);
      } else if (known) {
        this.followers.delete(product);
        this.dismiss(known);
      }
    }
  }
}
