import { type Host, sleep } from '../../core/base/host.js';
import { NEVER } from '../../core/base/time.js';
import type { Clock } from '../../core/engine/clock.js';
import { InputLog } from '../../core/engine/inputs/log.js';
import { compact } from '../../core/engine/inputs/retention.js';
import { type Input, inputSchema } from '../../core/protocol/input.js';
import { decode } from '../../core/protocol/message.js';
import type { Bookmark, RawPage, Store, Unreadable } from '../store/store.js';

export interface ReadingParts {
  readonly store: Store;
  readonly clock: Pick<Clock, 'now'>;
  readonly host: Host;
}

/** A log is compacted once it has grown by this many, or after this long. */
const COMPACT_AFTER = { inputs: 200, ms: 10_000 };

/** Reads the store's log forwards, a page at a time, into an `InputLog` that it keeps compacted. */
export class LogReader {
  /** The point in the store's log up to which every entry has been read and understood. */
  bookmark: Bookmark;
  /** The entries after `bookmark` that cannot be read, and have not been withdrawn. */
  unreadable: readonly Unreadable[] = [];
  /**
   * The ids of withdrawals that were dropped from memory and have since been withdrawn themselves.
   * The inputs that this restores are unknown until the log is read again.
   */
  readonly undone = new Set<string>();
  /**
   * False while older inputs are being read back, since they can be joined to the log only if it
   * drops nothing meanwhile.
   */
  mayCompact = true;
  private compacted = { size: 0, at: -NEVER };

  constructor(
    private readonly parts: ReadingParts,
    readonly log: InputLog,
    { position, lastId }: Bookmark,
    /** Given each page's inputs, to add to the log. */
    private readonly take: (inputs: readonly Input[]) => void,
  ) {
    this.bookmark = { position, lastId };
  }

  /**
   * Reads to the end of the log. `bookmark` stays before any entry that cannot be read, so that a
   * later read notices if that entry is withdrawn or deleted.
   */
  async readOn(): Promise<void> {
    const { store, host } = this.parts;
    let { position } = this.bookmark;
    let unreadable: Unreadable[] = [];
    for (;;) {
      const page = await store.readInputs(position);
      await this.accept(page.inputs);
      unreadable = [...unreadable, ...page.unreadable].filter(
        ({ id }) => !this.log.isWithdrawn(id),
      );
      if (unreadable.length > 0 || page.isLast) this.unreadable = unreadable;
      if (unreadable.length === 0 && page.position !== position)
        this.bookmark = { position: page.position, lastId: page.lastId };
      this.compactIfDue();
      if (page.isLast) return;
      position = page.position;
      await sleep(host, 0);
    }
  }

  /**
   * Adds inputs to the log, and notes in `undone` any dropped withdrawal that they withdraw. A
   * dropped input is never fetched back alone, because its withdrawals would be missing.
   */
  async accept(inputs: readonly Input[]): Promise<void> {
    const targets = inputs
      .flatMap((input) =>
        input.kind === 'withdrawal' && !this.log.get(input.id) ? input.withdraws : [],
      )
      .filter((id) => !this.log.get(id) && !inputs.some((input) => input.id === id));
    for (const id of targets)
      if ((await this.parts.store.findInput(id))?.kind === 'withdrawal') this.undone.add(id);
    this.take(inputs);
  }

  private compactIfDue(): void {
    const now = this.parts.clock.now();
    const isDue =
      this.log.size - this.compacted.size >= COMPACT_AFTER.inputs ||
      Math.abs(now - this.compacted.at) >= COMPACT_AFTER.ms;
    if (!isDue || !this.mayCompact) return;
    compact(this.log, now);
    this.compacted = { size: this.log.size, at: now };
  }
}

const isWithdrawal = ({ kind }: Input): boolean => kind === 'withdrawal';

/**
 * Reads the store's whole log, and returns the part that is worth keeping in memory. It reads from
 * the end so as to meet each withdrawal before its input, and so never drops an older input that a
 * withdrawal puts back in effect.
 */
export async function readBack(
  { store, clock, host }: ReadingParts,
  held: InputLog,
): Promise<InputLog> {
  // A log that was refilled can have a withdrawal before its input.
  const log = new InputLog(held.all().filter(isWithdrawal));
  for (let before: string | null | undefined = null; before !== undefined; await sleep(host, 0)) {
    const { entries, earlier }: RawPage = await store.readInputsBack(before);
    const inputs = entries.flatMap((entry) => decode(inputSchema, entry) ?? []);
    log.replaceWith([...inputs, ...log.all()], log.tracks.floors);
    compact(log, clock.now(), isWithdrawal);
    before = earlier;
  }
  compact(log, clock.now());
  return log;
}
