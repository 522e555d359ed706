import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { InputLog } from '../../engine/inputs/log.js';
import { packagePath } from '../../package-path.js';
import { HttpError } from '../../protocol/operation.js';
import type { RawPage } from '../../store/store.js';
import { fromStore } from '../api/errors.js';
import type { Pacing } from '../leadership/pacing.js';
import type { Runtime } from '../runtime.js';
import type { Content, FromThread, Question, Setup, ToThread } from './messages.js';

const MOST_WAITING = 200;
const LONGEST_ANSWER_SECONDS = 30;
const RESTARTED = 'The calendar worker was restarted. Try again.';
const INPUTS_IN_A_MESSAGE = 100;

/** What an operator or a gateway is waiting on goes before ranges and pages. */
export type Lane = 'urgent' | 'calendar';

interface Job {
  readonly question: Question;
  readonly hasWholeLog: boolean;
  readonly settle: (reply: Promise<FromThread>) => void;
  readonly reply: Promise<FromThread>;
}

/** Hands readers' questions to a thread of their own, one at a time, so that none can delay a publish. */
export class CalendarWorker {
  private thread: Worker | undefined;
  private sent: { log: InputLog; count: number } | undefined;
  /** By their questions, so that those who ask the same share an answer that has not been begun. */
  private readonly lanes: Record<Lane, Map<string, Job>> = {
    urgent: new Map(),
    calendar: new Map(),
  };
  private isWorking = false;
  private isClosed = false;
  private readonly wholeLogTurn: ReturnType<Pacing['queue']>;
  private wholeLogWaiting = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly pacing: Pacing,
    private readonly fault: () => string | undefined,
  ) {
    this.wholeLogTurn = pacing.queue();
  }

  async ask(question: Question, lane: Lane): Promise<Content> {
    let reply = await this.enqueue(question, lane, false);
    if ('wantsWholeLog' in reply) reply = await this.withWholeLog(question);
    await this.pacing.giveWay();
    if ('body' in reply) return reply;
    throw 'bug' in reply ? reply.bug : new HttpError(503, RESTARTED);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.thread?.terminate();
  }

  private requireRoom(waiting: number): void {
    if (waiting >= MOST_WAITING)
      throw new HttpError(
        503,
        `The limit of ${MOST_WAITING} waiting questions is reached. Try again.`,
      );
  }

  private enqueue(question: Question, lane: Lane, hasWholeLog: boolean): Promise<FromThread> {
    const jobs = this.lanes[lane];
    const key = JSON.stringify([question, hasWholeLog]);
    const waiting = jobs.get(key);
    if (waiting) return waiting.reply;
    if (!hasWholeLog) this.requireRoom(jobs.size);
    let settle: Job['settle'] = () => {};
    const reply = new Promise<FromThread>((resolve) => {
      settle = resolve;
    });
    jobs.set(key, { question, hasWholeLog, settle, reply });
    void this.work();
    return reply;
  }

  private async work(): Promise<void> {
    if (this.isWorking) return;
    this.isWorking = true;
    for (let job = this.nextJob(); job; job = this.nextJob()) {
      const reply = this.run(job);
      job.settle(reply);
      await reply.catch(() => {});
    }
    this.isWorking = false;
  }

  private nextJob(): Job | undefined {
    const { urgent, calendar } = this.lanes;
    const jobs = urgent.size > 0 ? urgent : calendar;
    const [first] = jobs;
    if (first) jobs.delete(first[0]);
    return first?.[1];
  }

  private async run({ question, hasWholeLog }: Job): Promise<FromThread> {
    const { inputs } = this.runtime;
    const thread = this.started();
    await this.sendInputs(thread);
    if (this.thread !== thread) throw new HttpError(503, RESTARTED);
    const moment = {
      now: inputs.now(),
      horizon: inputs.horizon(),
      reportHorizon: inputs.reportHorizon(),
      fault: this.fault(),
    };
    const signal = AbortSignal.timeout(LONGEST_ANSWER_SECONDS * 1000);
    post(thread, { type: 'question', question, moment, hasWholeLog });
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

  /** A log only grows, until a compacted one takes its place. */
  private async sendInputs(thread: Worker): Promise<void> {
    while (this.thread === thread) {
      const { log } = this.runtime.inputs;
      const count = this.sent?.log === log ? this.sent.count : undefined;
      if (count === log.size) return;
      const inputs = log.all().slice(count ?? 0, (count ?? 0) + INPUTS_IN_A_MESSAGE);
      post(thread, { type: 'inputs', inputs, isFirst: count === undefined });
      this.sent = { log, count: (count ?? 0) + inputs.length };
      if (this.sent.count < log.size) await this.pacing.giveWay();
    }
  }

  /** The store's log goes over a page at a time, unparsed, for one question at a time. */
  private withWholeLog(question: Question): Promise<FromThread> {
    this.requireRoom(this.wholeLogWaiting);
    this.wholeLogWaiting++;
    return this.wholeLogTurn(async () => {
      const thread = this.started();
      for (
        let after: string | null | undefined = null;
        after !== undefined;
        await this.pacing.giveWay()
      ) {
        const { entries, next }: RawPage = await fromStore(this.runtime.store.readRawInputs(after));
        post(thread, { type: 'log', entries, isFirst: after === null });
        after = next;
      }
      return this.enqueue(question, 'calendar', true);
    }).finally(() => this.wholeLogWaiting--);
  }

  /** It starts with the first question, so a service that no one reads pays nothing for it. */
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
    const thread = new Worker(packagePath('dist/calendar-worker.js'), { workerData, execArgv: [] });
    thread.on('error', (error) => {
      logger.error({ err: error }, 'The calendar worker failed');
      if (this.thread === thread) this.thread = undefined;
    });
    this.thread = thread;
    this.sent = undefined;
    return thread;
  }
}

const post = (thread: Worker, message: ToThread): void => thread.postMessage(message);
