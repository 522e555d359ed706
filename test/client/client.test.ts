import { afterEach, describe, expect, it, vi } from 'vitest';
import { toFix } from '../../src/client/index.js';
import { useSandbox } from '../support/fixtures.js';
import { until } from '../support/processes.js';
import { slowLink } from '../support/slow-link.js';
import { hk, messagesAfter } from '../support/storms.js';

const sandbox = useSandbox();
afterEach(() => vi.restoreAllMocks());

const live = (messages) => messages.map((message) => ({ ...message, drill: false }));
const WHOLE_DAY = live(messagesAfter('HSI', '2026-12-30', []));
const toldAt = (time, messages = WHOLE_DAY) =>
  messages.findLast(({ at }) => at <= `2026-12-30T${time}:00+08:00`);
// HSI's last trading day: closed, pre-open, day, lunch, pre-open, day, the expiry, closed, night.
const DAY = ['05:00', '08:45', '09:15', '12:00', '12:30', '13:00', '16:00', '16:30', '17:00'].map(
  (time, index) => ({ ...toldAt(time), seq: index + 1 }),
);
const [MORNING, LUNCH, AFTERNOON, EXPIRY] = [DAY[2], DAY[3], DAY[5], DAY[6]];

/** Plays the service by hand, so that the test decides what is stored and what is heard. */
async function scripted(first, time) {
  const { url } = await sandbox.redis();
  const redis = sandbox.connection(url);
  let latest = first;
  const store = async (message) => {
    latest = message;
    await redis.hset('hkfe:snapshot', 'HSI', JSON.stringify(message));
    await redis.xadd('hkfe:changes', '*', 'message', JSON.stringify(message));
  };
  const publish = (message) => redis.publish('hkfe:state:HSI', JSON.stringify(message));
  const beat = (term = 'one') => {
    const heartbeat = {
      v: 1,
      epoch: latest.epoch,
      term,
      uptimeMs: 0,
      at: `2026-12-30T${time}+08:00`,
      seqs: { HSI: latest.seq },
      feedAgeSeconds: null,
      advisories: [],
      drill: null,
    };
    return redis.publish('hkfe:heartbeat', JSON.stringify(heartbeat));
  };
  await store(first);
  const [market] = await Promise.all([
    sandbox.client({ redis: url, products: ['hsi'] }),
    until(beat),
  ]);
  return { market, redis, store, publish, beat };
}

function skipAhead(ms) {
  const [seconds, nanoseconds] = process.hrtime();
  vi.spyOn(process, 'hrtime').mockReturnValue([seconds + ms / 1000, nanoseconds]);
}

describe('the client', () => {
  it('answers by product and by contract', async () => {
    const { market } = await scripted(EXPIRY, '16:05:00');
    expect(
      [undefined, '2027-01', '2026-12', '2026-11', '2040-01'].map((month) =>
        market.acceptsOrders('HSI', month),
      ),
    ).toEqual([true, true, false, false, false]);
    expect([market.state('hsi'), market.state('MHI'), market.acceptsOrders('MHI')]).toEqual([
      'day',
      'unknown',
      false,
    ]);
  });

  it('applies a known close on time, with no message', async () => {
    const { market } = await scripted(MORNING, '11:59:57');
    skipAhead(3000);
    expect([market.state('HSI'), market.acceptsOrders('HSI')]).toEqual(['lunch', false]);
  });

  it('applies an expiry on time, with no message', async () => {
    const { market } = await scripted(AFTERNOON, '15:59:57');
    skipAhead(3000);
    expect(market.acceptsOrders('HSI', '2026-12')).toBe(false);
  });

  it('never applies an opening without its message', async () => {
    const { market } = await scripted(LUNCH, '12:29:59');
    skipAhead(2000);
    expect(market.acceptsOrders('HSI')).toBe(false);
  });

  it('knows nothing after five seconds of silence', async () => {
    const { market } = await scripted(MORNING, '10:00:00');
    expect(market.acceptsOrders('HSI')).toBe(true);
    skipAhead(5000);
    expect([market.state('HSI'), market.acceptsOrders('HSI')]).toEqual(['unknown', false]);
  });

  it('counts a heartbeat that was held up from when it was sent', async () => {
    const { market, beat } = await scripted(MORNING, '10:00:00');
    const heard = [];
    market.heartbeat$.subscribe((heartbeat) => heard.push(heartbeat));
    skipAhead(6000);
    await beat();
    await until(() => heard.length > 1);
    expect(market.acceptsOrders('HSI')).toBe(false);
  });

  it('heeds a stop that comes with a number it has seen', async () => {
    const { market, store, publish } = await scripted(MORNING, '10:00:00');
    const stop = { ...LUNCH, seq: 1 };
    await store(stop);
    await publish(stop);
    await until(() => market.state('HSI') === 'lunch');
    expect(market.delivered).toEqual([stop]);
  });

  it('never takes a drill for the live market', async () => {
    const { url } = await sandbox.serve([
      '--drill',
      sandbox.file('open.yaml', 'from: 2026-09-09\nstart: 10:00'),
      '--speed',
      '0',
    ]);
    const markets = await Promise.all([false, true].map((drill) => sandbox.client({ url, drill })));
    expect(markets.map((market) => market.state('HSI'))).toEqual(['unknown', 'day']);
  });

  it.each(['a later message', 'a heartbeat'])(
    'repairs a gap that %s shows, past a corrupt entry',
    async (witness) => {
      const { market, redis, store, publish, beat } = await scripted(DAY[0], '12:10:00');
      const acceptedMeanwhile = [];
      market.changes$.subscribe(() => acceptedMeanwhile.push(market.acceptsOrders('HSI')));
      await store(DAY[1]);
      await redis.xadd('hkfe:changes', '*', 'message', '{broken');
      for (const message of [MORNING, LUNCH]) await store(message);
      await (witness === 'a heartbeat' ? beat() : publish(LUNCH));
      await until(() => market.delivered.length === 3);
      expect(market.delivered).toEqual([DAY[1], MORNING, LUNCH]);
      expect(acceptedMeanwhile).toEqual([false, false, false]);
    },
  );

  it('repairs a gap over HTTP when the stream has lost its place', async () => {
    const { url } = await sandbox.redis();
    const service = await sandbox.serve(['--redis', url], { startAt: hk('2026-09-09 10:00') });
    const link = await slowLink(sandbox, new URL(service.url).port);
    const market = await sandbox.client({
      url: `http://127.0.0.1:${link.port}`,
      products: ['HSI'],
    });
    const redis = sandbox.connection(url);
    const [[cursor]] = await redis.xrevrange('hkfe:changes', '+', '-', 'COUNT', 1);
    const { seq } = market.latest('HSI');

    // The stream is cut off, and resumes on a Redis that never had its last entry.
    link.delayMs = (way, isStream) => (isStream && way === 'down' ? Number.POSITIVE_INFINITY : 0);
    for (const action of ['halt', 'resume', 'halt'])
      await service.post('/v1/overrides', { action, reason: 'Outage', products: ['HSI'] });
    await until(async () => (await service.get('/v1/states/HSI')).seq === seq + 3);
    await redis.xdel('hkfe:changes', cursor);
    link.delayMs = () => 0;

    await until(() => market.latest('HSI').seq === seq + 3);
    expect(market.delivered.map(({ state }) => state)).toEqual(['suspended', 'day', 'suspended']);
  });

  it('delivers a repeated message once', async () => {
    const { market, publish } = await scripted(DAY[1], '09:15:00');
    for (const message of [MORNING, MORNING, DAY[1], LUNCH]) await publish(message);
    await until(() => market.state('HSI') === 'lunch');
    expect(market.delivered).toEqual([MORNING, LUNCH]);
  });

  it('refuses orders while it knows of a message that it cannot fetch', async () => {
    const { market, publish } = await scripted(MORNING, '10:00:00');
    await publish(DAY[7]);
    await until(() => market.state('HSI') === 'unknown');
    expect(market.acceptsOrders('HSI')).toBe(false);
  });

  it.each([
    ['a new epoch', { epoch: 'later', seq: 1 }],
    ['a new leader that reuses a number', { seq: MORNING.seq }],
  ])('follows %s', async (_, numbering) => {
    const { market, store, beat } = await scripted(MORNING, '10:00:00');
    await store({ ...LUNCH, ...numbering });
    await beat('two');
    await until(() => market.state('HSI') === 'lunch');
    expect(market.delivered).toMatchObject([numbering]);
  });
});

describe('an order check', () => {
  /** The actions that may be sent, each with a `?` if that is not certain. */
  const sendable = (market, order = { product: 'HSI' }) =>
    ['limit', 'auction', 'amend', 'cancel']
      .flatMap((action) => {
        const { ok, certain } = market.check({ ...order, action });
        return ok ? `${action}${certain ? '' : '?'}` : [];
      })
      .join(' ');

  it.each([
    ['09:07:58', 'limit auction amend cancel', 'limit? auction amend? cancel?'],
    ['09:09:58', 'limit? auction amend? cancel?', 'auction'],
    ['09:12:58', 'auction?', ''],
    ['09:14:58', '', ''],
    ['11:59:58', 'limit amend cancel', ''],
    ['12:29:58', '', ''],
    ['16:29:58', 'limit amend cancel', 'cancel?'],
    ['16:59:58', 'cancel?', 'cancel?'],
  ])(
    'at %s passes [%s], and two seconds later with no message [%s]',
    async (time, before, after) => {
      const { market } = await scripted(toldAt(time.slice(0, 5)), time);
      expect(sendable(market)).toBe(before);
      skipAhead(2000);
      expect(sendable(market)).toBe(after);
      expect(market.acceptsOrders('HSI')).toBe(/limit|auction/.test(after));
    },
  );

  it('does not run one phase past the next', async () => {
    const { market } = await scripted(toldAt('09:00'), '09:13:00');
    expect([sendable(market), market.acceptsOrders('HSI')]).toEqual(['cancel?', false]);
  });

  it('stops for a halt that was entered ahead, and lets a cancel through', async () => {
    const halted = live(
      messagesAfter('HSI', '2026-12-30', [
        'at: 09:05, arrives: 08:00, override: halt, reason: Outage',
      ]),
    );
    const { market } = await scripted(toldAt('09:04', halted), '09:04:58');
    skipAhead(2000);
    expect(sendable(market)).toBe('cancel?');
  });

  it('refuses an order and passes a cancel when it does not know', async () => {
    const { market } = await scripted(MORNING, '10:00:00');
    expect(sendable(market, { product: 'MHI' })).toBe('cancel?');
    skipAhead(5000);
    expect(sendable(market)).toBe('cancel?');
    expect(market.check({ symbol: 'HSIZ6', action: 'limit' })).toMatchObject({
      ok: false,
      certain: false,
      code: 'unknown',
    });
  });

  it('takes symbols, and months as people type them', async () => {
    const { market } = await scripted(EXPIRY, '16:05:00');
    const code = (order) => market.check({ ...order, action: 'limit' }).code;
    expect(
      [
        { symbol: 'HSIZ6' },
        { symbol: 'hk.hsi2701' },
        { symbol: 'HK.HSImain' },
        { product: 'HSI', contract: 'JUL-27' },
        { product: 'HSIX6' },
      ].map(code),
    ).toEqual(['expired', null, null, 'not-listed', 'expired']);
    expect([
      market.acceptsOrders('HSIF7'),
      market.acceptsOrders('hsi', '2701'),
      market.acceptsOrders('HSIZ6'),
    ]).toEqual([true, true, false]);
    expect([market.state('HSIF7'), market.state('HSIZ6'), market.latest('HSIZ6').product]).toEqual([
      'day',
      'closed',
      'HSI',
    ]);
  });

  it('does not repeat a yes for a symbol past its expiry, or past a message', async () => {
    const { market, publish } = await scripted(AFTERNOON, '15:59:57');
    const codes = () =>
      ['HSIZ6', 'HSIF7'].map((symbol) => market.check({ symbol, action: 'limit' }).code);
    expect([codes(), codes()]).toEqual(Array(2).fill([null, null]));
    skipAhead(3000);
    expect(codes()).toEqual(['expired', null]);
    await publish({ ...DAY[7], seq: AFTERNOON.seq + 1 });
    await until(() => market.state('HSI') === 'closed');
    expect(codes()).toEqual(['expired', 'phase']);
  });

  it('answers no to bad input, with the cause, and never throws', async () => {
    const { market } = await scripted(MORNING, '10:00:00');
    for (const [order, cause] of [
      [undefined, /no action/],
      [{ product: 'HSI', action: 'buy' }, /"buy".*limit, auction/],
      [{ action: 'amend' }, /needs a product/],
      [{ symbol: 'HSI??', action: 'limit' }, /"HSI\?\?".*HSIZ6/],
      [{ symbol: 7, action: 'limit' }, /symbol 7/],
      [{ product: 'HSI', contract: 'soon', action: 'limit' }, /"soon".*2026-12/],
      [{ symbol: 'HSIZ6', contract: '2027-01', action: 'limit' }, /2026-12 and 2027-01/],
    ]) {
      expect(market.check(order)).toMatchObject({
        ok: false,
        code: 'unknown',
        reason: expect.stringMatching(cause),
      });
    }
  });

  it.each([
    ['08:00:00', ''],
    ['09:00:00', 'limit? auction? amend? cancel?'],
    ['09:11:00', 'auction? cancel?'],
    ['09:14:00', 'cancel?'],
    ['10:00:00', 'limit amend cancel'],
    ['16:45:00', 'cancel?'],
  ])('at %s passes [%s] on a message of the first release', async (time, actions) => {
    const { permits, phase, nextPhase, cancelInDoubt, contractsBasis, ...message } = toldAt(
      time.slice(0, 5),
    );
    const { market } = await scripted(
      { ...message, acceptsOrders: message.session !== null },
      time,
    );
    expect(sendable(market)).toBe(actions);
  });
});

it('maps a message to FIX TradingSessionStatus', () => {
  expect(toFix(DAY[8])).toEqual({
    35: 'h',
    55: 'HSI',
    75: '20261231',
    336: '6',
    340: '2',
    625: '3',
  });
  const fields = (message) => [336, 340, 625].map((tag) => toFix(message)[tag]).join(' ');
  expect([DAY[0], DAY[1], AFTERNOON, { ...LUNCH, state: 'suspended' }].map(fields)).toEqual([
    '1 3 7',
    '3 4 2',
    '4 2 3',
    '3 1 7',
  ]);
});
