import fs, { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { gapBetween } from '../../../src/core/engine/events/chronicle.js';
import { published } from '../../../src/core/protocol/session-event.js';
import { replay } from '../../../src/index.js';
import { EmbeddedStore } from '../../../src/service/store/embedded/embedded-store.js';
import { RedisStore } from '../../../src/service/store/redis/redis-store.js';
import { readWholeLog } from '../../../src/service/store/store.js';
import { Machine } from '../../simulator/machines.js';
import { openStore } from '../../simulator/redis-connection.js';
import { RedisServer } from '../../simulator/redis-server.js';
import { World } from '../../simulator/world.js';
import { useSandbox } from '../../support/fixtures.js';
import { hkfe, until } from '../../support/processes.js';

const sandbox = useSandbox();
const MESSAGES = [...replay('wipha-2019', { products: ['HSI'] })];
const AT = '2019-07-31T13:40:00+08:00';
const input = (id, action = 'on') => ({
  v: 1,
  id,
  at: AT,
  receivedAt: AT,
  source: 'test',
  kind: 'warning',
  signal: 'typhoon',
  action,
});

const FEED = { at: 1, hasAnswered: true, seenOn: { typhoon: 1 }, seenOff: {}, issued: {} };
const presence = (id, feed) => ({
  id,
  skewMs: 0,
  isFit: true,
  settings: { weatherRules: 'auto', followsExchange: false, rulebook: '' },
  feed,
});

/** Opens a store that can be closed early and reopened on the same data. */
async function opened(open) {
  const store = await open();
  const updates = [];
  store.updates$.subscribe((update) => updates.push(update));
  let closing;
  const close = () => (closing ??= store.close());
  sandbox.defer(close);
  return { store, updates, close, reopen: () => close().then(() => opened(open)) };
}

const STORES = {
  async embedded() {
    const folder = sandbox.folder();
    const corrupt = async (store) => store.log.append('{"v":1,"kind":"nonsense"}');
    return { ...(await opened(() => new EmbeddedStore(folder))), corrupt };
  },
  async Redis() {
    const { url } = await sandbox.redis();
    const corrupt = () => sandbox.connection(url).xadd('hkfe:inputs', '*', 'input', '{nonsense');
    const open = () => RedisStore.open({ url });
    const redis = sandbox.connection(url);
    return {
      ...(await opened(open)),
      corrupt,
      another: () => opened(open),
      wipe: () => redis.flushall(),
      forget: async () =>
        redis.xdel('hkfe:inputs', (await redis.xrange('hkfe:inputs', '-', '+'))[0][0]),
      rewind: () => redis.hincrby('hkfe:meta', 'published', -1),
      copy: () => redis.hset('hkfe:meta', 'db', 5),
      fill: () => redis.config('SET', 'maxmemory', 1),
    };
  },
  async simulated() {
    const world = new World(1, Date.now());
    let turns = Promise.resolve();
    world.onScheduled = () => {
      turns = turns
        .then(() => new Promise(setImmediate))
        .then(() => world.runUntil(Number.POSITIVE_INFINITY));
    };
    const server = new RedisServer(new Machine(world, 'redis'));
    const open = () => openStore(new Machine(world, 'service').spawn(), () => server);
    return {
      ...(await opened(open)),
      corrupt: () => server.xadd('hkfe:inputs', '*', 'input', '{nonsense'),
      another: () => opened(open),
      wipe: () => Object.assign(server, { data: new RedisServer().data }),
      forget: () => server.data.inputs.shift(),
      rewind: () =>
        Object.assign(server.data.meta, { published: `${server.data.meta.published - 1}` }),
      copy: () => Object.assign(server.data.meta, { db: '5' }),
      fill: () => Object.assign(server, { roomForChanges: 0 }),
    };
  },
};

describe.each(Object.entries(STORES))('the %s store', (_, create) => {
  it('keeps inputs in order, once for each id', async () => {
    const { store, updates } = await create();
    await store.append(input('a'));
    const { position } = await store.readInputs(null);
    await store.append(input('b'));
    expect(await store.append(input('a', 'off'))).toEqual(input('a'));
    expect((await store.readInputs(null)).inputs).toEqual([input('a'), input('b')]);
    expect((await store.readInputs(position)).inputs).toEqual([input('b')]);
    expect([await store.findInput('b'), await store.findInput('c')]).toEqual([
      input('b'),
      undefined,
    ]);
    await until(() => updates.filter(({ type }) => type === 'inputs').length === 2);
  });

  it("keeps the leader's outbox, and nobody else's", async () => {
    const { store, reopen } = await create();
    const outbox = (id) => ({ v: 1, noted: [id], advisories: [], pauses: [], posts: [] });
    await store.acquire('a');
    expect(await store.readOutbox()).toBeUndefined();
    expect(await store.writeOutbox('a', outbox('kept'))).toBe(true);
    expect(await store.writeOutbox('b', outbox('refused'))).toBe(false);
    expect(await (await reopen()).store.readOutbox()).toEqual(outbox('kept'));
  });

  it('stores session events with their mark, once, and only for the leader', async () => {
    const { store, updates, reopen } = await create();
    const mark = (cursor) => ({ v: 1, cursor, at: 1, told: { HSI: { lastAt: 1 } } });
    const events = ['5-1', '5-2'].map((cursor) => published(gapBetween(0, 1), cursor, 0));
    await store.acquire('a');
    expect([await store.readEventMark(), await store.readEvents(undefined)]).toEqual([
      undefined,
      undefined,
    ]);
    expect([
      await store.appendEvents('a', undefined, [], mark('4-0')),
      await store.appendEvents('a', undefined, [], mark('4-1')),
      await store.appendEvents('b', '4-0', events, mark('5-2')),
      await store.appendEvents('a', '4-0', events, mark('5-2')),
      await store.appendEvents('a', '4-0', events, mark('5-2')),
    ]).toEqual([true, false, false, true, false]);
    await until(() => updates.some(({ type }) => type === 'events'));
    const again = (await reopen()).store;
    expect(await again.readEventMark()).toEqual(mark('5-2'));
    expect(
      await Promise.all(['4-0', '5-1', '5-2'].map((after) => again.readEvents(after))),
    ).toEqual([events, events.slice(1), []].map((some) => ({ events: some, cursor: '5-2' })));
    await expect(again.readEvents('5-0')).rejects.toThrow(/is gone/);
  });

  it('names an entry that cannot be read, and reads on', async () => {
    const { store, corrupt } = await create();
    await corrupt(store);
    await store.append(input('a'));
    expect(await store.readInputs(null)).toMatchObject({
      inputs: [input('a')],
      unreadable: [{ id: expect.stringMatching(/^unreadable-/) }],
      lastId: 'a',
    });
  });

  it('sends a heartbeat only for a leader that has read every input', async () => {
    const { store, updates } = await create();
    const { epoch } = await store.acquire('one');
    const { position } = await store.readInputs(null);
    const heartbeat = {
      v: 1,
      epoch,
      term: 'one',
      at: AT,
      uptimeMs: 0,
      seqs: {},
      feedAgeSeconds: null,
      advisories: [],
      drill: null,
    };
    expect(await store.beat('one', heartbeat, position)).toBe('sent');
    await store.append(input('a'));
    expect(await store.beat('one', heartbeat, position)).toBe('behind');
    expect(await store.beat('one', heartbeat, (await store.readInputs(position)).position)).toBe(
      'sent',
    );
    // One that is dated from before the read may go out behind a writer, but not on a log that has shrunk.
    const read = (await store.readInputs(position)).position;
    await store.append(input('b'));
    expect(await store.beat('one', heartbeat, read, true)).toBe('sent');
    expect(await store.beat('one', heartbeat, `${read}999`, true)).toBe('behind');
    await until(() => updates.filter(({ type }) => type === 'heartbeat').length === 3);
  });

  it('knows whether its log reaches a checkpoint', async () => {
    const { store } = await create();
    await store.append(input('a'));
    const page = await store.readInputs(null);
    expect([
      await store.reaches(page),
      await store.reaches({ ...page, position: `${page.position}1` }),
    ]).toEqual([true, false]);
  });

  it('tells who holds the lease, and keeps the news of the feed', async () => {
    const { store, reopen } = await create();
    await store.acquire('one');
    expect(await store.attend(presence('a', FEED))).toMatchObject({ holder: 'one', others: [] });
    expect((await (await reopen()).store.attend(presence('b'))).feed).toEqual(FEED);
  });

  it('has one leader, and takes nothing from another', async () => {
    const { store } = await create();
    expect([(await store.acquire('one')).isLeader, (await store.acquire('two')).isLeader]).toEqual([
      true,
      false,
    ]);
    expect(await store.publish('two', MESSAGES)).toBe(false);
    await store.release('one');
    expect([(await store.renew('one')).isLeader, (await store.acquire('two')).isLeader]).toEqual([
      false,
      true,
    ]);
    const deposed = [
      store.publish('one', MESSAGES),
      store.beat('one', {}),
      store.retract('one'),
      store.writeCheckpoint('one', {}),
    ];
    expect(await Promise.all(deposed)).toEqual([false, 'deposed', false, false]);
    expect((await store.snapshot()).messages).toEqual([]);
  });

  it('keeps the latest message, and the changes since a cursor', async () => {
    const { store } = await create();
    await store.acquire('one');
    await store.publish('one', MESSAGES.slice(0, 2));
    const { cursor } = await store.snapshot();
    await store.publish('one', MESSAGES.slice(2));
    expect((await store.snapshot()).messages).toEqual(MESSAGES.slice(-1));
    const changes = await store.changesAfter(cursor);
    expect(changes.map(({ message }) => message)).toEqual(MESSAGES.slice(2));
    expect(await store.changesAfter(changes.at(-1).cursor)).toEqual([]);
    expect(await store.changesAfter('another-epoch/1-1')).toBeUndefined();
  });

  it("finds the messages that follow a subscriber's last, within their epoch", async () => {
    const { store } = await create();
    await store.acquire('one');
    await store.publish('one', MESSAGES);
    const [{ epoch, product, seq }] = MESSAGES;
    const lastHeld = new Map([[product, seq]]);
    expect(await store.missed({ epoch, lastHeld })).toEqual(MESSAGES.slice(1));
    expect(await store.missed({ epoch: 'another', lastHeld })).toEqual([]);
    expect(await store.missed({ epoch, lastHeld: new Map([['MHI', 0]]) })).toEqual([]);
  });

  it('hands over a long log, and a long run of changes, in order', async () => {
    const { store } = await create();
    const inputs = Array.from({ length: 300 }, (_, index) => ({
      ...input(`${index}`),
      by: 'x'.repeat(1000),
    }));
    for (const one of inputs) await store.append(one);
    expect((await store.readInputs(null)).isLast).toBe(false);
    expect((await readWholeLog(store)).inputs).toEqual(inputs);
    const pages = [await store.readInputsBack(null)];
    while (pages[0].earlier) pages.unshift(await store.readInputsBack(pages[0].earlier));
    expect(pages.length).toBeGreaterThan(1);
    expect(pages.flatMap(({ entries }) => entries).map((json) => JSON.parse(json))).toEqual(inputs);

    await store.acquire('one');
    const { cursor } = await store.snapshot();
    const messages = Array.from({ length: 250 }, (_, index) => ({
      ...MESSAGES[0],
      seq: index + 1,
    }));
    await store.publish('one', messages);
    expect((await store.changesAfter(cursor)).map(({ message }) => message)).toEqual(messages);
  });

  it('comes back with its inputs, checkpoint, snapshot and epoch', async () => {
    const { store, reopen } = await create();
    const { epoch } = await store.acquire('one');
    await store.append(input('a'));
    const checkpoint = {
      v: 1,
      takenAt: AT,
      weatherRules: 'auto',
      position: (await store.readInputs(null)).position,
      inputs: [input('a')],
    };
    await store.writeCheckpoint('one', checkpoint);
    await store.publish('one', MESSAGES);
    await store.release('one');

    const again = (await reopen()).store;
    expect(await again.acquire('two')).toEqual({ isLeader: true, epoch });
    expect(await again.readCheckpoint()).toEqual(checkpoint);
    expect(await again.append(input('a', 'off'))).toEqual(input('a'));
    expect((await again.snapshot()).messages).toEqual(MESSAGES.slice(-1));
  });

  it('ends the epoch when it retracts the states', async () => {
    const { store } = await create();
    const { epoch } = await store.acquire('one');
    await store.publish('one', MESSAGES);
    await store.retract('one');
    expect((await store.snapshot()).messages).toEqual([]);
    expect((await store.renew('one')).epoch).not.toBe(epoch);
  });
});

describe.each(['Redis', 'simulated'])('the %s store, shared', (name) => {
  const create = STORES[name];

  it('shows each instance the others, until they leave, and its own clock', async () => {
    const { store, another } = await create();
    await store.attend(presence('a'));
    const other = (await another()).store;
    const { others, storeAt } = await other.attend(presence('b'));
    expect(others).toEqual([presence('a')]);
    expect(Math.abs(storeAt - Date.now())).toBeLessThan(600_000);
    await store.leave('a');
    expect((await other.attend(presence('b'))).others).toEqual([]);
  });

  it('tells a standby of a vacancy', async () => {
    const { store, another } = await create();
    const { updates } = await another();
    await store.acquire('one');
    await store.release('one');
    expect(await until(() => updates.find(({ type }) => type === 'vacancy'))).toBeDefined();
  });

  it.each(['wipe', 'rewind', 'copy'])(
    'deposes the leader and begins an epoch after a %s',
    async (loss) => {
      const { store, [loss]: lose } = await create();
      const { epoch } = await store.acquire('one');
      await store.publish('one', MESSAGES);
      await lose();
      const standing = await store.renew('one');
      expect([
        standing.isLeader,
        standing.epoch === epoch,
        (await store.snapshot()).messages,
      ]).toEqual([false, false, []]);
    },
  );

  it('takes back, once, an input that was deleted from its log', async () => {
    const { store, forget } = await create();
    await store.append(input('a'));
    await forget();
    for (const isMissing of [false, true, true]) await store.append(input('a'), isMissing);
    expect((await store.readInputs(null)).inputs).toEqual([input('a')]);
  });

  it('gives up its changes, and then fails, when it is full', async () => {
    const { store, fill } = await create();
    await store.acquire('one');
    await store.publish('one', MESSAGES.slice(0, 1));
    const { cursor } = await store.snapshot();
    await store.publish('one', MESSAGES.slice(1));
    await fill();
    await expect(store.append(input('a'))).rejects.toThrow(/OOM/);
    await expect(store.renew('one')).rejects.toThrow(/OOM/);
    expect(await store.changesAfter(cursor)).toBeUndefined();
  });
});

it('publishes a batch to a crowd in one script, whole and in order, and none once deposed', async () => {
  const { url } = await sandbox.redis();
  const { store } = await opened(() => RedisStore.open({ url }));
  const heard = [];
  const crowd = Array.from({ length: 20 }, () => sandbox.connection(url));
  await Promise.all(crowd.map((subscriber) => subscriber.psubscribe('hkfe:state:*')));
  crowd[0].on('pmessage', (_, __, json) => heard.push(JSON.parse(json).seq));
  const batch = (from) =>
    Array.from({ length: 94 }, (_, index) => ({ ...MESSAGES[0], seq: from + index }));
  await store.acquire('one');
  expect([await store.publish('one', batch(1)), await store.publish('one', batch(95))]).toEqual([
    true,
    true,
  ]);
  await store.release('one');
  expect(await store.publish('one', batch(189))).toBe(false);

  const redis = sandbox.connection(url);
  await until(() => heard.length >= 188);
  expect(heard).toEqual(Array.from({ length: 188 }, (_, index) => index + 1));
  expect(await redis.hget('hkfe:meta', 'published')).toBe('188');
  // The script trims once a call.
  expect(await redis.info('commandstats')).toMatch(/cmdstat_xtrim:calls=2,/);
});

describe('the embedded log', () => {
  const line = (id) => `${JSON.stringify(input(id))}\n`;

  it.each([
    ['sets a torn last line aside', line('b').slice(0, 40), ['a', 'c']],
    ['keeps a whole last line that lacks its end', line('b').trim(), ['a', 'b', 'c']],
  ])('%s', async (_, tail, ids) => {
    const folder = sandbox.folder();
    writeFileSync(join(folder, 'inputs.ndjson'), line('a') + tail);
    const { store } = await opened(() => new EmbeddedStore(folder));
    await store.append(input('c'));
    expect(readFileSync(join(folder, 'inputs.ndjson'), 'utf8')).toBe(ids.map(line).join(''));
  });

  it('has the saved states’ new name on disk before anyone hears of a batch', async () => {
    const folder = sandbox.folder();
    const { store, updates } = await opened(() => new EmbeddedStore(folder));
    await store.acquire('term');
    const { fsyncSync } = fs;
    const folderSyncs = [];
    const spy = vi.spyOn(fs, 'fsyncSync').mockImplementation((descriptor) => {
      if (fs.fstatSync(descriptor).isDirectory()) {
        const { published } = JSON.parse(readFileSync(join(folder, 'state.json'), 'utf8'));
        folderSyncs.push({ published, isHeard: updates.some(({ type }) => type === 'changes') });
      }
      fsyncSync(descriptor);
    });
    syncBuiltinESMExports();
    sandbox.defer(() => {
      spy.mockRestore();
      syncBuiltinESMExports();
    });
    await store.publish('term', MESSAGES.slice(0, 2));
    expect(folderSyncs).toEqual([{ published: 2, isHeard: false }]);
  });

  it('refuses a second writer, but not a dead one’s lock', async () => {
    const first = await sandbox.serve();
    const second = await hkfe(['serve', '--port', '0', '--data-dir', first.dataDir]);
    expect(second).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`in use by process ${first.child.pid}`),
    });
    await first.post('/v1/signals', { signal: 'black-rain', action: 'on' });
    await first.stop('SIGKILL');
    const third = await sandbox.serve([], { dataDir: first.dataDir });
    expect((await third.get('/v1/states/HSI')).weather).toEqual(['black-rain']);
  });

  it('refuses a later format, and does not skip it', async () => {
    const folder = sandbox.folder();
    appendFileSync(join(folder, 'inputs.ndjson'), '{"v":2}\n');
    expect(await hkfe(['serve', '--port', '0', '--data-dir', folder])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('later release'),
    });
  });
});
