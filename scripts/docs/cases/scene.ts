import { formatInstant } from '../../../src/core/base/time.js';
import { replay } from '../../../src/index.js';

export const ALL = 'limit auction amend cancel';
export const TRADING = 'limit amend cancel';
export const DOUBT = 'cancel';

/** The messages are the product's own. What may be sent is written out from the rules. */
export function day(date, events = [], product = 'HSI') {
  const text = `regime: suspend\nfrom: ${date}\nevents: [${events.map((event) => `{ ${event} }`)}]`;
  const messages = [...replay({ text }, { products: [product], to: date })];
  return (time, changes) => ({
    ...messages.findLast(({ at }) => at <= `${date}T${time}:00+08:00`),
    epoch: 'ONE',
    drill: false,
    ...changes,
  });
}

export const fair = day('2026-12-21');
export const halted = day('2026-12-21', ['at: 10:00, override: halt, reason: Outage']);
export const expiry = day('2026-12-30');
export const stocks = day(
  '2026-12-21',
  ['at: 10:00, arrives: 09:45, override: halt, products: TCH, reason: Suspended'],
  'STOCK-FUTURES',
);

/** `wallMs` is how far the gateway's own clock is ahead. By default it is a day out, and no help. */
export function scene(title, time, script, wallMs = -86_400_000) {
  const startAt = Date.parse(`${time.length > 12 ? time : `2026-12-21T${time}`}+08:00`);
  const steps = [];
  const tools = {
    store: (t, message) => steps.push({ t, store: message }),
    step: (t, more) => steps.push({ t, ...more }),
    publish: (t, message) => steps.push({ t, store: message }, { t, message }),
    ask: (t, actions, about) =>
      steps.push({
        t,
        ...(typeof about === 'string' ? { contract: about } : about),
        maySend: actions.split(' ').filter(Boolean),
      }),
    beat(t, { epoch, seq, product }, { sent = t, slowMs = 0, ...changes } = {}) {
      const at = formatInstant(startAt + sent - slowMs);
      const heartbeat = {
        v: 1,
        epoch,
        term: 'first',
        at,
        uptimeMs: sent,
        seqs: { [product]: seq },
        feedAgeSeconds: 3,
        advisories: [],
        storeAt: startAt + sent,
        drill: null,
      };
      steps.push({ t, heartbeat: { ...heartbeat, ...changes } });
    },
    begin(message) {
      tools.store(0, message);
      tools.beat(0, message);
    },
  };
  script(tools);
  const { product } = steps.find(({ store }) => store).store;
  return {
    title,
    product: product === 'HSI' ? undefined : product,
    wallAt: startAt + wallMs,
    storeAt: startAt,
    steps,
  };
}

/** What may be sent just before, and just after, the instant two seconds in. */
export const ending = (title, time, message, before, after, contract) =>
  scene(title, time, ({ begin, ask }) => {
    begin(message);
    ask(1900, before, contract);
    ask(2000, after, contract);
  });

export const standing = (title, time, message, actions, about) =>
  scene(title, time, ({ begin, ask }) => {
    begin(message);
    ask(100, actions, about);
  });

const listed = (items, indent, text) =>
  `[\n${items.map((item) => `${indent}  ${text(item)}`).join(',\n')}\n${indent}]`;

const itemText = (item) =>
  item.steps
    ? `${JSON.stringify({ ...item, steps: undefined }).slice(0, -1)},"steps":${listed(item.steps, '    ', JSON.stringify)}}`
    : JSON.stringify(item);

/** JSON with a step to a line, so that the file can be read. */
export const caseFile = (lists) =>
  `{\n${Object.entries(lists)
    .map(([name, items]) => `  "${name}": ${listed(items, '  ', itemText)}`)
    .join(',\n')}\n}\n`;
