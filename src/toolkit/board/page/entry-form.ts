import { SIGNAL_NAMES, SIGNALS } from '../../../core/base/vocabulary.js';
import { TRADE_THROUGH_NOTICE } from '../../../core/text/phrases.js';
import { html, type Markup } from '../html.js';
import { STATE_LABELS } from '../timeline.js';
import type { BoardView, Effect, Preview } from '../view.js';
import { formatWeekdayAndDay } from './dates.js';
import type { Dialog, Ending, Purpose } from './dialog-machine.js';
import type { Write } from './requests.js';

const CHOICES: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    SIGNALS.flatMap((signal) => [
      [`${signal} on`, `${SIGNAL_NAMES[signal]} begins`],
      [`${signal} off`, `${SIGNAL_NAMES[signal]} ends`],
    ]),
  ),
  'override halt': 'Override: halt',
  'override resume': 'Override: resume after a halt',
  'override close': 'Override: close for the day',
  'override open': 'Override: open, or add a session',
};

export const FIRST_CHOICE = 'typhoon on';

type Families = BoardView['families'];

/** A family may be typed as the board heads it. Anything else is a list of products. */
function scopeIn(typed: string | undefined, families: Families): object {
  const family = families.find(({ name, title }) =>
    [name, title.toLowerCase()].includes(typed?.toLowerCase() ?? ''),
  );
  return family
    ? { family: family.name }
    : { products: typed?.split(/[\s,，、]+/).filter(Boolean) };
}

/** The write that a form asks for, and a few words that name it. */
export function writeIn(
  form: FormData,
  { withdraws }: Purpose,
  families: Families,
): Write & { text: string } {
  if (withdraws) {
    const path = `v1/inputs/${encodeURIComponent(withdraws.id)}`;
    return {
      method: 'DELETE',
      path,
      body: { withdraws: withdraws.id },
      text: `Take back: ${withdraws.text}`,
    };
  }
  const typed = (name: string): string | undefined =>
    String(form.get(name) ?? '').trim() || undefined;
  const choice = typed('what') ?? '';
  const [kind, action] = choice.split(' ');
  const at = typed('at');
  const common = {
    action,
    at: at?.toLowerCase() === 'now' ? undefined : at,
    id: `board-${crypto.getRandomValues(new BigUint64Array(1))[0]?.toString(36)}`,
  };
  const text = CHOICES[choice] ?? '';
  if (kind !== 'override')
    return { method: 'POST', path: 'v1/signals', body: { signal: kind, ...common }, text };
  const body = {
    ...common,
    ...scopeIn(typed('scope'), families),
    reason: typed('reason'),
    until: action === 'open' ? typed('until') : undefined,
  };
  return {
    method: 'POST',
    path: 'v1/overrides',
    body,
    text: `${text} (${typed('scope') ?? 'all products'})`,
  };
}

const effectItem = ({ products, stateNow, hours }: Effect): Markup =>
  html`<li>${stateNow && html`<b>Now: ${STATE_LABELS[stateNow[0]]} → ${STATE_LABELS[stateNow[1]]}.</b>`} <b>${hours[1] || 'No trading'}</b>, in place of ${hours[0] || 'no trading'}<br><small>${products.join(' ')}</small></li>`;

const summaryOf = ({ summary, ends }: Preview['effect']): string =>
  `${summary.replace(TRADE_THROUGH_NOTICE, 'The market trades through severe weather.')} ${ends ?? ''}`;

const previewText = ({ day, effects, effect }: Preview): Markup =>
  html`<p class="faint">The effect on ${formatWeekdayAndDay(day)}, if nothing else arrives:</p>${effects.length > 0 ? html`<ul tabindex="0">${effects.map(effectItem)}</ul>` : html`<p>No hours change.</p>`}<p>${summaryOf(effect)}</p>`;

function outcomeOf(dialog: Dialog): Markup {
  const { failure, preview } = dialog.context;
  const alarm = (text: string): Markup => html`<p class="alarm" role="alert">${text}</p>`;
  if (dialog.matches('sending'))
    return html`<p class="pending">Sending… Wait for the service's answer.</p>`;
  if (dialog.matches({ drafting: 'previewing' }))
    return html`<p class="pending">Working out the effect…</p>`;
  if (dialog.matches({ drafting: 'previewed' }) && preview)
    return html`${failure && alarm(`${failure.message} This is the effect now. Confirm again if you want it.`)}${previewText(preview)}`;
  if (!failure) return html``;
  return dialog.matches('unanswered')
    ? alarm(
        `${failure.message} It may or may not have been stored, and Cancel does not undo it. It is safe to send again.`,
      )
    : alarm(failure.message);
}

function fieldsOf({ purpose, choice }: Dialog['context'], families: Families): Markup {
  if (purpose.withdraws) return html``;
  const isOverride = choice.startsWith('override');
  const onlyIf = (isWanted: boolean): Markup => (isWanted ? html`` : html`hidden`);
  return html`<label>What <select name="what">${Object.entries(CHOICES).map(([value, label]) => html`<option value="${value}">${label}</option>`)}</select></label>
    <label>Takes effect (Hong Kong time) <input name="at" placeholder="Now, or 13:40" autocomplete="off"></label>
    <label ${onlyIf(isOverride)}>Products, classes or a family <input name="scope" list="families" placeholder="All products" autocomplete="off"></label>
    <label ${onlyIf(isOverride)}>Reason <input name="reason" maxlength="500" autocomplete="off"></label>
    <label ${onlyIf(choice === 'override open')}>Until, to add a session <input name="until" placeholder="Back to the timetable" autocomplete="off"></label>
    <datalist id="families">${families.map(({ title }) => html`<option value="${title}"></option>`)}</datalist>`;
}

/** The dialog's content. Its id is new at each opening, so nothing that was typed is left in it. */
export function entryForm(dialog: Dialog, families: Families): Markup {
  if (dialog.matches('closed')) return html``;
  const { opening, purpose } = dialog.context;
  const isSending = dialog.matches('sending');
  const isBusy = isSending || dialog.matches({ drafting: 'previewing' });
  const isConfirming = isSending || dialog.matches({ drafting: 'previewed' });
  const action = dialog.matches('unanswered') ? 'Send again' : isConfirming ? 'Confirm' : 'Preview';
  return html`<form id="form-${opening}">
    <h2 id="entry-title"><b class="market ${purpose.isDrill && 'is-practice'}">${purpose.isDrill ? 'DRILL' : 'LIVE'}</b> ${purpose.withdraws ? `Take back: ${purpose.withdraws.text}` : 'Enter a warning or override'}</h2>
    <fieldset class="fields" ${!dialog.matches('drafting') && html`disabled`}>${fieldsOf(dialog.context, families)}
    <label>Token <input name="token" type="password" autocomplete="off" required></label></fieldset>
    <div id="outcome" aria-live="polite">${outcomeOf(dialog)}</div>
    <div class="actions"><button id="cancel" type="button" ${isSending && html`disabled`}>Cancel</button>
    <button id="submit" class="primary" type="submit" aria-disabled="${String(isBusy)}">${action}</button></div></form>`;
}

export function endingText(ending: Ending): string {
  if (ending.kind === 'market-changed')
    return 'The service changed between a drill and the live market, so the form was closed. Nothing was stored.';
  if (ending.kind === 'unanswered')
    return `Not known to be stored: ${ending.text}. It cannot be stored from now on. Look under "In force" to see whether it was.`;
  const { text, stored, preview } = ending;
  return stored.isRepeat && preview
    ? `Stored by the first try: ${text}. ${summaryOf(preview.effect)}`
    : `Stored: ${text}. ${summaryOf(stored.effect)}`;
}
