import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { EventFiles } from '../../src/service/store/embedded/event-files.js';
import { EVENTS_KEPT } from '../../src/service/store/event-mark.js';
import { faultInEvents, gist } from '../support/event-checks.js';
import { fakeClock, useSandbox } from '../support/fixtures.js';
import { fillRedis, inputAt, routineReports } from '../support/logs.js';
import { HKFE, hkfe, parseLines, until } from '../support/processes.js';
import { hk } from '../support/storms.js';

const sandbox = useSandbox();
const ROUTE = '/v1/session-events';
const inWords = ({ at, type, late }) => `${at.slice(11, 16)} ${type}${late ? ' late' : ''}`;

const STORES = {
  embedded: async () => ({ dataDir: sandbox.folder() }),
  Redis: async () => ({ redis: (await sandbox.redis()).url }),
};

async function start(store, time, more = {}) {
  const clock = fakeClock(time);
  const service = await sandbox.service({ ...store, clock, ...more });
  // An input of the very instant of a first start would be part of its past.
  clock.beforeWrite();
  return {
    ...service,
    clock,
    cursor: async () => (await service.get(ROUTE)).cursor,
    decide: (action, body) =>
      service.post('/v1/overrides', { action, reason: 'Notice', products: ['HSI'], ...body }),
    connect: (options) => sandbox.client({ url: service.url, redis: store.redis, ...options }),
  };
}

async function take(events, isLast) {
  const taken = [];
  for await (const event of events) if (taken.push(event) && isLast(event, taken.length)) break;
  return taken;
}

describe.each(Object.keys(STORES))('on the %s store', (name) => {
  it('has no past at a first start, and gives what an outage hid, late and once', async () => {
    const store = await STORES[name]();
    const first = await start(store, '2026-12-30 15:50');
    const page = await first.get(ROUTE);
    expect(page).toEqual({ events: [], cursor: expect.any(String) });
    await first.stop();

    const again = await start(store, '2026-12-30 17:05');
    const market = await again.connect({ products: ['HSI'] });
    const missed = await take(market.events({ after: page.cursor }), (_, count) => count === 4);
    expect(missed.map(inWords)).toEqual([
      '16:00 contract-expired late',
      '16:30 session-closed late',
      '16:30 day-ended late',
      '17:00 session-opened late',
    ]);
    await again.stop();

    const third = await start(store, '2026-12-30 17:06');
    await third.decide('halt');
    const { events } = await third.get(`${ROUTE}?after=${missed[3].cursor}&products=HSIF7&wait=9`);
    expect(events.map(inWords)).toEqual(['17:06 halted']);
  });

  it('gives the events of a drill of its export', async () => {
    const store = await STORES[name]();
    const service = await start(store, '2026-12-21 05:00');
    const after = await service.cursor();
    const signal = (action, more) =>
      service.post('/v1/signals', { signal: 'typhoon', action, ...more });
    for (const [time, act] of [
      ['10:01', () => signal('on', { at: '10:00' })],
      ['11:31', () => signal('off', { at: '11:30' })],
      ['14:30', () => service.decide('close', { id: 'slip' })],
      ['14:40', () => service.call('DELETE', '/v1/inputs/slip')],
      ['15:00', () => service.decide('halt', { products: ['TCH', 'MHI'], at: '14:50' })],
      ['18:00', () => service.decide('halt', { products: ['CUS'] })],
    ]) {
      service.clock.set(`2026-12-21 ${time}`);
      expect((await act()).status).toBeLessThan(300);
    }
    const isLast = ({ product, at }) => product === 'CUS' && at.includes('T18:00');
    const live = await take((await service.connect()).events({ after }), isLast);
    await service.stop();

    const source = store.redis ? ['--redis', store.redis] : ['--data-dir', store.dataDir];
    const input = (await hkfe(['export', ...source, '--from', '2026-12-21', '--to', '2026-12-21']))
      .stdout;
    const drilled = parseLines(
      (await hkfe(['drill', '-', '--format', 'events'], { input })).stdout,
    );
    // The clock has jumped past every close, so no warning of one was sent.
    const expected = (await take(drilled, isLast)).filter(({ type }) => type !== 'closing-soon');
    expect(live.map(gist)).toEqual(expected.map(gist));
    expect(live.length).toBeGreaterThan(400);
    expect(faultInEvents(live)).toBeUndefined();
  });

  it('gives a gap for what is over seven days old, and then the rest', async () => {
    const store = await STORES[name]();
    const first = await start(store, '2026-12-07 10:00');
    const after = await first.cursor();
    await first.stop();
    const market = await (await start(store, '2026-12-21 10:00')).connect({ products: ['HSI'] });
    const events = await take(market.events({ after }), ({ at }) =>
      at.startsWith('2026-12-21T09:15'),
    );
    expect(events.slice(0, 2)).toMatchObject([
      { type: 'gap', from: '2026-12-07T10:00:00+08:00', at: '2026-12-14T10:00:00+08:00' },
      { type: 'session-closed', at: '2026-12-14T12:00:00+08:00' },
    ]);
    expect(events.filter(({ type }) => type === 'day-ended')).toHaveLength(5);
  });

  it('warns of a close on time, and wakes a reader that waits', async () => {
    const service = await start(await STORES[name](), '2026-12-21 11:57:59', {
      warnBeforeMs: 120_000,
    });
    const waiting = service.get(`${ROUTE}?after=${await service.cursor()}&products=HSI&wait=9`);
    service.clock.set('2026-12-21 11:58');
    expect((await waiting).events).toMatchObject([
      { type: 'closing-soon', closesAt: '2026-12-21T12:00:00+08:00', late: false },
    ]);
  });

  it('refuses a cursor that it cannot honour, and never says that nothing happened', async () => {
    const service = await start(await STORES[name](), '2026-12-21 10:00');
    const other = await (await start(await STORES[name](), '2026-12-21 10:00')).cursor();
    await service.decide('halt');
    const market = await service.connect();
    for (const after of [other, '0-0', '1-1', '999999999999999-0']) {
      expect((await service.call('GET', `${ROUTE}?after=${after}`)).status, after).toBe(410);
      await expect(market.events({ after }).next()).rejects.toThrow(/is gone/);
    }
    for (const query of [
      'after=yesterday',
      'after=',
      'after=1-1&products=HSX',
      'wait=soon',
      'wait=61',
    ])
      expect((await service.call('GET', `${ROUTE}?${query}`)).status, query).toBe(400);
    expect(() => market.events({ after: 7 })).toThrow(/not a cursor/);
    await expect(market.events({ cursor: other }).next()).rejects.toThrow(/is gone/);
  });

  it('follows from the call, and ends when the market is closed', async () => {
    const service = await start(await STORES[name](), '2026-12-21 10:00');
    await service.decide('halt');
    const market = await service.connect();
    const events = market.events();
    await market.cursor();
    await service.decide('resume');
    expect((await events.next()).value).toMatchObject({ type: 'resumed', product: 'HSI' });
    const next = events.next();
    market.close();
    expect((await next).done).toBe(true);
  });
});

describe('on Redis', () => {
  it('gives a consumer group each event, with the cursor of the one before', async () => {
    const store = await STORES.Redis();
    const redis = sandbox.connection(store.redis);
    await redis.xgroup('CREATE', 'hkfe:events', 'oms', '$', 'MKSTREAM');
    const service = await start(store, '2026-12-21 10:00');
    const after = await service.cursor();
    await service.decide('halt');
    const [[, [[id, fields]]]] = await redis.xreadgroup(
      'GROUP',
      'oms',
      'one',
      'BLOCK',
      0,
      'STREAMS',
      'hkfe:events',
      '>',
    );
    expect(fields).toEqual(['event', expect.any(String), 'after', after]);
    expect(JSON.parse(fields[1])).toMatchObject({ type: 'halted', cursor: id });
  });

  it('tells of a halt that only the store still has, from a leader that stored no events', async () => {
    const store = await STORES.Redis();
    const first = await start(store, '2026-12-21 10:00');
    const after = await first.cursor();
    await first.stop();
    const report = (time, status) =>
      inputAt(hk(`2026-12-21 ${time}`), status, {
        kind: 'exchange-status',
        status,
        products: ['HSI'],
      });
    await fillRedis(store.redis, [
      report('10:10', 'halted'),
      report('10:20', 'open'),
      ...routineReports(500, hk('2026-12-21 11:00'), 600_000),
    ]);
    const market = await (await start(store, '2026-12-21 12:01')).connect({ products: ['HSI'] });
    const events = await take(market.events({ after }), ({ type }) => type === 'session-closed');
    expect(events.map(inWords)).toEqual([
      '10:10 halted late',
      '10:20 resumed late',
      '12:00 session-closed late',
    ]);
  });

  it('says what is so again when a clock that was far ahead is put right', async () => {
    const service = await start(await STORES.Redis(), '2026-12-21 11:00');
    const events = (await service.connect({ products: ['HSI'] })).events({
      after: await service.cursor(),
    });
    service.clock.set('2026-12-21 12:10');
    expect(inWords((await events.next()).value)).toBe('12:00 session-closed late');
    service.clock.set('2026-12-21 11:01');
    expect(inWords((await events.next()).value)).toBe('11:01 session-opened');
  });

  it('gives the events up to one that is missing, and then says that the cursor is gone', async () => {
    const store = await STORES.Redis();
    const service = await start(store, '2026-12-21 10:00');
    const after = await service.cursor();
    await service.decide('halt', { products: ['HSI', 'MHI', 'HHI'] });
    const { events } = await service.get(`${ROUTE}?after=${after}&wait=9`);
    await sandbox.connection(store.redis).xdel('hkfe:events', events[1].cursor);
    expect((await service.get(`${ROUTE}?after=${after}`)).events).toEqual([events[0]]);
    expect((await service.call('GET', `${ROUTE}?after=${events[0].cursor}`)).status).toBe(410);
  });

  it('goes on publishing states when the mark cannot be read, and warns of it', async () => {
    const store = await STORES.Redis();
    await (await start(store, '2026-12-21 10:00')).stop();
    const redis = sandbox.connection(store.redis);
    await redis.hset('hkfe:meta', 'event-mark', '{');
    const service = await start(store, '2026-12-21 10:01');
    const warnings = async () => (await service.get('/readyz')).warnings.join();
    await until(async () => /events are held up.*event-mark/.test(await warnings()));
    expect((await service.get('/v1/states/HSI')).state).toBe('day');
    await redis.hdel('hkfe:meta', 'event-mark', 'event-cursor');
    await until(async () => !/held up/.test(await warnings()));
  });
});

it('publishes states from a folder whose mark cannot be read', async () => {
  const store = await STORES.embedded();
  await (await start(store, '2026-12-21 10:00')).stop();
  writeFileSync(join(store.dataDir, 'events/latest.ndjson'), 'nonsense');
  const service = await start(store, '2026-12-21 10:01');
  await until(async () =>
    /held up.*latest.ndjson/.test((await service.get('/readyz')).warnings.join()),
  );
  expect((await service.call('GET', `${ROUTE}?after=1-1`)).status).toBe(503);
});

it('keeps a bounded number of events in files, and reads across them', () => {
  const files = new EventFiles(null);
  const event = {
    v: 1,
    id: 'x',
    type: 'halted',
    product: 'HSI',
    session: null,
    at: '2026-12-21T10:00:00+08:00',
    sessionDate: null,
    tradeDate: null,
    reason: 'override',
    late: false,
  };
  const mark = (count) => ({ v: 1, cursor: `1-${count}`, at: 0, told: {} });
  files.append([], mark(0));
  const total = EVENTS_KEPT + 2000;
  for (let count = 0; count < total; count += 100) {
    const batch = Array.from({ length: 100 }, (_, index) => ({
      ...event,
      cursor: `1-${count + index + 1}`,
    }));
    files.append(batch, mark(count + 100));
  }
  expect(() => files.read('1-0')).toThrow(/is gone/);
  let read = 0;
  for (
    let page = files.read(`1-${total - EVENTS_KEPT}`);
    page.events.length > 0;
    page = files.read(page.cursor)
  )
    read += page.events.length;
  expect(read).toBe(EVENTS_KEPT);
});

it("prints a drill's events as they come, and gives none to a reader of the live market", async () => {
  const drill = await sandbox.serve(['--drill', 'wipha-2019', '--speed', '0']);
  const { cursor } = await drill.get(ROUTE);
  await drill.post('/v1/drill', { action: 'run', speed: 100_000 });
  const watch = [HKFE, 'watch', 'HSI', '--events', '--after', cursor, '--url', drill.url];
  const { output } = await sandbox.start(process.execPath, watch, /day-ended.*\n/);
  const offline = await hkfe(['drill', 'wipha-2019', '--format', 'events', '--product', 'HSI']);
  expect(output.match(/^\{.*/gm).map((line) => gist(JSON.parse(line)))).toEqual(
    parseLines(offline.stdout).map(gist),
  );
  const live = await sandbox.client({ url: drill.url });
  await expect(live.events({ after: cursor }).next()).rejects.toThrow(/is a drill/);
  expect(await hkfe(['watch', '--events', '--after', '1-1', '--url', drill.url])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is gone'),
  });
});
