import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { until } from '../test/support/processes.js';
import { receiver, receiversFile, silent } from '../test/support/receivers.js';
import { hk } from '../test/support/storms.js';
import { figure, inTurn, ratioRow } from './measure.js';
import { bareOn, listenerOn, redisWith, serveFrom, timedSignal, withdrawnSignal } from './rig.js';

export const AFTERNOON = hk('2026-09-09 14:30');
export const STARTED_MS = 3000;

export async function* signal(sandbox) {
  const url = await redisWith(sandbox);
  const service = await serveFrom(sandbox, AFTERNOON, ['--redis', url]);
  const [bare, hear] = [await bareOn(sandbox, url), await listenerOn(sandbox, url)];
  await delay(STARTED_MS);
  // Opens the connection, as the later posts find it.
  await service.get('/healthz');
  const first = await withdrawnSignal(service, hear, 'first');
  let batch;
  const result = await inTurn(
    { rounds: 61 },
    async (round) => {
      const timing = await withdrawnSignal(service, hear, `n${round}`);
      batch = timing.batch;
      return timing.ms;
    },
    async () => {
      await bare.prime({ batch });
      return (await timedSignal(bare, hear, 'bare')).ms;
    },
  );
  yield ratioRow('A posted No. 8, to the last of 94 products', result, 2.5, {
    note: `the first ${figure(first.ms)} ms`,
  });
}

export async function* silentReceivers(sandbox) {
  const all = await Promise.all(Array.from({ length: 10 }, () => receiver(sandbox, silent)));
  const file = join(sandbox.folder(), 'notify.yaml');
  writeFileSync(file, receiversFile(all.map((one) => [one, { lang: ['en', 'zh-Hant'] }])));
  const sides = [];
  for (const args of [['--notify', file], []]) {
    const url = await redisWith(sandbox);
    const service = await serveFrom(sandbox, AFTERNOON, ['--redis', url, ...args]);
    const hear = await listenerOn(sandbox, url);
    sides.push(async (round) => (await withdrawnSignal(service, hear, `n${round}`)).ms);
  }
  await delay(STARTED_MS);
  const result = await inTurn({ rounds: 61, warmUps: 1 }, ...sides);
  await until(() => all.every(({ tries }) => tries.length > 0));
  yield ratioRow('A posted No. 8 with ten receivers that never answer, against none', result, 1.2);
}
