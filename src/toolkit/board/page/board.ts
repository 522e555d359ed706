import { calendarDayOf, formatInstant, sessionDayOf } from '../../../core/base/time.js';
import { html, type Markup } from '../html.js';
import { legend, percentOf, timeline } from '../timeline.js';
import type { Pulse } from '../view.js';
import { formatWeekdayAndDay } from './dates.js';
import { inForceList, inputsList } from './lists.js';
import { conditionsReading, countsReading, productReading } from './readings.js';
import type { Sight } from './sight.js';

const SPEEDS = [1, 10, 60, 600, 3600];

/** What the operator has chosen on the page itself. */
export interface Choices {
  readonly search: string;
  readonly mergeAlike: boolean;
  /** The speed at which a paused drill will run. */
  readonly speed: number;
  /** Why the last command to a drill failed. */
  readonly drillFailure: string;
}

function drillBanner(
  { title, speed, hasEnded }: NonNullable<Pulse['drill']>,
  choices: Choices,
): Markup {
  const shown = speed || choices.speed;
  const speeds = [...new Set([...SPEEDS, shown])].sort((a, b) => a - b);
  const controls = html`<button id="pause" type="button">${speed > 0 ? 'Pause' : 'Run'}</button><button id="step" type="button">Step</button>
    <label>Speed <select id="speed">${speeds.map((value) => html`<option value="${value}" ${value === shown && html`selected`}>${value}×</option>`)}</select></label>`;
  return html`<section id="drill" class="banner" aria-label="Drill controls"><strong>DRILL</strong><span id="drill-title">${title}</span>${hasEnded ? html`<b id="drill-ended" role="status">The drill has ended.</b>` : controls}</section>`;
}

const alert = (id: string, text: string | false | undefined): Markup =>
  html`<div id="${id}" class="banner" role="alert" ${!text && html`hidden`}>${text}</div>`;

function banners({ drill, isLost, fault, isPictureStale }: Sight, choices: Choices): Markup {
  const lost = fault
    ? `Every state is unknown. ${fault}`
    : 'Connection lost. Every state is unknown until the service is heard again.';
  const stale =
    'The timeline is out of date, and what is in force is unknown. The states beside it are current.';
  return html`<div id="top">${drill && drillBanner(drill, choices)}${alert('lost', isLost && lost)}${alert('stale', !isLost && isPictureStale && stale)}${alert('drill-failure', drill ? choices.drillFailure : '')}</div>`;
}

function heading({ view, states, isLost }: Sight): string {
  if (!view) return isLost ? 'Sessions unknown' : 'Connecting…';
  const isAhead = states !== undefined && sessionDayOf(states.now) < view.day;
  return `${isAhead ? 'Closed today. Next trading day: ' : 'Sessions of '}${formatWeekdayAndDay(view.day)}`;
}

function productRows(sight: Sight, { search, mergeAlike }: Choices): Markup {
  const { view, states } = sight;
  if (!view) return html`<div id="timeline"></div>`;
  const words = search.toLowerCase().split(/\s+/);
  const rows = view.rows.filter(({ id, name, chineseName, family }) => {
    const text = [id, name, chineseName, family].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  });
  const drawn = timeline(
    { ...view, rows },
    {
      mergeAlike,
      aside: (row) => productReading(row, sight),
      linkTo: (id) => `product/${encodeURIComponent(id)}`,
    },
  );
  const isToday = states !== undefined && sessionDayOf(states.now) === view.day;
  const line = isToday && `--now:${percentOf(view.day, states.now).toFixed(2)}%;--show-now:block`;
  return html`<div id="timeline" style="${line}">${drawn}${rows.length === 0 && html`<p class="faint">No product matches.</p>`}</div>`;
}

/** The whole page but for the dialog. `answer` is how the last dialog ended. */
export function board(sight: Sight, choices: Choices, answer: string | undefined): Markup {
  const { drill, isLost, isPictureStale, states, view, reasons } = sight;
  const classes = [drill && 'is-drill', (isLost || isPictureStale) && 'is-lost'];
  return html`<div id="page" class="${classes.filter(Boolean).join(' ')}">${banners(sight, choices)}
    ${alert('warnings', states?.heartbeat.warnings?.join(' '))}
    <nav aria-label="Views"><h1>HKFE sessions</h1><a href="./" aria-current="page">Now</a><a href="day/today">Day</a><a href="month/today">Month</a><a href="product">Product</a><a href="hours">Hours</a></nav>
    <header><div><span id="clock">${states ? formatInstant(states.now).slice(11, 19) : '--:--:--'}</span><span id="date">${states && formatWeekdayAndDay(calendarDayOf(states.now))}</span></div>
    <dl id="counts" class="facts">${countsReading(sight)}</dl><dl id="conditions" class="facts">${conditionsReading(sight)}</dl></header>
    <main><div id="answer" role="status" tabindex="-1" ${!answer && html`hidden`}><span>${answer}</span><button id="dismiss" type="button">Dismiss</button></div>
    ${inForceList(reasons)}
    <div class="tools" id="tools"><h2 id="heading">${heading(sight)}</h2>
    <input id="search" type="search" placeholder="Search products or families" aria-label="Search products or families">
    <label><input id="merge" type="checkbox" ${choices.mergeAlike && html`checked`}> Merge alike products</label>
    <button id="enter" type="button" ${drill === undefined && html`disabled`}>Enter a warning or override</button></div>
    ${productRows(sight, choices)}${legend()}${inputsList(reasons && view)}</main></div>`;
}
