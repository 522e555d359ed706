import { once } from 'node:events';
import { printable, safeJson } from '../core/base/printable.js';

export const EXIT = { done: 0, failed: 1, badInput: 2 } as const;

const CHUNK_CHARACTERS = 1 << 16;
const PROGRESS_EVERY_MS = 250;

export function print(text: string): void {
  process.stdout.write(text);
}

export const printJson = (value: unknown): void =>
  print(`${safeJson(JSON.stringify(value, null, 2))}\n`);

export function remark(text: string): void {
  process.stderr.write(`hkfe: ${text.split('\n').map(printable).join('\n      ')}\n`);
}

/** A progress line on a terminal, once a job has run long enough to want one. */
export function progressLine(doing: string) {
  let shownAtMs = performance.now();
  let isShown = false;
  return {
    update(fraction: number): void {
      if (!process.stderr.isTTY || performance.now() - shownAtMs < PROGRESS_EVERY_MS) return;
      shownAtMs = performance.now();
      isShown = true;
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
