import { describe, expect, it } from 'vitest';
import { formatInstant } from '../../src/core/base/time.js';
import { ACTIONS } from '../../src/core/base/vocabulary.js';
import { hkatsSymbol } from '../../src/core/orders/symbols.js';
import { replay } from '../../src/index.js';
import { useSandbox } from '../support/fixtures.js';
import { PLAYERS } from './languages.js';

const sandbox = useSandbox();

const PRODUCTS = ['HSI', 'HSI-OPT', 'HSI-WEEKLY', 'HB3', 'CUS', 'MCA', 'STOCK-FUTURES'];
const DAYS = {
  'an expiry': 'from: 2026-12-30\nevents: []',
  'a half day': 'from: 2026-12-24\nevents: []',
  'a typhoon': `regime: suspend\nfrom: 2026-11-27\nevents:
    - { at: "06:00", signal: typhoon, action: "on" }
    - { at: "08:10", signal: typhoon, action: "off" }
    - { at: "14:20", signal: typhoon, action: "on" }`,
  'halts and reports': `from: 2026-12-21\nevents:
    - { at: "09:05", arrives: "08:00", override: halt, products: HSI, reason: Outage }
    - { at: "09:20", arrives: "09:10", override: halt, products: TCH, reason: Suspended }
    - { at: "10:00", override: resume, products: HSI, reason: Mended }
    - { at: "10:30", exchange: pre-opening }
    - { at: "11:00", exchange: cancel-only }
    - { at: "14:00", override: close, reason: Fire }
    - { at: "15:00", override: open, until: "15:30", reason: Out }`,
};

function symbolsFor({ product, contracts }) {
  const isWeekly = product.endsWith('WEEKLY');
  const others = isWeekly ? ['2026-01-02', '2029-01-05'] : ['2026-01', '2029-01'];
  const named = (more) => hkatsSymbol({ product, right: 'call', strike: 25400, ...more });
  const own = product === 'STOCK-FUTURES' ? { class: 'TCH' } : {};
  const spreads = product.includes('HSI-')
    ? []
    : [named({ ...own, contract: contracts[0], farContract: contracts[2] })];
  return [
    ...[contracts[0], contracts.at(-1), ...others].map((contract) => named({ ...own, contract })),
    ...spreads,
  ];
}

/** A case that holds one message until an instant, and then asks about several symbols. */
function caseAt(message, at) {
  const { product, epoch, seq } = message;
  const heartbeat = {
    v: 1,
    epoch,
    term: 'one',
    at: formatInstant(at),
    uptimeMs: 0,
    seqs: { [product]: seq },
    storeAt: at,
    drill: null,
  };
  const asks = symbolsFor(message).map((symbol) => ({ t: 0, symbol, maySend: [] }));
  const steps = [{ t: 0, store: { ...message, drill: false } }, { t: 0, heartbeat }, ...asks];
  return { product, wallAt: 0, storeAt: at, steps, isCurrent: at === Date.parse(message.at) };
}

/** Each message at its own instant, and at each later one that it names, as if no other had come. */
function casesOf(text) {
  const date = /from: (\S+)/.exec(text)[1];
  return [...replay({ text }, { products: PRODUCTS, to: date })].flatMap((message) => {
    const { at, phase, next, expiring } = message;
    const named = [phase?.mayEndFrom, phase?.endsAt, next?.at, expiring?.closesAt]
      .filter(Boolean)
      .flatMap((time) => [Date.parse(time), Date.parse(time) + 60_000])
      .filter((instant) => instant > Date.parse(at));
    return [...new Set([Date.parse(at), ...named])].map((instant) => caseAt(message, instant));
  });
}

/** The words of a reason may differ, and so may a state once its message is overdue. */
const verdicts = (cases, answers) =>
  cases.flatMap(({ steps: [{ store }, { heartbeat }, ...asks], isCurrent }, index) =>
    answers[index].map((asked, place) =>
      [
        `${asks[place].symbol} at ${heartbeat.at}, by the message of ${store.at}:`,
        isCurrent ? asked.state : '',
        ...ACTIONS.map(
          (action) => `${asked[action].ok}/${asked[action].certain}/${asked[action].code}`,
        ),
      ].join(' '),
    ),
  );

describe.each(Object.entries(DAYS))('through %s', (_, text) => {
  it.each(['python', 'java'])("the %s client gives the Node client's answers", async (language) => {
    const cases = casesOf(text);
    const file = sandbox.file('cases.json', JSON.stringify({ cases }));
    const [theirs, nodes] = await Promise.all(
      [language, 'node'].map(async (name) =>
        verdicts(cases, await PLAYERS[name](file, sandbox.folder())),
      ),
    );
    expect(nodes.length).toBeGreaterThan(300);
    expect(theirs).toEqual(nodes);
  });
});
