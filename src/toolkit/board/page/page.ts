// The entry point of the board. It passes the operator's acts to the statecharts, and draws them.
import morphdomModule from 'morphdom';
import { createActor } from 'xstate';
import { DRILL_SPEED } from '../../../core/protocol/drill-speed.js';
import { html, type Markup } from '../html.js';
import { board, type Choices } from './board.js';
import { connectionMachine } from './connection-machine.js';
import { dialogMachine, type Purpose } from './dialog-machine.js';
import { endingText, entryForm, FIRST_CHOICE, writeIn } from './entry-form.js';
import { controlDrill, type Failure } from './requests.js';
import { type Sight, sightOf } from './sight.js';

const TICK_MS = 250;
/** Its types describe a CommonJS module, and the bundler gives the function itself. */
const morphdom = morphdomModule as unknown as typeof morphdomModule.default;

const connection = createActor(connectionMachine);
const dialog = createActor(dialogMachine);
const modal = document.querySelector('dialog') as HTMLDialogElement;
const drawn = new WeakMap<Element, string>();
let choices: Choices = {
  search: '',
  mergeAlike: new URLSearchParams(location.search).has('merge'),
  speed: DRILL_SPEED.usual,
  drillFailure: '',
};

const byId = (id: string): HTMLElement | null => document.getElementById(id);
const sight = (): Sight => sightOf(connection.getSnapshot(), performance.now());

/** Takes only markup, so no text reaches the page unescaped. Focus and what is being typed stay. */
function show(element: Element | null, { text }: Markup, childrenOnly = false): void {
  if (!element || drawn.get(element) === text) return;
  drawn.set(element, text);
  morphdom(element, text, {
    childrenOnly,
    onBeforeElUpdated(shown, next) {
      if (shown instanceof HTMLDetailsElement) next.toggleAttribute('open', shown.open);
      return !shown.matches('form input, form select, #search') && !shown.isEqualNode(next);
    },
  });
}

function drawDialog(seen: Sight): void {
  const snapshot = dialog.getSnapshot();
  const isClosed = snapshot.matches('closed');
  show(modal, html`<div>${entryForm(snapshot, seen.view?.families ?? [])}</div>`, true);
  if (!isClosed && !modal.open) {
    const token = modal.querySelector<HTMLInputElement>('[name=token]');
    if (token) token.value = snapshot.context.token;
    modal.showModal();
  } else if (isClosed && modal.open) {
    modal.close();
    // The button that opened the dialog may be about to go.
    if (snapshot.context.ending) byId('answer')?.focus();
  }
  // A field that is disabled cannot keep the focus.
  if (!isClosed && !snapshot.matches('drafting')) {
    if (!modal.querySelector('button:enabled:focus')) byId('submit')?.focus();
  }
}

function draw(): void {
  const seen = sight();
  const { ending } = dialog.getSnapshot().context;
  document.title = seen.drill ? `DRILL: ${seen.drill.title}` : 'HKFE sessions';
  show(byId('page'), board(seen, choices, ending && endingText(ending)));
  drawDialog(seen);
}

function choose(change: Partial<Choices>): void {
  choices = { ...choices, ...change };
  draw();
}

function open(withdraws?: Purpose['withdraws']): void {
  const purpose = { isDrill: Boolean(sight().drill), withdraws };
  dialog.send({ type: 'open', purpose, choice: FIRST_CHOICE });
}

function command(
  action: 'run' | 'pause' | 'step',
  speed = sight().drill?.speed || choices.speed,
): void {
  const needsToken =
    'The drill\'s controls need a token. Type yours under "Enter a warning or override".';
  choose({ speed, drillFailure: '' });
  controlDrill({ action, speed }, dialog.getSnapshot().context.token).then(
    () => connection.send({ type: 'refresh' }),
    (failure: Failure) =>
      choose({ drillFailure: failure.status === 401 ? needsToken : failure.message }),
  );
}

const CLICKS: Readonly<Record<string, () => void>> = {
  enter: () => open(),
  cancel: () => dialog.send({ type: 'cancel' }),
  pause: () => command(sight().drill?.speed ? 'pause' : 'run'),
  step: () => command('step'),
  dismiss() {
    dialog.send({ type: 'dismiss' });
    byId('enter')?.focus();
  },
};

const INPUTS: Readonly<Record<string, (input: HTMLInputElement) => void>> = {
  search: ({ value }) => choose({ search: value }),
  merge({ checked }) {
    history.replaceState(null, '', checked ? '?merge' : location.pathname);
    choose({ mergeAlike: checked });
  },
  speed: ({ value }) =>
    sight().drill?.speed ? command('run', Number(value)) : choose({ speed: Number(value) }),
};

const tokenIn = (form: FormData): string => String(form.get('token') ?? '').trim();

document.addEventListener('click', ({ target }) => {
  const { id, dataset } = target as HTMLElement;
  if (dataset.id) open({ id: dataset.id, text: dataset.text ?? '' });
  else CLICKS[id]?.();
});
document.addEventListener('input', ({ target }) => {
  const input = target as HTMLInputElement;
  if (!input.form) return INPUTS[input.id]?.(input);
  const form = new FormData(input.form);
  dialog.send({ type: 'edit', choice: String(form.get('what') ?? ''), token: tokenIn(form) });
});
modal.addEventListener('submit', (event) => {
  event.preventDefault();
  const form = new FormData(event.target as HTMLFormElement);
  const write = writeIn(form, dialog.getSnapshot().context.purpose, sight().view?.families ?? []);
  dialog.send({ type: 'submit', write, token: tokenIn(form) });
});
modal.addEventListener('cancel', (event) => {
  event.preventDefault();
  dialog.send({ type: 'cancel' });
});
document.addEventListener('visibilitychange', () => connection.send({ type: 'refresh' }));

connection.subscribe(({ context: { pulse } }) => {
  if (pulse) dialog.send({ type: 'market.seen', isDrill: Boolean(pulse.drill) });
  draw();
});
dialog.subscribe(draw);
dialog.start();
connection.start();
setInterval(draw, TICK_MS);
