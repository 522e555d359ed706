import { appendFileSync, closeSync, fdatasyncSync, openSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import type { Message } from '../../../core/protocol/message.js';
import { LONGEST_RESUME } from '../store.js';
import { readIfPresent } from './data-folder.js';

/** A batch of messages, and how many the epoch had before it. */
interface Batch {
  readonly before: number;
  readonly messages: readonly Message[];
}

function batchesIn(path: string): Batch[] {
  return (readIfPresent(path) ?? '').split('\n').flatMap((line) => {
    try {
      const batch = JSON.parse(line);
      return Array.isArray(batch.messages) ? [batch] : [];
    } catch {
      // A write that was cut short was never published.
      return [];
    }
  });
}

/** The latest messages on disk, so that a client that missed some can have them after a restart. */
export class ChangeFiles {
  private readonly current: string;
  private readonly previous: string;
  private countInCurrent = 0;

  constructor(folder: string) {
    this.current = join(folder, 'changes.ndjson');
    this.previous = join(folder, 'changes.previous.ndjson');
  }

  /**
   * The unbroken run of messages that ends with the epoch's latest. A batch that was written but
   * never published is skipped.
   */
  readUpTo(epoch: string, published: number): Message[] {
    const current = batchesIn(this.current);
    this.countInCurrent = current.flatMap(({ messages }) => messages).length;
    const run: Batch[] = [];
    for (const batch of [...batchesIn(this.previous), ...current].reverse()) {
      const { before, messages } = batch;
      const endsAt = run.at(-1)?.before ?? published;
      if (messages[0]?.epoch === epoch && before + messages.length === endsAt) run.push(batch);
    }
    return run
      .reverse()
      .flatMap(({ messages }) => messages)
      .slice(-LONGEST_RESUME);
  }

  /** Returns only once the batch is on disk. */
  append(before: number, messages: readonly Message[]): void {
    if (this.countInCurrent >= LONGEST_RESUME) {
      renameSync(this.current, this.previous);
      this.countInCurrent = 0;
    }
    const descriptor = openSync(this.current, 'a', 0o600);
    try {
      // The line break comes first, to end any line that a failed write has left open.
      appendFileSync(descriptor, `\n${JSON.stringify({ before, messages })}`);
      fdatasyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    this.countInCurrent += messages.length;
  }
}
