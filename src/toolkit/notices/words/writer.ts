import { groupBy } from '../../../core/base/group-by.js';
import { printable } from '../../../core/base/printable.js';
import { dayOf, isWeekend } from '../../../core/base/time.js';
import type { Rulebook } from '../../../core/rulebook/rulebook.js';
import { isAsUsual } from '../arrangements.js';
import type { Arrangement, Ladder, NextDay, Notice, NoticeDay, Occurrence } from '../notice.js';
import { MOST_NAMED_SINGLY, Sentences } from './sentences.js';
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

/** With more ladders than this, each is one sentence, so that the notice can still be read. */
const MOST_FULL_LADDERS = 3;

type Told = { readonly products: readonly string[]; readonly sentences: readonly string[] };

/** A holiday or an eve is the whole market's, and so goes in a heading. */
const occasionsOf = ({ groups }: NoticeDay) =>
  groups.flatMap(({ occasion }) =>
    occasion?.kind === 'holiday' || occasion?.kind === 'eve' ? occasion : [],
  );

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
    const isOneLine = tradesThrough && isAllUsual && trades && next.length === 0;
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
    const { about, happened, weather, days, supposed, drill } = this.notice;
    const [from = 0, to = from] = [days[0], days.at(-1)].map((day) => day && dayOf(day.date));
    const inForce = happened.findLast(
      (one) => one.kind === 'warning' && weather.includes(one.signal),
    );
    const lead = about ?? inForce ?? happened[0];
    const hours = days.flatMap(({ groups }) => groups.flatMap((group) => group.hours));
    const trades = hours.some(({ start, end }) => lead && start <= lead.at && lead.at < end);
    const occasions = days.flatMap(occasionsOf);
    const occasion = occasions.find(({ kind }) => kind === 'holiday') ?? occasions[0];
    const topic = lead
      ? words.topic(lead, trades)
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
    const {
      hours,
      usual,
      occasion,
      halfDayEndsAt,
      stopsAt,
      ladder,
      suspended,
      reported,
      awaitsReport,
    } = arrangement;
    const hasHours = hours.length > 0;
    const isShutAllDay = !hasHours && !suspended && !awaitsReport;
    const isByCalendar = occasion?.kind === 'holiday' || occasion?.kind === 'closure';
    return [
      halfDayEndsAt && words.halfDay(halfDayEndsAt),
      stopsAt && words.stops(stopsAt),
      hasHours && words.hours(hours),
      isShutAllDay && (ladder.length > 0 ? words.delayed : words.noTrading(isByCalendar)),
      suspended && words.suspended(hasHours),
      occasion?.kind === 'closure' && words.reason(occasion.name),
      occasion?.kind === 'bank-holiday' &&
        hours.length > 0 &&
        words.bankHoliday(occasion.countries),
      reported && (awaitsReport ? words.awaitsReport : words.reported),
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
      ...sentences.map((rungs) => words.rungs(notice.weather, rungs, hasTraded)),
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
          ...(ladder[0] ? this.ladder(ladder, false) : [words.suspended(false)]),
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
