import {
  catchError,
  concatMap,
  defer,
  finalize,
  type Observable,
  retry,
  tap,
  throwError,
  timer,
} from 'rxjs';
import { messageOf } from '../../core/base/errors.js';
import { HOUR_MS, MINUTE_MS } from '../../core/base/time.js';
import type { Runtime } from '../runtime.js';
import type { Post } from '../store/outbox.js';
import { POST_LIFE_MS, type PostQueue } from './post-queue.js';
import type { Receiver } from './receivers-file.js';
import { PostFailure, send } from './send.js';

const LATE_AFTER_MS = MINUTE_MS;
const BACK_OFF_MS = { first: 1000, longest: MINUTE_MS };
/** A receiver that has not answered by now is warned of, though the try goes on. */
const SLOW_MS = 5000;
const LOSS_SHOWN_MS = HOUR_MS;
/** Slack takes a post a second, with short bursts, and Teams takes four. */
const CHAT_BURST = { posts: 3, ms: 3000 };

/** A post's body for one receiver, or '' if its cause is no news there. */
type Compose = (post: Post, receiver: Receiver, isLate: boolean) => Promise<string>;

const adviceIn = (error: unknown): PostFailure['advice'] =>
  error instanceof PostFailure ? error.advice : {};

/** Takes one receiver its posts, one at a time. It shares no wait with any other receiver. */
export class Courier {
  /** The try that is under way. It never rejects. */
  trying: Promise<unknown> = Promise.resolve();
  private sentAtMs: number[] = [];
  private waitingSinceMs: number | undefined;
  private failure: string | undefined;
  private loss: { readonly text: string; readonly atMs: number } | undefined;

  constructor(
    private readonly receiver: Receiver,
    private readonly runtime: Runtime,
    private readonly compose: Compose,
  ) {}

  get fault(): string | undefined {
    const { failure, loss, waitingSinceMs, receiver } = this;
    const nowMs = this.runtime.host.monotonicMs();
    if (failure) return `Posts to ${receiver.name} are failing: ${failure}.`;
    if (nowMs - (waitingSinceMs ?? nowMs) > SLOW_MS)
      return `${receiver.name} is slow to take a post.`;
    return loss && nowMs - loss.atMs < LOSS_SHOWN_MS ? loss.text : undefined;
  }

  /** Delivers until it is unsubscribed. */
  deliveries(queue: PostQueue): Observable<unknown> {
    return queue.postsFor(this.receiver.name).pipe(
      concatMap((post) => this.delivery(post, queue)),
      finalize(() => {
        this.failure = undefined;
      }),
    );
  }

  private delivery(post: Post, queue: PostQueue): Observable<unknown> {
    const { name } = this.receiver;
    const { machineClock, logger } = this.runtime;
    const stopped = new AbortController();
    const leftMs = (): number => post.dueAt + POST_LIFE_MS - machineClock.now();
    const pauseMs = (): number => Math.max(0, queue.pausedUntil(name) - machineClock.now());
    const attempt = async (): Promise<void> => {
      if (leftMs() <= 0)
        throw new PostFailure(this.failure ?? 'it was an hour late', { isFinal: true });
      await this.tryOnce(post, stopped.signal);
      await queue.settle(post, name);
    };
    return defer(() => timer(Math.min(Math.max(pauseMs(), this.paceMs()), leftMs()))).pipe(
      concatMap(() => {
        const tried = attempt();
        this.trying = tried.catch(() => {});
        return tried;
      }),
      tap(() => {
        this.failure = undefined;
      }),
      retry({
        delay: (error, tries) => {
          const { isFinal, retryAfterMs } = adviceIn(error);
          if (!this.failure && !isFinal)
            logger.warn({ receiver: name, post: post.id }, `A post failed: ${messageOf(error)}`);
          this.failure = messageOf(error);
          if (retryAfterMs)
            queue.pause(name, machineClock.now() + Math.min(retryAfterMs, POST_LIFE_MS));
          const backOffMs = Math.min(BACK_OFF_MS.first * 2 ** (tries - 1), BACK_OFF_MS.longest);
          return isFinal ? throwError(() => error) : timer(backOffMs);
        },
      }),
      catchError((error) => {
        this.giveUp(post, messageOf(error));
        return queue.settle(post, name);
      }),
      finalize(() => stopped.abort()),
    );
  }

  private async tryOnce(post: Post, stopped: AbortSignal): Promise<void> {
    const { receiver, runtime } = this;
    const { machineClock, host, logger } = runtime;
    const body = await this.compose(
      post,
      receiver,
      machineClock.now() - post.dueAt > LATE_AFTER_MS,
    );
    if (body === '') return;
    this.waitingSinceMs = host.monotonicMs();
    this.sentAtMs = [...this.sentAtMs, this.waitingSinceMs].slice(-CHAT_BURST.posts);
    await send(receiver, { id: post.id, body }, stopped).finally(() => {
      this.waitingSinceMs = undefined;
    });
    logger.info({ receiver: receiver.name, post: post.id }, 'Posted');
  }

  private paceMs(): number {
    const [oldest = 0] = this.sentAtMs;
    const isBursting =
      this.receiver.audience.format !== 'json' && this.sentAtMs.length === CHAT_BURST.posts;
    return isBursting ? oldest + CHAT_BURST.ms - this.runtime.host.monotonicMs() : 0;
  }

  private giveUp({ id }: Post, cause: string): void {
    const { name } = this.receiver;
    const text = `A post to ${name} was given up: ${cause}. Tell its readers yourself, with "hkfe notice".`;
    this.runtime.logger.error({ receiver: name, post: id }, text);
    this.failure = undefined;
    this.loss = { text, atMs: this.runtime.host.monotonicMs() };
  }
}
