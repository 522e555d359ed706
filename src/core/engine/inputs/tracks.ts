import type { ClassEvent, InputEvent } from '../../../../machines/context.js';
import type { Instant } from '../../base/time.js';
import { classInStoredName, storedNameOf } from '../../orders/stock-classes.js';
import type { Input } from '../../protocol/input.js';
import type { Product } from '../../rulebook/rulebook.js';
import { isAboutWhole, scopeNamesFor, scopeNamesOf, topicsOf } from './kinds.js';

/** An input that a statechart is sent. */
export interface Entry {
  readonly input: Input;
  readonly event: InputEvent;
  /**
   * An event for each class of stock futures that the input names. These are sent instead of
   * `event`, or as well as it if the input also covers the whole product.
   */
  readonly classEvents: readonly ClassEvent[];
  /** Entries sort by this text. */
  readonly sortKey: string;
}

/** The entries on one topic for one product, one family or all products, in order. */
export interface Track {
  readonly topic: string;
  readonly scope: string;
  readonly entries: Entry[];
  /**
   * The sort key of the last entry that was dropped from memory. The track is complete only after it.
   */
  floor: string | undefined;
}

export type Floor = readonly [topic: string, scope: string, sortKey: string];

/** What a product's statechart is sent for an entry. A class hears of no other class. */
export function eventsFor(product: Product, { input, event, classEvents }: Entry): InputEvent[] {
  const ofClasses = product.classes
    ? classEvents
    : classEvents.filter((one) => product.classOf && one.class === product.id);
  return isAboutWhole(input, product) ? [event, ...ofClasses] : [...ofClasses];
}

export const inOrder = (a: Entry, b: Entry): number => (a.sortKey < b.sortKey ? -1 : 1);

/** The index of the first entry that passes a test which every later entry passes too. */
export function firstWhere(entries: readonly Entry[], passes: (entry: Entry) => boolean): number {
  let low = 0;
  let high = entries.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const entry = entries[middle];
    if (entry && passes(entry)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export const firstAfter = (entries: readonly Entry[], at: Instant): number =>
  firstWhere(entries, ({ event }) => event.at > at);

export const lastBy = (entries: readonly Entry[], at: Instant): Entry | undefined =>
  entries[firstAfter(entries, at) - 1];

/**
 * An index of entries, so that a question about one product costs the same however many there are.
 */
export class Tracks {
  private readonly byTopic = new Map<string, Map<string, Track>>();
  private readonly namedClasses = new Set<string>();

  all(): Track[] {
    return [...this.byTopic.values()].flatMap((byScope) => [...byScope.values()]);
  }

  get floors(): Floor[] {
    return this.all().flatMap(({ topic, scope, floor }) => (floor ? [[topic, scope, floor]] : []));
  }

  /** The codes of the classes that any entry has named. */
  get classes(): string[] {
    return [...this.namedClasses];
  }

  entriesOn(topic: string, scope: string): readonly Entry[] {
    return this.byTopic.get(topic)?.get(scope)?.entries ?? [];
  }

  /** The lists of entries that a product's statechart is sent. */
  listsFor(product: Product): (readonly Entry[])[] {
    const codes = product.classes ? this.classes : product.classOf ? [product.id] : [];
    return this.listsIn([...scopeNamesFor(product), ...codes.map(storedNameOf)]);
  }

  /** The lists of entries in any of these scopes, on every topic. */
  listsIn(scopes: readonly string[]): (readonly Entry[])[] {
    const lists: (readonly Entry[])[] = [];
    for (const byScope of this.byTopic.values()) {
      for (const scope of scopes) {
        const entries = byScope.get(scope)?.entries;
        if (entries?.length) lists.push(entries);
      }
    }
    return lists;
  }

  /** Adds an entry to its tracks, or removes it from them. Doing either twice changes nothing. */
  set(entry: Entry, isOn: boolean): void {
    for (const { entries } of this.tracksOf(entry)) {
      const index = firstWhere(entries, ({ sortKey }) => sortKey >= entry.sortKey);
      const wasOn = entries[index]?.sortKey === entry.sortKey;
      if (isOn && !wasOn) entries.splice(index, 0, entry);
      if (wasOn && !isOn) entries.splice(index, 1);
    }
  }

  /**
   * Removes an entry that still counts from its tracks, and raises their floors to record the gap.
   */
  letGo(entry: Entry): void {
    this.set(entry, false);
    for (const { topic, scope } of this.tracksOf(entry)) this.raise([topic, scope, entry.sortKey]);
  }

  raise([topic, scope, sortKey]: Floor): void {
    const track = this.track(topic, scope);
    if (track.floor === undefined || track.floor < sortKey) track.floor = sortKey;
  }

  copy(): Tracks {
    const copy = new Tracks();
    for (const { topic, scope, entries, floor } of this.all())
      Object.assign(copy.track(topic, scope), { entries: [...entries], floor });
    return copy;
  }

  private tracksOf({ input }: Entry): Track[] {
    const scopes = scopeNamesOf(input);
    return topicsOf(input).flatMap((topic) => scopes.map((scope) => this.track(topic, scope)));
  }

  private track(topic: string, scope: string): Track {
    const byScope = this.byTopic.get(topic) ?? new Map<string, Track>();
    const track = byScope.get(scope) ?? { topic, scope, entries: [], floor: undefined };
    this.byTopic.set(topic, byScope.set(scope, track));
    const code = classInStoredName(scope);
    if (code) this.namedClasses.add(code);
    return track;
  }
}
