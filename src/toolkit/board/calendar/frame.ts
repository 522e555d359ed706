import {
  type Day,
  formatDay,
  formatDayAndClock,
  formatMonth,
  type Instant,
  monthOf,
  yearOf,
} from '../../../core/base/time.js';
import { USUAL_PRODUCT } from '../../../core/base/vocabulary.js';
import type { History } from '../../../core/lookups/history.js';
import type { Lookups } from '../../../core/lookups/lookups.js';
import type { Product, Rulebook } from '../../../core/rulebook/rulebook.js';
import { runningOnProjection } from '../../../core/text/phrases.js';
import { html, type Markup } from '../html.js';

/** What the calendar's pages are made from. They have no script, and do not follow the market. */
export interface Site {
  readonly rulebook: Rulebook;
  readonly products: readonly Product[];
  readonly lookups: Lookups;
  readonly history: History;
  readonly now: Instant;
  readonly today: Day;
  readonly drillTitle: string | undefined;
}

/** The path and query parameters of a page's address. */
export type Asked = Readonly<Record<string, string | undefined>>;

// These addresses are relative, so that they work behind a proxy that adds a path.
export const dayAddress = (day: Day): string => `../day/${formatDay(day)}`;

export const monthAddress = (day: Day, id: string): string =>
  `../month/${formatMonth(monthOf(day))}?product=${encodeURIComponent(id)}`;

export const productAddress = (id: string, day: Day): string =>
  `../product/${encodeURIComponent(id)}?date=${formatDay(day)}`;

export const dateField = ({ rulebook: { calendar } }: Site, day: Day): Markup =>
  html`<input type="date" name="date" aria-label="Date" value="${formatDay(day)}" min="${formatDay(calendar.firstDay)}" max="${formatDay(calendar.lastDay)}" required>`;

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
  readonly tab?: 'Day' | 'Month' | 'Product';
  /** The date and the product that the other tabs keep. */
  readonly day: Day;
  readonly productId?: string;
  readonly body: Markup;
}

export function framed(
  { drillTitle, now, rulebook }: Site,
  { title, tab, day, productId = USUAL_PRODUCT, body }: Page,
): Markup {
  const isDrill = drillTitle !== undefined;
  const tabs = {
    Now: '../',
    Day: dayAddress(day),
    Month: monthAddress(day, productId),
    Product: productAddress(productId, day),
  };
  return html`<!doctype html><html lang="en"><head><meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${isDrill && 'DRILL: '}${title} · HKFE sessions</title><link rel="icon" href="data:,">
    ${['timeline', 'board', 'calendar'].map((name) => html`<link rel="stylesheet" href="../board/${name}.css">`)}
    </head><body class="${isDrill && 'is-drill'}">
    ${isDrill && html`<section id="drill" class="banner"><strong>DRILL</strong><span id="drill-title">${drillTitle}</span></section>`}
    <nav aria-label="Views"><h1>HKFE sessions</h1>${Object.entries(tabs).map(
      ([name, address]) =>
        html`<a href="${address}" ${name === tab && html`aria-current="page"`}>${name}</a>`,
    )}</nav>
    <main>${rulebook.calendar.isProjected(day) && html`<p class="faint"><b class="tag">Inferred</b> ${runningOnProjection(yearOf(day))}</p>`}${body}<p class="faint">Hong Kong time, as known at ${formatDayAndClock(now)}. This page does not follow the market; <a href="../">Now</a> does.</p></main>
    </body></html>`;
}

export const errorPage = (site: Site, cause: string): Markup =>
  framed(site, {
    title: 'Nothing to show',
    day: site.today,
    body: html`<p class="alarm" role="alert">${cause}</p>`,
  });
