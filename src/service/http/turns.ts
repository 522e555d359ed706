import { setImmediate } from 'node:timers/promises';

/** Runs jobs one after another, with a turn of the event loop between, so that a flood cannot hold it. */
export function inTurn(): <T>(job: () => Promise<T>) => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  return (job) => {
    const result = last.then(job);
    last = result.catch(() => {}).then(() => setImmediate());
    return result;
  };
}

/** Callers share a read that has not begun, so each gets one that is no older than its call. */
export function shared<T>(read: () => Promise<T>): () => Promise<T> {
  const take = inTurn();
  let waiting: Promise<T> | undefined;
  return () => {
    waiting ??= take(() => {
      waiting = undefined;
      return read();
    });
    return waiting;
  };
}

const SLICE = 200;

/** Writes out a long list, with a turn of the event loop after each slice. */
export async function inSlices<T>(
  items: readonly T[],
  write: (item: T, index: number) => string,
): Promise<Buffer> {
  const slices: Buffer[] = [];
  for (let first = 0; first < items.length; first += SLICE) {
    if (first > 0) await setImmediate();
    slices.push(
      Buffer.from(
        items
          .slice(first, first + SLICE)
          .map((item, index) => write(item, first + index))
          .join(''),
      ),
    );
  }
  return Buffer.concat(slices);
}
