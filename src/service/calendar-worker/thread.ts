// The entry point of the calendar worker.
import { constants, getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../core/base/errors.js';
import { TextAnswer } from '../../core/protocol/operation.js';
import { statusOfRefusal } from '../api/errors.js';
import { answer } from './answers.js';
import { InputCopy } from './input-copy.js';
import { LogGathering, LogWanted } from './log-gathering.js';
import type { Content, FromThread, Job, ToThread } from './messages.js';

// On Linux each thread has its own priority, so a busy worker can give up its core to the
// publisher.
if (process.platform === 'linux') {
  try {
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // A sandbox may forbid changing the priority.
  }
}

const copy = new InputCopy(workerData);
let gathering: LogGathering | undefined;

/** Encodes an answer as bytes, which can be passed to the main thread without being copied. */
function contentOf(answered: unknown, statusOfJson = 200): Content {
  const { type, text, status, etag } =
    answered instanceof TextAnswer
      ? answered
      : new TextAnswer('application/json', JSON.stringify(answered), statusOfJson);
  return { status, etag, type: `${type}; charset=utf-8`, body: new TextEncoder().encode(text) };
}

function work(job: Job): FromThread {
  if (job.type === 'page') {
    if (job.want) gathering = new LogGathering(job.want, copy.moment.now);
    return { wantsEarlier: gathering?.add(job.entries) ?? false };
  }
  if (job.hasRead && gathering) {
    copy.take(gathering);
    gathering = undefined;
  }
  return contentOf(answer(job.question, copy));
}

function replyTo(job: Job): FromThread {
  try {
    return work(job);
  } catch (error) {
    if (error instanceof LogWanted) return { want: error.want };
    const status = statusOfRefusal(error);
    if (status) return contentOf({ error: messageOf(error) }, status);
    return { bug: error instanceof Error ? error : new Error(messageOf(error)) };
  } finally {
    copy.auditTrail = undefined;
  }
}

parentPort?.on('message', (message: ToThread) => {
  if (message.type === 'held') {
    copy.reset(message.inputs, message.floors);
    gathering = undefined;
  } else if (message.type === 'changed') copy.hear(message.inputs, message.now);
  else {
    copy.moment = message.moment;
    const reply = replyTo(message);
    parentPort?.postMessage(reply, 'body' in reply ? [reply.body.buffer] : []);
  }
});
