import { type Host, sleep } from '../../core/base/host.js';
import { shared } from '../shared-read.js';
import type { Leadership } from './leadership.js';

const SLICE = 100;
/** A store that hangs must not hang the readers too. */
const LONGEST_WAIT_MS = 100;

/** Runs work that is not urgent in small pieces, and never just before a batch is published. */
export class Pacing {
  constructor(
    private readonly leadership: Leadership,
    private readonly host: Host,
  ) {}

  /** Resolves once the event loop has run, and any batch that awaits its instant has gone out. */
  async giveWay(): Promise<void> {
    await sleep(this.host, 0);
    const { publisher } = this.leadership;
    if (publisher?.isWriting)
      await Promise.race([publisher.flushed(), sleep(this.host, LONGEST_WAIT_MS)]);
  }

  /** Runs jobs one after another. */
  queue(): <T>(job: () => Promise<T>) => Promise<T> {
    let last: Promise<unknown> = Promise.resolve();
    return (job) => {
      const result = last.then(() => this.giveWay()).then(job);
      last = result.catch(() => {});
      return result;
    };
  }

  /** Lets callers share one read, which gives way before it begins. */
  shared<T>(read: () => Promise<T>): () => Promise<T> {
    return shared(read, () => this.giveWay());
  }

  /** Writes out a long list a slice at a time. */
  async written<T>(
    items: readonly T[],
    write: (item: T, index: number) => string,
  ): Promise<Buffer> {
    const slices: Buffer[] = [];
    for (let first = 0; first < items.length; first += SLICE) {
      if (first > 0) await this.giveWay();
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
}
