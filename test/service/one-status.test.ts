import fc from 'fast-check';
import pino from 'pino';
import { describe, expect, it } from 'vitest';
import { ProductView } from '../../src/client/product-view.js';
import { systemHost } from '../../src/core/base/host.js';
import { dayOf, formatInstant, MINUTE_MS, startOfSessionDay } from '../../src/core/base/time.js';
import { ACTIONS, isMatching } from '../../src/core/base/vocabulary.js';
import { Engine } from '../../src/core/engine/engine.js';
import { InputLog } from '../../src/core/engine/inputs/log.js';
import { Lookups } from '../../src/core/lookups/lookups.js';
import { replay } from '../../src/index.js';
import { Callers } from '../../src/service/http/callers.js';
import { buildServer } from '../../src/service/http/server.js';
import { Instance } from '../../src/service/instance.js';
import { EmbeddedStore } from '../../src/service/store/embedded/embedded-store.js';
import { exportScenario } from '../../src/toolkit/scenarios/export.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { openEndedDay } from '../support/open-ended-days.js';
import { apiAt, TOKEN, until } from '../support/processes.js';
import { rulebook, SEED } from '../support/random-days.js';
import { hk, messagesAfter } from '../support/storms.js';

const sandbox = useSandbox();

/** A message goes out when one of these changes. Its dates and its reason are those of that moment. */
const news = (told) => ({
  state: told.state,
  session: told.session,
  acceptsOrders: told.acceptsOrders,
  matching: told.matching,
  weather: told.weather,
  next: told.next,
  expiring: told.expiring,
  permits: told.permits,
  phase: told.phase,
  cancelInDoubt: told.cancelInDoubt,
  tradeDate: told.session && told.tradeDate,
});

const verdict = ({ ok, certain, code }) => ({ ok, certain, code });

/** The service and a client of it. Moving the clock runs the timers too, so no heartbeat is waited for. */
async function liveService(startAt, rules) {
  let now = startAt;
  const timers = new Set();
  const host = {
    ...systemHost,
    after(ms, run) {
      const cancel = () => timers.delete(timer) && cancelTimer();
      const timer = () => timers.has(timer) && [cancel(), run()];
      const cancelTimer = systemHost.after(ms, timer);
      timers.add(timer);
      return cancel;
    },
  };
  const options = {
    rulebook,
    logger: pino({ enabled: false }),
    clock: { now: () => now },
    ...rules,
  };
  const instance = new Instance(new EmbeddedStore(null), options, host);
  const http = { host: '127.0.0.1', allowedHosts: [], callers: new Callers([], TOKEN) };
  const app = buildServer(instance, { ...http, started: Promise.resolve() });
  const url = await app.listen({ host: http.host, port: 0 });
  sandbox.defer(() => instance.stop().then(() => app.close()));
  await instance.start();

  const runTimers = () => {
    for (const timer of [...timers]) timer();
  };
  const hurried = (probe) =>
    until(() => {
      runTimers();
      return probe();
    });
  let market;
  void sandbox.client({ url }).then((client) => {
    market = client;
  });
  await hurried(() => market);
  let heardAt;
  market.heartbeat$.subscribe((heartbeat) => {
    heardAt = Date.parse(heartbeat?.at);
  });
  return {
    ...apiAt(url),
    market,
    moveTo(at) {
      now = at;
      return hurried(() => heardAt === at);
    },
  };
}

function bodyOf({ route, body, lastsMinutes }, product, at) {
  if (route === 'signals') return body;
  const addsSession = body.action === 'open' && lastsMinutes > 0;
  const until = addsSession ? formatInstant(at + lastsMinutes * MINUTE_MS) : undefined;
  return { ...body, products: [product], until };
}

async function expectOneAnswer(service, product, at) {
  const message = await service.get(`/v1/states/${product}`);
  const status = await service.get(`/v1/status/${product}`);
  expect(news(status)).toEqual(news(message));
  expect((await service.get(`/v1/is-open/${product}`)).open).toBe(message.matching);
  expect(service.market.state(product)).toBe(message.state);

  const gone = message.expiring?.closed ? message.expiring.contract : undefined;
  const front = message.contracts.find((contract) => contract !== gone);
  if (front) expect((await service.get(`/v1/front-month/${product}`)).contract).toBe(front);

  for (const contract of [message.contracts[0], front].filter(Boolean)) {
    for (const action of ACTIONS) {
      const order = { product, contract, action };
      const answer = await service.get(`/v1/check?${new URLSearchParams(order)}`);
      expect({ order, ...verdict(answer) }).toEqual({
        order,
        ...verdict(service.market.check(order)),
      });
    }
  }
  return { at, message, status };
}

function inputOf(write, product, at) {
  const time = formatInstant(at);
  const kind = { signals: 'warning', overrides: 'override' }[write.route] ?? write.route;
  const stamp = { v: 1, id: time, at: time, receivedAt: time, source: 'test' };
  return { ...stamp, kind, ...bodyOf(write, product, at) };
}

function expectLookupsToMatch(message, at, log, rules) {
  const { product } = message;
  const { stateAt, checkOrder, isOpen } = new Lookups(rulebook, () => ({
    knownUntil: () => at,
    inputsFor: () => ({ log, rules }),
    disturbs: () => true,
  }));
  const state = stateAt(product, at);
  expect(news(state)).toEqual(news(message));
  if (message.at === state.at) expect(message).toMatchObject(state);
  const view = new ProductView(message);
  for (const contract of [undefined, ...message.contracts.slice(0, 2)]) {
    expect(isOpen(product, at, contract)).toBe(isMatching(view.stateAt(at, { contract })));
    for (const action of ACTIONS) {
      const answer = checkOrder({ product, contract, action }, at);
      expect(verdict(answer)).toEqual(verdict(view.answerAt(at, action, { contract }).answer));
    }
  }
}

describe('with halts, storms and reports that have no known end', () => {
  it('the look-ups say what was published, and answer an order as a client would', () => {
    const property = fc.property(openEndedDay, ({ product, date, rules, moments }) => {
      const inputs = [];
      const startAt = startOfSessionDay(dayOf(date));
      const products = [rulebook.product(product)];
      const engine = new Engine({ ...rules, products, startAt, epoch: 'test', drill: true });
      let message;
      for (const { at, write } of moments) {
        const arrived = write ? [inputOf(write, product, at)] : [];
        inputs.push(...arrived);
        engine.add(arrived);
        while (engine.dueAt <= at) message = engine.step().messages[0] ?? message;

        expectLookupsToMatch(message, at, new InputLog(inputs), rules);
      }
    });
    fc.assert(property, { seed: SEED, numRuns: 150 });
  });

  it('the message, the routes, the client and an exported replay all agree', async () => {
    const property = fc.asyncProperty(openEndedDay, async ({ product, date, rules, moments }) => {
      const day = dayOf(date);
      const service = await liveService(startOfSessionDay(day), rules);
      const seen = [];
      for (const { at, write } of moments) {
        await service.moveTo(at);
        if (write) {
          const { status } = await service.post(`/v1/${write.route}`, bodyOf(write, product, at));
          expect(status).toBe(201);
        }
        await service.moveTo(at + 10_000);
        seen.push(await expectOneAnswer(service, product, at + 10_000));
      }

      const inputs = await service.get('/v1/inputs?reports=true');
      const text = exportScenario(inputs, { startAt: startOfSessionDay(day), to: day, ...rules });
      const replayed = [...replay({ text }, { products: [product] })];
      for (const { at, message } of seen) {
        const then = replayed.findLast((told) => Date.parse(told.at) <= at);
        expect(news(then)).toEqual(news(message));
      }

      // The worker answers for a minute ago. No input has come since, so hindsight adds nothing.
      const { at, status } = seen.at(-1);
      await service.moveTo(at + MINUTE_MS);
      const asked = encodeURIComponent(formatInstant(at));
      expect(await service.get(`/v1/status/${product}?at=${asked}`)).toEqual(status);
      await sandbox.close();
    });
    await fc.assert(property, { seed: SEED, numRuns: 6, endOnFailure: true });
  });
});

describe('a last trading day that is stopped with no known end', () => {
  it.each([
    ['a halt', '/v1/overrides', { action: 'halt', reason: 'Outage', products: ['HSI'] }],
    ['a reported halt', '/v1/exchange-status', { status: 'halted', products: ['HSI'] }],
    ['a No. 8', '/v1/signals', { signal: 'typhoon', action: 'on' }],
  ])('by %s has not ended its contract', async (_, route, body) => {
    const clock = fakeClock('2026-12-30 10:00');
    const service = await sandbox.service({ clock });
    await service.post(route, body);
    clock.set('2026-12-30 10:20');
    expect(await service.get('/v1/check?symbol=HSIZ6&action=cancel')).toMatchObject({
      ok: true,
      certain: false,
    });
    expect(await service.get('/v1/front-month/HSI')).toMatchObject({ contract: '2026-12' });
    const { notes } = await service.get('/v1/schedule/HSI/2026-12-30?contract=2026-12');
    expect(notes.map(({ text }) => text)).toContain(
      'Last trading day of 2026-12: it stops at 16:00',
    );
  });

  it('moves no settlement until the day is lost', async () => {
    const clock = fakeClock('2026-12-30 08:00');
    const service = await sandbox.service({ clock });
    await service.post('/v1/signals', { signal: 'typhoon', action: 'on' });
    const settles = async () => (await service.get('/v1/contracts/HSI'))[0].finalSettlementDay;
    expect(await settles()).toBe('2026-12-31');
    // With no all-clear by noon there is no trading, and the price is taken on the next day.
    clock.set('2026-12-30 12:01');
    expect(await settles()).toBe('2027-01-04');
  });
});

it('gives a halted night the next trade date, however it is asked', async () => {
  const clock = fakeClock('2026-12-22 16:00');
  const service = await sandbox.service({ clock });
  await service.post('/v1/overrides', { action: 'halt', reason: 'Outage', products: ['HSI'] });
  clock.set('2026-12-22 18:00');
  await until(async () => (await service.get('/v1/states/HSI')).tradeDate === '2026-12-23');
  for (const query of ['', '?at=2026-12-22T19:00'])
    expect((await service.get(`/v1/status/HSI${query}`)).tradeDate).toBe('2026-12-23');
});

it('ends a contract with the last session of its eve, whatever session is added', async () => {
  const clock = fakeClock('2026-12-24 13:00');
  const service = await sandbox.service({ clock });
  await service.post('/v1/overrides', { action: 'open', reason: 'Notice', until: '15:00' });
  const weekly = 'contract=2026-12-24';
  expect((await service.get('/v1/states/HSI-WEEKLY')).expiring.closed).toBe(true);
  expect((await service.get(`/v1/is-open/HSI-WEEKLY?${weekly}`)).open).toBe(false);
  const { sessions } = await service.get(`/v1/schedule/HSI-WEEKLY/2026-12-24?${weekly}`);
  expect(sessions.at(-1).end).toBe('2026-12-24T12:30:00+08:00');
});

it('takes an action in any letter case over HTTP, as the library does', async () => {
  const service = await sandbox.service({ clock: fakeClock('2026-12-22 10:00') });
  for (const action of ['LIMIT', '%20Cancel'])
    expect(await service.get(`/v1/check?symbol=HSIZ6&action=${action}`)).toMatchObject({
      ok: true,
    });
});

it('tells an operator what ends a halt for each of its products', async () => {
  const service = await sandbox.service({ clock: fakeClock('2026-12-22 10:00') });
  const decide = (action, more) =>
    service.post('/v1/overrides', { action, reason: 'Notice', ...more });
  await decide('resume', { products: ['HSI'], at: '11:00' });
  await decide('close', { at: '2026-12-23 12:00' });
  const { ends, endsAt } = (await decide('halt', { products: ['HSI', 'MHI'] })).body.effect;
  expect(ends).toMatch(/2026-12-22 11:00 for HSI,.*Resume.*2026-12-23 12:00 for MHI,.*Close/);
  expect(endsAt).toBe('2026-12-22T11:00:00+08:00');
});

it('has a client leave an added session on time when a pre-open follows it', () => {
  const events = ['at: 12:10, override: open, until: 12:30, reason: Notice'];
  const added = messagesAfter('HSI', '2026-12-21', events).find(
    ({ session }) => session === 'special',
  );
  const view = new ProductView(added);
  expect(['12:29:59', '12:30'].map((time) => view.stateAt(hk(`2026-12-21 ${time}`)))).toEqual([
    'day',
    'pre-open',
  ]);
});

it.each([
  ['a phase', 'HSI', '16:50', '16:59:59', '17:00:01', false],
  ['a session', 'MTW', '13:40', '13:44:59', '13:45:01', true],
])(
  'has a client go on sending a cancel that was in doubt, when %s ends with no message',
  (_, product, at, before, after, followExchange) => {
    const events = [`at: ${at}, exchange: open-allocation, products: ${product}`];
    const narrowed = messagesAfter(product, '2026-12-21', events, { followExchange }).find(
      (message) => message.at.includes(`T${at}`),
    );
    const view = new ProductView(narrowed);
    for (const time of [before, after])
      expect(view.answerAt(hk(`2026-12-21 ${time}`), 'cancel').answer).toMatchObject({
        ok: true,
        certain: false,
      });
  },
);
