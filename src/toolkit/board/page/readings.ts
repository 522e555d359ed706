import { HOUR_MS, type Instant } from '../../../core/base/time.js';
import {
  isMatching,
  type PhaseName,
  SIGNAL_NAMES,
  STATES,
  type State,
  TIMETABLE_RULE,
} from '../../../core/base/vocabulary.js';
import type { Message } from '../../../core/protocol/message.js';
import { describeAdvisory, STALE_FEED_SECONDS } from '../../../core/text/phrases.js';
import { html, type Markup } from '../html.js';
import { STATE_LABELS } from '../timeline.js';
import type { RowView, Stop } from '../view.js';
import type { Sight } from './sight.js';

const COMING = { ...STATE_LABELS, closed: 'Closes', day: 'Opens', suspended: 'Suspends' };

function countdown(ms: number): string {
  if (ms >= 24 * HOUR_MS)
    return `${Math.floor(ms / (24 * HOUR_MS))}d ${Math.floor(ms / HOUR_MS) % 24}h`;
  return new Date(Math.ceil(Math.max(0, ms) / 1000) * 1000)
    .toISOString()
    .slice(11, 19)
    .replace(/^0/, '');
}

const PHASE_LABELS: Readonly<Record<PhaseName, string>> = {
  'pre-opening': 'Pre-opening: all orders',
  'pre-open-allocation': 'Allocation: auction only',
  'open-allocation': 'Allocation: no orders',
  continuous: '',
  'cancel-only': 'Cancels only',
};

/** A stopped product counts down to its reopening, and never to a lunch break that it will not have. */
function waitText(
  { next }: Message,
  state: State,
  stop: Stop | undefined,
  now: Instant,
): string | undefined {
  if (stop?.opensAt) return `Opens in ${countdown(Date.parse(stop.opensAt) - now)}`;
  if (!next || stop?.opensAt === null || state === 'suspended') return undefined;
  return `${COMING[next.state]} in ${next.firm ? '' : '≥ '}${countdown(Date.parse(next.at) - now)}`;
}

const stateLabel = (state: State | 'unknown'): Markup =>
  html`<span class="state" data-state="${state}">${STATE_LABELS[state]}</span>`;

/** The reasons come a moment after the states, so one may still tell of a product's reopening. */
const stopIn = (state: State, stop: Stop | undefined): Stop | undefined =>
  isMatching(state) && stop?.opensAt !== undefined ? undefined : stop;

/** A product's state, the time to its next, and why it is stopped if it is. */
export function productReading({ id, classOf }: RowView, { states, reasons }: Sight): Markup {
  const view = states?.views.get(classOf ?? id);
  if (!states || !view) return stateLabel('unknown');
  const [{ now }, { message }, code] = [states, view, classOf && id];
  const state = view.stateAt(now, { class: code });
  const phase = view.permissionAt(now, code)?.phase;
  const stop = stopIn(state, reasons?.stops[id]);
  const { rule, reason } = message;
  const clause = !stop?.isHalt && reason !== 'override' && rule.id !== TIMETABLE_RULE && rule.id;
  // The message has the operator's words too, for when the fuller sentences are out of date.
  const note = message.classHalts?.find((halt) => halt.class === code)?.note ?? message.note;
  const why = stop?.text ?? (state === 'suspended' && note);
  return html`${stateLabel(state)}<span class="next">${waitText(message, state, stop, now)}</span><span class="phase">${phase && PHASE_LABELS[phase]}</span>${why && html`<span class="stop"><span class="typed">${why}</span> <small>${clause}</small></span>`}`;
}

const fact = (name: string, value: string | number, isAlarm = false): Markup =>
  html`<div><dt>${name}</dt><dd class="${isAlarm && 'alarm'}">${value}</dd></div>`;

export function countsReading({ states }: Sight): Markup {
  const all = [...(states?.views.values() ?? [])].map((view) => view.stateAt(states?.now ?? 0));
  return html`${STATES.filter((state) => all.includes(state)).map((state) =>
    fact(STATE_LABELS[state], all.filter((other) => other === state).length),
  )}`;
}

export function conditionsReading({ states, view, drill }: Sight): Markup {
  if (!states) return html`${['Warnings', 'Weather feed'].map((name) => fact(name, 'Unknown'))}`;
  const [any] = states.views.values();
  const weather = any?.message.weather.map((signal) => SIGNAL_NAMES[signal]).join(' + ');
  const { feedAgeSeconds: age, advisories } = states.heartbeat;
  const isStale = age !== null && age > STALE_FEED_SECONDS;
  const unpolled = drill ? 'Scenario' : 'Off';
  return html`${[
    advisories.map((name) => fact('Advisory', describeAdvisory(name), true)),
    fact('Warnings', weather || 'None', Boolean(weather)),
    view && fact('Weather rules', view.regime === 'suspend' ? 'Suspend' : 'Trade through'),
    fact(
      'Weather feed',
      age === null ? unpolled : `${Math.round(age)} s old${isStale ? ': stale' : ''}`,
      isStale,
    ),
  ]}`;
}
