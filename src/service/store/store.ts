import { createHash } from 'node:crypto';
import type { Observable } from 'rxjs';
import { z } from 'zod';
import { BadInputError } from '../../core/base/errors.js';
import type { Host } from '../../core/base/host.js';
import { WEATHER_RULES } from '../../core/base/vocabulary.js';
import { type Input, inputSchema } from '../../core/protocol/input.js';
import {
  decode,
  type Gaps,
  type Heartbeat,
  type Message,
  timestamp,
} from '../../core/protocol/message.js';
import type { FeedNews, Presence } from '../../core/protocol/presence.js';
import type { EventPage, SessionEvent } from '../../core/protocol/session-event.js';
import type { EventMark } from './event-mark.js';
import type { Outbox } from './outbox.js';

/** The version of everything that a store keeps. */
export const STORE_FORMAT = 1;

/** A subscriber that has missed more changes than this is better served by the snapshot. */
export const LONGEST_RESUME = 5000;

export function requireKnownFormat(version: unknown, place: string): void {
  if (Number(version) > STORE_FORMAT) {
    throw new BadInputError(
      `${place} was written by a later release, in format ${version}. Upgrade to read it.`,
    );
  }
}

/**
 * Identifies which entries and fields a checkpoint's writer understood and kept. Earlier releases
 * skip those that they do not know, so a checkpoint of another edition cannot replace the log.
 */
export const CHECKPOINT_EDITION = 2;

/** The inputs that still matter, so that a restart need not read years of log. */
export const checkpointSchema = z.object({
  v: z.literal(STORE_FORMAT),
  takenAt: timestamp,
  position: z.string().nullable(),
  inputs: z.array(inputSchema),
  weatherRules: z.enum(WEATHER_RULES),
  followsExchange: z.boolean().optional(),
  /** The leader's rulebook, as a digest. */
  rulebook: z.string().optional(),
  /** The id of the log's entry that ends at `position`, which shows whether the log was edited. */
  lastId: z.string().optional(),
  edition: z.int().optional(),
  /** For each topic and scope of which inputs were left out, the sort key of the last of those. */
  floors: z.array(z.tuple([z.string(), z.string(), z.string()]).readonly()).optional(),
});

export type Checkpoint = z.infer<typeof checkpointSchema>;

/** An entry of the log that is not an input that this release knows. It may be a halt. */
export interface Unreadable {
  /** The id to withdraw so that the entry no longer counts: its own if readable, or else a hash. */
  readonly id: string;
  readonly place: string;
}

export function unreadable(text: string | undefined, place: string): Unreadable {
  const own = decode(z.object({ id: z.string().regex(/^\w[\w.:+@-]{0,199}$/) }), text)?.id;
  return {
    id:
      own ??
      `unreadable-${createHash('sha256')
        .update(text ?? '')
        .digest('hex')
        .slice(0, 12)}`,
    place,
  };
}

export interface InputPage {
  readonly inputs: Input[];
  readonly unreadable: Unreadable[];
  /** The id of the last entry, if the page has any. */
  readonly lastId: string | undefined;
  /** Where to read on from. */
  readonly position: string | null;
  /** The log ended here when it was read. */
  readonly isLast: boolean;
}

/** The end of an entry of the log, or with `null` the log's beginning. */
export type Bookmark = Pick<Checkpoint, 'position' | 'lastId'>;

/** A stretch of the log that has not been parsed, so that another thread can do that. */
export interface RawPage {
  /** Oldest first. */
  readonly entries: string[];
  /** Where to read back from, unless this is the log's beginning. */
  readonly earlier: string | undefined;
}

export interface Change {
  /** Names this change's position, for `changesAfter`. */
  readonly cursor: string;
  readonly message: Message;
}

export interface Snapshot {
  readonly messages: Message[];
  readonly cursor: string;
}

export type StoreUpdate =
  | {
      readonly type:
        | 'inputs'
        | 'changes'
        | 'events'
        | 'vacancy'
        | 'reconnected'
        | 'other-deployment';
    }
  | { readonly type: 'heartbeat'; readonly heartbeat: Heartbeat }
  | { readonly type: 'corrupt'; readonly place: string };

/** Whether a term holds the lease, and the store's epoch. */
export interface Lease {
  readonly isLeader: boolean;
  readonly epoch: string;
}

export interface Attendance {
  /** The store's clock, if it has one of its own. */
  readonly storeAt: number | undefined;
  readonly others: readonly Presence[];
  /** The term that holds the lease. */
  readonly holder: string | undefined;
  /** What was last known of the feed, from before any restart too. */
  readonly feed: FeedNews | undefined;
}

/**
 * The input log, the snapshot and publishing. A `term` names one spell of leadership: a write under
 * a term that no longer holds the lease does nothing and returns false.
 */
export interface Store {
  readonly updates$: Observable<StoreUpdate>;

  /**
   * Resolves once the input is durable, with the input that has its id, which may be an earlier
   * one. `isMissing` says that the caller read the whole log without finding the input, though the
   * store may still remember its id.
   */
  append(input: Input, isMissing?: boolean): Promise<Input>;
  findInput(id: string): Promise<Input | undefined>;
  /** Reads one page, small enough not to delay other work. `null` reads from the beginning. */
  readInputs(after: string | null): Promise<InputPage>;
  /** Reads one unparsed page backwards. `null` reads from the end. */
  readInputsBack(before: string | null): Promise<RawPage>;
  readCheckpoint(): Promise<Checkpoint | undefined>;
  /** Whether the log still has that entry in that position. */
  reaches(bookmark: Bookmark): Promise<boolean>;
  writeCheckpoint(term: string, checkpoint: Checkpoint): Promise<boolean>;

  /** Tells the other instances of this one, and hears of them. */
  attend(presence: Presence): Promise<Attendance>;
  leave(id: string): Promise<void>;

  /** Takes the lease if it is free or `replacing` holds it. Starts an epoch if data was lost. */
  acquire(term: string, replacing?: string): Promise<Lease>;
  renew(term: string): Promise<Lease>;
  release(term: string): Promise<void>;

  publish(term: string, messages: readonly Message[]): Promise<boolean>;
  /**
   * Publishes a heartbeat. A heartbeat vouches for every input stored before its own time, so it is
   * sent only if the log ends at `position`. With `mayHaveGrown`, the heartbeat is dated from
   * before the log was read, and is sent even if the log has grown since.
   */
  beat(
    term: string,
    heartbeat: Heartbeat,
    position: string | null,
    mayHaveGrown?: boolean,
  ): Promise<'sent' | 'behind' | 'deposed'>;
  /** Drops the snapshot and ends the epoch, for when the service cannot vouch for any state. */
  retract(term: string): Promise<boolean>;
  snapshot(): Promise<Snapshot>;
  /** `undefined` if the changes since that cursor are no longer all kept. */
  changesAfter(cursor: string): Promise<Change[] | undefined>;
  /**
   * The messages that fill the gaps, oldest first, from among the last `LONGEST_RESUME` changes.
   */
  missed(gaps: Gaps): Promise<Message[]>;

  readEventMark(): Promise<EventMark | undefined>;
  /**
   * Appends session events and moves the mark, both or neither. It does nothing unless `after` is
   * the stored mark's cursor, or `undefined` where there is no mark.
   */
  appendEvents(
    term: string,
    after: string | undefined,
    events: readonly SessionEvent[],
    mark: EventMark,
  ): Promise<boolean>;
  /**
   * The next events after a cursor, or with none, the present cursor if there is one yet.
   * @throws CursorGoneError
   */
  readEvents(after: string | undefined): Promise<EventPage | undefined>;

  readOutbox(): Promise<Outbox | undefined>;
  writeOutbox(term: string, outbox: Outbox): Promise<boolean>;

  close(): Promise<void>;
}

/** A new epoch's id. It is unique even if this instance knows nothing of earlier epochs. */
export const newEpoch = (host: Host): string =>
  `${Math.floor(host.now()).toString(36)}${host.randomId().slice(0, 4)}`.toUpperCase();

/** The whole log, for a command that can afford to hold it. */
export async function readWholeLog(
  store: Store,
): Promise<Pick<InputPage, 'inputs' | 'unreadable'>> {
  const pages = [await store.readInputs(null)];
  for (let page = pages[0]; page && !page.isLast; page = pages.at(-1))
    pages.push(await store.readInputs(page.position));
  return {
    inputs: pages.flatMap(({ inputs }) => inputs),
    unreadable: pages.flatMap(({ unreadable }) => unreadable),
  };
}

/** Why a store failed, for an operator. The Redis library says "not connected" in its own terms. */
export const storeUnavailable = (cause: string): string =>
  `The store is unavailable (${/enableOfflineQueue|maxRetriesPerRequest/.test(cause) ? 'Redis is not connected' : cause}).`;
