import { groupBy } from '../../../core/base/group-by.js';
import { printable } from '../../../core/base/printable.js';
import { dayOf, isWeekend } from '../../../core/base/time.js';
import type { Rulebook } from '../../../core/rulebook/rulebook.js';
import { isAsUsual } from '../arrangements.js';
import type { Arrangement, Ladder, NextDay, Notice, NoticeDay, Occurrence } from '../notice.js';
import type { Wording } from './wording.js';

/** A sentence, or a list item with the sentences that are about it. */
export type Entry = string | { readonly item: string; readonly sentences: readonly string[] };

export interface Section {
  readonly heading?: string;
  readonly entries: readonly Entry[];
}

/** A notice in one language, before it is given any markup. */
export interface Written {
  readonly title: string;
  readonly sections: readonly Section[];
}

/** A longer list names its products by family, with their codes. */
const MOST_NAMED_SINGLY = 4;
/** With more ladders than this, each is one sentence, so that the notice can still be read. */
const MOST_FULL_LADDERS = 3;

type Told = { readonly products: readonly string[]; readonly sentences: readonly string[] };

/** A holiday or an eve is the whole market's, and so goes in a heading. */
const occasionsOf = ({ groups }: NoticeDay) =>
  groups.flatMap(({ occasion }) =>
    occasion?.kind === 'holiday' || occasion?.kind === 'eve' ? occasion : [],
  );

/** Chooses the sentences about products and what happened to them. It has no words of its own. */
export class Sentences {
  constructor(
    protected readonly words: Wording,
    protected readonly rulebook: Rulebook,
  ) {}

  names(ids: readonly string[]): string {
    const { words, rulebook } = this;
    const products = ids.map((id) => rulebook.productOrClass(id));
    const kin = groupBy(products, ({ id, facts }) =>
      products.length > MOST_NAMED_SINGLY ? facts.family : id,
    );
    const codesOf = (some: typeof products) => some.map(({ id }) => id);
    return words.list(
      kin.map((some) => (some[1] ? words.family(some[0], codesOf(some)) : words.product(some[0]))),
    );
  }

  occurrence(one: Occurrence): string {
    const { words } = this;
    switch (one.kind) {
      case 'warning':
        return words.warning(one);
      case 'decision':
        return words.decision(one, this.scope(one.products, one.at));
      case 'report':
        return words.report(one, this.scope(one.products, one.at));
      case 'withdrawal':
        return words.withdrawal(this.occurrence(one.of), one.restores);
      case 'advisory':
        return words.advisory(one.advisory);
    }
  }

  protected scope(ids: readonly string[], date: string): string {
    const listed = this.rulebook.listedBetween(dayOf(date.slice(0, 10)));
    return listed.every(({ id }) => ids.includes(id)) ? this.words.allProducts : this.names(ids);
  }
}

class Writer extends Sentences {
  constructor(
    private readonly notice: Notice,
    words: Wording,
    rulebook: Rulebook,
  ) {
    super(words, rulebook);
  }

  write(isLate: boolean): Written {
    const { words, notice } = this;
    const { about, happened, assumesEnded, asOf, days, next, tradesThrough } = notice;
    const isAllUsual = days.every(({ groups }) => groups.every(isAsUsual));
    const trades = days.some(({ groups }) => groups.some(({ hours }) => hours.length > 0));
    const isOneLine = tradesThrough && isAllUsual && trades;
    // A notice of one cause comes to the point, and gives the rest of the day's story last.
    const story = happened.map((one) => this.occurrence(one));
    const opening = [
      isLate && asOf && words.late(asOf),
      ...(about ? [this.cause(about)] : story),
      tradesThrough && (isOneLine ? words.tradesThrough : words.weatherChangesNothing),
    ];
    const sections: Section[] = [
      { entries: opening.filter((sentence) => typeof sentence === 'string') },
      ...this.days(isOneLine),
      { heading: words.nextHeading, entries: this.next(next) },
      { heading: words.backgroundHeading, entries: about && !isOneLine ? story : [] },
      {
        entries: [
          ...assumesEnded.map((one) => words.assumedOver(this.occurrence(one))),
          words.times(about ? null : asOf),
        ],
      },
    ];
    return { title: this.title(), sections: sections.filter(({ entries }) => entries.length > 0) };
  }

  private cause(about: Occurrence): string {
    return this.notice.supposed && about.kind === 'warning'
      ? this.words.supposedWarning(about.signal, about.at)
      : this.occurrence(about);
  }

  private title(): string {
    const { words } = this;
    const { about, happened, days, supposed, drill } = this.notice;
    const [from = 0, to = from] = [days[0], days.at(-1)].map((day) => day && dayOf(day.date));
    const lead = about ?? happened[0];
    const occasions = days.flatMap(occasionsOf);
    const occasion = occasions.find(({ kind }) => kind === 'holiday') ?? occasions[0];
    const topic = lead
      ? words.topic(lead)
      : occasion
        ? words.occasion(occasion)
        : words.dates(from, to);
    const title = supposed ? words.supposedTitle(topic) : words.title(topic);
    return drill ? words.drillTitle(title) : title;
  }

  /** Dates that follow each other and read the same have one section. An ordinary weekend has none. */
  private days(isOneLine: boolean): Section[] {
    const { words, notice } = this;
    const isQuietWeekend = ({ date, groups }: NoticeDay): boolean =>
      isWeekend(dayOf(date)) && groups.every(isAsUsual);
    const shown = notice.days.every(isQuietWeekend)
      ? notice.days
      : notice.days.filter((day) => !isQuietWeekend(day));
    const runs: { from: number; to: number; occasion: string; entries: Entry[] }[] = [];
    for (const day of shown) {
      const [date, [named]] = [dayOf(day.date), occasionsOf(day)];
      const occasion = named ? words.occasion(named) : '';
      const entries = [...(isOneLine ? [] : this.hours(day)), ...this.remarks(day)];
      const last = runs.at(-1);
      const isSame =
        JSON.stringify([last?.occasion, last?.entries]) === JSON.stringify([occasion, entries]);
      if (last?.to === date - 1 && isSame) last.to = date;
      else runs.push({ from: date, to: date, occasion, entries });
    }
    return runs.map(({ from, to, occasion, entries }) => {
      const dates = words.dates(from, to);
      return { heading: occasion ? words.heading(dates, occasion) : dates, entries };
    });
  }

  private hours({ date, groups }: NoticeDay): Entry[] {
    const { words } = this;
    const [usual, changed] = [groups.filter(isAsUsual), groups.filter((one) => !isAsUsual(one))];
    const asUsual = isWeekend(dayOf(date)) ? words.weekend : words.asUsual;
    if (changed.length === 0 && (this.notice.everyProduct || asUsual === words.weekend))
      return [asUsual];
    // Many products that are all shut are best named together, whatever their usual hours.
    const isShut = ({ hours, ladder }: Arrangement) => hours.length + ladder.length === 0;
    const withUsual = changed.filter(isShut).length <= 1;
    const items = this.items(
      changed.map((group) => ({
        products: group.products,
        sentences: this.arrangement(group, withUsual || !isShut(group)),
      })),
      date,
    );
    const others = usual.flatMap(({ products }) => products);
    const areMost = others.length > changed.flatMap(({ products }) => products).length;
    if (this.notice.everyProduct && areMost)
      return [...items, { item: words.otherProducts, sentences: [asUsual] }];
    const [only, another] = usual;
    const hours = only && !another && only.hours.length > 0 ? [words.usualHours(only.hours)] : [];
    return [...items, ...this.items([{ products: others, sentences: [asUsual, ...hours] }], date)];
  }

  private arrangement(arrangement: Arrangement, withUsual: boolean): string[] {
    const { words } = this;
    const { hours, usual, occasion, stopsAt, ladder, suspended, reported } = arrangement;
    const isHeld = ladder.length > 0;
    return [
      stopsAt && words.stops(stopsAt),
      hours.length > 0
        ? words.hours(hours)
        : !suspended && (isHeld ? words.delayed : words.noTrading),
      suspended && words.suspended,
      occasion?.kind === 'closure' && words.reason(occasion.name),
      occasion?.kind === 'bank-holiday' &&
        hours.length > 0 &&
        words.bankHoliday(occasion.countries),
      reported && words.reported,
      withUsual && usual.length > 0 && words.usualHours(usual),
      ...this.ladder(ladder, hours.length > 0),
    ].filter((sentence) => typeof sentence === 'string');
  }

  private ladder(ladder: Ladder, hasTraded: boolean): string[] {
    const { words, notice } = this;
    if (ladder.length === 0) return [];
    const groups = [...notice.days.flatMap((day) => day.groups), ...notice.next];
    const isLong = groups.filter((group) => group.ladder.length > 0).length > MOST_FULL_LADDERS;
    const sentences = isLong ? [ladder] : ladder.map((rung) => [rung]);
    return [
      ...sentences.map((rungs) => words.rungs(notice.weather, rungs)),
      words.otherwise(hasTraded),
    ];
  }

  private remarks({ date, expiries, unconfirmed }: NoticeDay): string[] {
    const { words } = this;
    const sentences = expiries.map((expiry) => words.expiry(expiry, this.names(expiry.products)));
    if (unconfirmed.length === 0) return sentences;
    const names = this.scope(unconfirmed, date);
    const isBrief = unconfirmed.length <= MOST_NAMED_SINGLY || names === words.allProducts;
    return [...sentences, isBrief ? words.unconfirmed(names) : words.someUnconfirmed];
  }

  private next(groups: Notice['next']): Entry[] {
    const { words } = this;
    const sentencesOf = ({ date, opensAt, onTime, ladder }: NextDay): string[] => {
      const day = dayOf(date);
      if (!opensAt)
        return [
          words.nextDayIsHeld(day),
          ...(ladder[0] ? this.ladder(ladder, false) : [words.suspended]),
        ];
      const openings = new Set(
        groups.flatMap((one) => (one.date === date && one.onTime ? one.opensAt : [])),
      );
      return [words.nextDay(day, onTime && openings.size > 1 ? null : opensAt)];
    };
    return this.items(
      groups.map((group) => ({ products: group.products, sentences: sentencesOf(group) })),
      this.notice.days.at(-1)?.date ?? '',
    );
  }

  /** One item for all the products of which the same is said. */
  private items(told: readonly Told[], date: string): Entry[] {
    const some = told.filter(({ products }) => products.length > 0);
    return groupBy(some, ({ sentences }) => sentences.join()).map((alike) => {
      const names = this.scope(
        alike.flatMap(({ products }) => products),
        date,
      );
      return {
        item: names.charAt(0).toUpperCase() + names.slice(1),
        sentences: alike[0].sentences,
      };
    });
  }
}

const safeEntry = (entry: Entry): Entry =>
  typeof entry === 'string'
    ? printable(entry)
    : { item: printable(entry.item), sentences: entry.sentences.map(printable) };

/** A notice in one language. No line of it holds a line break or a control character. */
export function written(
  notice: Notice,
  words: Wording,
  rulebook: Rulebook,
  isLate = false,
): Written {
  const { title, sections } = new Writer(notice, words, rulebook).write(isLate);
  return {
    title,
    sections: sections.map(({ heading, entries }) => ({
      ...(heading && { heading: printable(heading) }),
      entries: entries.map(safeEntry),
    })),
  };
}
