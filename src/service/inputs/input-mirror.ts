import { Subject } from 'rxjs';
import { DAY_MS, type Instant } from '../../base/time.js';
import type { Clock } from '../../engine/clock.js';
import { FURTHEST_AHEAD_MS } from '../../engine/inputs/checks.js';
import { inputsThatMatter, withoutOldReports } from '../../engine/inputs/compaction.js';
import { InputLog } from '../../engine/inputs/log.js';
import type { Input } from '../../protocol/input.js';
import type { InputPage, Store, Unreadable } from '../../store/store.js';
import { shared } from '../shared-read.js';

/** Inputs are held whole for this long. Of older ones, only those that still have an effect. */
const HELD_FOR_MS = 31 * DAY_MS;
/** Every checkpoint holds them too, and a relay sends hundreds a day. */
const REPORTS_HELD_FOR_MS = 2 * DAY_MS;

/** This instance's copy of the input log. It follows the store, and refills one that lost data. */
export class InputMirror {
  log = new InputLog();
  /** Changes whenever the log does. */
  revision = 0;
  readonly added$ = new Subject<readonly Input[]>();
  /** How far every entry of the store's log has been understood, and the id of the entry there. */
  position: string | null = null;
  lastId: string | undefined;
  /** The entries past that which cannot be read, and have not been withdrawn. */
  unreadable: readonly Unreadable[] = [];
  private isInStep = false;

  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly tell: { restored(count: number): void; unreadable(entry: Unreadable): void },
  ) {}

  /** Resolves once the input is durable, with the one that holds its id. */
  async submit(input: Input): Promise<Input> {
    const stored = await this.store.append(input);
    await this.take([stored]);
    return stored;
  }

  /**
   * Reads all that was stored before the call. Calls share a read that has not begun, since a
   * store that is being refilled sends a notice for every input.
   */
  readonly refresh: () => Promise<void> = shared(() => this.read());

  /** The store may not be the one that was last read, so the next refresh compares the two. */
  distrust(): void {
    this.isInStep = false;
  }

  /** How far the last input's arrival is ahead of the clock, if a small step back would explain it. */
  leadMs(): number {
    const leadMs = Date.parse(this.log.latest?.receivedAt ?? '') - this.clock.now();
    return leadMs >= 0 && leadMs <= FURTHEST_AHEAD_MS ? leadMs : -1;
  }

  /** The clock's time, or the arrival of the last input if that was stamped just ahead. */
  now(): Instant {
    return this.clock.now() + Math.max(0, this.leadMs());
  }

  compact(): void {
    this.log = new InputLog(this.worthHolding(this.log.all()));
  }

  horizon(): Instant {
    return this.clock.now() - HELD_FOR_MS;
  }

  /** Before this, only the reports that began or ended a halt are held. */
  reportHorizon(): Instant {
    return this.clock.now() - REPORTS_HELD_FOR_MS;
  }

  private worthHolding(inputs: readonly Input[]): Input[] {
    return withoutOldReports(inputsThatMatter(inputs, this.horizon()), this.reportHorizon());
  }

  private async read(): Promise<void> {
    if (!this.isInStep) {
      this.isInStep = true;
      await this.restore().catch((error) => {
        this.isInStep = false;
        throw error;
      });
      return;
    }
    const page = await this.store.readInputs(this.position);
    await this.take(page.inputs);
    this.advance(page);
  }

  private async restore(): Promise<void> {
    const { store } = this;
    // First, so that a store that is out of reach fails one call and not one for each input.
    const checkpoint = await store.readCheckpoint();
    // One that was taken while the clock was far ahead has let go of inputs that still matter.
    const isSound =
      checkpoint &&
      Date.parse(checkpoint.takenAt) < this.clock.now() + DAY_MS &&
      (await store.reaches(checkpoint));
    const from = isSound ? checkpoint : { position: null, lastId: undefined, inputs: [] };
    const page = await store.readInputs(from.position);

    // The log may have lost what this instance or the checkpoint holds. Appending is idempotent.
    const inLog = new Set(page.inputs.map(({ id }) => id));
    const known = new Map(
      [...(isSound ? [] : (checkpoint?.inputs ?? [])), ...this.log.all()].map((input) => [
        input.id,
        input,
      ]),
    );
    const unseen = [...known.values()].filter(({ id }) => !inLog.has(id));
    const stored = await Promise.all(unseen.map((input) => store.append(input, !isSound)));
    if (!isSound && unseen.length > 0) this.tell.restored(unseen.length);

    await this.take([...from.inputs, ...page.inputs, ...stored], from.inputs.length);
    this.position = from.position;
    this.lastId = from.lastId;
    this.advance(page);
  }

  /** It stays before an entry that cannot be read, so that withdrawing or deleting that is noticed. */
  private advance({ unreadable, position, lastId }: InputPage): void {
    const before = this.unreadable;
    this.unreadable = unreadable.filter(({ id }) => !this.log.isWithdrawn(id));
    for (const entry of this.unreadable)
      if (!before.some(({ id }) => id === entry.id)) this.tell.unreadable(entry);
    if (this.unreadable.length > 0 || position === this.position) return;
    this.position = position;
    this.lastId = lastId;
  }

  /** The first `vetted` inputs come from a checkpoint, which holds all that their withdrawals uncover. */
  private async take(inputs: readonly Input[], vetted = 0): Promise<void> {
    const uncoversOldInputs = inputs.slice(vetted).some((input) => {
      if (input.kind !== 'withdrawal' || this.log.get(input.id)) return false;
      const target =
        this.log.get(input.withdraws) ?? inputs.find(({ id }) => id === input.withdraws);
      // Withdrawing a report can leave an older report standing.
      const horizon = target?.kind === 'exchange-status' ? this.reportHorizon() : this.horizon();
      return !target || target.kind === 'withdrawal' || Date.parse(target.at) <= horizon;
    });
    const older = uncoversOldInputs
      ? this.worthHolding((await this.store.readInputs(null)).inputs)
      : [];
    const added = [...older, ...inputs].filter((input) => this.log.add(input));
    if (added.length === 0) return;
    this.revision++;
    this.added$.next(added);
  }
}
