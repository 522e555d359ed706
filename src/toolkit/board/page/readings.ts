import { HOUR_MS, type Instant } from '../../../core/base/time.js';
import {
  type PhaseName,
  SIGNAL_NAMES,
  STATES,
  type State,
  TIMETABLE_RULE,
} from '../../../core/base/vocabulary.js';
import type { Permission } from '../../../core/orders/answers.js';
import type { Heartbeat, Message } from '../../../core/protocol/message.js';
import { describeAdvisory, STALE_FEED_SECONDS } from '../../../core/text/phrases.js';
import { html, type Markup } from '../html.js';
import { STATE_LABELS } from '../timeline.js';
import type { BoardView } from '../view.js';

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

function waitText({ resumesAt, matching, next }: Message, now: Instant): string | undefined {
  // To someone waiting out a storm, the opening matters more than the lunch break before it.
  const awaited =
    resumesAt && !matching ? { state: 'day' as const, at: resumesAt, firm: true } : next;
  if (!awaited) return undefined;
  return `${COMING[awaited.state]} in ${awaited.firm ? '' : '≥ '}${countdown(Date.parse(awaited.at) - now)}`;
}

const stateLabel = (state: State | 'unknown'): Markup =>
  html`<span class="state" data-state="${state}">${STATE_LABELS[state]}</span>`;

/**
 * No countdown is shown for a halted class, since its product's next change does not apply to it.
 */
export const haltedClassReading = (state: State | 'unknown', note: string): Markup =>
  html`${stateLabel(state)}<span class="next">Halted</span><span class="clause cited" title="${note}">${note}</span>`;

/** A product's state, the time to its next, and the clause behind it. */
export function productReading(
  state: State | 'unknown',
  permission: Permission | undefined,
  message: Message | undefined,
  now: Instant | undefined,
  { clauses }: BoardView,
): Markup {
  const label = stateLabel(state);
  if (!message || now === undefined) return label;
  const { rule, note, reason } = message;
  const isCited = rule.id !== TIMETABLE_RULE;
  const about = [
    `${rule.id} [${rule.basis}]`,
    clauses[rule.id],
    reason === 'correction' && 'A correction',
  ]
    .filter(Boolean)
    .join('. ');
  const phase = permission?.phase && PHASE_LABELS[permission.phase];
  const permits = `${permission?.phase ?? 'No phase'}: permits ${permission?.permits.join(', ') || 'nothing'}`;
  const why = (isCited || !phase) && (note ?? rule.id);
  return html`${label}<span class="next">${waitText(message, now)}</span><span class="clause ${(isCited || phase) && 'cited'}" title="${permits}. ${about}">${phase && html`<b class="phase">${phase}</b> `}${why}</span>`;
}

const fact = (name: string, value: string | number, isAlarm = false): Markup =>
  html`<div><dt>${name}</dt><dd class="${isAlarm && 'alarm'}">${value}</dd></div>`;

export const countsReading = (states: readonly (State | 'unknown')[]): Markup =>
  html`${[...STATES, 'unknown' as const]
    .filter((state) => states.includes(state))
    .map((state) => fact(STATE_LABELS[state], states.filter((other) => other === state).length))}`;

export function conditionsReading(
  view: BoardView,
  heartbeat: Heartbeat | undefined,
  message: Message | undefined,
): Markup {
  const weather = message?.weather.map((signal) => SIGNAL_NAMES[signal]).join(' + ');
  const age = heartbeat?.feedAgeSeconds ?? null;
  const isStale = age !== null && age > STALE_FEED_SECONDS;
  const feed =
    age === null
      ? view.drill
        ? 'Scenario'
        : 'Off'
      : `${Math.round(age)} s old${isStale ? ': stale' : ''}`;
  return html`${[
    heartbeat?.advisories.map((name) => fact('Advisory', describeAdvisory(name), true)),
    fact('Warnings', heartbeat ? weather || 'None' : 'Unknown', Boolean(weather)),
    fact('Weather rules', view.regime === 'suspend' ? 'Suspend' : 'Trade through'),
    fact('Weather feed', heartbeat ? feed : 'Unknown', isStale),
  ]}`;
}
