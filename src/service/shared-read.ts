/**
 * Wraps `read` so that reads run one at a time, and callers share the next read that has not begun.
 * No caller gets a result that was read before its call.
 */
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
