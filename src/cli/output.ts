import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { printable, safeJson } from '../base/printable.js';

export const EXIT = { done: 0, failed: 1, badInput: 2 } as const;

const CHUNK_CHARACTERS = 1 << 16;
const PROGRESS_EVERY_MS = 250;

let isStreaming = false;

/** Node's streams take longer to load than a look-up takes, so they are used only from this call on. */
export function useStreams(): void {
  isStreaming = true;
  // A reader such as `head` may stop listening, and that is no failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
    process.exit();
  });
  process.stderr.on('error', () => {});
}

function write(to: 'stdout' | 'stderr', text: string): void {
  let rest = Buffer.from(text);
  try {
    while (!isStreaming && rest.length > 0)
      rest = rest.subarray(writeSync(to === 'stdout' ? 1 : 2, rest));
  } catch {
    // A pipe that is full or closed is the streams' business.
    useStreams();
  }
  if (rest.length > 0) process[to].write(rest);
}

export const print = (text: string): void => write('stdout', text);

export const printJson = (value: unknown): void =>
  print(`${safeJson(JSON.stringify(value, null, 2))}\n`);

export function notice(text: string): void {
  write('stderr', `hkfe: ${text.split('\n').map(printable).join('\n      ')}\n`);
}

/** A progress line on a terminal, once a job has run long enough to want one. */
export function progressLine(doing: string) {
  let shownAtMs = performance.now();
  let isShown = false;
  return {
    update(fraction: number): void {
      if (!process.stderr.isTTY || performance.now() - shownAtMs < PROGRESS_EVERY_MS) return;
      [shownAtMs, isShown] = [performance.now(), true];
      process.stderr.write(`\r${doing}: ${Math.floor(fraction * 100)}%\x1b[K`);
    },
    clear(): void {
      if (isShown) process.stderr.write('\r\x1b[K');
      isShown = false;
    },
  };
}

/** Writes as fast as the reader takes it, so that a long replay never piles up in memory. */
export async function stream(pieces: Iterable<string>, beforeWrite: () => void): Promise<void> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    if (process.stdout.isTTY) beforeWrite();
    if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
    chunk = '';
  }
  beforeWrite();
  print(chunk);
}
