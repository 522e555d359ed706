import { isDeepStrictEqual } from 'node:util';
import { Subject } from 'rxjs';
import type { Instant } from '../../core/base/time.js';
import { FURTHEST_AHEAD_MS } from '../../core/engine/inputs/checks.js';
import { InputLog } from '../../core/engine/inputs/log.js';
import { sparesIn } from '../../core/engine/inputs/retention.js';
import type { Input } from '../../core/protocol/input.js';
import { shared } from '../shared-read.js';
import type { Bookmark, Unreadable } from '../store/store.js';
import { LogReader, type ReadingParts, readBack } from './log-reader.js';
import { appendAll, restore } from './restore.js';

/*
 * This instance's copy of the input log, less what no longer has an effect. It follows the store,
 * and refills one that has lost data. These hold whenever other code runs, and the simulator
 * asserts them:
 *
 * 1. The copy has only inputs that a store has taken. None is held on the strength of a request.
 * 2. Every input in the copy has been emitted by `changed$`, so no kept run is older than the copy.
 * 3. An input that this instance stored stays in `unconfirmed` until it is read back from the
 *    store, so it can be stored again if the store loses it.
 * 4. Each input in the store up to `bookmark` is in the copy, or was dropped because it no longer
 *    has an effect. A warning or an override of the last 31 days is never dropped.
 */

interface Witness {
  restored(count: number): void;
  unreadable(entry: Unreadable): void;
}

/** JSON leaves out a field that is undefined, and so does the store. */
const isSame = (a: Input, b: Input): boolean =>
  isDeepStrictEqual(JSON.parse(JSON.stringify(a)), JSON.parse(JSON.stringify(b)));

export class InputMirror {
  readonly log = new InputLog();
  /**
   * Emits the inputs that join the log. If one replaces another of the same id, both are emitted,
   * the replaced one first.
   */
  readonly changed$ = new Subject<readonly Input[]>();
  /** Changes whenever the log does. */
  revision = 0;
  /** Changes whenever the log is read afresh, as from a store that has lost data. */
  reloads = 0;
  private reader: LogReader;
  private isInStep = false;
  /** The inputs that this instance has stored, and has not yet read back. */
  private readonly unconfirmed = new Map<string, Input>();
  private readingBack: Promise<boolean> | undefined;

  constructor(
    private readonly parts: ReadingParts,
    private readonly tell: Witness,
  ) {
    this.reader = this.readerFrom({ position: null });
  }

  get bookmark(): Bookmark {
    return this.reader.bookmark;
  }

  get unreadable(): readonly Unreadable[] {
    return this.reader.unreadable;
  }

  /**
   * False while the present state depends on inputs that were dropped and have not been read again.
   */
  get isWhole(): boolean {
    return this.spares >= 0;
  }

  /** Resolves once the input is durable. If its id was already stored, gives the earlier input. */
  async submit(input: Input): Promise<Input> {
    const stored = await this.parts.store.append(input);
    // If the id was already stored, the earlier input is read from the log, so that its withdrawals
    // come with it.
    if (stored !== input) await this.refresh();
    else if (!this.log.get(input.id)) {
      await this.reader.accept([input]);
      this.unconfirmed.set(input.id, input);
    }
    return stored;
  }

  /**
   * Reads all that was stored before the call. Calls share a read that has not begun, since a
   * store that is being refilled sends an update for every input.
   */
  readonly refresh: () => Promise<void> = shared(() => this.read());

  /** Resolves once the log is whole, or the store has failed to make it so. */
  async whenWhole(): Promise<void> {
    // A withdrawal that comes during one read can call for another.
    let hasRead: boolean | undefined = true;
    while (!this.isWhole && hasRead) hasRead = await this.readBackIfShort();
  }

  /**
   * Notes that the store may have been replaced or lost data, so that the next refresh compares it
   * with this copy.
   */
  distrust(): void {
    this.isInStep = false;
  }

  /**
   * How far the last input's arrival is ahead of the clock, if a small step back of the clock would
   * explain that. Otherwise -1.
   */
  leadMs(): number {
    const leadMs = Date.parse(this.log.latest?.receivedAt ?? '') - this.parts.clock.now();
    return leadMs >= 0 && leadMs <= FURTHEST_AHEAD_MS ? leadMs : -1;
  }

  /** The clock's time, or the arrival of the last input if that was stamped just ahead. */
  now(): Instant {
    return this.parts.clock.now() + Math.max(0, this.leadMs());
  }

  private get spares(): number {
    return this.reader.undone.size > 0 ? -1 : sparesIn(this.log, this.parts.clock.now());
  }

  private readerFrom(bookmark: Bookmark): LogReader {
    return new LogReader(this.parts, this.log, bookmark, (inputs) => this.take(inputs));
  }

  private async read(): Promise<void> {
    const before = this.unreadable;
    if (this.isInStep) await this.reader.readOn();
    else {
      this.isInStep = true;
      await this.compareWithStore().catch((error) => {
        this.isInStep = false;
        throw error;
      });
    }
    for (const entry of this.unreadable)
      if (!before.some(({ id }) => id === entry.id)) this.tell.unreadable(entry);
    void this.readBackIfShort();
  }

  /**
   * If the store still has the last entry that was read, it has all the earlier ones too, and
   * reading continues from there. Otherwise the log is reloaded.
   */
  private async compareWithStore(): Promise<void> {
    const { store } = this.parts;
    const acknowledged = [...this.unconfirmed.values()];
    if (this.bookmark.position === null || !(await store.reaches(this.bookmark)))
      await this.reload();
    await this.reader.readOn();
    const lost = acknowledged.filter(({ id }) => this.unconfirmed.has(id));
    if (lost.length === 0) return;
    await appendAll(store, lost, false);
    await this.reader.readOn();
    for (const { id } of lost) this.unconfirmed.delete(id);
  }

  private async reload(): Promise<void> {
    const held = this.log.all();
    const { reader, restored } = await restore(this.parts, held);
    if (restored > 0) this.tell.restored(restored);
    for (const { id } of held) this.unconfirmed.delete(id);
    this.reader = this.readerFrom(reader.bookmark);
    for (const id of reader.undone) this.reader.undone.add(id);
    this.reloads++;
    this.replaceLog([...reader.log.all(), ...this.unconfirmed.values()], reader.log);
  }

  /**
   * Starts reading older inputs once a track has no spare left, while the log is still whole, so
   * that a withdrawal seldom has to wait for the read.
   */
  private readBackIfShort(): Promise<boolean> | undefined {
    if (this.spares < 1) {
      // A failure here is the store's, and the leadership's next round reports it. The next read
      // then tries again.
      this.readingBack ??= this.readOlderInputs()
        .catch(() => false)
        .finally(() => {
          this.readingBack = undefined;
        });
    }
    return this.readingBack;
  }

  /**
   * Returns false if the store was distrusted meanwhile, since the inputs that were read may then
   * belong to a different log.
   */
  private async readOlderInputs(): Promise<boolean> {
    const { reader } = this;
    const undone = [...reader.undone];
    reader.mayCompact = false;
    const whole = await readBack(this.parts, this.log).finally(() => {
      reader.mayCompact = true;
    });
    if (this.reader !== reader || !this.isInStep) return false;
    for (const id of undone) reader.undone.delete(id);
    const older = whole.all().filter(({ id }) => !this.log.get(id));
    this.replaceLog([...older, ...this.log.all()], whole);
    return true;
  }

  private replaceLog(inputs: readonly Input[], { tracks }: InputLog): void {
    const before = this.log.copy();
    this.log.replaceWith(inputs, tracks.floors);
    this.announce(this.log.all().flatMap((input) => changeFrom(before.get(input.id), input)));
  }

  /**
   * Adds inputs that were read from the store. If the store lost one of this instance's inputs and
   * gave its id to another, the store's input replaces it.
   */
  private take(inputs: readonly Input[]): void {
    const changed = inputs.flatMap((input) => {
      const own = this.unconfirmed.get(input.id);
      this.unconfirmed.delete(input.id);
      if (own && !isSame(own, input)) this.log.remove(input.id);
      return this.log.add(input) ? changeFrom(own, input) : [];
    });
    this.announce(changed);
  }

  private announce(changed: readonly Input[]): void {
    if (changed.length === 0) return;
    this.revision++;
    this.changed$.next(changed);
  }
}

function changeFrom(earlier: Input | undefined, input: Input): Input[] {
  if (!earlier) return [input];
  return isSame(earlier, input) ? [] : [earlier, input];
}
