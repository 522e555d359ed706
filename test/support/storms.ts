import { dayOf, formatDay } from '../../src/core/base/time.js';
import { replay } from '../../src/index.js';

const TYPES = { T: 'TC8', E: 'Extreme Conditions', B: 'BLACK' };

export const hk = (time) => Date.parse(`${time.replace(' ', 'T')}+08:00`);

/** `13:40` is on the date, and `+02:40` on the next. */
function stamp(date, time) {
  return time.startsWith('+')
    ? `${formatDay(dayOf(date) + 1)} ${time.slice(1)}`
    : `${date} ${time}`;
}

/** Messages for a date under warnings such as `T 13:40 23:40, B 08:00 +01:00`. */
export function messagesFor(product, date, warnings, options = {}) {
  const rows = warnings.split(', ').map((warning) => {
    const [type, from, until = '+04:00'] = warning.split(' ');
    return `${TYPES[type]},${stamp(date, from)},${stamp(date, until)}`;
  });
  const text = ['type,start,end', ...rows].join('\n');
  return [
    ...replay(
      { text },
      { products: [product], from: date, to: date, weatherRules: 'suspend', ...options },
    ),
  ];
}

/** Messages for YAML events on a date. */
export function messagesAfter(product, date, events, options = {}) {
  const text = `regime: suspend\nfrom: ${date}\nevents:\n${events.map((event) => `  - { ${event} }`).join('\n')}`;
  return [...replay({ text }, { products: [product], to: date, ...options })];
}

export const clock = (time) => time.slice(11, 16);

export const stateChanges = (messages) =>
  messages.filter(({ state, previous }) => state !== previous);

/** The states in order, such as `closed 05:00`. */
export const story = (messages) =>
  stateChanges(messages).map(({ state, at }) => `${state} ${clock(at)}`);

/** When the product was in any of the states, as `09:15-12:00 13:00-13:55`. */
export function hoursIn(messages, states = ['day', 'after-hours']) {
  const changes = stateChanges(messages);
  const spans = changes.flatMap(({ state, at }, index) =>
    states.includes(state) ? `${clock(at)}-${clock(changes[index + 1].at)}` : [],
  );
  return spans.join(' ') || 'none';
}

export const hoursOf = ({ sessions }, states = ['day', 'after-hours']) =>
  sessions
    .filter(({ state }) => states.includes(state))
    .map(({ start, end }) => `${clock(start)}-${clock(end)}`)
    .join(' ') || 'none';
