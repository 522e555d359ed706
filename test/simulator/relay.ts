import { formatInstant, HOUR_MS, sessionDayOf } from '../../src/core/base/time.js';
import { STATUSES } from '../../src/core/base/vocabulary.js';
import { plannedChanges } from '../../src/core/engine/day-spans.js';
import { PRODUCTS, rulebook } from './deployment.js';
import { filler } from './history.js';

const RETRY_MS = 500;

function plannedStatus(product, at) {
  const changes = plannedChanges(rulebook.product(product).days.timetable(sessionDayOf(at)));
  const { phase } = changes.findLast(({ start }) => start <= at);
  return phase === 'continuous' ? 'open' : (phase ?? 'closed');
}

/** A relay of the Exchange's status that lags, tries again, says odd things, and may die at any time. */
export function relay(deployment, judge, { from, until, focusAt }) {
  const { world } = deployment;
  const { random } = world;
  const diesAt = random.chance(0.6) ? random.between(from, until) : until;
  if (diesAt < until) world.at(diesAt, () => world.note('relay', 'dies'));

  function send(request) {
    if (world.now >= diesAt) return;
    const { process } = random.pick(deployment.services);
    const cancelRetry = world.at(world.now + RETRY_MS, () => send(request));
    process.run(async () => {
      try {
        const { intake, runtime } = process.instance;
        const stored = await runtime.inputs.submit(intake.report(request, { source: 'relay' }));
        cancelRetry();
        world.note(
          'relay',
          `${process.machine.name} acknowledges ${stored.status} for ${stored.products}`,
        );
        judge.acknowledge(stored, process);
      } catch {
        // The retry is on its way.
      }
    });
  }

  for (let i = Math.floor(random.between(1, 7)); i >= 1; i--) {
    const at = Math.floor(
      random.chance(0.3) ? focusAt + random.between(-50, 300) : random.between(from, until),
    );
    const product = random.pick(PRODUCTS);
    const status = random.pick([
      plannedStatus(product, at),
      'halted',
      ...[1, 2].map(() => random.pick(STATUSES)),
    ]);
    const request = {
      status,
      products: random.pick([[product], PRODUCTS]),
      omdLevel: random.pick([undefined, undefined, undefined, 1, 1, 1, 4, 99]),
      // Some relays leave the time out, and the clock of some is ahead.
      at: random.pick([undefined, formatInstant(at), formatInstant(at), formatInstant(at + 8000)]),
      id: `report-${i}`,
    };
    world.at(at + random.scale(1, 8000), () => send(request));
  }
}

/** A relay that sends an hour of its past again, ten reports at a time and as fast as they are taken. */
export function burst({ world, services }, { from, until }) {
  const { random } = world;
  let left = random.pick([60, 300]);
  async function send({ instance }) {
    while (left-- > 0 && world.now < until) {
      const at = formatInstant(Math.floor(from - HOUR_MS * random.between(1, 2)));
      const report = instance.intake.report({ ...filler(random), at }, { source: 'relay' });
      await instance.runtime.inputs.submit(report);
    }
  }
  world.at(random.between(from, until), () => {
    world.note('relay', `sends ${left} old reports`);
    for (let senders = 10; senders > 0; senders--) {
      const { process } = random.pick(services);
      process.run(() => send(process).catch(() => {}));
    }
  });
}
