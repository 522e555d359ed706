import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { HttpError } from '../../core/protocol/operation.js';
import { packagePath } from '../../toolkit/package-path.js';
import { fromStore } from '../api/errors.js';
import type { Pacing } from '../leadership/pacing.js';
import type { Runtime } from '../runtime.js';
import type { RawPage } from '../store/store.js';
import type { Content, FromThread, Job, Question, Setup, ToThread, Want } from './messages.js';

const MOST_WAITING = 200;
const LONGEST_ANSWER_SECONDS = 30;
/**
 * The most reads of the log for one question. It may need the recent days and then all days, and
 * the worker may be reset meanwhile.
 */
const MOST_READS = 4;
/**
 * These limits make the thread collect its garbage early. A question that needs too much memory
 * ends only the thread, and not the process.
 */
const HEAP_LIMITS = { maxYoungGenerationSizeMb: 6, maxOldGenerationSizeMb: 1000 };

/** What an operator or a gateway is waiting on goes before ranges and pages. */
export type Lane = 'urgent' | 'calendar';

interface Waiting {
  readonly job: Job;
  readonly settle: (reply: Promise<FromThread>) => void;
  readonly reply: Promise<FromThread>;
}

function requireRoom(waiting: number): void {
  if (waiting >= MOST_WAITING)
    throw new HttpError(
      503,
      `The limit of ${MOST_WAITING} waiting questions is reached. Try again.`,
    );
}

const post = (thread: Worker | undefined, message: ToThread): void => thread?.postMessage(message);

/**
 * Hands readers' questions to a thread of their own, one at a time, so that none can delay a
 * publish.
 */
export class CalendarWorker {
  private thread: Worker | undefined;
  /** The value of `InputMirror.reloads` when the thread was last sent all the inputs in memory. */
  private sentAtReload: number | undefined;
  /**
   * The waiting jobs, keyed by question, so that identical questions share an answer that has not
   * been begun.
   */
  private readonly lanes: Record<Lane, Map<unknown, Waiting>> = {
    urgent: new Map(),
    calendar: new Map(),
  };
  private isWorking = false;
  private isClosed = false;
  private readonly inTurnToRead: ReturnType<Pacing['queue']>;
  private waitingToRead = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly pacing: Pacing,
    private readonly fault: () => string | undefined,
  ) {
    const { inputs } = runtime;
    this.inTurnToRead = pacing.queue();
    inputs.changed$.subscribe((changed) =>
      post(this.thread, { type: 'changed', inputs: changed, now: inputs.now() }),
    );
  }

  async ask(question: Question, lane: Lane): Promise<Content> {
    requireRoom(this.lanes[lane].size);
    const job = { type: 'question', question, hasRead: false } as const;
    let reply = await this.enqueue(job, lane, JSON.stringify(question));
    if ('want' in reply) reply = await this.askWithLog(question, lane);
    await this.pacing.giveWay();
    if ('body' in reply) return reply;
    throw 'bug' in reply
      ? reply.bug
      : new HttpError(503, 'The calendar worker was restarted. Try again.');
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.thread?.terminate();
  }

  private enqueue(job: Job, lane: Lane, key: unknown = job): Promise<FromThread> {
    const same = this.lanes[lane].get(key);
    if (same) return same.reply;
    let settle: Waiting['settle'] = () => {};
    const reply = new Promise<FromThread>((resolve) => {
      settle = resolve;
    });
    this.lanes[lane].set(key, { job, settle, reply });
    void this.work();
    return reply;
  }

  private async work(): Promise<void> {
    if (this.isWorking) return;
    this.isWorking = true;
    for (let waiting = this.next(); waiting; waiting = this.next()) {
      const reply = this.run(waiting.job);
      waiting.settle(reply);
      await reply.catch(() => {});
    }
    this.isWorking = false;
  }

  private next(): Waiting | undefined {
    const { urgent, calendar } = this.lanes;
    const lane = urgent.size > 0 ? urgent : calendar;
    const [first] = lane;
    if (first) lane.delete(first[0]);
    return first?.[1];
  }

  private async run(job: Job): Promise<FromThread> {
    const { inputs } = this.runtime;
    const thread = this.started();
    if (this.sentAtReload !== inputs.reloads)
      post(thread, { type: 'held', inputs: inputs.log.all(), floors: inputs.log.tracks.floors });
    this.sentAtReload = inputs.reloads;
    const signal = AbortSignal.timeout(LONGEST_ANSWER_SECONDS * 1000);
    post(thread, { ...job, moment: { now: inputs.now(), fault: this.fault() } });
    try {
      const [reply] = await once(thread, 'message', { signal });
      return reply;
    } catch (error) {
      if (this.thread === thread) this.thread = undefined;
      void thread.terminate();
      if (!signal.aborted) throw error;
      throw new HttpError(
        503,
        `The answer took over the limit of ${LONGEST_ANSWER_SECONDS} seconds. Ask for less.`,
      );
    }
  }

  /**
   * Answers a question that needs the store's log, which is read for one question at a time. The
   * question is first tried again, since the previous read may have fetched what it needs.
   */
  private askWithLog(question: Question, lane: Lane): Promise<FromThread> {
    requireRoom(this.waitingToRead);
    this.waitingToRead++;
    return this.inTurnToRead(async () => {
      let reply = await this.enqueue({ type: 'question', question, hasRead: false }, lane);
      for (let reads = 0; 'want' in reply && reads < MOST_READS; reads++) {
        await this.sendLog(reply.want);
        reply = await this.enqueue({ type: 'question', question, hasRead: true }, lane);
      }
      return reply;
    }).finally(() => this.waitingToRead--);
  }

  /**
   * Sends the store's log to the thread unparsed, last page first. Each page waits until the thread
   * has taken the previous one.
   */
  private async sendLog(want: Want): Promise<void> {
    for (let before: string | null | undefined = null; before !== undefined; ) {
      const page: RawPage = await fromStore(this.runtime.store.readInputsBack(before));
      const job = {
        type: 'page',
        entries: page.entries,
        want: before === null ? want : undefined,
      } as const;
      const reply = await this.enqueue(job, 'calendar');
      if ('bug' in reply) throw reply.bug;
      before = 'wantsEarlier' in reply && reply.wantsEarlier ? page.earlier : undefined;
      await this.pacing.giveWay();
    }
  }

  /**
   * The thread starts with the first question, so a service that no one queries pays nothing for
   * it.
   */
  private started(): Worker {
    if (this.isClosed) throw new HttpError(503, 'The service is stopping.');
    if (this.thread) return this.thread;
    const { rulebook, products, rules, drill, logger } = this.runtime;
    const workerData: Setup = {
      facts: rulebook.facts,
      productIds: products.map(({ id }) => id),
      rules,
      drillTitle: drill?.scenario.title,
    };
    const thread = new Worker(packagePath('dist/calendar-worker.js'), {
      workerData,
      execArgv: [],
      resourceLimits: HEAP_LIMITS,
    });
    thread.on('error', (error) => {
      logger.error({ err: error }, 'The calendar worker failed');
      if (this.thread === thread) this.thread = undefined;
    });
    this.thread = thread;
    this.sentAtReload = undefined;
    return thread;
  }
}
