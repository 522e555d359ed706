import { groupBy } from '../../core/base/group-by.js';
import {
  DAY_MS,
  type Day,
  formatClock,
  HOUR_MS,
  type Instant,
  startOfSessionDay,
} from '../../core/base/time.js';
import { isMatching, SIGNAL_NAMES, type State } from '../../core/base/vocabulary.js';
import type { StateSpan } from '../../core/engine/day-spans.js';
import { html, type Markup } from './html.js';
import type { DayView, RowView } from './view.js';

export const STATE_LABELS: Readonly<Record<State | 'unknown', string>> = {
  closed: 'Closed',
  'pre-open': 'Pre-open',
  day: 'Day',
  lunch: 'Lunch',
  'after-hours': 'After-hours',
  suspended: 'Suspended',
  unknown: 'Unknown',
};

export const percentOf = (day: Day, at: Instant): number =>
  Math.round(((at - startOfSessionDay(day)) / DAY_MS) * 1e5) / 1e3;

const extent = (day: Day, start: Instant, end: Instant): string =>
  `left:${percentOf(day, start)}%;right:${(100 - percentOf(day, end)).toFixed(3)}%`;

const times = (start: Instant, end: Instant): string => `${formatClock(start)}–${formatClock(end)}`;

const spanText = ({ state, start, end }: StateSpan): string =>
  `${STATE_LABELS[state]} ${times(start, end)}`;

function track({ planned, actual, marks = [] }: RowView, { day, bands }: DayView): Markup {
  const shown = actual.filter(({ state }) => state !== 'closed' && state !== 'lunch');
  const plan = planned.filter(({ state }) => isMatching(state));
  const summary = `${shown.map(spanText).join(', ') || 'Closed all day'}. Planned: ${plan.map(spanText).join(', ') || 'closed'}.`;
  const bar = (span: StateSpan): Markup =>
    html`<span class="bar ${span.state}" style="${extent(day, span.start, span.end)}" title="${spanText(span)}"><b>${STATE_LABELS[span.state]}</b><i>${times(span.start, span.end)}</i></span>`;
  return html`<div class="track" role="img" aria-label="${summary}">${[
    bands.map(
      ({ from, until }) => html`<span class="shade" style="${extent(day, from, until)}"></span>`,
    ),
    plan.map(
      ({ start, end }) =>
        html`<span class="plan" style="${extent(day, start, end)}" title="Planned ${times(start, end)}"></span>`,
    ),
    shown.map(bar),
    marks.map(
      ({ at, kind, text }) =>
        html`<span class="mark ${kind}" style="left:${percentOf(day, at)}%" title="${text}"></span>`,
    ),
  ]}</div>`;
}

/** A warning's band is clipped to the day. A clipped end is not a real time, so it is not shown. */
function bandText(day: Day, from: Instant, until: Instant): string {
  const [begins, ends] = [from > startOfSessionDay(day), until < startOfSessionDay(day + 1)];
  if (begins) return ends ? times(from, until) : `from ${formatClock(from)}`;
  return ends ? `until ${formatClock(until)}` : 'all day';
}

function ruler({ day, bands }: DayView): Markup {
  const hours = Array.from(
    { length: 12 },
    (_, i) => startOfSessionDay(day) + (2 * i + 1) * HOUR_MS,
  );
  const lanes = groupBy(bands, ({ signal }) => signal).map(
    (lane) =>
      html`<div class="row lane"><div class="who">${SIGNAL_NAMES[lane[0].signal]}</div><div class="track">${lane.map(
        ({ signal, from, until }) =>
          html`<span class="bar band ${signal}" style="${extent(day, from, until)}" title="${bandText(day, from, until)}"><b>${bandText(day, from, until)}</b></span>`,
      )}</div></div>`,
  );
  return html`<div class="ruler"><div class="row axis" aria-hidden="true"><div class="who">Hong Kong time</div><div class="track">${hours.map(
    (at) => html`<span style="left:${percentOf(day, at)}%">${formatClock(at)}</span>`,
  )}</div></div>${lanes}</div>`;
}

export interface TimelineOptions {
  /** Gives one line to the products of a family whose days and asides are alike. */
  readonly mergeAlike: boolean;
  /** The content beside a line: its state on the board, or its lost minutes in a report. */
  readonly aside: (row: RowView) => Markup;
  /** The address of a product's own page, where there are such pages. */
  readonly linkTo?: (id: string) => string;
}

const shapeOf = ({ planned, actual }: RowView): string =>
  [...planned, ...actual].map(spanText).join();

export function timeline(view: DayView, { mergeAlike, aside, linkTo }: TimelineOptions): Markup {
  const line = (alike: readonly [RowView, ...RowView[]]): Markup => {
    const [row, ...others] = alike;
    const about =
      others.length > 0
        ? html`<span class="alike">+${others.length}: ${others.map(({ id }) => id).join(' ')}</span>`
        : html`<span>${row.name}</span>`;
    return html`<li class="row" data-product="${row.id}"><div class="who" title="${row.name}"><b>${linkTo ? html`<a href="${linkTo(row.id)}">${row.id}</a>` : row.id}</b> ${about}</div>${track(row, view)}<div class="aside">${aside(row)}</div></li>`;
  };
  // Products with the same hours may have them for different reasons.
  const keyOf = (row: RowView): string => (mergeAlike ? shapeOf(row) + aside(row).text : row.id);
  const families = groupBy(view.rows, ({ family }) => family).map(
    (rows) =>
      html`<section class="family"><h3>${rows[0].family}</h3><ul>${groupBy(rows, keyOf).map(line)}</ul></section>`,
  );
  return html`<div class="timeline">${ruler(view)}${families}</div>`;
}

export const legend = (markKinds: readonly string[] = []): Markup =>
  html`<ul class="legend" aria-label="Key">${(
    ['pre-open', 'day', 'after-hours', 'suspended'] as const
  ).map(
    (state) => html`<li><span class="swatch ${state}"></span>${STATE_LABELS[state]}</li>`,
  )}<li><span class="swatch planned"></span>Planned hours</li><li><span class="swatch shaded"></span>Warning in force</li>${markKinds.map((kind) => html`<li><span class="mark ${kind}"></span>${kind}</li>`)}</ul>`;
