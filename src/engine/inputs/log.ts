import { type Instant, NEVER } from '../../base/time.js';
import { type Episode, SIGNALS, type Signal } from '../../base/vocabulary.js';
import type { Input, OverrideInput, ReportInput, WarningInput } from '../../protocol/input.js';
import type { Product } from '../../rulebook/rulebook.js';
import {
  type AnyEntry,
  type Entry,
  firstAfter,
  inOrder,
  insert,
  isResume,
  type Scoped,
} from './entries.js';
import { appliesTo, eventOf, type InputEvent, scopeNamesOf } from './kinds.js';

/** Every input so far, read as the events that a machine must see and in their order. */
export class InputLog {
  /** The last input to arrive. */
  latest: Input | undefined;
  private readonly byId = new Map<string, Input>();
  private readonly withdrawals = new Map<string, string[]>();
  private readonly overrides: Entry<OverrideInput>[] = [];
  private merged: { since: Instant; entries: AnyEntry[] } | undefined;
  private readonly reports: Entry<ReportInput>[] = [];
  private readonly warnings: Record<Signal, Entry<WarningInput>[]> = {
    typhoon: [],
    'extreme-conditions': [],
    'black-rain': [],
  };

  constructor(inputs: Iterable<Input> = []) {
    for (const input of inputs) this.add(input);
  }

  /** In the order of arrival. */
  all(): Input[] {
    return [...this.byId.values()];
  }

  get size(): number {
    return this.byId.size;
  }

  get(id: string): Input | undefined {
    return this.byId.get(id);
  }

  /** Returns false for an id that is already here. */
  add(input: Input): boolean {
    if (this.byId.has(input.id)) return false;
    this.byId.set(input.id, input);
    this.latest = input;
    this.merged = undefined;
    const event = eventOf(input);
    if (input.kind === 'withdrawal') {
      const earlier = this.withdrawals.get(input.withdraws) ?? [];
      this.withdrawals.set(input.withdraws, [...earlier, input.id]);
    } else if (event) insert(this.entriesLike(input), { input, event });
    return true;
  }

  /** A withdrawal can itself be withdrawn, which restores its input. */
  isWithdrawn(id: string): boolean {
    return this.withdrawals.get(id)?.some((other) => !this.isWithdrawn(other)) ?? false;
  }

  /** Each warning's episodes, as they stand. One that is still in force has no end. */
  episodes(): Episode[] {
    return SIGNALS.flatMap((signal) => {
      const entries = this.warnings[signal];
      const episodes: { signal: Signal; from: Instant; until: Instant }[] = [];
      for (const { input, event } of entries.filter((_, index) => this.counts(entries, index))) {
        const last = episodes.at(-1);
        const inForce = last?.until === NEVER;
        if (input.action === 'on' && !inForce)
          episodes.push({ signal, from: event.at, until: NEVER });
        if (input.action === 'off' && inForce) last.until = event.at;
      }
      return episodes;
    });
  }

  /** The warnings in force at `at`, each as the input that last raised it. */
  warningsAt(at: Instant): WarningInput[] {
    return this.raisedAt(at).map(({ input }) => input);
  }

  /** The latest input about a warning that counts, even if its time is still to come. */
  lastAbout(signal: Signal): WarningInput | undefined {
    const entries = this.warnings[signal];
    return entries.findLast((_, index) => this.counts(entries, index))?.input;
  }

  /**
   * The latest input about each warning, product and family by `at`: all that the future needs. It
   * asks no rulebook, since one without some amendment would drop the halt of a product that it adds.
   */
  lastWordsAt(at: Instant): Input[] {
    // Of all decisions only a resume ends a reported halt, so the last one matters even if outdated.
    const scoped = [this.overrides, this.overrides.filter(isResume), this.reports].flatMap(
      (entries) => this.lastOfEachScope(entries, at),
    );
    return [...this.lastWarnings(at), ...new Set(scoped)].map(({ input }) => input);
  }

  /** The halts in force on any of these products, whether entered or reported. */
  haltsAt(at: Instant, products: readonly Product[]): Scoped[] {
    const last = products.flatMap((product) => [
      this.decisionAt(at, product),
      this.reportAt(at, product),
    ]);
    return [...new Set(last)].filter(
      (input): input is Scoped =>
        (input?.kind === 'override' && input.action === 'halt') ||
        (input?.kind === 'exchange-status' && input.status === 'halted'),
    );
  }

  decisionAt(at: Instant, product: Product): OverrideInput | undefined {
    return this.lastOf(this.overrides, at, product)?.input;
  }

  /** The latest report, unless it is a halt that was resumed. Only the machine knows if it has lapsed. */
  reportAt(at: Instant, product: Product): ReportInput | undefined {
    return this.lastReport(at, product)?.input;
  }

  get latestReport(): ReportInput | undefined {
    return this.reports.at(-1)?.input;
  }

  /** The events that bring a new machine to the warnings, halt and report in force at `at`. */
  carriedTo(at: Instant, product: Product): InputEvent[] {
    // Only a halt outlasts its day, and any later decision ends it.
    const decision = this.lastOf(this.overrides, at, product);
    const halts = decision?.input.action === 'halt' ? [decision] : [];
    const report = this.lastReport(at, product);
    return [...this.raisedAt(at), ...halts, ...(report ? [report] : [])]
      .sort(inOrder)
      .map(({ event }) => event);
  }

  /** Whether anything is in force for a product after `at`, or may take effect by `until`. */
  bearsOn(at: Instant, until: Instant, product: Product): boolean {
    return (
      [this.overrides, this.reports, ...Object.values(this.warnings)].some(
        (entries) => firstAfter(entries, at) < firstAfter(entries, until),
      ) || this.carriedTo(at, product).length > 0
    );
  }

  eventsAfter(at: Instant, product: Product): InputEvent[] {
    return this.entriesAfter(at, product).map(({ event }) => event);
  }

  /** The inputs behind those events. */
  inputsAfter(at: Instant, product: Product): (WarningInput | Scoped)[] {
    return this.entriesAfter(at, product).map(({ input }) => input);
  }

  /** The first input after this one that counts for a product, and passes a test. */
  firstSince(input: Input, product: Product, passes: (other: Input) => boolean): Input | undefined {
    const at = Date.parse(input.at);
    const lists: AnyEntry[][] =
      input.kind === 'warning' ? [this.warnings[input.signal]] : [this.overrides, this.reports];
    const own = lists
      .flatMap((entries) => entries.slice(firstAfter(entries, at - 1), firstAfter(entries, at)))
      .find((entry) => entry.input.id === input.id);
    if (!own) return undefined;
    const firsts = lists.flatMap(
      (entries) =>
        entries.find(
          (entry, index) =>
            entry.event.at >= at &&
            passes(entry.input) &&
            inOrder(own, entry) < 0 &&
            appliesTo(entry.input, product) &&
            (input.kind === 'warning'
              ? this.counts(entries as Entry<WarningInput>[], index)
              : !this.isWithdrawn(entry.input.id)),
        ) ?? [],
    );
    return firsts.sort(inOrder)[0]?.input;
  }

  private entriesLike(input: WarningInput | Scoped): AnyEntry[] {
    switch (input.kind) {
      case 'warning':
        return this.warnings[input.signal];
      case 'override':
        return this.overrides;
      case 'exchange-status':
        return this.reports;
    }
  }

  private entriesAfter(at: Instant, product: Product): AnyEntry[] {
    // Every product asks in turn, so the entries are merged once, from the earliest time asked for.
    if (!this.merged || at < this.merged.since) {
      const warnings = SIGNALS.flatMap((signal) => {
        const entries = this.warnings[signal];
        const first = firstAfter(entries, at);
        return entries.slice(first).filter((_, index) => this.counts(entries, first + index));
      });
      const scoped = [this.overrides, this.reports]
        .flatMap((entries): AnyEntry[] => entries.slice(firstAfter(entries, at)))
        .filter(({ input }) => !this.isWithdrawn(input.id));
      this.merged = { since: at, entries: [...warnings, ...scoped].sort(inOrder) };
    }
    const { entries } = this.merged;
    return entries.slice(firstAfter(entries, at)).filter(({ input }) => appliesTo(input, product));
  }

  private raisedAt(at: Instant): Entry<WarningInput>[] {
    return this.lastWarnings(at).filter(({ input }) => input.action === 'on');
  }

  private lastWarnings(at: Instant): Entry<WarningInput>[] {
    return SIGNALS.flatMap((signal) => {
      const entries = this.warnings[signal];
      return entries.findLast(({ event }, i) => event.at <= at && this.counts(entries, i)) ?? [];
    });
  }

  private lastOf<T extends AnyEntry>(
    entries: readonly T[],
    at: Instant,
    product: Product,
  ): T | undefined {
    for (let index = firstAfter(entries, at) - 1; index >= 0; index--) {
      const entry = entries[index];
      if (entry && appliesTo(entry.input, product) && !this.isWithdrawn(entry.input.id))
        return entry;
    }
    return undefined;
  }

  private lastReport(at: Instant, product: Product): Entry<ReportInput> | undefined {
    const report = this.lastOf(this.reports, at, product);
    if (report?.input.status !== 'halted') return report;
    const resume = this.lastOf(this.overrides.filter(isResume), at, product);
    return resume && inOrder(report, resume) < 0 ? undefined : report;
  }

  private lastOfEachScope(entries: readonly Entry<Scoped>[], at: Instant): Entry<Scoped>[] {
    const last = new Map<string, Entry<Scoped>>();
    for (const entry of entries.slice(0, firstAfter(entries, at))) {
      if (this.isWithdrawn(entry.input.id)) continue;
      const scopes = scopeNamesOf(entry.input);
      if (scopes.length === 0) last.clear();
      for (const scope of scopes.length > 0 ? scopes : ['all']) last.set(scope, entry);
    }
    return [...last.values()];
  }

  /** A start outranks an end of the same instant: No. 8 giving way to No. 9 is one episode. */
  private counts(entries: readonly Entry<WarningInput>[], index: number): boolean {
    const entry = entries[index];
    if (!entry || this.isWithdrawn(entry.input.id)) return false;
    // Starts are sorted first, so only the entries before an end can outrank it.
    for (
      let i = index - 1;
      entry.input.action === 'off' && entries[i]?.event.at === entry.event.at;
      i--
    ) {
      const other = entries[i]?.input;
      if (other?.action === 'on' && !this.isWithdrawn(other.id)) return false;
    }
    return true;
  }
}
