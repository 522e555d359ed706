import { formatInstant } from '../../src/core/base/time.js';
import { replay } from '../../src/index.js';

const ALL = 'limit auction amend cancel';
const TRADING = 'limit amend cancel';
const DOUBT = 'cancel';

const ABOUT = [
  'Cases for a gateway that follows HSI by the rules in docs/protocol.md.',
  'Start each with a new client. `t` is milliseconds on its monotonic clock; its wall clock reads `wallAt` + t, and TIME gives `storeAt` + t.',
  '`store` is what the snapshot holds for the product from then on, and null makes every command fail. `storeClockStep` moves TIME.',
  '`message` and `heartbeat` arrive on their channels; a string arrives as it is. `reconnect` means that both connections were made anew.',
  'Let every read finish before the next step. At `maySend`, exactly those actions may be sent, for `contract` if it is given, or else for `symbol` if that is. A gateway need not read any symbol: every one here is one that it cannot read or place.',
  'A case with a `product` follows that one in place of HSI. `class` is the class of stock futures that an order is for.',
];

/** The messages are the product's own. What may be sent is written out from the rules. */
function day(date, events = [], product = 'HSI') {
  const text = `regime: suspend\nfrom: ${date}\nevents: [${events.map((event) => `{ ${event} }`)}]`;
  const messages = [...replay({ text }, { products: [product], to: date })];
  return (time, changes) => ({
    ...messages.findLast(({ at }) => at <= `${date}T${time}:00+08:00`),
    epoch: 'ONE',
    drill: false,
    ...changes,
  });
}

const fair = day('2026-12-21');
const halted = day('2026-12-21', ['at: 10:00, override: halt, reason: Outage']);
const planned = day('2026-12-21', ['at: 09:05, arrives: 08:00, override: halt, reason: Outage']);
const expiry = day('2026-12-30');
const stocks = day(
  '2026-12-21',
  ['at: 10:00, arrives: 09:45, override: halt, products: TCH, reason: Suspended'],
  'STOCK-FUTURES',
);

/** `wallMs` is how far the gateway's own clock is ahead. By default it is a day out, and no help. */
function scene(title, time, script, wallMs = -86_400_000) {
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

const ending = (title, time, message, before, after, contract) =>
  scene(title, time, ({ begin, ask }) => {
    begin(message);
    ask(1900, before, contract);
    ask(2000, after, contract);
  });

const [open, halt] = [fair('10:00'), halted('10:00')];

const CASES = [
  scene('The snapshot alone proves nothing', '10:00:00', ({ publish, beat, ask }) => {
    publish(0, open);
    ask(100, DOUBT);
    beat(200, open);
    ask(300, TRADING);
  }),
  scene('A heartbeat lasts five seconds', '10:00:00', ({ begin, ask }) => {
    begin(open);
    ask(4900, TRADING);
    ask(5000, DOUBT);
  }),
  scene('A late heartbeat counts from when it was sent', '10:00:00', ({ store, beat, ask }) => {
    store(0, open);
    beat(3000, open, { sent: 0 });
    ask(4900, TRADING);
    ask(5000, DOUBT);
  }),
  scene(
    'A first heartbeat that is twelve seconds old counts for nothing',
    '11:59:50',
    ({ store, beat, ask }) => {
      store(0, open);
      beat(12_000, open, { sent: 0 });
      ask(12_100, DOUBT);
    },
  ),
  scene(
    "A new leader's first heartbeat is no fresher than another",
    '11:59:56',
    ({ begin, beat, ask }) => {
      begin(open);
      beat(3500, open, { sent: 1000, term: 'second', uptimeMs: 77 });
      ask(3900, TRADING);
      ask(4000, '');
    },
  ),
  scene(
    "A heartbeat from the store's future has no age",
    '10:00:00',
    ({ store, step, beat, ask }) => {
      store(0, open);
      step(100, { storeClockStep: -60_000 });
      beat(9000, open, { sent: 0 });
      ask(9100, DOUBT);
    },
  ),
  scene(
    "A stop goes by the gateway's own clock when the leader's is a little slow",
    '11:59:58',
    ({ store, beat, ask }) => {
      store(0, open);
      beat(0, open, { slowMs: 1500 });
      ask(1900, TRADING);
      ask(2000, '');
    },
    0,
  ),
  ending('The pre-opening ends with no message', '09:09:58', fair('09:09'), ALL, 'auction'),
  ending('The pre-open allocation ends with no message', '09:12:58', fair('09:12'), 'auction', ''),
  ending('Trading does not begin with no message', '09:14:58', fair('09:14'), '', ''),
  ending('Lunch begins with no message', '11:59:58', open, TRADING, ''),
  ending('A pre-open does not begin with no message', '12:29:58', fair('12:29'), '', ''),
  ending('Cancels go on from the close into the gap', '16:29:58', fair('16:29'), TRADING, 'cancel'),
  ending('And from the gap into the night', '16:59:58', fair('16:59'), 'cancel', 'cancel'),
  ending(
    'A halt that was entered ahead begins with no message',
    '09:04:58',
    planned('09:04'),
    ALL,
    DOUBT,
  ),
  ending(
    'A contract expires with no message',
    '2026-12-30T15:59:58',
    expiry('15:59'),
    TRADING,
    '',
    '2026-12',
  ),
  ending(
    'The next one trades on',
    '2026-12-30T15:59:58',
    expiry('15:59'),
    TRADING,
    TRADING,
    '2027-01',
  ),
  ending('A month that is not listed', '10:00:00', open, '', '', '2027-07'),
  ending(
    'A month that an inferred list lacks',
    '10:00:00',
    fair('10:00', { contractsBasis: 'inferred' }),
    DOUBT,
    DOUBT,
    '2027-07',
  ),
  ending('A symbol that cannot be read', '10:00:00', open, DOUBT, DOUBT, { symbol: 'HSI?Z6' }),
  ending(
    'A symbol that cannot be placed, while HSI is at lunch',
    '12:10:00',
    fair('12:10'),
    DOUBT,
    DOUBT,
    { symbol: 'XYZZ6' },
  ),
  ending(
    'A halt of one class begins with no message',
    '09:59:58',
    stocks('09:59'),
    TRADING,
    DOUBT,
    { contract: '2026-12', class: 'TCH' },
  ),
  ending('Another class trades on', '09:59:58', stocks('09:59'), TRADING, TRADING, {
    contract: '2026-12',
    class: 'HKB',
  }),
  ending(
    'A halted class, in a phase that a report has left with nothing',
    '10:00:01',
    { ...stocks('09:59'), permits: [], acceptsOrders: false },
    DOUBT,
    DOUBT,
    { contract: '2026-12', class: 'TCH' },
  ),
  ending('A class that the message lacks', '09:59:58', stocks('09:59'), DOUBT, DOUBT, {
    contract: '2026-12',
    class: 'XYZ',
  }),
  scene('A phase is not carried past the next', '09:13:00', ({ begin, ask }) => {
    begin(fair('09:09'));
    ask(100, DOUBT);
  }),
  scene('A halt arrives', '10:00:00', ({ begin, publish, ask }) => {
    begin(open);
    publish(100, halt);
    ask(200, DOUBT);
  }),
  scene('A lost halt shows in the next heartbeat', '10:00:00', ({ begin, store, beat, ask }) => {
    begin(open);
    store(100, halt);
    beat(1000, halt);
    ask(1100, DOUBT);
  }),
  scene('A lost message that cannot be fetched', '10:00:00', ({ begin, store, beat, ask }) => {
    begin(open);
    store(100, null);
    beat(1000, halt);
    ask(1100, DOUBT);
  }),
  scene('A snapshot that is behind the heartbeat', '10:00:00', ({ begin, beat, ask }) => {
    begin(open);
    beat(1000, halt);
    ask(1100, DOUBT);
  }),
  scene(
    'A message that cannot be read may be a halt',
    '10:00:00',
    ({ begin, store, step, ask }) => {
      begin(open);
      store(100, halt);
      step(100, { message: '{"v":2' });
      ask(200, DOUBT);
    },
  ),
  scene('An old opening comes again', '10:00:00', ({ begin, step, ask }) => {
    begin(halt);
    step(100, { message: open });
    ask(200, DOUBT);
  }),
  scene('A new leader has used a number again', '10:00:00', ({ begin, store, beat, ask }) => {
    begin(open);
    store(100, { ...halt, seq: open.seq });
    beat(1000, open, { term: 'second' });
    ask(1100, DOUBT);
  }),
  scene(
    'So has the store behind a new connection',
    '10:00:00',
    ({ begin, store, step, beat, ask }) => {
      begin(open);
      store(100, { ...halt, seq: open.seq });
      step(500, { reconnect: true });
      beat(1000, open);
      ask(1100, DOUBT);
    },
  ),
  scene(
    'A new epoch is followed once its heartbeat comes',
    '10:00:00',
    ({ begin, publish, beat, ask }) => {
      begin(halt);
      const again = { ...open, epoch: 'TWO', seq: 1 };
      publish(100, again);
      ask(200, DOUBT);
      beat(300, again, { term: 'second' });
      ask(400, TRADING);
    },
  ),
  scene(
    'Another deployment on the same channels opens nothing',
    '10:00:00',
    ({ begin, step, beat, ask }) => {
      begin(halt);
      const foreign = { ...open, epoch: 'OTHER', seq: halt.seq + 1 };
      step(100, { message: foreign });
      beat(200, foreign, { term: 'other' });
      ask(300, DOUBT);
    },
  ),
  scene('It closes nothing, and vouches for nothing', '10:00:00', ({ begin, step, beat, ask }) => {
    begin(open);
    const foreign = { ...halt, epoch: 'OTHER' };
    step(100, { message: foreign });
    beat(4000, foreign, { term: 'other' });
    ask(4100, TRADING);
    ask(5000, DOUBT);
  }),
  scene("A drill's heartbeat vouches for nothing live", '10:00:00', ({ store, beat, ask }) => {
    store(0, open);
    beat(0, open, { drill: { speed: 1 } });
    ask(100, DOUBT);
  }),
];

/** A step to a line, so that the file can be read. */
export function gatewayCases() {
  const list = (items, indent, text) =>
    `[\n${items.map((item) => `${indent}  ${text(item)}`).join(',\n')}\n${indent}]`;
  const caseText = ({ steps, ...rest }) =>
    `${JSON.stringify(rest).slice(0, -1)},"steps":${list(steps, '    ', (step) => JSON.stringify(step))}}`;
  return `{\n  "about": ${list(ABOUT, '  ', (line) => JSON.stringify(line))},\n  "cases": ${list(CASES, '  ', caseText)}\n}\n`;
}
