import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import {
  type Day,
  dayOf,
  firstDayOf,
  formatDay,
  formatMonth,
  isWeekend,
  monthOf,
  WEEKDAY_NAMES,
  weekdayOf,
  yearOf,
} from '../../../core/base/time.js';
import { USUAL_PRODUCT } from '../../../core/base/vocabulary.js';
import { daysIn } from '../../../core/lookups/ranges.js';
import { contractNamed } from '../../../core/orders/contract-names.js';
import { isListed, type Product } from '../../../core/rulebook/rulebook.js';
import {
  formatMonthAndYear,
  formatWeekdayAndDay,
  formatWeekdayAndDayOfMonth,
} from '../../../core/text/dates.js';
import { html, type Markup } from '../html.js';
import { type DayNotes, dayNotes, notesMarkup } from './day-notes.js';
import {
  type Asked,
  dayAddress,
  framed,
  monthAddress,
  productField,
  type Site,
  stepLink,
} from './frame.js';
import { haltsInForce } from './halts.js';
import { exportLinks } from './links.js';

const OTHERS_NAMED = 2;

function firstDayAsked({ today }: Site, text = 'today'): Day {
  if (text === 'today') return firstDayOf(monthOf(today));
  const month = contractNamed(text, yearOf(today));
  if (month) return firstDayOf(monthOf(dayOf(month)));
  throw new BadInputError(`Expected a month such as 2026-12, not ${quote(text)}.`);
}

interface Entry {
  readonly day: Day;
  readonly isListed: boolean;
  readonly own: DayNotes['notes'];
  /** All that is shown for the day. */
  readonly notes: readonly Markup[];
}

function entryOn(site: Site, product: Product, day: Day): Entry {
  if (!isListed(product, day)) return { day, isListed: false, own: [], notes: [] };
  const said = dayNotes(site, product, day);
  const expires = said.notes.some(({ kind }) => kind === 'expiry');
  const others = site.products
    .filter((other) => other !== product && isListed(other, day) && other.contracts.expiringOn(day))
    .map(({ id }) => id);
  const more = others.length - OTHERS_NAMED;
  const holiday = !said.isChanged && site.rulebook.calendar.holidayOn(day);
  const notes = [
    said.notes.length > 0 && notesMarkup(said, false),
    holiday && html`<p class="faint">${holiday}${!isWeekend(day) && ': trades as usual'}</p>`,
    others.length > 0 &&
      html`<p class="faint" title="${others.join(' ')}">${expires ? 'Also' : 'Expiries'}: ${others.slice(0, OTHERS_NAMED).join(', ')}${more > 0 && ` +${more}`}</p>`,
  ];
  return { day, isListed: true, own: said.notes, notes: notes.flatMap((note) => note || []) };
}

function cell({ today }: Site, { id }: Product, { day, isListed, own, notes }: Entry): Markup {
  const kinds = [...own.map(({ kind }) => `is-${kind}`), (isWeekend(day) || !isListed) && 'is-off'];
  const label = [
    formatWeekdayAndDay(day),
    ...own.map((note) => note.label),
    !isListed && 'Not listed',
  ];
  return html`<td class="${kinds.filter(Boolean).join(' ')}" data-date="${formatDay(day)}"><a href="${dayAddress(day, id)}" aria-label="${label.filter(Boolean).join(', ')}" ${day === today && html`aria-current="date"`}>${Number(formatDay(day).slice(8))}</a>${isListed ? notes : !isWeekend(day) && html`<p class="faint">Not listed</p>`}</td>`;
}

export function monthPage(site: Site, asked: Asked): Markup {
  const { rulebook, today } = site;
  const from = firstDayAsked(site, asked.month);
  const to = firstDayOf(monthOf(from) + 1) - 1;
  rulebook.calendar.requireCovered(to);
  const product = rulebook.productOrClass(asked.product || USUAL_PRODUCT);
  const { id } = product;
  const entries = daysIn({ from, to }).map((day) => entryOn(site, product, day));

  const blanks = (count: number): Markup[] => Array(count).fill(html`<td class="is-blank"></td>`);
  const cells = [
    ...blanks((weekdayOf(from) + 6) % 7),
    ...entries.map((entry) => cell(site, product, entry)),
    ...blanks((7 - weekdayOf(to)) % 7),
  ];
  const weeks = Array.from({ length: cells.length / 7 }, (_, week) =>
    cells.slice(7 * week, 7 * week + 7),
  );
  const title = formatMonthAndYear(from);
  const body = html`<form class="tools" action="../month">
    <h2>${stepLink(site, from - 1, monthAddress(from - 1, id), 'The month before', '‹')}${stepLink(site, to + 1, monthAddress(to + 1, id), 'The month after', '›')} ${id} in ${title}</h2>
    ${productField(rulebook.listedBetween(from, to), product)}
    <input type="month" name="month" aria-label="Month" value="${formatMonth(monthOf(from))}" required><button>Go</button></form>
    ${haltsInForce(site, [product], to)}
    <table class="month"><thead><tr>${WEEKDAY_NAMES.map((name) => html`<th scope="col" class="${name.startsWith('S') && 'weekend'}">${name}</th>`)}</tr></thead>
    <tbody>${weeks.map((week) => html`<tr>${week}</tr>`)}</tbody></table>
    <ul class="agenda">${entries
      .filter(({ notes }) => notes.length > 0)
      .map(
        ({ day, notes }) =>
          html`<li><a href="${dayAddress(day, id)}">${formatWeekdayAndDayOfMonth(day)}</a><div>${notes}</div></li>`,
      )}</ul>${exportLinks(site, [id], { from: Math.max(from, rulebook.calendar.firstDay), to })}`;
  const day = monthOf(today) === monthOf(from) ? today : Math.max(from, rulebook.calendar.firstDay);
  return framed(site, {
    title: `${id} in ${title}`,
    tab: 'Month',
    day,
    productId: id,
    body,
  });
}
