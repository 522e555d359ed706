import { setTimeout as delay } from 'node:timers/promises';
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
