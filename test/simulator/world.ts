import { formatInstant } from '../../src/core/base/time.js';

/** Numbers that the seed fixes (mulberry32). */
export class Random {
  constructor(seed) {
    this.state = Math.imul(seed, 0x9e3779b1);
  }

  next() {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  between = (least, most) => least + this.next() * (most - least);
  chance = (share) => this.next() < share;
  pick = (items) => items[Math.floor(this.next() * items.length)];
  /** As likely to be near a tenth of a second as near ten. */
  scale = (least, most) => least * (most / least) ** this.next();
}

const comesFirst = (a, b) => a.at < b.at || (a.at === b.at && a.order < b.order);

/** True time, and everything that is due to happen in it. */
export class World {
  timeline = [];
  #heap = [];
  #order = 0;

  constructor(seed, startAt = 0) {
    this.random = new Random(seed);
    this.now = startAt;
  }

  note(who, text) {
    this.timeline.push([this.now, who, text]);
  }

  story() {
    return this.timeline.map(
      ([at, who, text]) =>
        `${formatInstant(Math.floor(at)).slice(11, -6).padEnd(12)}  ${who.padEnd(10)}  ${text}`,
    );
  }

  /** Returns the function that cancels it. */
  at(at, run) {
    const event = { at: Math.max(at, this.now), order: this.#order++, run };
    const heap = this.#heap;
    let index = heap.length;
    for (
      let parent = (index - 1) >> 1;
      index > 0 && comesFirst(event, heap[parent]);
      parent = (index - 1) >> 1
    ) {
      heap[index] = heap[parent];
      index = parent;
    }
    heap[index] = event;
    this.onScheduled?.();
    return () => {
      event.run = undefined;
    };
  }

  /** Each event's promises settle before the next event, as between two turns of Node's loop. */
  async runUntil(limit, isOver = () => false) {
    while (this.#heap[0]?.at <= limit && !isOver()) {
      const { at, run } = this.#pop();
      if (!run) continue;
      this.now = at;
      run();
      await new Promise(setImmediate);
    }
  }

  #pop() {
    const heap = this.#heap;
    const [first, last] = [heap[0], heap.pop()];
    let index = 0;
    for (let child = 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && comesFirst(heap[child + 1], heap[child])) child++;
      if (!comesFirst(heap[child], last)) break;
      heap[index] = heap[child];
      index = child;
    }
    if (heap.length > 0) heap[index] = last;
    return first;
  }
}
