import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { z } from 'zod';
import { BadInputError, messageOf } from '../../core/base/errors.js';
import { quote } from '../../core/base/printable.js';
import type { Action } from '../../core/base/vocabulary.js';
import { decode } from '../../core/protocol/message.js';

/** A first answer may have to wait for a compiler or a virtual machine. */
const FIRST_ANSWER_SECONDS = 30;
const ANSWER_SECONDS = 10;
const EXIT_MS = 1000;
const LONGEST_LINE = 1 << 16;
const KEPT_ERROR_CHARACTERS = 2000;

/** These could lead the program to a live service. */
const REPLACED_VARIABLES = /^HKFE_(URL|REDIS|PREFIX|TOKEN)$/;

const answerSchema = z.object({ ok: z.boolean() });

/** The program has hung, died or printed something that is no answer. */
export class MisbehaviourError extends Error {}

/** The program under test, which answers one line for each that it is sent. */
export class Candidate {
  /** The end of what it has written to standard error. */
  errorOutput = '';
  private unread = '';
  private hasAnswered = false;
  private waiting: { resolve(ok: boolean): void; reject(error: Error): void } | undefined;
  private misbehaviour: MisbehaviourError | undefined;
  private readonly exited: Promise<unknown>;

  private constructor(private readonly child: ChildProcessWithoutNullStreams) {
    child.stdin.on('error', () => {});
    child.stdout.setEncoding('utf8').on('data', (text: string) => this.hear(text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      this.errorOutput = (this.errorOutput + text).slice(-KEPT_ERROR_CHARACTERS);
    });
    this.exited = once(child, 'close').then(([status, signal]) =>
      this.fail(`The program ${signal ? `died of ${signal}` : `exited with status ${status}`}.`),
    );
  }

  static async start(
    [command = '', ...args]: readonly string[],
    variables: Readonly<Record<string, string>>,
    signal: AbortSignal,
  ): Promise<Candidate> {
    const kept = Object.entries(process.env).filter(([name]) => !REPLACED_VARIABLES.test(name));
    const env = { ...Object.fromEntries(kept), ...variables };
    try {
      // It gets a process group of its own, so that a script's children can be ended with it.
      const child = spawn(command, args, { env, detached: process.platform !== 'win32' });
      await once(child, 'spawn');
      const candidate = new Candidate(child);
      signal.addEventListener('abort', () => candidate.fail(signal.reason));
      return candidate;
    } catch (error) {
      throw new BadInputError(`Cannot start ${quote(command)}: ${messageOf(error)}`);
    }
  }

  async ask(symbol: string, action: Action): Promise<boolean> {
    if (this.misbehaviour) throw this.misbehaviour;
    const question = JSON.stringify({ symbol, action });
    const seconds = this.hasAnswered ? ANSWER_SECONDS : FIRST_ANSWER_SECONDS;
    const timer = setTimeout(() => {
      const hint = 'It must end each answer with a newline, and flush it.';
      this.fail(`The program did not answer ${question} in ${seconds} seconds. ${hint}`);
    }, seconds * 1000);
    try {
      return await new Promise((resolve, reject) => {
        this.waiting = { resolve, reject };
        this.child.stdin.write(`${question}\n`);
      });
    } finally {
      clearTimeout(timer);
    }
  }

  /** Ends its input, and gives it a moment to exit by itself. */
  async stop(): Promise<void> {
    const { child } = this;
    child.stdin.end();
    await Promise.race([this.exited, delay(EXIT_MS, undefined, { ref: false })]);
    try {
      if (child.pid) process.kill(-child.pid, 'SIGKILL');
    } catch {
      // The group has gone already, or this system has no groups.
      child.kill('SIGKILL');
    }
    child.stdout.destroy();
    child.stderr.destroy();
  }

  private hear(text: string): void {
    if (this.misbehaviour) return;
    const lines = (this.unread + text).split('\n');
    this.unread = lines.pop() ?? '';
    if (this.unread.length > LONGEST_LINE) lines.push(this.unread);
    for (const line of lines) {
      const [answer, waiting] = [decode(answerSchema, line), this.waiting];
      if (answer && waiting) {
        this.waiting = undefined;
        this.hasAnswered = true;
        waiting.resolve(answer.ok);
      } else if (answer) this.fail(`The program printed ${quote(line)}, though nothing was asked.`);
      else {
        const wanted = 'Each line must be {"ok":true} or {"ok":false}, so log to standard error.';
        this.fail(`The program printed ${quote(line)}. ${wanted}`);
      }
    }
  }

  private fail(text: string): void {
    this.misbehaviour ??= new MisbehaviourError(text);
    this.waiting?.reject(this.misbehaviour);
    this.waiting = undefined;
  }
}
