import {
  type Day,
  type DayRange,
  formatDay,
  formatDayAndClock,
  formatMonth,
  type Instant,
  monthOf,
  startOfSessionDay,
  yearOf,
} from '../../../core/base/time.js';
import { USUAL_PRODUCT } from '../../../core/base/vocabulary.js';
import type { InputLog } from '../../../core/engine/inputs/log.js';
import type { AssumedEnd } from '../../../core/engine/inputs/open-ended.js';
import type { History } from '../../../core/lookups/history.js';
import type { Lookups } from '../../../core/lookups/lookups.js';
import type { Product, Rulebook } from '../../../core/rulebook/rulebook.js';
import { dayAsked } from '../../../core/text/dates-asked.js';
import { runningOnProjection } from '../../../core/text/phrases.js';
import { html, type Markup } from '../html.js';

/** What the calendar's pages are made from. They have no script, and do not follow the market. */
export interface Site {
  readonly rulebook: Rulebook;
  readonly products: readonly Product[];
  readonly lookups: Lookups;
  readonly history: History;
  /** The service's inputs, and the ends that `lookups` and `history` assume for some of them. */
  readonly log: InputLog;
  readonly assumed: readonly AssumedEnd[];
  /** The service's address, as the browser reached it. */
  readonly address: string;
  readonly now: Instant;
  readonly today: Day;
  readonly drillTitle: string | undefined;
}

/** The path and query parameters of a page's address. */
export type Asked = Readonly<Record<string, string | undefined>>;

/** The date in an address. "Today" is the session date, so "tomorrow" is always the one after it. */
export function dayIn({ today, rulebook }: Site, text: string | undefined): Day {
  const day = dayAsked(text, startOfSessionDay(today));
  rulebook.calendar.requireCovered(day);
  return day;
}

// These addresses are relative, so that they work behind a proxy that adds a path.
export function dayAddress(day: Day, id = USUAL_PRODUCT, mergeAlike = false): string {
  const kept = [mergeAlike && 'merge', id !== USUAL_PRODUCT && `product=${encodeURIComponent(id)}`];
  const query = kept.filter(Boolean).join('&');
  return `../day/${formatDay(day)}${query && `?${query}`}`;
}

export const hoursAddress = (ids: readonly string[], { from, to }: DayRange): string =>
  `../hours/${formatDay(from)}?${new URLSearchParams({ to: formatDay(to), products: ids.join() })}`;

export const monthAddress = (day: Day, id: string): string =>
  `../month/${formatMonth(monthOf(day))}?product=${encodeURIComponent(id)}`;

export const productAddress = (id: string, day: Day): string =>
  `../product/${encodeURIComponent(id)}?date=${formatDay(day)}`;

export const dateField = (
  { rulebook: { calendar } }: Site,
  day: Day,
  name = 'date',
  label = 'Date',
): Markup =>
  html`<input type="date" name="${name}" aria-label="${label}" value="${formatDay(day)}" min="${formatDay(calendar.firstDay)}" max="${formatDay(calendar.lastDay)}" required>`;

export const productField = (products: readonly Product[], chosen: Product): Markup =>
  html`<select name="product" aria-label="Product">${[...new Set([...products, chosen])].map(
    ({ id, facts }) =>
      html`<option value="${id}" ${id === chosen.id && 'selected'}>${id} · ${facts.name}</option>`,
  )}</select>`;

/** A link to the day or month before or after, unless the calendar ends there. */
export const stepLink = (
  { rulebook: { calendar } }: Site,
  day: Day,
  address: string,
  label: string,
  arrow: string,
): Markup =>
  day >= calendar.firstDay && day <= calendar.lastDay
    ? html`<a class="step" href="${address}" aria-label="${label}">${arrow}</a>`
    : html`<span class="step" aria-hidden="true">${arrow}</span>`;

export interface Page {
  readonly title: string;
  readonly tab?: 'Day' | 'Month' | 'Product' | 'Hours';
  /** The date and the product that the other tabs keep. */
  readonly day: Day;
  readonly productId?: string | undefined;
  readonly hoursOf?: Parameters<typeof hoursAddress>;
  readonly body: Markup;
}

export function framed(
  { drillTitle, now, rulebook }: Site,
  { title, tab, day, productId = USUAL_PRODUCT, hoursOf, body }: Page,
): Markup {
  const isDrill = drillTitle !== undefined;
  const tabs = {
    Now: '../',
    Day: dayAddress(day, productId),
    Month: monthAddress(day, productId),
    Product: productAddress(productId, day),
    Hours: hoursOf
      ? hoursAddress(...hoursOf)
      : `../hours/${formatDay(day)}?products=${encodeURIComponent(productId)}`,
  };
  return html`<!doctype html><html lang="en"><head><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${isDrill && 'DRILL: '}${title} · HKFE sessions</title><link rel="icon" href="data:,">
    ${['timeline', 'board', 'calendar', 'print'].map((name) => html`<link rel="stylesheet" href="../board/${name}.css">`)}
    </head><body class="${isDrill && 'is-drill'}">
    ${isDrill && html`<div id="top"><section id="drill" class="banner"><strong>DRILL</strong><span id="drill-title">${drillTitle}</span></section></div>`}
    <nav aria-label="Views"><h1>HKFE sessions</h1>${Object.entries(tabs).map(
      ([name, address]) =>
        html`<a href="${address}" ${name === tab && html`aria-current="page"`}>${name}</a>`,
    )}</nav>
    <main>${rulebook.calendar.isProjected(day) && html`<p class="faint"><b class="tag">Inferred</b> ${runningOnProjection(yearOf(day))}</p>`}${body}<p class="faint">Hong Kong time, as known at ${formatDayAndClock(now)}. This page does not follow the market; <a href="../">Now</a> does.</p></main>
    </body></html>`;
}

/** The fields of each page's form, by their names and labels. */
const FORMS = {
  day: { date: 'Date' },
  month: { product: 'Product', month: 'Month' },
  product: { product: 'Product', date: 'Date' },
  hours: { products: 'Products', from: 'From', to: 'To' },
} as const;

/** It keeps the page's form with what was typed, so that a mistake can be mended where it is. */
export function errorPage(
  site: Site,
  path: keyof typeof FORMS,
  asked: Asked,
  cause: string,
): Markup {
  const fields = Object.entries(FORMS[path]).map(
    ([name, label]) => html`<label>${label} <input name="${name}" value="${asked[name]}"></label>`,
  );
  return framed(site, {
    title: 'Nothing to show',
    day: Math.min(site.today, site.rulebook.calendar.lastDay),
    body: html`<p class="alarm" role="alert">${cause}</p><form class="tools" action="../${path}">${fields}<button>Go</button></form>`,
  });
}
