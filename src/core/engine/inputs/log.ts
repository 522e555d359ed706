import type { InputEvent } from '../../../../machines/context.js';
import { type Life, lifeOf } from '../../../../machines/lives.js';
import { firstOfEach } from '../../base/group-by.js';
import { type Instant, NEVER } from '../../base/time.js';
import { type Episode, SIGNALS, type Signal } from '../../base/vocabulary.js';
import { classInStoredName, storedNameOf } from '../../orders/stock-classes.js';
import type { Input, WarningInput } from '../../protocol/input.js';
import type { Product } from '../../rulebook/rulebook.js';
import {
  ALL_PRODUCTS,
  classEventsOf,
  eventOf,
  isReportTopic,
  scopeNamesFor,
  sortKeyOf,
} from './kinds.js';
import { eventAbout, gistOf, type Standing, standingAmong } from './standing.js';
import {
  type Entry,
  eventsFor,
  type Floor,
  firstAfter,
  firstWhere,
  inOrder,
  lastBy,
  Tracks,
} from './tracks.js';

const isWarning = (input: Input | undefined): input is WarningInput => input?.kind === 'warning';

/** A set of inputs, indexed so as to give each product's statechart its events in order. */
export class InputLog {
  /** The last input to arrive. */
  latest: Input | undefined;
  /** The entries that have not been withdrawn. */
  tracks = new Tracks();
  private byId = new Map<string, { readonly input: Input; readonly entry: Entry | undefined }>();
  private withdrawals = new Map<string, readonly string[]>();

  constructor(inputs: Iterable<Input> = [], floors: readonly Floor[] = []) {
    this.replaceWith(inputs, floors);
  }

  /** In the order of arrival. */
  all(): Input[] {
    return Array.from(this.byId.values(), ({ input }) => input);
  }

  get size(): number {
    return this.byId.size;
  }

  get(id: string): Input | undefined {
    return this.byId.get(id)?.input;
  }

  /** Returns false for an id that is already here. */
  add(input: Input): boolean {
    if (this.byId.has(input.id)) return false;
    const event = eventOf(input);
    const entry = event && {
      input,
      event,
      classEvents: classEventsOf(input),
      sortKey: sortKeyOf(input),
    };
    this.byId.set(input.id, { input, entry });
    this.latest = input;
    if (input.kind === 'withdrawal')
      this.withdrawals.set(input.withdraws, [...this.withdrawalsOf(input.withdraws), input.id]);
    this.refile(this.originOf(input));
    return true;
  }

  /** Removes an input, and leaves the log as if the input had never arrived. */
  remove(id: string): void {
    const { input, entry } = this.byId.get(id) ?? {};
    const origin = input && this.originOf(input);
    this.byId.delete(id);
    if (entry) this.tracks.set(entry, false);
    if (input?.kind !== 'withdrawal') return;
    const others = this.withdrawalsOf(input.withdraws).filter((other) => other !== id);
    if (others.length > 0) this.withdrawals.set(input.withdraws, others);
    else this.withdrawals.delete(input.withdraws);
    this.refile(origin);
  }

  /**
   * Drops inputs that later ones have outdated, with their withdrawals. Each track's floor is
   * raised to record the gap.
   */
  letGo(inputs: readonly Input[]): void {
    // Withdrawals are removed last. Otherwise a withdrawn input would count again, and dropping it
    // would raise its tracks' floors.
    for (const { id, kind } of inputs) {
      const entry = this.byId.get(id)?.entry;
      if (entry && !this.isWithdrawn(id)) this.tracks.letGo(entry);
      if (kind !== 'withdrawal') this.remove(id);
    }
    for (const { id } of inputs) this.remove(id);
  }

  replaceWith(inputs: Iterable<Input>, floors: readonly Floor[]): void {
    this.latest = undefined;
    this.tracks = new Tracks();
    this.byId = new Map();
    this.withdrawals = new Map();
    for (const input of inputs) this.add(input);
    for (const floor of floors) this.tracks.raise(floor);
  }

  copy(): InputLog {
    const copy = new InputLog();
    copy.latest = this.latest;
    copy.tracks = this.tracks.copy();
    copy.byId = new Map(this.byId);
    copy.withdrawals = new Map(this.withdrawals);
    return copy;
  }

  /** A withdrawal can itself be withdrawn, which restores its input. */
  isWithdrawn(id: string): boolean {
    // A log that was edited by hand could hold a circle of withdrawals, which leads back to `id`.
    const stands = (input: string): boolean =>
      !this.withdrawalsOf(input).some((other) => other !== id && stands(other));
    return !stands(id);
  }

  /**
   * Follows a chain of withdrawals to the input at its end, if that input is in the log. An input
   * that is not a withdrawal is its own origin.
   */
  originOf(input: Input): Input | undefined {
    let origin: Input | undefined = input;
    // A log that was edited by hand could hold a circle of withdrawals.
    for (let steps = 0; origin?.kind === 'withdrawal'; steps++)
      origin = steps > this.withdrawals.size ? undefined : this.get(origin.withdraws);
    return origin;
  }

  /** Each warning's episodes, as they stand. One that is still in force has no end. */
  episodes(): Episode[] {
    return SIGNALS.flatMap((signal) => {
      const entries = this.tracks.entriesOn(signal, ALL_PRODUCTS);
      const episodes: { signal: Signal; from: Instant; until: Instant }[] = [];
      for (const { event } of entries.filter((entry) => this.counts(entry))) {
        const last = episodes.at(-1);
        const begins = event.type === `${signal}.on`;
        if (last?.until === NEVER) last.until = begins ? NEVER : event.at;
        else if (begins) episodes.push({ signal, from: event.at, until: NEVER });
      }
      return episodes;
    });
  }

  /** The warnings in force at `at`, each as the input that last raised it. */
  warningsAt(at: Instant): WarningInput[] {
    return this.raisedAt(at)
      .map(({ input }) => input)
      .filter(isWarning);
  }

  /** The latest input about a warning that counts, even if its time is still to come. */
  lastAbout(signal: Signal): WarningInput | undefined {
    const input = this.lastWarning(signal, NEVER)?.input;
    return isWarning(input) ? input : undefined;
  }

  /**
   * The latest input by `at` on each topic, for each product and family. No earlier input affects
   * later states. No rulebook is consulted, because one that lacked an amendment would drop the
   * halt of a product that the amendment adds.
   */
  latestOnEachTrack(at: Instant): Input[] {
    const lasts = this.tracks.all().flatMap(({ topic, scope, entries }) => {
      const last = lastBy(entries, at);
      const forAll = lastBy(this.tracks.entriesOn(topic, ALL_PRODUCTS), at);
      // An input about all products outdates an earlier one about a product, but not about a class.
      if (!last || (forAll && forAll.sortKey > last.sortKey && !classInStoredName(scope)))
        return [];
      return isWarning(last.input) ? (this.lastWarning(last.input.signal, at) ?? []) : last;
    });
    return [...new Set(lasts)].map(({ input }) => input);
  }

  /**
   * The halts in force on any of these products, whether entered or reported. For a class, only the
   * halts that name it are included.
   */
  haltsAt(at: Instant, products: readonly Product[]): Input[] {
    const standing = products.flatMap((product) => this.standingAt(at, product));
    return [...new Set(standing.filter(({ life }) => life.halts).map(({ input }) => input))];
  }

  /**
   * What is in force for a product as a whole, or for a class by its name, in order. Only the last
   * input on each track can outlast its day. Give `since` to consider the day's other inputs too.
   */
  standingAt(at: Instant, product: Product, since: Instant = at): Standing[] {
    const scopes = product.classOf
      ? [ALL_PRODUCTS, storedNameOf(product.id)]
      : scopeNamesFor(product);
    const entries = this.tracks.listsIn(scopes).flatMap((list) => {
      const last = this.lastThatCounts(list, at);
      const recent = list.slice(firstAfter(list, since), firstAfter(list, at));
      return last ? [last, ...recent] : recent;
    });
    return standingAmong(this.inTheirOrder(entries), product, at);
  }

  /** These products, each followed by any of its classes that an input names. */
  withNamedClasses(products: readonly Product[]): Product[] {
    const codes = this.tracks.classes.sort();
    const classesOf = ({ classes }: Product) => codes.flatMap((code) => classes?.get(code) ?? []);
    return [...new Set(products.flatMap((product) => [product, ...classesOf(product)]))];
  }

  get latestReport(): Input | undefined {
    const tracks = this.tracks.all().filter(({ topic }) => isReportTopic(topic));
    return tracks
      .flatMap(({ entries }) => entries.at(-1) ?? [])
      .sort(inOrder)
      .at(-1)?.input;
  }

  /** The events that bring a new statechart to what outlasts the day that ends at `at`. */
  carriedTo(at: Instant, product: Product): InputEvent[] {
    return [...(product.whole ? [product.whole] : []), ...this.withNamedClasses([product])]
      .flatMap((part) => this.standingAt(at, part))
      .filter(({ life }) => life.lapses === 'with-the-phase' || life.lapses > at + 1)
      .map(({ event }) => event);
  }

  /** Whether anything is in force for a product after `at`, or takes effect by `until`. */
  bearsOn(at: Instant, until: Instant, product: Product): boolean {
    return (
      this.tracks
        .listsFor(product)
        .some((entries) => firstAfter(entries, at) < firstAfter(entries, until)) ||
      this.carriedTo(at, product).length > 0
    );
  }

  /**
   * A product's events after `at`. A long list is cut after about `most` on any one track, but
   * never between two events of the same instant.
   */
  agendaAfter(
    at: Instant,
    product: Product,
    most: number,
  ): { events: InputEvent[]; isCut: boolean } {
    const until = Math.min(
      ...this.tracks
        .listsFor(product)
        .map((entries) => entries[firstAfter(entries, at) + most]?.event.at ?? NEVER),
    );
    const entries = this.entriesBetween(at, until, product);
    return {
      events: entries.flatMap((entry) => eventsFor(product, entry)),
      isCut: until !== NEVER,
    };
  }

  /** A product's events after `at`, without those that repeat an earlier one on their track. */
  firstsAfter(at: Instant, product: Product): InputEvent[] {
    const firsts = this.tracks
      .listsFor(product)
      .flatMap((entries) =>
        firstOfEach(entries.slice(firstAfter(entries, at)), ({ event }) => gistOf(event)),
      );
    return this.inTheirOrder(firsts).flatMap((entry) => eventsFor(product, entry));
  }

  /** Every input that counts for a product after an instant, in order. */
  inputsAfter(at: Instant, product: Product): Input[] {
    return this.entriesBetween(at, NEVER, product).map(({ input }) => input);
  }

  /** An input's life for a product, and the first later input that ends it. */
  fateOf(input: Input, product: Product): { life: Life; ender: Input | undefined } | undefined {
    const own = this.byId.get(input.id)?.entry;
    const event = own && eventAbout(product, own);
    const life = event && lifeOf(event, product.days);
    if (!life) return undefined;
    const ends = (entry: Entry): boolean =>
      eventsFor(product, entry).some(life.isEndedBy) && this.counts(entry);
    const lists = this.isWithdrawn(input.id) ? [] : this.tracks.listsFor(product);
    const enders = lists.flatMap(
      (entries) =>
        entries.slice(firstWhere(entries, ({ sortKey }) => sortKey > own.sortKey)).find(ends) ?? [],
    );
    return { life, ender: enders.sort(inOrder)[0]?.input };
  }

  private withdrawalsOf(id: string): readonly string[] {
    return this.withdrawals.get(id) ?? [];
  }

  private refile(input: Input | undefined): void {
    const entry = input && this.byId.get(input.id)?.entry;
    if (entry) this.tracks.set(entry, !this.isWithdrawn(entry.input.id));
  }

  private entriesBetween(since: Instant, until: Instant, product: Product): Entry[] {
    const entries = this.tracks
      .listsFor(product)
      .flatMap((list) => list.slice(firstAfter(list, since), firstAfter(list, until)));
    return this.inTheirOrder(entries);
  }

  /** An entry can be on several tracks, and is given once. */
  private inTheirOrder(entries: readonly Entry[]): Entry[] {
    return [...new Set(entries)].filter((entry) => this.counts(entry)).sort(inOrder);
  }

  private raisedAt(at: Instant): Entry[] {
    return SIGNALS.flatMap((signal) => {
      const last = this.lastWarning(signal, at);
      return last?.event.type === `${signal}.on` ? last : [];
    });
  }

  private lastWarning(signal: Signal, at: Instant): Entry | undefined {
    return this.lastThatCounts(this.tracks.entriesOn(signal, ALL_PRODUCTS), at);
  }

  private lastThatCounts(entries: readonly Entry[], at: Instant): Entry | undefined {
    let index = firstAfter(entries, at) - 1;
    for (let entry = entries[index]; entry && !this.counts(entry); entry = entries[index]) index--;
    return entries[index];
  }

  /**
   * False for a warning's end if the same warning also starts at that instant, so that No. 8 giving
   * way to No. 9 is one episode.
   */
  private counts({ input, event }: Entry): boolean {
    if (!isWarning(input) || input.action === 'on') return true;
    const entries = this.tracks.entriesOn(input.signal, ALL_PRODUCTS);
    // Starts are sorted first.
    return entries[firstAfter(entries, event.at - 1)]?.event.type === event.type;
  }
}
