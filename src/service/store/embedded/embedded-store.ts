import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Subject } from 'rxjs';
import { z } from 'zod';
import { systemHost } from '../../../core/base/host.js';
import { type Input, inputSchema } from '../../../core/protocol/input.js';
import {
  decode,
  type Gaps,
  type Heartbeat,
  type Message,
  messageSchema,
} from '../../../core/protocol/message.js';
import { type FeedNews, feedNewsSchema, type Presence } from '../../../core/protocol/presence.js';
import type { EventPage, SessionEvent } from '../../../core/protocol/session-event.js';
import type { EventMark } from '../event-mark.js';
import { type Outbox, outboxSchema } from '../outbox.js';
import {
  type Attendance,
  type Bookmark,
  type Change,
  type Checkpoint,
  checkpointSchema,
  type InputPage,
  type Lease,
  LONGEST_RESUME,
  newEpoch,
  type RawPage,
  requireKnownFormat,
  type Snapshot,
  STORE_FORMAT,
  type Store,
  type StoreUpdate,
  type Unreadable,
  unreadable,
} from '../store.js';
import { ChangeFiles } from './change-files.js';
import { LOG_FILE, readIfPresent, replaceFile } from './data-folder.js';
import { EventFiles } from './event-files.js';
import { lockFolder } from './folder-lock.js';
import { IdIndex } from './id-index.js';
import {
  type Lines,
  LONGEST_LINE,
  LogFile,
  linesAfter,
  linesBefore,
  MemoryLines,
} from './log-file.js';

export const CHECKPOINT_FILE = 'checkpoint.json';
const STATE_FILE = 'state.json';
const FEED_FILE = 'feed.json';
const OUTBOX_FILE = 'outbox.json';

const versionSchema = z.object({ v: z.number() });
const stateSchema = z.object({
  v: z.literal(STORE_FORMAT),
  epoch: z.string(),
  published: z.int(),
  snapshot: z.array(messageSchema),
});

/** Reads lines of a log that begin at `offset`. */
export function parseInputs(bytes: Buffer, offset: number): Omit<InputPage, 'isLast'> {
  const page = {
    inputs: [] as Input[],
    unreadable: [] as Unreadable[],
    lastId: undefined as string | undefined,
  };
  for (
    let from = 0, to = bytes.indexOf('\n');
    to >= 0;
    from = to + 1, to = bytes.indexOf('\n', from)
  ) {
    const line = bytes.toString('utf8', from, to);
    const input = decode(inputSchema, line);
    page.lastId = input?.id;
    if (input) page.inputs.push(input);
    else if (line.trim()) {
      const place = `${LOG_FILE} at byte ${offset + from}`;
      requireKnownFormat(decode(versionSchema, line)?.v, place);
      page.unreadable.push(unreadable(line, place));
    }
  }
  return { ...page, position: `${offset + bytes.length}` };
}

/** A store for one instance: files in a folder, or memory alone for a drill. */
export class EmbeddedStore implements Store {
  readonly updates$ = new Subject<StoreUpdate>();
  private readonly log: Lines;
  private readonly unlock: () => void;
  private readonly latest = new Map<string, Message>();
  private changes: Message[];
  private readonly changeFiles: ChangeFiles | undefined;
  private published = 0;
  private term: string | undefined;
  private checkpoint: Checkpoint | undefined;
  private feed: FeedNews | undefined;
  private outbox: Outbox | undefined;
  /** Set after a failed write. It makes a similar, harmless write, and throws if that fails too. */
  private retryWrite: (() => void) | undefined;
  private readonly ids: IdIndex;
  private readonly events: EventFiles;

  constructor(
    private readonly folder: string | null,
    private epoch: string = newEpoch(systemHost),
    private readonly warn: (text: string) => void = () => {},
  ) {
    this.unlock = folder === null ? () => {} : lockFolder(folder);
    try {
      const state = this.readFile(STATE_FILE, stateSchema);
      this.epoch = state?.epoch ?? epoch;
      this.published = state?.published ?? 0;
      for (const message of state?.snapshot ?? []) this.latest.set(message.product, message);
      this.changeFiles = folder === null ? undefined : new ChangeFiles(folder);
      this.changes = this.changeFiles?.readUpTo(this.epoch, this.published) ?? [];
      this.events = new EventFiles(folder);
      this.checkpoint = this.readFile(CHECKPOINT_FILE, checkpointSchema);
      this.feed = this.readFile(FEED_FILE, feedNewsSchema);
      this.outbox = this.readFile(OUTBOX_FILE, outboxSchema);
      this.log = folder === null ? new MemoryLines() : this.openLog(folder);
      this.ids = new IdIndex(this.log);
    } catch (error) {
      this.unlock();
      throw error;
    }
  }

  async append(input: Input): Promise<Input> {
    const earlier = this.ids.find(input.id);
    if (earlier) return earlier;
    const line = JSON.stringify(input);
    this.writing(
      () => this.log.append(line),
      () => this.log.makeRoomFor(line),
    );
    this.updates$.next({ type: 'inputs' });
    return input;
  }

  async findInput(id: string): Promise<Input | undefined> {
    return this.ids.find(id);
  }

  async readInputs(after: string | null): Promise<InputPage> {
    const from = Number(after);
    const bytes = linesAfter(this.log, from);
    return { ...parseInputs(bytes, from), isLast: from + bytes.length >= this.log.size };
  }

  async readInputsBack(before: string | null): Promise<RawPage> {
    const end = before === null ? this.log.size : Number(before);
    const bytes = linesBefore(this.log, end);
    const entries = bytes.toString().split('\n').filter(Boolean);
    return { entries, earlier: end > bytes.length ? `${end - bytes.length}` : undefined };
  }

  async readCheckpoint(): Promise<Checkpoint | undefined> {
    return this.checkpoint;
  }

  async reaches({ position, lastId }: Bookmark): Promise<boolean> {
    const end = Number(position);
    if (end === 0) return true;
    const before = this.log.readFrom(Math.max(0, end - LONGEST_LINE), end).toString();
    const line = before.slice(before.lastIndexOf('\n', before.length - 2) + 1);
    return (
      end <= this.log.size &&
      line.endsWith('\n') &&
      lastId !== undefined &&
      decode(inputSchema, line)?.id === lastId
    );
  }

  async writeCheckpoint(term: string, checkpoint: Checkpoint): Promise<boolean> {
    if (term !== this.term) return false;
    this.writeFile(CHECKPOINT_FILE, checkpoint);
    this.checkpoint = checkpoint;
    return true;
  }

  async attend({ feed }: Presence): Promise<Attendance> {
    this.retryWrite?.();
    this.retryWrite = undefined;
    const last = this.feed;
    if (feed && (feed.at !== last?.at || feed.hasAnswered !== last.hasAnswered)) {
      this.writeFile(FEED_FILE, feed);
      this.feed = feed;
    }
    return { storeAt: undefined, others: [], holder: this.term, feed: last };
  }

  async leave(): Promise<void> {}

  async acquire(term: string, replacing?: string): Promise<Lease> {
    if (this.term === undefined || this.term === replacing) this.term = term;
    return this.renew(term);
  }

  async renew(term: string): Promise<Lease> {
    return { isLeader: term === this.term, epoch: this.epoch };
  }

  async release(term: string): Promise<void> {
    if (term === this.term) this.term = undefined;
  }

  async publish(term: string, messages: readonly Message[]): Promise<boolean> {
    if (term !== this.term) return false;
    const snapshot = new Map(this.latest);
    for (const message of messages) snapshot.set(message.product, message);
    const keep = (): void => this.changeFiles?.append(this.published, messages);
    this.writing(keep, keep);
    this.save(this.epoch, this.published + messages.length, [...snapshot.values()]);
    this.changes = [...this.changes, ...messages].slice(-LONGEST_RESUME);
    this.updates$.next({ type: 'changes' });
    return true;
  }

  async beat(term: string, heartbeat: Heartbeat, position: string | null, mayHaveGrown = false) {
    if (term !== this.term) return 'deposed';
    const unread = this.log.size - Number(position);
    if (unread < 0 || (unread > 0 && !mayHaveGrown)) return 'behind';
    this.updates$.next({ type: 'heartbeat', heartbeat });
    return 'sent';
  }

  async retract(term: string): Promise<boolean> {
    if (term === this.term && this.latest.size > 0) {
      this.save(newEpoch(systemHost), 0, []);
      this.changes = [];
    }
    return term === this.term;
  }

  async snapshot(): Promise<Snapshot> {
    return { messages: [...this.latest.values()], cursor: `${this.epoch}/${this.published}` };
  }

  async changesAfter(cursor: string): Promise<Change[] | undefined> {
    const [epoch, count] = cursor.split('/');
    const missed = this.published - Number(count);
    if (
      epoch !== this.epoch ||
      !Number.isInteger(missed) ||
      missed < 0 ||
      missed > this.changes.length
    )
      return undefined;
    return this.changes
      .slice(this.changes.length - missed)
      .map((message, index) => ({ cursor: `${epoch}/${Number(count) + index + 1}`, message }));
  }

  async missed({ epoch, lastHeld }: Gaps): Promise<Message[]> {
    return this.changes.filter(
      (message) =>
        message.epoch === epoch &&
        message.seq > (lastHeld.get(message.product) ?? Number.POSITIVE_INFINITY),
    );
  }

  async readEventMark(): Promise<EventMark | undefined> {
    return this.events.mark;
  }

  async appendEvents(
    term: string,
    after: string | undefined,
    events: readonly SessionEvent[],
    mark: EventMark,
  ): Promise<boolean> {
    if (term !== this.term || after !== this.events.mark?.cursor) return false;
    this.events.append(events, mark);
    if (events.length > 0) this.updates$.next({ type: 'events' });
    return true;
  }

  async readEvents(after: string | undefined): Promise<EventPage | undefined> {
    return this.events.read(after);
  }

  async readOutbox(): Promise<Outbox | undefined> {
    return this.outbox;
  }

  async writeOutbox(term: string, outbox: Outbox): Promise<boolean> {
    if (term !== this.term) return false;
    this.writeFile(OUTBOX_FILE, outbox);
    this.outbox = outbox;
    return true;
  }

  async close(): Promise<void> {
    this.updates$.complete();
    this.ids.close();
    this.log.close();
    this.unlock();
  }

  /** Writes to disk first, so that a restart never reuses a `seq` that a subscriber has heard. */
  private save(epoch: string, published: number, snapshot: Message[]): void {
    this.writeFile(STATE_FILE, { v: STORE_FORMAT, epoch, published, snapshot });
    this.epoch = epoch;
    this.published = published;
    this.latest.clear();
    for (const message of snapshot) this.latest.set(message.product, message);
  }

  private openLog(folder: string): LogFile {
    const log = new LogFile(join(folder, LOG_FILE));
    if (log.wasTorn)
      this.warn(
        `The torn last line of ${LOG_FILE} was never acknowledged. It is now in ${LOG_FILE}.torn.`,
      );
    return log;
  }

  private readFile<T>(name: string, schema: z.ZodType<T>): T | undefined {
    const json = this.folder === null ? undefined : readIfPresent(join(this.folder, name));
    if (json === undefined) return undefined;
    requireKnownFormat(decode(versionSchema, json)?.v, name);
    const value = decode(schema, json);
    if (!value) this.warn(`${name} is corrupt, and will be rebuilt.`);
    return value;
  }

  private writeFile(name: string, value: unknown): void {
    if (this.folder === null) return;
    const [path, json] = [join(this.folder, name), JSON.stringify(value)];
    this.writing(
      () => replaceFile(path, json),
      () => {
        replaceFile(`${path}.trial`, json);
        rmSync(`${path}.trial`);
      },
    );
  }

  /**
   * Runs a write. A disk that refuses one write may also refuse a halt, so after a failure the
   * store counts as down until `trial` succeeds.
   */
  private writing(write: () => void, trial: () => void): void {
    try {
      write();
    } catch (error) {
      this.retryWrite = trial;
      throw error;
    }
  }
}
