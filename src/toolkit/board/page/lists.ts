import { formatDayAndClock } from '../../../core/base/time.js';
import type { InForce } from '../../../core/protocol/in-force.js';
import { describeInput, plural, remarkOn, senderOf } from '../../../core/text/phrases.js';
import { html, type Markup } from '../html.js';
import type { BoardView, Reasons } from '../view.js';

const time = (at: string): Markup => html`<time>${formatDayAndClock(Date.parse(at))}</time>`;

/** The id ties the button to its input, so that focus never slides to another input's. */
const withdrawButton = (id: string, text: string, label: string): Markup =>
  html`<button type="button" id="${label.replace(' ', '-')}-${encodeURIComponent(id)}" data-id="${id}" data-text="${text}" aria-label="${label}: ${text}">${label}</button>`;

const orElse = (items: readonly Markup[], text: string): Markup =>
  items.length > 0 ? html`${items}` : html`<li class="faint">${text}</li>`;

export function inputsList(view: BoardView | undefined): Markup {
  const inputs = view?.inputs ?? [];
  const items = inputs.toReversed().map((input) => {
    const text = describeInput(input, (id) => inputs.find((other) => other.id === id));
    return html`<li>${time(input.at)}<span><span class="typed">${text}</span> <small>${senderOf(input)}</small></span>${input.withdrawn ? 'withdrawn' : withdrawButton(input.id, text, 'Withdraw')}</li>`;
  });
  return html`<h2 id="inputs-title">Latest inputs</h2><ul id="inputs" class="inputs">${orElse(items, view ? 'None yet.' : 'Unknown.')}</ul>`;
}

/** A warning that was entered more than once has a line for each entry, since each keeps it in force. */
function entryItems(entry: InForce): Markup[] {
  const { id, since, by, text, ends, disagrees, raisedBy } = entry;
  return (raisedBy ?? [{ id, at: since, by }]).map((one, index) => {
    const remark = raisedBy ? index > 0 && 'Entered again.' : remarkOn(entry);
    const name = raisedBy
      ? `${text}, as ${one.by} entered it for ${formatDayAndClock(Date.parse(one.at))}`
      : text;
    return html`<li>${time(one.at)}<span><b class="typed">${text}</b> <small>by ${one.by}.</small> <em class="${disagrees && 'alarm'}">${remark}</em> <small>${index === 0 && ends}</small></span>${withdrawButton(one.id, name, 'Take back')}</li>`;
  });
}

/** Shows "Unknown." when the list is not fresh, since an old list would look current. */
export function inForceList(reasons: Reasons | undefined): Markup {
  const routine = reasons?.inForce.filter((entry) => entry.routine) ?? [];
  const items = [
    ...(reasons?.inForce.filter((entry) => !entry.routine).flatMap(entryItems) ?? []),
    ...(reasons?.aftermath ? [html`<li><span><b>${reasons.aftermath}</b></span></li>`] : []),
  ];
  return html`<section id="in-force" aria-labelledby="in-force-title"><h2 id="in-force-title">In force</h2>
    <ul id="standing" class="inputs">${orElse(items, reasons ? 'No warning, halt or decision.' : 'Unknown.')}</ul>
    <details id="routine" ${routine.length === 0 && html`hidden`}><summary id="routine-count">${plural(routine.length, 'report')} from the Exchange, in agreement</summary>
    <ul id="routine-reports" class="inputs">${routine.flatMap(entryItems)}</ul></details></section>`;
}
