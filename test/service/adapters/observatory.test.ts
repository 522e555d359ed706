// The replies here are made from the Observatory's API documentation. No capture holds black rain,
// No. 10 or the advance notice; the conformance run checks the adapter on real captures.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { firstValueFrom } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { Observatory } from '../../../src/service/adapters/observatory.js';
import { fakeClock, useSandbox } from '../../support/fixtures.js';
import { HKFE, until } from '../../support/processes.js';
import { clock as timeOf } from '../../support/storms.js';

const sandbox = useSandbox();
const time = (at) => `2026-09-09T${at}:00+08:00`;
const entry = (code, issued, cancelled) => ({
  code,
  actionCode: cancelled ? 'CANCEL' : 'ISSUE',
  issueTime: time(issued),
  updateTime: time(cancelled ?? issued),
});
const FAILING = (response) => response.writeHead(503).end();
const cyclone = (...args) => ({ WTCSGNL: entry(...args) });
const rain = (...args) => ({ WRAIN: entry(...args) });

async function feeding(standIn, options = {}) {
  const observatory = new Observatory({ url: standIn.url, intervalMs: 2, timeoutMs: 1000 });
  const service = await sandbox.service({
    clock: fakeClock('2026-09-09 18:00'),
    observatory,
    ...options,
  });
  return {
    ...service,
    /** The second poll begins only once the first has been dealt with. */
    async hears(...replies) {
      for (const reply of replies) {
        standIn.reply = reply;
        const { polls } = standIn;
        await until(() => standIn.polls >= polls + 2);
      }
      const inputs = await service.get('/v1/inputs');
      return inputs
        .filter(({ kind, withdrawn }) => kind === 'warning' && !withdrawn)
        .map(
          ({ signal, action, at, estimated }) =>
            `${signal} ${action} ${timeOf(at)}${estimated ? '?' : ''}`,
        );
    },
  };
}

describe('the Observatory adapter', () => {
  it('polls again as soon as its clock is trusted, and not an interval later', async () => {
    let doubts = 3;
    const ask = async () => rain('WRAINB', '17:50');
    const reports = new Observatory({ intervalMs: 3_600_000, ask }).reports({
      clock: fakeClock('2026-09-09 18:00'),
      logger: { info() {}, warn() {} },
      clockIsTrusted: () => doubts-- <= 0,
      lastAbout: () => undefined,
      hasInput: () => false,
    });
    expect(await firstValueFrom(reports)).toMatchObject({ signal: 'black-rain', action: 'on' });
  });

  it.each([
    [
      '8, 9, 10 and 8 again as one episode',
      [
        cyclone('TC3', '09:00'),
        cyclone('TC8NE', '10:00'),
        cyclone('TC9', '11:00'),
        cyclone('TC10', '12:00'),
        cyclone('TC8SW', '13:00'),
        cyclone('TC3', '14:00'),
      ],
      ['typhoon on 10:00', 'typhoon off 14:00'],
    ],
    [
      'a cancellation at its update time',
      [cyclone('TC8NE', '10:00'), cyclone('CANCEL', '10:00', '12:00'), {}],
      ['typhoon on 10:00', 'typhoon off 12:00'],
    ],
    [
      'black rain that is cancelled with its colour',
      [rain('WRAINB', '10:00'), rain('WRAINB', '10:00', '11:30')],
      ['black-rain on 10:00', 'black-rain off 11:30'],
    ],
    [
      'black rain that was lowered between polls',
      [rain('WRAINB', '10:00'), rain('WRAINA', '11:00', '11:30')],
      ['black-rain on 10:00', 'black-rain off 11:00'],
    ],
    [
      'one empty reply as no all-clear',
      [cyclone('TC8NE', '10:00'), {}, cyclone('TC8NE', '10:00')],
      ['typhoon on 10:00'],
    ],
    [
      'a No. 9 with nothing before it as an estimate',
      [cyclone('TC9', '10:00')],
      ['typhoon on 10:00?'],
    ],
    [
      'a time that is hours ahead as the poll’s',
      [cyclone('TC8NE', '23:00')],
      ['typhoon on 18:00?'],
    ],
    [
      'a stale copy as nothing',
      [cyclone('TC8NE', '10:00'), cyclone('TC3', '09:00')],
      ['typhoon on 10:00'],
    ],
    [
      'lesser warnings as nothing',
      [{ ...rain('WRAINR', '10:00'), WTS: { code: 'WTS' } }, cyclone('TC1', '11:00')],
      [],
    ],
  ])('reads %s', async (_, replies, inputs) => {
    expect(await (await feeding(await sandbox.observatory())).hears(...replies)).toEqual(inputs);
  });

  it('keeps the last state through every kind of failure, and logs once', async () => {
    const service = await feeding(await sandbox.observatory());
    const failures = [
      (response) => response.writeHead(500).end('{}'),
      (response) => response.end('Please include valid parameters'),
      (response) => response.end(`{${' '.repeat(300_000)}}`),
      (response) => response.destroy(),
      () => {},
      [],
      { error: 'busy' },
      cyclone('TC11', '11:00'),
    ];
    expect(await service.hears(cyclone('TC8NE', '10:00'), ...failures)).toEqual([
      'typhoon on 10:00',
    ]);
    expect(service.logs.filter((line) => line.includes('feed failed'))).toHaveLength(1);
    expect(
      Number(/^hkfe_feed_age_seconds (.*)$/m.exec(await service.get('/metrics'))[1]),
    ).toBeGreaterThan(0);
  });

  it.each([
    ['nothing', {}, []],
    ['an earlier No. 3', cyclone('TC3', '16:30'), []],
    ['a later No. 3', cyclone('TC3', '17:30'), ['typhoon off 17:30']],
    ['a later cancellation', cyclone('CANCEL', '16:00', '17:45'), ['typhoon off 17:45']],
  ])(
    'ends an operator’s No. 8 on %s only if that is newer, and else shows the disagreement',
    async (_, reply, ends) => {
      const [standIn, clock] = [await sandbox.observatory(FAILING), fakeClock('2026-09-09 18:00')];
      const service = await feeding(standIn, { clock });
      await service.post('/v1/signals', { signal: 'typhoon', action: 'on', at: '17:00' });
      await service.hears(reply);
      clock.set('2026-09-09 19:00');
      expect(await service.hears(reply)).toEqual(['typhoon on 17:00', ...ends]);
      const gauge = `hkfe_warning{kind="feed-disagrees"} ${ends.length > 0 ? 0 : 1}`;
      await until(async () => (await service.get('/metrics')).includes(gauge));
    },
  );

  it('takes a later issue after an operator’s end as a new episode, and the same one as none', async () => {
    const service = await feeding(await sandbox.observatory());
    await service.hears(rain('WRAINB', '00:30'), FAILING);
    await service.post('/v1/signals', { signal: 'black-rain', action: 'off', at: '02:10' });
    expect(await service.hears(rain('WRAINB', '00:30'), rain('WRAINB', '05:50'))).toEqual([
      'black-rain on 00:30',
      'black-rain off 02:10',
      'black-rain on 05:50',
    ]);
  });

  it('leaves a warning withdrawn that an operator has withdrawn', async () => {
    const service = await feeding(await sandbox.observatory());
    await service.hears(cyclone('TC8NE', '10:00'));
    await service.call(
      'DELETE',
      `/v1/inputs/${encodeURIComponent((await service.get('/v1/inputs'))[0].id)}`,
    );
    expect(await service.hears(cyclone('TC8NE', '10:00'))).toEqual([]);
  });

  it.each([
    ['No. 9 from the last poll, less the feed’s lag', 'TC9', false, 'typhoon on 08:59?'],
    ['No. 10 likewise, over a restart', 'TC10', true, 'typhoon on 08:59?'],
    ['No. 8 from its issue, which may not be its first', 'TC8SE', false, 'typhoon on 13:00?'],
  ])('after an outage, dates %s', async (_, code, restarts, start) => {
    const options = { clock: fakeClock('2026-09-09 09:00'), dataDir: sandbox.folder() };
    const standIn = await sandbox.observatory(cyclone('TC3', '08:00'));
    let service = await feeding(standIn, options);
    await service.hears(standIn.reply, FAILING);
    await until(() => JSON.parse(readFileSync(join(options.dataDir, 'feed.json'))).hasAnswered);
    options.clock.set('2026-09-09 14:00');
    if (restarts) service = await service.stop().then(() => feeding(standIn, options));
    // A cached No. 3 from within the outage is later than the estimate, and is still no all-clear.
    expect(await service.hears(cyclone(code, '13:00'), cyclone('TC3', '10:00'))).toEqual([start]);
  });

  it('ends a warning that has vanished for two minutes, and takes that back if it returns', async () => {
    const clock = fakeClock('2026-09-09 18:00');
    const service = await feeding(await sandbox.observatory(), { clock });
    await service.hears(cyclone('TC8NE', '10:00'), {});
    clock.set('2026-09-09 18:03');
    expect(await service.hears({})).toEqual(['typhoon on 10:00', 'typhoon off 18:00?']);
    expect(await service.hears(cyclone('TC8NE', '10:00'))).toEqual(['typhoon on 10:00']);
  });

  it('keeps the age of a dead feed over a restart, and shows it to watch and to a client with a limit', async () => {
    const [standIn, { url: redis }] = [await sandbox.observatory(), await sandbox.redis()];
    const first = await feeding(standIn, { redis, clock: fakeClock('2026-09-09 10:00') });
    await until(
      async () => JSON.parse(await sandbox.connection(redis).hget('hkfe:meta', 'feed')).hasAnswered,
    );
    await first.stop();
    standIn.reply = FAILING;
    const second = await feeding(standIn, { redis, clock: fakeClock('2026-09-09 10:10') });
    expect(await second.get('/metrics')).toMatch(/^hkfe_feed_age_seconds 6\d\d/m);
    await sandbox.start(
      process.execPath,
      [HKFE, 'watch', 'HSI', '--redis', redis],
      /has not answered for 10 minutes/,
    );
    const markets = await Promise.all(
      [300, 3000].map((maxFeedAgeSeconds) => sandbox.client({ redis, maxFeedAgeSeconds })),
    );
    expect(markets.map((market) => market.state('HSI'))).toEqual(['unknown', 'day']);
  });

  it('neither repeats nor loses an episode over a restart', async () => {
    const [standIn, dataDir] = [await sandbox.observatory(), sandbox.folder()];
    for (const reply of [cyclone('TC8NE', '10:00'), cyclone('TC9', '11:00')]) {
      standIn.reply = reply;
      const service = await feeding(standIn, { dataDir });
      expect(await service.hears(reply)).toEqual(['typhoon on 10:00']);
      await service.stop();
    }
    standIn.reply = cyclone('TC3', '14:00');
    expect(await (await feeding(standIn, { dataDir })).hears(standIn.reply)).toEqual([
      'typhoon on 10:00',
      'typhoon off 14:00',
    ]);
  });

  it('takes no all-clear from one instance’s cache while another sees the warning', async () => {
    const [{ url: redis }, clock] = [await sandbox.redis(), fakeClock('2026-09-09 18:00')];
    const black = rain('WRAINB', '17:59');
    const sound = await feeding(await sandbox.observatory(black), { redis, clock });
    const cached = await feeding(await sandbox.observatory({}), { redis, clock });
    const connection = sandbox.connection(redis);
    for (const time of ['18:01', '18:02', '18:03', '18:04']) {
      clock.set(`2026-09-09 ${time}`);
      const seen = `"seenOn":{"black-rain":${clock.now()}}`;
      await until(async () =>
        (await connection.hvals('hkfe:instances')).every((json) => json.includes(seen)),
      );
      await cached.hears({});
    }
    expect(await sound.get('/v1/inputs')).toMatchObject([{ signal: 'black-rain', action: 'on' }]);
  });

  it('believes an older state that outlasts any cache', async () => {
    const clock = fakeClock('2026-09-09 18:00');
    const service = await feeding(await sandbox.observatory(), { clock });
    await service.hears(
      cyclone('TC8NE', '10:00'),
      cyclone('TC3', '14:00'),
      cyclone('TC8NE', '13:00'),
    );
    clock.set('2026-09-09 18:03');
    expect((await service.hears(cyclone('TC8NE', '13:00'))).at(-1)).toBe('typhoon on 14:00?');
  });

  it('holds a warning for as long as the store is down', async () => {
    const [standIn, server] = [await sandbox.observatory(), await sandbox.redis()];
    const service = await feeding(standIn, { redis: server.url });
    await server.stop();
    await service.hears(cyclone('TC8NE', '10:00'), cyclone('TC3', '14:00')).catch(() => {});
    await sandbox.redis([], { port: server.port });
    const redis = sandbox.connection(server.url);
    await until(async () => (await redis.xlen('hkfe:inputs')) === 2);
    expect(await service.hears()).toEqual(['typhoon on 10:00', 'typhoon off 14:00']);
  });

  it('shows the advance notice as an advisory, from the command line’s flags', async () => {
    const standIn = await sandbox.observatory(cyclone('TC3', '09:00'));
    standIn.details = {
      details: [{ warningStatementCode: 'WTCSGNL' }, { warningStatementCode: 'WTCPRE8' }],
    };
    const service = await sandbox.serve(['--hko-url', standIn.url, '--hko-interval', '0.05']);
    const heartbeats = [];
    (await sandbox.client({ url: service.url })).heartbeat$.subscribe((heartbeat) =>
      heartbeats.push(heartbeat),
    );
    expect(
      await until(() => heartbeats.find(({ advisories }) => advisories.length > 0)),
    ).toMatchObject({
      advisories: ['typhoon-8-expected'],
      feedAgeSeconds: expect.any(Number),
    });
    expect(await service.get('/v1/inputs')).toEqual([]);
  });
});
