import { formatDayAndClock } from '../../../core/base/time.js';
import type { InForce } from '../../../core/protocol/in-force.js';
import { describeInput, plural, remarkOn, senderOf } from '../../../core/text/phrases.js';
import { html, type Markup } from '../html.js';
import type { BoardView } from '../view.js';
import { byId, show } from './dom.js';

const time = (at: string): Markup => html`<time>${formatDayAndClock(Date.parse(at))}</time>`;

const withdrawButton = (id: string, text: string, label: string): Markup =>
  html`<button type="button" data-id="${id}" data-text="${text}" aria-label="${label}: ${text}">${label}</button>`;

const orElse = (items: readonly Markup[], text: string): Markup =>
  items.length > 0 ? html`${items}` : html`<li class="faint">${text}</li>`;

export function drawInputs({ inputs }: BoardView): void {
  const items = inputs.toReversed().map((input) => {
    const text = describeInput(input, (id) => inputs.find((other) => other.id === id));
    return html`<li>${time(input.at)}<span>${text} <small>${senderOf(input)}</small></span>${input.withdrawn ? 'withdrawn' : withdrawButton(input.id, text, 'Withdraw')}</li>`;
  });
  show(byId('inputs'), orElse(items, 'None yet.'));
}

const entryItem = (entry: InForce): Markup =>
  html`<li>${time(entry.since)}<span><b>${entry.text}</b> <small>by ${entry.by}.</small> <em class="${entry.disagrees && 'alarm'}">${remarkOn(entry)}</em> <small>${entry.ends}</small></span>${withdrawButton(entry.id, entry.text, 'Take back')}</li>`;

/** Shows "Unknown." when there is no list, since an old list would look current. */
export function drawInForce(entries: readonly InForce[] | undefined): void {
  const routine = entries?.filter((entry) => entry.routine) ?? [];
  const notable = entries?.filter((entry) => !entry.routine) ?? [];
  show(
    byId('standing'),
    orElse(notable.map(entryItem), entries ? 'No warning, halt or decision.' : 'Unknown.'),
  );
  byId('routine').hidden = routine.length === 0;
  byId('routine-count').textContent =
    `${plural(routine.length, 'report')} from the Exchange, in agreement`;
  show(byId('routine-reports'), html`${routine.map(entryItem)}`);
}
