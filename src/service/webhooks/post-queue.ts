import { createHash } from 'node:crypto';
import { concat, filter, from, type Observable, Subject } from 'rxjs';
import { HOUR_MS, MINUTE_MS } from '../../core/base/time.js';
import { ADVISORIES, type Advisory } from '../../core/base/vocabulary.js';
import { isReport, timeOf } from '../../core/engine/inputs/kinds.js';
import { type Input, isRoutine } from '../../core/protocol/input.js';
import { notableInputs } from '../../toolkit/notices/occurrences.js';
import type { Runtime } from '../runtime.js';
import { shared } from '../shared-read.js';
import type { Outbox, Post } from '../store/outbox.js';

/** A post is given up after this long, and an older input is never posted. */
export const POST_LIFE_MS = HOUR_MS;
/** The Exchange reports a halt market by market, so its reports are gathered for this long. */
const GATHER_MS = 1500;
const SAME_HALT_MS = 5000;
/** A new leader's feed may not have shown an advisory yet, so for this long its absence is no end. */
const FEED_SETTLES_MS = MINUTE_MS;

/** Each input is a cause, but reports of one halt, or of its end, are one between them. */
function byCause(inputs: readonly Input[]): [Input, ...Input[]][] {
  const causes: [Input, ...Input[]][] = [];
  for (const input of inputs) {
    const last = causes.at(-1);
    const isSame =
      last &&
      [last[0], input].every(isReport) &&
      isRoutine(last[0]) === isRoutine(input) &&
      Math.abs(timeOf(input) - timeOf(last[0])) <= SAME_HALT_MS;
    if (isSame) last.push(input);
    else causes.push([input]);
  }
  return causes;
}

/** The inputs that may still be owed a post. In a drill, those from before its start are history. */
export function recentCauses({ inputs, products, drill }: Runtime): Input[] {
  const since = drill?.scenario.startAt ?? inputs.now() - POST_LIFE_MS;
  return notableInputs(inputs.log, products).filter(
    ({ receivedAt }) => Date.parse(receivedAt) >= since,
  );
}

/** One term's outbox. A post is stored before any receiver is given it. */
export class PostQueue {
  private readonly stored$ = new Subject<Post>();
  private readonly given: Post[];
  private unsaved: Post[] = [];
  private isDirty = true;
  private readRevision: number | undefined;
  private gatheringSinceMs: number | undefined;
  private readonly beganAtMs: number;
  private readonly seenAdvisories = new Set<Advisory>();

  constructor(
    private readonly runtime: Runtime,
    private readonly term: string,
    private readonly receivers: readonly string[],
    readonly outbox: Outbox,
  ) {
    for (const post of outbox.posts)
      post.waiting = post.waiting.filter((name) => receivers.includes(name));
    this.given = [...outbox.posts];
    this.beganAtMs = runtime.host.monotonicMs();
  }

  /** A receiver's posts, in order. Subscribe before the first call of `update`. */
  postsFor(receiver: string): Observable<Post> {
    return concat(from(this.given), this.stored$).pipe(
      filter(({ waiting }) => waiting.includes(receiver)),
    );
  }

  /** Queues a post for each new cause, and stores whatever has changed. */
  async update(): Promise<void> {
    this.noteInputs();
    this.noteAdvisories();
    await this.save();
  }

  /** The receiver is owed this post no longer. */
  settle(post: Post, receiver: string): Promise<void> {
    post.waiting = post.waiting.filter((name) => name !== receiver);
    this.isDirty = true;
    return this.save();
  }

  pausedUntil(receiver: string): number {
    return this.outbox.pauses.find((pause) => pause.receiver === receiver)?.until ?? 0;
  }

  pause(receiver: string, until: number): void {
    const others = this.outbox.pauses.filter((pause) => pause.receiver !== receiver);
    this.outbox.pauses = [...others, { receiver, until }];
    this.isDirty = true;
  }

  /** It never rejects. A store that fails ends the term, and until then each update tries again. */
  private readonly save = shared(async () => {
    if (!this.isDirty) return;
    const { outbox, unsaved } = this;
    [this.isDirty, this.unsaved] = [false, []];
    outbox.posts = outbox.posts.filter(({ waiting }) => waiting.length > 0);
    if (await this.runtime.store.writeOutbox(this.term, outbox).catch(() => false))
      for (const post of unsaved) this.stored$.next(post);
    else [this.isDirty, this.unsaved] = [true, [...unsaved, ...this.unsaved]];
  });

  private noteInputs(): void {
    const { runtime, outbox } = this;
    const { inputs, host, machineClock, drill } = runtime;
    if (inputs.revision === this.readRevision && this.gatheringSinceMs === undefined) return;
    this.readRevision = inputs.revision;
    const [recent, noted] = [recentCauses(runtime), new Set(outbox.noted)];
    const causes = byCause(recent.filter(({ id }) => !noted.has(id)));
    const endsInReports = causes.at(-1)?.every(isReport) ?? false;
    const sinceMs = (causes.length === 1 && this.gatheringSinceMs) || host.monotonicMs();
    const isGathering = endsInReports && host.monotonicMs() - sinceMs < GATHER_MS;
    this.gatheringSinceMs = isGathering ? sinceMs : undefined;
    const ready = isGathering ? causes.slice(0, -1) : causes;
    for (const cause of ready) {
      const [{ id, receivedAt }] = cause;
      const dueAt = drill ? machineClock.now() : Date.parse(receivedAt);
      this.queue(`${id} ${receivedAt}`, { inputs: cause.map((input) => input.id) }, dueAt);
    }
    if (ready.length === 0) return;
    // An input stays noted for as long as it could be taken for a new cause.
    const since = drill ? 0 : inputs.now() - 2 * POST_LIFE_MS;
    const isKept = (id: string) => Date.parse(inputs.log.get(id)?.receivedAt ?? '') >= since;
    outbox.noted = [...outbox.noted.filter(isKept), ...ready.flat().map(({ id }) => id)];
  }

  private noteAdvisories(): void {
    const { feed, host, inputs, machineClock } = this.runtime;
    const { outbox, seenAdvisories } = this;
    for (const advisory of ADVISORIES) {
      const isInForce = feed?.advisories.includes(advisory) ?? false;
      if (isInForce) seenAdvisories.add(advisory);
      if (isInForce === outbox.advisories.includes(advisory)) continue;
      if (isInForce) {
        const at = inputs.now();
        this.queue(`${advisory} ${at} ${host.randomId()}`, { advisory, at }, machineClock.now());
        outbox.advisories.push(advisory);
      } else if (
        seenAdvisories.has(advisory) ||
        host.monotonicMs() - this.beganAtMs > FEED_SETTLES_MS
      ) {
        outbox.advisories = outbox.advisories.filter((one) => one !== advisory);
        this.isDirty = true;
      }
    }
  }

  /** The id comes from the cause. A drill may be run again, so there it comes from the term too. */
  private queue(name: string, cause: Post['cause'], dueAt: number): void {
    const hash = createHash('sha256').update(this.runtime.drill ? `${name} ${this.term}` : name);
    const id = `msg_${hash.digest('hex').slice(0, 24)}`;
    const post = { id, cause, dueAt, waiting: [...this.receivers] };
    this.outbox.posts.push(post);
    this.unsaved.push(post);
    this.isDirty = true;
  }
}
