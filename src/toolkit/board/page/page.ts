import {
  calendarDayOf,
  type Day,
  formatInstant,
  type Instant,
  sessionDayOf,
} from '../../../core/base/time.js';
import type { InForce } from '../../../core/protocol/in-force.js';
import { html } from '../html.js';
import { legend, percentOf, timeline } from '../timeline.js';
import type { BoardView } from '../view.js';
import { formatWeekdayAndDay } from './dates.js';
import { byId, show } from './dom.js';
import { DrillControls } from './drill-controls.js';
import { EntryForm } from './entry-form.js';
import { Feed } from './feed.js';
import { drawInForce, drawInputs } from './lists.js';
import {
  conditionsReading,
  countsReading,
  haltedClassReading,
  productReading,
} from './readings.js';

const TICK_MS = 250;

let view: BoardView | undefined;
let inForce: InForce[] | undefined;
let viewIsStale = true;
let isLoading = false;

const feed = new Feed(() => {
  viewIsStale = true;
});
const form = new EntryForm(() => view);
const controls = new DrillControls(form);
const search = byId<HTMLInputElement>('search');
const merge = byId<HTMLInputElement>('merge');

function drawTimeline(): void {
  if (!view) return;
  const words = search.value.toLowerCase().split(/\s+/);
  const rows = view.rows.filter(({ id, name, chineseName, family }) => {
    const text = [id, name, chineseName, family].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  });
  const drawn = timeline(
    { ...view, rows },
    {
      mergeAlike: merge.checked,
      aside: () => html``,
      linkTo: (id) => `product/${encodeURIComponent(id)}`,
    },
  );
  show(
    byId('timeline'),
    html`${drawn}${rows.length === 0 && html`<p class="faint">No product matches.</p>`}`,
  );
  drawInputs(view);
  drawReadings();
}

function drawTime(day: Day, now: Instant | undefined): void {
  const isToday = now !== undefined && sessionDayOf(now) === day;
  byId('clock').textContent = now === undefined ? '--:--:--' : formatInstant(now).slice(11, 19);
  byId('date').textContent = now === undefined ? '' : formatWeekdayAndDay(calendarDayOf(now));
  const isAhead = now !== undefined && sessionDayOf(now) < day;
  byId('heading').textContent =
    `${isAhead ? 'Closed today. Next trading day: ' : 'Sessions of '}${formatWeekdayAndDay(day)}`;
  byId('timeline').style.cssText = isToday ? `--now:${percentOf(day, now)}%;--show-now:block` : '';
}

function drawReadings(): void {
  byId('lost').hidden = !feed.isLost;
  document.body.classList.toggle('is-lost', feed.isLost);
  drawInForce(feed.isLost ? undefined : inForce);
  if (!view) return;
  const now = feed.now();
  drawTime(view.day, now);

  const heartbeat = feed.isLost ? undefined : feed.heartbeat;
  byId('warnings').textContent = heartbeat?.warnings?.join(' ') ?? '';
  byId('warnings').hidden = !heartbeat?.warnings?.length;
  const products = view.rows.filter(({ classOf }) => !classOf);
  show(byId('counts'), countsReading(products.map(({ id }) => feed.state({ product: id }))));
  show(
    byId('conditions'),
    conditionsReading(view, heartbeat, heartbeat && feed.latest(view.rows[0]?.id ?? '')),
  );
  for (const aside of document.querySelectorAll('[data-product] .aside')) {
    const id = aside.parentElement?.dataset.product ?? '';
    const classOf = view.rows.find((row) => row.id === id)?.classOf;
    const named = classOf ? { product: classOf, class: id } : { product: id };
    const [state, message] = [feed.state(named), feed.latest(named.product)];
    const halt = message?.classHalts?.find((one) => one.class === id);
    show(
      aside,
      halt && now !== undefined && now >= Date.parse(halt.from)
        ? haltedClassReading(state, halt.note)
        : productReading(state, feed.permission(named), message, now, view),
    );
  }
  if (view.drill) controls.update(view.drill.title, feed.heartbeat?.drill?.speed ?? 0);
}

async function loadView(): Promise<void> {
  viewIsStale = false;
  isLoading = true;
  try {
    const [response, list] = await Promise.all([
      fetch('board/view', { cache: 'no-cache' }),
      fetch('v1/in-force'),
    ]);
    if (response.ok) view = await response.json();
    inForce = list.ok ? await list.json() : undefined;
    drawTimeline();
  } catch {
    // If the service is down, the feed falls silent too, and the page reports that.
  }
  isLoading = false;
}

merge.checked = new URLSearchParams(location.search).has('merge');
merge.addEventListener('change', () => {
  history.replaceState(null, '', merge.checked ? '?merge' : location.pathname);
  drawTimeline();
});
search.addEventListener('input', drawTimeline);
byId('enter').addEventListener('click', () => form.open());
for (const list of ['inputs', 'in-force']) {
  byId(list).addEventListener('click', ({ target }) => {
    const { id, text = '' } = (target as HTMLElement).dataset;
    if (id) form.open({ id, text });
  });
}
show(byId('legend'), legend());

void loadView();
setInterval(() => {
  if (viewIsStale && !isLoading) void loadView();
  drawReadings();
}, TICK_MS);
