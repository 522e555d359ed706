import type { Redis } from 'ioredis';
import { Subject } from 'rxjs';
import type { z } from 'zod';
import {
  cannotUse,
  fieldOf,
  keepSubscribed,
  millisecondsIn,
  openRedisPair,
  reconnect,
} from '../../../client/redis/connection.js';
import { readMissed } from '../../../client/redis/missed-messages.js';
import { readEvents } from '../../../client/redis/session-events.js';
import { redisAddress } from '../../../client/redis/url.js';
import { BadInputError } from '../../../core/base/errors.js';
import { type Host, sleep, systemHost } from '../../../core/base/host.js';
import { type Input, inputSchema } from '../../../core/protocol/input.js';
import {
  decode,
  type Gaps,
  type Heartbeat,
  type Message,
  messageSchema,
} from '../../../core/protocol/message.js';
import {
  feedNewsSchema,
  PRESENCE_MS,
  type Presence,
  presenceSchema,
} from '../../../core/protocol/presence.js';
import { prefixFor, RECONNECT_AFTER_MS } from '../../../core/protocol/redis-keys.js';
import type { EventPage, SessionEvent } from '../../../core/protocol/session-event.js';
import { EVENTS_KEPT, type EventMark, eventMarkIn } from '../event-mark.js';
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
  unreadable,
} from '../store.js';
import { HighWaterMark } from './high-water-mark.js';
import { type StoreKeys, storeKeys } from './keys.js';
import { MARK_FIELD, OUTBOX_FIELD, type RunScript, scriptsOn } from './scripts.js';
import { adviceOnSettings, requireUsable, serverOf } from './server-check.js';
import { UpdateReader } from './update-reader.js';

/** With a claim every 300 ms, a dead leader is replaced in under 2 s. */
const LEASE_MS = 1500;
/** How many published messages stay in the stream, for clients to repair a gap from. */
const CHANGES_KEPT = 100_000;
/** Pages are small, so that a publish never waits long behind one. */
const INPUTS_IN_A_PAGE = 250;
const CHANGES_IN_A_PAGE = 100;

export interface RedisStoreOptions {
  readonly url: string;
  readonly prefix?: string | undefined;
  readonly drill?: boolean;
  /** The caller writes, so the server must be a master. For reading, a replica will do. */
  readonly writes?: boolean;
  readonly warn?: (text: string) => void;
}

export class RedisStore implements Store {
  readonly updates$ = new Subject<StoreUpdate>();
  private readonly run: RunScript;
  private readonly seen = new HighWaterMark();
  private readonly db: number;
  private heardAtMs: number;

  /** Use `open`, which checks the server first. */
  constructor(
    private readonly redis: Redis,
    private readonly subscriber: Redis,
    private readonly keys: StoreKeys,
    private readonly host: Host,
    warn: (text: string) => void,
  ) {
    this.db = redis.options.db ?? 0;
    this.heardAtMs = host.monotonicMs();
    this.run = scriptsOn(redis, keys, (length) =>
      warn(
        `Redis is at its maxmemory, so ${keys.changes} was trimmed to its last ${length} messages.`,
      ),
    );
    redis.on('ready', () => this.updates$.next({ type: 'reconnected' }));
    const reader = new UpdateReader(this.seen);
    subscriber.on('message', (channel: string, json: string) => {
      this.heardAtMs = host.monotonicMs();
      const update = channel === keys.heartbeat ? reader.ofHeartbeat(json) : reader.ofWake(json);
      if (update) this.updates$.next(update);
    });
  }

  static async open({
    url,
    prefix,
    drill,
    writes = false,
    warn = () => {},
  }: RedisStoreOptions): Promise<RedisStore> {
    const keys = storeKeys(prefixFor(prefix, drill));
    const [redis, subscriber] = await openRedisPair(url);
    const store = new RedisStore(redis, subscriber, keys, systemHost, warn);
    try {
      const server = await serverOf(redis);
      requireUsable(server, redisAddress(url), writes);
      for (const advice of drill ? [] : adviceOnSettings(server)) warn(advice);
      requireKnownFormat(
        await redis.hget(keys.meta, 'v'),
        `The data in Redis at ${redisAddress(url)}`,
      );
      await store.listen();
      return store;
    } catch (error) {
      await store.close();
      throw cannotUse(url, error);
    }
  }

  listen(): Promise<void> {
    const { subscriber, keys } = this;
    return keepSubscribed(subscriber, () => subscriber.subscribe(keys.wake, keys.heartbeat));
  }

  /** Clears the last drill's data. Waits out the lease of one that was killed. */
  async beginDrill(): Promise<void> {
    for (let waitedMs = 0; waitedMs <= LEASE_MS + 500; waitedMs += 100) {
      if (await this.run('beginDrill', STORE_FORMAT, this.db ? `-db${this.db}` : '')) return;
      await sleep(this.host, 100);
    }
    throw new BadInputError('Another drill is running on this Redis. Stop it first.');
  }

  async append(input: Input, isMissing = false): Promise<Input> {
    const json = JSON.stringify(input);
    const stored = await this.run('appendInput', input.id, json, Number(isMissing));
    return stored === json ? input : (decode(inputSchema, String(stored)) ?? input);
  }

  async findInput(id: string): Promise<Input | undefined> {
    return decode(inputSchema, (await this.redis.hget(this.keys.inputIds, id)) ?? undefined);
  }

  async readInputs(after: string | null): Promise<InputPage> {
    const key = this.keys.inputs;
    const page = await this.redis.xrange(
      key,
      after ? `(${after}` : '-',
      '+',
      'COUNT',
      INPUTS_IN_A_PAGE,
    );
    const entries = page.map(([id, fields]) => {
      const json = fieldOf(fields, 'input');
      return { id, json, input: decode(inputSchema, json) };
    });
    return {
      inputs: entries.flatMap(({ input }) => input ?? []),
      unreadable: entries.flatMap(({ id, json, input }) =>
        input ? [] : unreadable(json, `${key} entry ${id}`),
      ),
      position: entries.at(-1)?.id ?? after,
      lastId: entries.at(-1)?.input?.id,
      isLast: page.length < INPUTS_IN_A_PAGE,
    };
  }

  async readInputsBack(before: string | null): Promise<RawPage> {
    const from = before ? `(${before}` : '+';
    const page = await this.redis.xrevrange(this.keys.inputs, from, '-', 'COUNT', INPUTS_IN_A_PAGE);
    const entries = page.map(([, fields]) => fieldOf(fields, 'input') ?? '').reverse();
    return { entries, earlier: page[INPUTS_IN_A_PAGE - 1]?.[0] };
  }

  async readCheckpoint(): Promise<Checkpoint | undefined> {
    const json = await this.redis.get(this.keys.checkpoint);
    return json === null
      ? undefined
      : this.readable(checkpointSchema, json, this.keys.checkpoint)[0];
  }

  async reaches({ position, lastId }: Bookmark): Promise<boolean> {
    if (position === null) return true;
    const [entry] = await this.redis.xrange(this.keys.inputs, position, position);
    // A Redis that has lost its latest entries can give another entry the same stream id.
    const id = entry && decode(inputSchema, fieldOf(entry[1], 'input'))?.id;
    return entry !== undefined && (lastId === undefined || id === lastId);
  }

  async writeCheckpoint(term: string, checkpoint: Checkpoint): Promise<boolean> {
    return Boolean(await this.run('saveCheckpoint', term, JSON.stringify(checkpoint)));
  }

  async attend(presence: Presence): Promise<Attendance> {
    const news = presence.feed ? JSON.stringify(presence.feed) : '';
    const reply = await this.run(
      'attend',
      presence.id,
      JSON.stringify(presence),
      PRESENCE_MS,
      news,
    );
    const [time, holder, feed, others] = reply as [string[], string, string, string[]];
    return {
      storeAt: millisecondsIn(time),
      holder: holder || undefined,
      feed: feed && feed !== news ? decode(feedNewsSchema, feed) : undefined,
      others: others.flatMap((json) => decode(presenceSchema, json) ?? []),
    };
  }

  async leave(id: string): Promise<void> {
    await this.redis.hdel(this.keys.instances, id);
  }

  acquire(term: string, replacing = term): Promise<Lease> {
    return this.claim(term, replacing, 1);
  }

  renew(term: string): Promise<Lease> {
    return this.claim(term, term, 0);
  }

  async release(term: string): Promise<void> {
    await this.run('releaseLease', term);
  }

  async publish(term: string, messages: readonly Message[]): Promise<boolean> {
    const { epoch, published } = this.seen;
    const channels = this.keys.state('');
    const pairs = messages.flatMap((message) => [message.product, JSON.stringify(message)]);
    if (!(await this.run('publishBatch', term, published, CHANGES_KEPT, channels, ...pairs)))
      return false;
    this.seen.note(epoch, published + messages.length);
    return true;
  }

  async beat(term: string, heartbeat: Heartbeat, position: string | null, mayHaveGrown = false) {
    const { keys, seen } = this;
    const reply = await this.run(
      'publishHeartbeat',
      term,
      seen.published,
      keys.heartbeat,
      JSON.stringify(heartbeat),
      position ?? '',
      Number(mayHaveGrown),
    );
    return (['deposed', 'sent', 'behind'] as const)[Number(reply)] ?? 'deposed';
  }

  async retract(term: string): Promise<boolean> {
    return Boolean(await this.run('retractStates', term, newEpoch(this.host), STORE_FORMAT));
  }

  async snapshot(): Promise<Snapshot> {
    const { meta, snapshot, changes } = this.keys;
    const replies = await this.redis
      .multi()
      .hget(meta, 'epoch')
      .hgetall(snapshot)
      .xrevrange(changes, '+', '-', 'COUNT', 1)
      .exec();
    const values = (replies ?? []).map(([error, value]) => {
      if (error) throw error;
      return value;
    });
    const [epoch, stored, last] = values as [string | null, Record<string, string>, [string][]];
    const messages = Object.entries(stored).flatMap(([product, json]) =>
      this.readable(messageSchema, json, `${snapshot} field ${product}`),
    );
    return { messages, cursor: `${epoch}/${last[0]?.[0] ?? '0-0'}` };
  }

  async changesAfter(cursor: string): Promise<Change[] | undefined> {
    const [epoch, from = ''] = cursor.split('/');
    if (!/^\d{1,19}-\d{1,19}$/.test(from)) return undefined;
    const changes: Change[] = [];
    // Each page begins with the last entry known, which shows that nothing between was trimmed.
    for (let last = from; changes.length < LONGEST_RESUME; ) {
      const [current, page] = await Promise.all([
        this.redis.hget(this.keys.meta, 'epoch'),
        this.redis.xrange(this.keys.changes, last, '+', 'COUNT', CHANGES_IN_A_PAGE),
      ]);
      const isLast = page.length < CHANGES_IN_A_PAGE;
      if (epoch !== current || (last !== '0-0' && page.shift()?.[0] !== last)) return undefined;
      for (const [id, fields] of page) {
        const place = `${this.keys.changes} entry ${id}`;
        for (const message of this.readable(messageSchema, fieldOf(fields, 'message'), place))
          changes.push({ cursor: `${epoch}/${id}`, message });
        last = id;
      }
      if (isLast) return changes;
    }
    return undefined;
  }

  missed(gaps: Gaps): Promise<Message[]> {
    return readMissed(this.redis, this.keys.changes, gaps, LONGEST_RESUME);
  }

  async readEventMark(): Promise<EventMark | undefined> {
    const { meta } = this.keys;
    const json = await this.redis.hget(meta, MARK_FIELD);
    return json === null ? undefined : eventMarkIn(json, `${meta} field ${MARK_FIELD}`);
  }

  async appendEvents(
    term: string,
    after: string | undefined,
    events: readonly SessionEvent[],
    mark: EventMark,
  ): Promise<boolean> {
    const pairs = events.flatMap((event) => [event.cursor, JSON.stringify(event)]);
    const fixed = [term, after ?? '', EVENTS_KEPT, mark.cursor, JSON.stringify(mark)];
    return Boolean(await this.run('appendEvents', ...fixed, ...pairs));
  }

  readEvents(after: string | undefined): Promise<EventPage | undefined> {
    return readEvents(this.redis, this.keys, after);
  }

  async readOutbox(): Promise<Outbox | undefined> {
    const { meta } = this.keys;
    const json = await this.redis.hget(meta, OUTBOX_FIELD);
    return json === null
      ? undefined
      : this.readable(outboxSchema, json, `${meta} field ${OUTBOX_FIELD}`)[0];
  }

  async writeOutbox(term: string, outbox: Outbox): Promise<boolean> {
    return Boolean(await this.run('saveOutbox', term, JSON.stringify(outbox)));
  }

  async close(): Promise<void> {
    this.updates$.complete();
    this.subscriber.disconnect();
    this.redis.disconnect();
  }

  private async claim(term: string, replacing: string, takeIfFree: 0 | 1): Promise<Lease> {
    if (this.host.monotonicMs() - this.heardAtMs > RECONNECT_AFTER_MS) {
      this.heardAtMs = this.host.monotonicMs();
      reconnect(this.subscriber);
    }
    const past = ` ${this.seen.pastEpochs.join(' ')} `;
    const reply = await this.run(
      'claimLease',
      term,
      replacing,
      takeIfFree,
      LEASE_MS,
      this.seen.epoch,
      this.seen.published,
      past,
      newEpoch(this.host),
      STORE_FORMAT,
      this.db,
    );
    const [leads, epoch, published] = reply as [number, string, number];
    this.seen.note(epoch, published);
    return { isLeader: leads === 1, epoch };
  }

  private readable<T>(schema: z.ZodType<T>, json: string | undefined, place: string): T[] {
    const value = decode(schema, json);
    if (value === undefined) this.updates$.next({ type: 'corrupt', place });
    return value === undefined ? [] : [value];
  }
}
