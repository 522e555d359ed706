import { BadInputError } from '../../../core/base/errors.js';
import { quote } from '../../../core/base/printable.js';
import {
  clockOf,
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
import { isMatching, USUAL_PRODUCT } from '../../../core/base/vocabulary.js';
import { daysIn } from '../../../core/lookups/ranges.js';
import type { SpecialDay } from '../../../core/lookups/results.js';
import { contractNamed } from '../../../core/orders/contract-names.js';
import { isListed, type Product } from '../../../core/rulebook/rulebook.js';
import {
  formatMonthAndYear,
  formatWeekdayAndDay,
  formatWeekdayAndDayOfMonth,
} from '../../../core/text/dates.js';
import { SPECIAL_DAY_NAMES } from '../../../core/text/phrases.js';
import { html, type Markup } from '../html.js';
import { specialTag } from './day.js';
import {
  type Asked,
  dayAddress,
  framed,
  monthAddress,
  productField,
  type Site,
  stepLink,
} from './frame.js';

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
  readonly special: SpecialDay | undefined;
  readonly expires: boolean;
  /** The notes shown for the day. */
  readonly notes: readonly Markup[];
}

function entryOn({ lookups, products, rulebook }: Site, product: Product, day: Day): Entry {
  if (!isListed(product, day))
    return { day, isListed: false, special: undefined, expires: false, notes: [] };
  const date = formatDay(day);
  const [special] = lookups.specialDays(product.id, date, date);
  const contract = product.contracts.expiringOn(day)?.id;
  const closes =
    contract &&
    lookups
      .schedule(product.id, date, { contract })
      .sessions.findLast(({ state }) => isMatching(state))?.end;
  const others = products
    .filter((other) => other !== product && isListed(other, day) && other.contracts.expiringOn(day))
    .map(({ id }) => id);
  const more = others.length - OTHERS_NAMED;
  const holiday = !special && rulebook.calendar.holidayOn(day);
  const notes = [
    special && html`<p>${specialTag(special)}</p>`,
    special?.hours.length &&
      html`<p class="faint">${special.hours.slice(0, 4).join(' ')}${special.hours.length > 4 && ' …'}</p>`,
    holiday && html`<p class="faint">${holiday}${!isWeekend(day) && ': trades as usual'}</p>`,
    contract &&
      html`<p><b class="tag expiry">${contract} expires</b> ${closes && `at ${clockOf(closes)}`}</p>`,
    others.length > 0 &&
      html`<p class="faint" title="${others.join(' ')}">${contract ? 'Also' : 'Expiries'}: ${others.slice(0, OTHERS_NAMED).join(', ')}${more > 0 && ` +${more}`}</p>`,
  ];
  return {
    day,
    isListed: true,
    special,
    expires: Boolean(contract),
    notes: notes.flatMap((note) => note || []),
  };
}

function cell({ today }: Site, { day, isListed, special, expires, notes }: Entry): Markup {
  const kinds = [
    special && `is-${special.kind}`,
    expires && 'is-expiry',
    (isWeekend(day) || !isListed) && 'is-off',
  ];
  const label = [
    formatWeekdayAndDay(day),
    special && SPECIAL_DAY_NAMES[special.kind],
    !isListed && 'Not listed',
  ];
  return html`<td class="${kinds.filter(Boolean).join(' ')}" data-date="${formatDay(day)}"><a href="${dayAddress(day)}" aria-label="${label.filter(Boolean).join(', ')}" ${day === today && html`aria-current="date"`}>${Number(formatDay(day).slice(8))}</a>${isListed ? notes : !isWeekend(day) && html`<p class="faint">Not listed</p>`}</td>`;
}

export function monthPage(site: Site, asked: Asked): Markup {
  const { rulebook, today } = site;
  const from = firstDayAsked(site, asked.month);
  const to = firstDayOf(monthOf(from) + 1) - 1;
  rulebook.calendar.requireCovered(to);
  const product = rulebook.product(asked.product || USUAL_PRODUCT);
  const entries = daysIn({ from, to }).map((day) => entryOn(site, product, day));

  const blanks = (count: number): Markup[] => Array(count).fill(html`<td class="is-blank"></td>`);
  const cells = [
    ...blanks((weekdayOf(from) + 6) % 7),
    ...entries.map((entry) => cell(site, entry)),
    ...blanks((7 - weekdayOf(to)) % 7),
  ];
  const weeks = Array.from({ length: cells.length / 7 }, (_, week) =>
    cells.slice(7 * week, 7 * week + 7),
  );
  const title = formatMonthAndYear(from);
  const body = html`<form class="tools" action="../month">
    <h2>${stepLink(site, from - 1, monthAddress(from - 1, product.id), 'The month before', '‹')}${stepLink(site, to + 1, monthAddress(to + 1, product.id), 'The month after', '›')} ${product.id} in ${title}</h2>
    ${productField(rulebook.listedBetween(from, to), product)}
    <input type="month" name="month" aria-label="Month" value="${formatMonth(monthOf(from))}" required><button>Go</button></form>
    <table class="month"><thead><tr>${WEEKDAY_NAMES.map((name) => html`<th scope="col" class="${name.startsWith('S') && 'weekend'}">${name}</th>`)}</tr></thead>
    <tbody>${weeks.map((week) => html`<tr>${week}</tr>`)}</tbody></table>
    <ul class="agenda">${entries
      .filter(({ notes }) => notes.length > 0)
      .map(
        ({ day, notes }) =>
          html`<li><a href="${dayAddress(day)}">${formatWeekdayAndDayOfMonth(day)}</a><div>${notes}</div></li>`,
      )}</ul>`;
  const day = monthOf(today) === monthOf(from) ? today : Math.max(from, rulebook.calendar.firstDay);
  return framed(site, {
    title: `${product.id} in ${title}`,
    tab: 'Month',
    day,
    productId: product.id,
    body,
  });
}
