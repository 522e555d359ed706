import {
  defer,
  EMPTY,
  exhaustMap,
  firstValueFrom,
  merge,
  type Observable,
  retry,
  type Subscription,
  switchMap,
  timer,
} from 'rxjs';
import type { CalendarWorker } from '../calendar-worker/calendar-worker.js';
import type { Leadership } from '../leadership/leadership.js';
import type { Pacing } from '../leadership/pacing.js';
import type { Runtime } from '../runtime.js';
import type { Outbox, Post } from '../store/outbox.js';
import { Courier } from './courier.js';
import { PostQueue, recentCauses } from './post-queue.js';
import type { Receiver } from './receivers-file.js';
import { PostFailure } from './send.js';

/** New causes are looked for this often, so that no input's messages ever wait for a post. */
const LOOK_EVERY_MS = 200;
const RETRY_MS = 1000;
/** A leader that is stopping waits this long for its tries, so that its successor repeats none. */
const LONGEST_FAREWELL_MS = 1000;

interface Parts {
  readonly runtime: Runtime;
  readonly leadership: Leadership;
  readonly pacing: Pacing;
  readonly worker: CalendarWorker;
}

/** Posts notices for as long as this instance leads, going on from the store's outbox. */
export class Notifier {
  private readonly couriers: readonly Courier[];
  private readonly subscription: Subscription;
  /** The last term's outbox, for a store that has lost it. */
  private last: Outbox | undefined;

  constructor(
    private readonly receivers: readonly Receiver[],
    private readonly parts: Parts,
  ) {
    const { runtime, leadership } = parts;
    this.couriers = receivers.map(
      (receiver) => new Courier(receiver, runtime, this.compose.bind(this)),
    );
    leadership.cautions.webhookFault = () =>
      this.couriers.flatMap(({ fault }) => fault ?? []).join(' ');
    this.subscription = leadership.term$
      .pipe(switchMap((term) => (term === undefined ? EMPTY : this.during(term))))
      .subscribe();
  }

  async stop(): Promise<void> {
    const tries = Promise.all(this.couriers.map(({ trying }) => trying));
    await firstValueFrom(merge(tries, timer(LONGEST_FAREWELL_MS)));
    this.subscription.unsubscribe();
  }

  private during(term: string): Observable<unknown> {
    const { runtime, pacing } = this.parts;
    const names = this.receivers.map(({ name }) => name);
    // With no outbox this is a first start, and whatever is in the log now is history.
    const noted = runtime.drill ? [] : recentCauses(runtime).map(({ id }) => id);
    const first: Outbox = { v: 1, noted, advisories: [], pauses: [], posts: [] };
    return defer(() => runtime.store.readOutbox()).pipe(
      switchMap((stored) => {
        this.last = stored ?? this.last ?? first;
        const queue = new PostQueue(runtime, term, names, this.last);
        const updates = timer(0, LOOK_EVERY_MS).pipe(
          exhaustMap(() => pacing.giveWay().then(() => queue.update())),
        );
        return merge(...this.couriers.map((courier) => courier.deliveries(queue)), updates);
      }),
      retry({
        delay(error) {
          runtime.logger.error({ err: error }, 'Posts are held up');
          return timer(RETRY_MS);
        },
      }),
    );
  }

  /** The calendar worker writes each post, so that none is worked out on the publishing thread. */
  private async compose({ cause }: Post, { audience }: Receiver, isLate: boolean): Promise<string> {
    const question = { name: 'postBody', post: { cause, audience, isLate } } as const;
    const { status, body } = await this.parts.worker.ask(question, 'urgent');
    const text = Buffer.from(body).toString();
    if (status === 200) return text;
    throw new PostFailure(`it could not be written (${JSON.parse(text).error})`, { isFinal: true });
  }
}
