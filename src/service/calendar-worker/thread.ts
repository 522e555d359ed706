// The entry point of the calendar worker.
import { constants, getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../base/errors.js';
import { type Input, inputSchema } from '../../protocol/input.js';
import { decode } from '../../protocol/message.js';
import { TextAnswer } from '../../protocol/operation.js';
import { statusOfRefusal } from '../api/errors.js';
import { answer } from './answers.js';
import { InputCopy, WholeLogWanted } from './input-copy.js';
import type { Content, FromThread, Question, ToThread } from './messages.js';

// On Linux a priority is a thread's own, so a busy worker gives up its core to the publisher.
if (process.platform === 'linux') {
  try {
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // A sandbox may forbid it.
  }
}

const copy = new InputCopy(workerData);
let wholeLog: Input[] | undefined;

/** Bytes cross to the other thread without being copied. */
function contentOf(answered: unknown, statusOfJson = 200): Content {
  const { type, text, status } =
    answered instanceof TextAnswer
      ? answered
      : new TextAnswer('application/json', JSON.stringify(answered), statusOfJson);
  return { status, type: `${type}; charset=utf-8`, body: new TextEncoder().encode(text) };
}

function replyTo(question: Question): FromThread {
  try {
    return contentOf(answer(question, copy));
  } catch (error) {
    if (error instanceof WholeLogWanted) return { wantsWholeLog: true };
    const status = statusOfRefusal(error);
    if (status) return contentOf({ error: messageOf(error) }, status);
    return { bug: error instanceof Error ? error : new Error(messageOf(error)) };
  }
}

parentPort?.on('message', (message: ToThread) => {
  if (message.type === 'inputs') copy.hear(message.inputs, message.isFirst);
  else if (message.type === 'log') {
    if (message.isFirst) wholeLog = [];
    wholeLog?.push(...message.entries.flatMap((entry) => decode(inputSchema, entry) ?? []));
  } else {
    copy.moment = message.moment;
    if (message.hasWholeLog) {
      copy.wholeLog = wholeLog;
      wholeLog = undefined;
    }
    const reply = replyTo(message.question);
    copy.wholeLog = undefined;
    parentPort?.postMessage(reply, 'body' in reply ? [reply.body.buffer] : []);
  }
});
