import type { ServerResponse } from 'node:http';
import { safeJson } from '../../core/base/printable.js';
import type { Heartbeat } from '../../core/protocol/message.js';
import { HttpError } from '../../core/protocol/operation.js';
import type { Pacing } from '../leadership/pacing.js';
import type { Runtime } from '../runtime.js';
import { shared } from '../shared-read.js';

const MOST_SUBSCRIBERS = 2000;
/** A subscriber that has left this much unread is dropped. It can resume from its last event. */
const MOST_UNREAD_BYTES = 1024 * 1024;

const event = (data: unknown, label = ''): string =>
  `${label && `${label}\n`}data: ${safeJson(JSON.stringify(data))}\n\n`;

/** Subscribers, each with the cursor of the last change that it was sent. */
type Cursors = Map<ServerResponse, string | undefined>;

interface Update {
  readonly bytes: Buffer;
  readonly cursor: string | undefined;
}

/** Server-sent events: the store's changes, in order, with the leader's heartbeats among them. */
export class EventStream {
  private readonly subscribers: Cursors = new Map();
  /** New subscribers catch up apart from the rest, so that a long backlog delays no one else. */
  private readonly newcomers: Cursors = new Map();
  /**
   * The size in bytes of each subscriber's catch-up. It does not count towards `MOST_UNREAD_BYTES`
   * until the subscriber has had time to read it.
   */
  private readonly resumes = new WeakMap<ServerResponse, number>();
  private heartbeat: Heartbeat | undefined;

  private readonly sendNews = shared(() => {
    const { heartbeat } = this;
    this.heartbeat = undefined;
    return this.update(this.subscribers, heartbeat);
  });
  private readonly welcome = shared(
    () => this.update(this.newcomers),
    () => this.pacing.giveWay(),
  );

  constructor(
    private readonly runtime: Runtime,
    private readonly pacing: Pacing,
  ) {
    runtime.metrics.gauge('event_subscribers', 'Open /v1/events streams', () => this.count);
    runtime.store.updates$.subscribe((update) => {
      if (update.type === 'heartbeat' && this.count > 0) this.heartbeat = update.heartbeat;
      if (update.type === 'changes' || update.type === 'heartbeat') this.send();
    });
  }

  requireRoom(): void {
    if (this.count >= MOST_SUBSCRIBERS)
      throw new HttpError(503, `There are ${MOST_SUBSCRIBERS} subscribers already.`);
  }

  add(response: ServerResponse, lastEventId: string | undefined): void {
    response.writeHead(200, {
      'content-type': 'text/event-stream; charset=utf-8',
      'cache-control': 'no-store',
      'x-accel-buffering': 'no',
    });
    response.write('retry: 1000\n\n');
    this.newcomers.set(response, lastEventId);
    response.on(
      'close',
      () => this.newcomers.delete(response) || this.subscribers.delete(response),
    );
    this.send();
  }

  private get count(): number {
    return this.subscribers.size + this.newcomers.size;
  }

  /** While the store is down nothing is sent, heartbeats included, and subscribers hear silence. */
  private send(): void {
    if (this.subscribers.size > 0) this.sendNews().catch(() => {});
    if (this.newcomers.size > 0) this.welcome().catch(() => {});
  }

  private async update(cursors: Cursors, heartbeat?: Heartbeat): Promise<void> {
    const updates = new Map<string | undefined, Update>();
    const beat = heartbeat && event(heartbeat, 'event: heartbeat');
    for (const [response, cursor] of [...cursors]) {
      const update = updates.get(cursor) ?? (await this.updateFrom(cursor));
      updates.set(cursor, update);
      if (!cursors.delete(response) || this.dropIfSlow(response)) continue;
      this.deliver(update, response, cursors === this.newcomers);
      if (beat) response.write(beat);
    }
  }

  private dropIfSlow(response: ServerResponse): boolean {
    if (response.writableLength <= MOST_UNREAD_BYTES + (this.resumes.get(response) ?? 0))
      return false;
    this.runtime.metrics.dropped.inc();
    response.destroy();
    return true;
  }

  private deliver({ bytes, cursor }: Update, response: ServerResponse, isNewcomer: boolean): void {
    this.subscribers.set(response, cursor);
    if (isNewcomer) {
      this.resumes.set(response, bytes.length);
      // No further update will come for changes published during the catch-up, so they are sent
      // now.
      this.sendNews().catch(() => {});
    } else if (response.writableLength === 0) this.resumes.delete(response);
    if (bytes.length > 0) response.write(bytes);
  }

  /** The changes since a cursor, or else the snapshot, whose last message alone carries an id. */
  private async updateFrom(cursor: string | undefined): Promise<Update> {
    const { store } = this.runtime;
    const changes = cursor === undefined ? undefined : await store.changesAfter(cursor);
    if (changes) {
      const bytes = await this.pacing.written(changes, (change) =>
        event(change.message, `id: ${change.cursor}`),
      );
      return { bytes, cursor: changes.at(-1)?.cursor ?? cursor };
    }
    const snapshot = await store.snapshot();
    const last = snapshot.messages.at(-1);
    const bytes = await this.pacing.written(snapshot.messages, (message) =>
      event(message, message === last ? `id: ${snapshot.cursor}` : ''),
    );
    return { bytes, cursor: snapshot.cursor };
  }
}
