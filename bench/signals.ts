import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { hk } from '../test/support/storms.js';
import { inTurn, median, paired, ratioRow } from './measure.js';
import { bareOn, listenerOn, redisWith, serveFrom, timedSignal, withdrawnSignal } from './rig.js';

const AFTERNOON = hk('2026-09-09 14:30');
const IDLE_SECONDS = 60;
const STARTED_MS = 3000;
const SERVICES = 9;

export async function* signal(sandbox) {
  const url = await redisWith(sandbox);
  const service = await serveFrom(sandbox, AFTERNOON, ['--redis', url]);
  const [bare, hear] = [await bareOn(sandbox, url), await listenerOn(sandbox, url)];
  await delay(STARTED_MS);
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
  yield ratioRow('A posted No. 8, to the last of 94 products', result, 2);
}

export async function* firstSignal(sandbox) {
  const [firsts, medians, rested, rigs] = [[], [], [], []];
  async function first({ service, hear }, id) {
    // Opens the connection, as the other posts find it.
    await service.get('/healthz');
    return (await withdrawnSignal(service, hear, id)).ms;
  }
  // One more than is counted: the first also warms up this process, which does the timing.
  for (let round = 0; round <= SERVICES; round++) {
    const url = await redisWith(sandbox);
    const rig = {
      service: await serveFrom(sandbox, AFTERNOON, ['--redis', url]),
      hear: await listenerOn(sandbox, url),
    };
    await delay(STARTED_MS);
    const times = [await first(rig, 'first')];
    for (let post = 0; post < 21; post++)
      times.push((await withdrawnSignal(rig.service, rig.hear, `n${post}`)).ms);
    if (round === 0) {
      await rig.service.stop();
      continue;
    }
    firsts.push(times[0]);
    medians.push(median(times.slice(1)));
    rigs.push(rig);
  }
  yield ratioRow(
    'The first No. 8 after start-up, against the median',
    paired(firsts, medians),
    1.5,
  );

  // Full collections age code that does not run until it is thrown away, as weeks of idleness do.
  for (let second = 0; second < IDLE_SECONDS; second += 5) {
    for (const { service } of rigs)
      await (service.child.send('collect') && once(service.child, 'message'));
    await delay(5000);
  }
  for (const rig of rigs) rested.push(await first(rig, 'rested'));
  yield ratioRow(
    'The first No. 8 after an idle spell, against the median',
    paired(rested, medians),
    1.5,
  );
}
