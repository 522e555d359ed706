// The entry point of the readers' thread.
import { constants, getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { BadInputError, messageOf } from '../../base/errors.js';
import { type Input, inputSchema } from '../../protocol/input.js';
import { decode } from '../../protocol/message.js';
import { HttpError } from '../http/errors.js';
import { answer } from './answers.js';
import { contentOf } from './content.js';
import type { FromThread, Question, ToThread } from './jobs.js';
import { Knowledge, WholeLogWanted } from './knowledge.js';

// On Linux a priority is a thread's own, so a busy reader gives up its core to the publisher.
if (process.platform === 'linux') {
  try {
    setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // A sandbox may forbid it.
  }
}

const knowledge = new Knowledge(workerData);
let wholeLog: Input[] | undefined;

function replyTo(question: Question): FromThread {
  try {
    return contentOf(answer(question, knowledge));
  } catch (error) {
    if (error instanceof WholeLogWanted) return { wantsWholeLog: true };
    if (error instanceof BadInputError) return contentOf({ error: error.message }, 400);
    if (error instanceof HttpError) return contentOf({ error: error.message }, error.statusCode);
    return { bug: error instanceof Error ? error : new Error(messageOf(error)) };
  }
}

parentPort?.on('message', (message: ToThread) => {
  if (message.type === 'inputs') knowledge.hear(message.inputs, message.isFirst);
  else if (message.type === 'log') {
    if (message.isFirst) wholeLog = [];
    wholeLog?.push(...message.entries.flatMap((entry) => decode(inputSchema, entry) ?? []));
  } else {
    knowledge.moment = message.moment;
    if (message.hasWholeLog) [knowledge.wholeLog, wholeLog] = [wholeLog, undefined];
    const reply = replyTo(message.question);
    knowledge.wholeLog = undefined;
    parentPort?.postMessage(reply, 'body' in reply ? [reply.body.buffer] : []);
  }
});
