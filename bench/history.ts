import { execFileSync } from 'node:child_process';
import { setTimeout as delay } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { DAY_MS, formatInstant, HOUR_MS } from '../src/core/base/time.js';
import { SHARE_OF_CLASS, STOCK_FUTURES } from '../src/core/orders/stock-classes.js';
import { fillRedis, routineReports } from '../test/support/logs.js';
import { until } from '../test/support/processes.js';
import { hk } from '../test/support/storms.js';
import { figure, inTurn, median, paired, ratioRow, sharedNow, timed } from './measure.js';
import { HEAP_FLAGS, listenerOn, redisWith, serveFrom } from './rig.js';

const NOW = hk('2026-09-09 14:30');
/** One class has been withdrawn since. */
const ALL_CLASSES_LISTED = hk('2025-06-11 14:30');
const REPORTS_IN_A_DAY = 500;
const MARKETS = [16, 24, 34, 38, 70, 86, 120, 161];

/** A Redis with a log, its heartbeats' arrival times, and a way to start instances on one clock. */
export async function deploymentOn(sandbox, inputs, now = NOW) {
  const url = await redisWith(sandbox, inputs);
  const [redis, subscriber] = [0, 1].map(() => new Redis(url).on('error', () => {}));
  sandbox.defer(() => [redis, subscriber].map((connection) => connection.disconnect()));
  const beats = [];
  await subscriber.subscribe('hkfe:heartbeat');
  subscriber.on('message', (_, json) => beats.push({ atMs: sharedNow(), ...JSON.parse(json) }));
  const offsetMs = now - sharedNow();
  const serve = (options) => serveFrom(sandbox, sharedNow() + offsetMs, ['--redis', url], options);
  return { url, redis, beats, serve, hear: await listenerOn(sandbox, url) };
}

/** From a write until a subscriber has HSI's message in a state. */
async function timeTo(hear, state, write) {
  const [heard, began] = [hear(1, `"product":"HSI","at"`), sharedNow()];
  const written = write();
  const { lastAt, batch } = await heard;
  await written;
  if (!batch[0][1].includes(`"state":"${state}"`)) throw new Error(`HSI is not ${state}`);
  return lastAt - began;
}

const decide = (service, action, id) => () =>
  service.post('/v1/overrides', { action, reason: 'Benchmark', products: ['HSI'], id });

/** It waits for one more heartbeat, so that a gap which is still open counts. */
export async function longestGapSince(from, beats) {
  const count = beats.length;
  await until(() => beats.length > count + 1);
  return Math.max(
    ...beats.slice(from + 1).map(({ atMs }, index) => atMs - beats[from + index].atMs),
  );
}

export async function* allClasses(sandbox) {
  const day = routineReports(REPORTS_IN_A_DAY, ALL_CLASSES_LISTED, 5 * HOUR_MS).map(
    (report, index) => (index % 5 === 0 ? { ...report, products: [STOCK_FUTURES] } : report),
  );
  const { beats, serve } = await deploymentOn(sandbox, day, ALL_CLASSES_LISTED);
  const service = await serve();
  await until(() => beats.length > 0);
  const from = beats.length - 1;
  async function decideOnAll(action, at) {
    const request = { action, reason: 'Benchmark', products: [...SHARE_OF_CLASS.keys()], at };
    const { status, body } = await service.post('/v1/overrides', request);
    if (status !== 201) throw new Error(body.error);
  }
  const writes = [];
  for (let round = 0; round < 5; round++) {
    for (const action of ['halt', 'resume']) await decideOnAll(action);
    writes.push(await timed(() => decideOnAll('halt', `09:3${round}`)));
  }
  const gapMs = await longestGapSince(from, beats);
  yield {
    work: 'The longest gap in heartbeats while all 98 classes are halted, back-dated, after a busy day',
    ours: `${figure(gapMs)} ms`,
    baseline: '1,000 ms',
    result: `the slowest such write took ${figure(Math.max(...writes))} ms`,
    target: '≤ 1,500 ms',
    holds: gapMs <= 1500,
  };
}

export async function* burst(sandbox) {
  const { beats, serve, hear } = await deploymentOn(sandbox, []);
  const service = await serve();
  async function halt() {
    await delay(200);
    const ms = await timeTo(hear, 'suspended', decide(service, 'halt'));
    await timeTo(hear, 'day', decide(service, 'resume'));
    return ms;
  }
  const idle = [];
  for (let round = 0; round < 15; round++) idle.push(await halt());

  let sent = 0;
  async function resend() {
    while (sent < 1000) {
      const index = sent++;
      const at = formatInstant(NOW - 5 * HOUR_MS + index * 10_000);
      const report = { omdState: 3, omdMarket: MARKETS[index % MARKETS.length], at };
      const { status } = await service.post('/v1/exchange-status', report);
      if (status !== 201) throw new Error(`A report was answered ${status}`);
    }
  }
  const from = beats.length - 1;
  const sending = timed(() => Promise.all(Array.from({ length: 50 }, resend)));
  const busy = [];
  while (sent < 900) busy.push(await halt());
  const tookMs = await sending;
  const gapMs = await longestGapSince(from, beats);
  yield {
    work: 'The longest gap in heartbeats during 1,000 late reports, 50 at a time',
    ours: `${figure(gapMs)} ms`,
    baseline: '1,000 ms',
    result: `all taken in ${figure(tookMs / 1000)} s`,
    target: '≤ 1,500 ms',
    holds: gapMs <= 1500,
  };
  yield ratioRow(
    'A halt sent meanwhile, against one sent when idle',
    paired(
      busy,
      busy.map(() => median(idle)),
    ),
    3,
    {
      note: `the slowest of ${busy.length} took ${figure(Math.max(...busy))} ms`,
    },
  );
}

/** Each is timed on two instances that share a Redis. */
const RECOVERIES = {
  async 'Undoing a withdrawal'({ instances: [service], hear }, round) {
    const id = `halt-${round}`;
    await timeTo(hear, 'suspended', decide(service, 'halt', id));
    await timeTo(hear, 'day', () => service.call('DELETE', `/v1/inputs/${id}`));
    await delay(200);
    const ms = await timeTo(hear, 'suspended', () =>
      service.call('DELETE', `/v1/inputs/withdraw:${id}`),
    );
    await timeTo(hear, 'day', decide(service, 'resume'));
    return ms;
  },

  async 'Recovery from a dropped connection'({ instances, redis, hear }, round) {
    await delay(300);
    const [service] = instances;
    const write = () =>
      until(async () => (await decide(service, 'halt', `drop-${round}`)()).status < 300);
    const ms = await timeTo(hear, 'suspended', () =>
      redis.call('CLIENT', 'KILL', 'TYPE', 'normal').then(write),
    );
    await timeTo(hear, 'day', decide(service, 'resume'));
    return ms;
  },

  async 'A takeover'({ instances, beats, serve }) {
    await delay(1000);
    const roles = await Promise.all(
      instances.map(async (service) => (await service.get('/readyz')).role),
    );
    const leader = roles.indexOf('leader');
    const [{ term }, began] = [beats.at(-1), sharedNow()];
    await instances[leader].stop('SIGTERM');
    const { atMs } = await until(() =>
      beats.find((beat) => beat.atMs > began && beat.term !== term),
    );
    instances[leader] = await serve();
    return atMs - began;
  },
};

export async function* recovery(sandbox) {
  async function pairOn(inputs) {
    const deployment = await deploymentOn(sandbox, inputs);
    return { ...deployment, instances: [await deployment.serve(), await deployment.serve()] };
  }
  const empty = await pairOn([]);
  const logs = {
    'a year of log': routineReports(365 * REPORTS_IN_A_DAY, NOW, 365 * DAY_MS),
    '30,000 reports of today': routineReports(30_000, NOW, 5 * HOUR_MS),
  };
  for (const [name, inputs] of Object.entries(logs)) {
    const long = await pairOn(inputs);
    for (const [work, time] of Object.entries(RECOVERIES)) {
      const onPair = (pair) => (round) => time(pair, `${inputs.length}-${round}`);
      const result = await inTurn({ rounds: 7, warmUps: 1 }, onPair(long), onPair(empty));
      yield ratioRow(`${work} on ${name}, against an empty log`, result, 1.5);
    }
    for (const service of long.instances) await service.stop();
  }
}

const DASHBOARD = [
  '/board/view',
  '/v1/in-force',
  '/v1/states',
  '/metrics',
  '/v1/check?product=HSI',
];

/** The clock moves on a day at a time, and each day's reports are then stored, as another instance would. */
export async function* liveMemory(sandbox) {
  const { url, serve, beats } = await deploymentOn(sandbox, []);
  const service = await serve({ nodeArgs: HEAP_FLAGS });
  const quarters = [0, 0, 0, 0];
  for (let day = 1; day <= 365; day++) {
    const now = NOW + day * DAY_MS;
    service.child.send(now - sharedNow());
    await fillRedis(url, routineReports(REPORTS_IN_A_DAY, now - 60_000, DAY_MS));
    const paths = day % 30 === 0 ? [...DASHBOARD, '/month/today'] : DASHBOARD;
    for (const path of paths)
      await until(async () => (await service.call('GET', path)).status === 200, path);
    const megabytes =
      Number(execFileSync('ps', ['-o', 'rss=', '-p', `${service.child.pid}`])) / 1024;
    const quarter = Math.floor(((day - 1) * 4) / 365);
    quarters[quarter] = Math.max(quarters[quarter], megabytes);
  }
  const terms = new Set(beats.map(({ term }) => term)).size;
  yield {
    work: 'Memory of a live leader over a year of reports, with a dashboard polling',
    ours: `${figure(Math.max(...quarters))} MB`,
    baseline: '-',
    result: `peaks by quarter: ${quarters.map(figure).join(', ')} MB; ${terms} term${terms > 1 ? 's' : ''}`,
    target: 'flat, under 200 MB',
    holds: Math.max(...quarters) < 200 && quarters[3] < quarters[1] * 1.1,
  };
}
