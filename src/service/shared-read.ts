/** Callers share a read that has not begun, so each gets one that is no older than its call. */
export function shared<T>(read: () => Promise<T>, before?: () => Promise<void>): () => Promise<T> {
  let last: Promise<unknown> = Promise.resolve();
  let waiting: Promise<T> | undefined;
  return () => {
    if (waiting) return waiting;
    waiting = last.then(before).then(() => {
      waiting = undefined;
      return read();
    });
    last = waiting.catch(() => {});
    return waiting;
  };
}
