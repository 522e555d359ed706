import { messageOf } from '../../../core/base/errors.js';
import type { Day } from '../../../core/base/time.js';
import { SIGNAL_NAMES, SIGNALS } from '../../../core/base/vocabulary.js';
import type { WriteEffect } from '../../../core/protocol/in-force.js';
import { TRADE_THROUGH_NOTICE } from '../../../core/text/phrases.js';
import { html, type Markup } from '../html.js';
import { STATE_LABELS } from '../timeline.js';
import type { BoardView, Effect } from '../view.js';
import { formatWeekdayAndDay } from './dates.js';
import { byId, send, show } from './dom.js';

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

const effectItem = ({ products, stateNow, hours, rules }: Effect): Markup =>
  html`<li>${stateNow && html`<b>Now: ${STATE_LABELS[stateNow[0]]} → ${STATE_LABELS[stateNow[1]]}.</b>`} <b>${hours[1] || 'No trading'}</b>, in place of ${hours[0] || 'no trading'} <small>${rules.join(', ')}</small><br><small>${products.join(' ')}</small></li>`;

/** The dialog in which an operator sees what an input would do, and only then enters it. */
export class EntryForm {
  private readonly dialog = byId<HTMLDialogElement>('entry');
  private readonly form = byId<HTMLFormElement>('form');
  /** Set once the entry as it now stands has been previewed. */
  private confirm: (() => Promise<unknown>) | undefined;
  private withdrawing: string | undefined;

  constructor(private readonly view: () => BoardView | undefined) {
    show(
      this.field('what'),
      html`${Object.entries(CHOICES).map(([value, label]) => html`<option value="${value}">${label}</option>`)}`,
    );
    byId('cancel').addEventListener('click', () => this.dialog.close());
    this.form.addEventListener('input', () => this.reset());
    this.form.addEventListener('submit', (event) => {
      event.preventDefault();
      this.submit().catch((error) => this.fail(error));
    });
  }

  /** The token is kept only in the form, so it is forgotten when the page closes. */
  get token(): string {
    return this.field('token').value.trim();
  }

  open(withdraw?: { id: string; text: string }): void {
    this.withdrawing = withdraw?.id;
    byId('entry-title').textContent = withdraw
      ? `Withdraw: ${withdraw.text}`
      : 'Enter a warning or override';
    show(
      byId('families'),
      html`${this.view()?.families.map((name) => html`<option value="${name}"></option>`)}`,
    );
    this.reset();
    this.dialog.showModal();
  }

  fail(error: unknown): void {
    if (!this.dialog.open) this.open();
    show(byId('outcome'), html`<p class="alarm">${messageOf(error)}</p>`);
  }

  private field(name: string): HTMLInputElement {
    return this.form.elements.namedItem(name) as HTMLInputElement;
  }

  private reset(): void {
    const [kind, action = ''] = this.field('what').value.split(' ');
    const wanted = this.withdrawing ? [] : [kind === 'override' ? kind : 'warning', action];
    for (const label of this.form.querySelectorAll<HTMLElement>('[data-for]')) {
      label.hidden = !label.dataset.for?.split(' ').some((use) => wanted.includes(use));
    }
    this.confirm = undefined;
    byId('submit').textContent = 'Preview';
    show(byId('outcome'), html``);
  }

  private request(): [method: string, path: string, body: object] {
    const { withdrawing } = this;
    if (withdrawing)
      return ['DELETE', `v1/inputs/${encodeURIComponent(withdrawing)}`, { withdraws: withdrawing }];
    const text = (name: string) => this.field(name).value.trim() || undefined;
    const [kind, action] = this.field('what').value.split(' ');
    // The id makes a second press of Confirm harmless.
    const common = {
      action,
      at: text('at'),
      id: `board-${crypto.getRandomValues(new BigUint64Array(1))[0]?.toString(36)}`,
    };
    if (kind !== 'override') return ['POST', 'v1/signals', { signal: kind, ...common }];
    const scope = text('scope');
    const isFamily = this.view()?.families.includes(scope?.toLowerCase() ?? '');
    const where = isFamily
      ? { family: scope }
      : { products: scope?.split(/[\s,]+/).filter(Boolean) };
    return [
      'POST',
      'v1/overrides',
      {
        ...common,
        ...where,
        reason: text('reason'),
        until: action === 'open' ? text('until') : undefined,
      },
    ];
  }

  private async submit(): Promise<void> {
    if (this.confirm) {
      await this.confirm();
      return this.dialog.close();
    }
    const [method, path, body] = this.request();
    const typed = () => JSON.stringify([...new FormData(this.form)]);
    const previewed = typed();
    const { day, effects, effect } = await send<{
      day: Day;
      effects: Effect[];
      effect: WriteEffect;
    }>('POST', 'board/preview', this.token, body);
    if (typed() !== previewed) return;

    const tradesThrough = 'signal' in body && this.view()?.regime === 'trade-through';
    const list =
      effects.length > 0
        ? html`<ul>${effects.map(effectItem)}</ul>`
        : html`<p>No hours change. ${tradesThrough && TRADE_THROUGH_NOTICE}</p>`;
    show(
      byId('outcome'),
      html`<p class="faint">The effect on ${formatWeekdayAndDay(day)}, if nothing else arrives:</p>${list}<p>${effect.summary.replace(TRADE_THROUGH_NOTICE, '')} ${effect.ends}</p>`,
    );
    this.confirm = () => send(method, path, this.token, method === 'POST' ? body : undefined);
    byId('submit').textContent = 'Confirm';
  }
}
