import { execFileSync } from 'node:child_process';
import { setTimeout as delay } from 'node:timers/promises';
import { DAY_MS } from '../src/core/base/time.js';
import { cleanEnv, HKFE, until } from '../test/support/processes.js';
import { release } from '../test/support/releases.js';
import { deploymentOn, longestGapSince } from './history.js';
import { figure, inTurn, ratioRow, sharedNow, timed } from './measure.js';
import { listenerOn, redisWith, serveFrom, withdrawnSignal } from './rig.js';
import { AFTERNOON, STARTED_MS } from './signals.js';

export async function* signalWithEvents(sandbox) {
  const sides = [];
  for (const program of [HKFE, release('third').hkfe]) {
    const url = await redisWith(sandbox);
    const service = await serveFrom(sandbox, AFTERNOON, ['--redis', url], { program });
    const hear = await listenerOn(sandbox, url);
    sides.push(async (round) => (await withdrawnSignal(service, hear, `n${round}`)).ms);
  }
  await delay(STARTED_MS);
  const result = await inTurn({ rounds: 61, warmUps: 1 }, ...sides);
  yield ratioRow('A posted No. 8, against version 1.1, which has no session events', result, 1.2);
}

export async function* missedWeek(sandbox) {
  const { url, redis, beats, serve } = await deploymentOn(
    sandbox,
    [],
    AFTERNOON - 7 * DAY_MS + 60_000,
  );
  await (await serve()).stop('SIGTERM');
  const [first, began] = [beats.length, sharedNow()];
  await serveFrom(sandbox, AFTERNOON, ['--redis', url]);
  const reached = async () => JSON.parse(await redis.hget('hkfe:meta', 'event-mark')).at;
  await until(async () => (await reached()) >= AFTERNOON - 3 * 3_600_000);
  const seconds = (sharedNow() - began) / 1000;
  const gapMs = await longestGapSince(first, beats);
  yield {
    work: "The longest gap in heartbeats while a week's missed events are stored",
    ours: `${figure(gapMs)} ms`,
    baseline: '1,000 ms',
    result: `${figure(await redis.xlen('hkfe:events'))} events, ${figure(seconds)} s from launch`,
    target: '≤ 1,500 ms',
    holds: gapMs <= 1500,
  };
}

const HEAP_MB = 96;

export async function* sessionTable() {
  const args = [`--max-old-space-size=${HEAP_MB}`, HKFE, 'sessions', '--to', '2027-03-04'];
  const since = (from) => () =>
    timed(() =>
      execFileSync(process.execPath, [...args, '--from', from], {
        env: cleanEnv(),
        stdio: 'ignore',
      }),
    );
  const result = await inTurn({ rounds: 3 }, since('2012-03-05'), since('2025-09-05'));
  yield ratioRow(
    `Fifteen years of \`hkfe sessions\` in a ${HEAP_MB} MB heap, against a tenth as long`,
    result,
    12,
  );
}
