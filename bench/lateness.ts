import { formatInstant } from '../src/core/base/time.js';
import { nextClose, replay } from '../src/index.js';
import { hk } from '../test/support/storms.js';
import { figure, inTurn, percentile, ratioRow, sharedNow } from './measure.js';
import { bareOn, listenerOn, readersOf, redisWith, serveFrom } from './rig.js';

const ROUNDS = 100;
const WARM_UPS = 5;
const NIGHT_ENDS = '"previous":"after-hours"';

/** A service that is taken to the busiest boundary of one day after another: the end of the night. */
async function nightly(sandbox, url) {
  const boundaries = [];
  for (let at = hk('2026-08-04 18:00'); boundaries.length < 2 * ROUNDS + WARM_UPS; ) {
    at = nextClose('HSI', at).getTime();
    if (new Date(at).getUTCHours() === 19) boundaries.push(at);
  }
  const count = [...replay({ text: 'from: 2026-08-04' })].filter(({ at }) =>
    at.includes('T03:00'),
  ).length;
  const service = await serveFrom(sandbox, boundaries[0] - 3_600_000, ['--redis', url]);
  const hear = await listenerOn(sandbox, url);
  async function next() {
    const [at, heard] = [sharedNow() + 500, hear(count, NIGHT_ENDS)];
    service.child.send(boundaries.shift() - at);
    const { firstAt, lastAt, batch } = await heard;
    return { batch, firstMs: firstAt - at, lastMs: lastAt - at };
  }
  return { service, count, hear, next };
}

const p99 = (values) => percentile(values, 0.99);

export async function* lateness(sandbox) {
  const url = await redisWith(sandbox);
  const { count, hear, next } = await nightly(sandbox, url);
  const bare = await bareOn(sandbox, url);
  let [last, earliest] = [undefined, Number.POSITIVE_INFINITY];
  const result = await inTurn(
    { rounds: ROUNDS, warmUps: WARM_UPS },
    async () => {
      last = await next();
      earliest = Math.min(earliest, last.firstMs);
      return last.lastMs;
    },
    async () => {
      const [at, heard] = [sharedNow() + 200, hear(count, NIGHT_ENDS)];
      await bare.prime({ batch: last.batch, at });
      return (await heard).lastAt - at;
    },
  );
  const note = `p99 ${figure(p99(result.ours))} ms against ${figure(p99(result.theirs))} ms; ${earliest >= 0 ? 'never early' : 'EARLY'}`;
  yield ratioRow(`Lateness of the last of ${count} scheduled changes`, result, 2, {
    note,
    holds: earliest >= 0,
  });
}

export async function* readers(sandbox) {
  // A past day of 2,000 overrides, for the pages and the audit trail to work through.
  const overrides = Array.from({ length: 2000 }, (_, index) => {
    const at = formatInstant(hk('2026-08-03 09:30') + 5000 * index);
    const action = index % 2 ? 'resume' : 'halt';
    return {
      v: 1,
      id: `${index}`,
      at,
      receivedAt: at,
      source: 'bench',
      kind: 'override',
      action,
      reason: 'Fault',
    };
  });
  const { service, next } = await nightly(sandbox, await redisWith(sandbox, overrides));
  const run = async (rounds) => {
    const times = [];
    while (times.length < rounds) times.push((await next()).lastMs);
    return times;
  };
  await run(WARM_UPS);
  const idle = await run(ROUNDS);
  const load = await readersOf(sandbox, service);
  const busy = await run(ROUNDS);
  await load.stop('SIGTERM');
  const { answers, refusals } = JSON.parse(load.output.trim().split('\n').at(-1));
  const addedMs = p99(busy) - p99(idle);
  yield {
    work: 'Lateness (p99) while readers make the largest requests',
    ours: `${figure(p99(busy))} ms`,
    baseline: `${figure(p99(idle))} ms`,
    result: `${addedMs.toFixed(1)} ms more; ${answers.toLocaleString('en')} answers, ${refusals} refused`,
    target: '≤ 10 ms more',
    holds: addedMs <= 10 && refusals === 0,
  };
}
