import { clockOf, type Day, formatDay, startOfSessionDay } from '../../../core/base/time.js';
import { permitsIn } from '../../../core/base/vocabulary.js';
import { daysIn } from '../../../core/lookups/ranges.js';
import type { Schedule } from '../../../core/lookups/results.js';
import { symbolsOfContract } from '../../../core/orders/symbols.js';
import { termsOn } from '../../../core/rulebook/data/terms/index.js';
import { namesOf, type Product } from '../../../core/rulebook/rulebook.js';
import { formatWeekdayAndDay } from '../../../core/text/dates.js';
import { describeFigure, FIGURE_WORDS } from '../../../core/text/figures.js';
import { html, type Markup } from '../html.js';
import { timeline } from '../timeline.js';
import { viewOn } from './day.js';
import { dayNotes, notesMarkup } from './day-notes.js';
import {
  type Asked,
  dateField,
  dayAddress,
  dayIn,
  framed,
  productField,
  type Site,
} from './frame.js';
import { haltsInForce } from './halts.js';
import { exportLinks } from './links.js';

const DAYS_AHEAD = 120;
const MOST_PHASES_LISTED = 100;

type Cell = Markup | string;

const table = (
  name: string,
  headings: readonly string[],
  rows: readonly (readonly Cell[])[],
  ifNone: string,
): Markup =>
  rows.length === 0
    ? html`<p class="faint">${ifNone}</p>`
    : html`<table class="list" aria-label="${name}"><thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
      <tbody>${rows.map((row) => html`<tr>${row.map((value) => html`<td>${value}</td>`)}</tr>`)}</tbody></table>`;

const basisMark = (basis: string): Markup => html`<small>${basis}</small>`;

function phases({ sessions, cancelOnly, notes }: Schedule): Markup {
  const all = [
    ...cancelOnly,
    ...sessions.flatMap(({ phases, session, state, start, end }) => [
      ...(phases ?? [
        {
          name: `${session ?? state} session`,
          start,
          mayEndFrom: end,
          end,
          permits: permitsIn('continuous'),
          basis: undefined,
        },
      ]),
    ]),
  ].sort((a, b) => a.start.localeCompare(b.start));
  const rows = all
    .slice(0, MOST_PHASES_LISTED)
    .map(({ name, start, mayEndFrom, end, permits, basis }) => [
      `${clockOf(start)}–${clockOf(end)}`,
      html`${basis ? name : html`<b>${name}</b>`} <small>${[mayEndFrom < end && `may end from ${clockOf(mayEndFrom)}`, basis === 'inferred' && basis].filter(Boolean).join('; ')}</small>`,
      permits.join(', ') || 'nothing',
    ]);
  return html`${table('Phases', ['Time', 'Phase', 'Takes'], rows, 'Closed all day.')}
    ${all.length > rows.length && html`<p class="faint">And ${all.length - rows.length} more.</p>`}
    ${notes.slice(0, MOST_PHASES_LISTED).map(({ text, basis }) => html`<p><span class="typed">${text}</span> ${basisMark(basis)}</p>`)}`;
}

const symbolsText = ({
  symbol,
  callSymbol,
  putSymbol,
}: ReturnType<typeof symbolsOfContract>): string =>
  symbol ?? (callSymbol ? `call ${callSymbol}, put ${putSymbol}` : '–');

function contracts({ lookups, now, today }: Site, product: Product, day: Day): Markup {
  const { id, expiryRule } = product;
  const front = lookups.frontMonth(id, day === today ? now : startOfSessionDay(day)).contract;
  const rows = lookups
    .contracts(id, formatDay(day))
    .map(({ contract, lastTradingDay, finalSettlementDay, provisional }) => [
      contract === front
        ? html`<b class="tag expiry" title="The front month">${contract}</b>`
        : contract,
      symbolsText(symbolsOfContract({ ...namesOf(product), contract })),
      html`<time>${lastTradingDay}</time> ${provisional && basisMark('provisional')}`,
      html`<time>${finalSettlementDay ?? '–'}</time>`,
    ]);
  return html`${table('Contracts', ['Contract', 'Symbol', 'Last day', 'Settles'], rows, 'None is listed.')}
    <p class="faint">The front month is marked. Last trading day: ${expiryRule.summary} (${expiryRule.basis}).</p>`;
}

function terms({ facts }: Product, day: Day): Markup {
  const known = termsOn(facts, day);
  const rows = Object.entries(FIGURE_WORDS).flatMap(([name, words]) => {
    const figure = known[name as keyof typeof FIGURE_WORDS];
    if (!figure) return [];
    const { value, basis, source, asOf, doubt } = figure;
    return [
      [
        words,
        html`${describeFigure(value)} ${doubt && html`<small>${doubt}</small>`}`,
        html`<small title="${source}">${basis},&nbsp;<time>${asOf ?? 'undated'}</time></small>`,
      ],
    ];
  });
  return table('Terms', ['Term', 'Figure', 'Last known'], rows, 'No source gives them.');
}

function specialDays(site: Site, product: Product, day: Day): Markup {
  const to = Math.min(day + DAYS_AHEAD, site.rulebook.calendar.lastDay);
  const rows = daysIn({ from: day, to }).flatMap((one) => {
    const said = dayNotes(site, product, one);
    const link = html`<a href="${dayAddress(one, product.id)}">${formatWeekdayAndDay(one)}</a>`;
    return said.isChanged ? [[link, notesMarkup(said, false)]] : [];
  });
  return table('Special days', ['Date', 'What'], rows, `None to ${formatDay(to)}.`);
}

/**
 * The day shown when no date is given: the product's next planned trading day, or else its last.
 */
function usualDay({ today }: Site, { days }: Product): Day {
  const day = Math.max(days.firstDay, Math.min(today, days.lastDay));
  const { sessions, nextTradingDay } = days.timetable(day);
  return sessions.length > 0 || nextTradingDay > days.lastDay ? day : nextTradingDay;
}

export function productPage(site: Site, asked: Asked): Markup {
  const { rulebook, lookups } = site;
  const product = rulebook.productOrClass(asked.product ?? '');
  const { id, facts, family } = product;
  const day = asked.date ? dayIn(site, asked.date) : usualDay(site, product);
  const schedule = lookups.schedule(id, formatDay(day));
  const view = viewOn(site, [product], day);
  const about = [
    facts.chineseName,
    family.title,
    facts.listed && `listed from ${facts.listed[0]} (${facts.listed[1]})`,
    facts.goneBy && `withdrawn by ${facts.goneBy}`,
  ];
  const body = html`<form class="tools" action="../product">
    <h2>${id} · ${facts.name}<br><small>${about.filter(Boolean).join(' · ')}</small></h2>
    ${productField(rulebook.listedBetween(day), product)}${dateField(site, day)}<button>Go</button></form>
    ${haltsInForce(site, [product], day + DAYS_AHEAD)}
    <div class="alone">${timeline({ ...view, rows: view.rows.slice(0, 1) }, { mergeAlike: false, aside: () => html`` })}</div>
    <div class="panels">
    <section><h3>Phases on ${formatWeekdayAndDay(day)}</h3>${notesMarkup(dayNotes(site, product, day), false)}${phases(schedule)}</section>
    <section><h3>Contracts</h3>${contracts(site, product, day)}</section>
    <section><h3>Terms</h3>${terms(product, day)}</section>
    <section><h3>Special days to come</h3>${specialDays(site, product, day)}</section></div>
    ${exportLinks(site, [id], { from: day, to: day })}`;
  return framed(site, { title: `${id} · ${facts.name}`, tab: 'Product', day, productId: id, body });
}
