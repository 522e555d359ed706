import { formatInstant } from '../../src/base/time.js';
import { describeInput } from '../../src/format/phrases.js';
import { PRODUCTS } from './deployment.js';
import { isFiller } from './history.js';

const OPERATOR = { source: 'operator' };

function draft({ random, now }, intake, earlier, focusAt) {
  const kind = random.pick([
    'halt',
    'halt',
    'halt',
    'resume',
    'resume',
    'open',
    'close',
    'warning',
    'withdrawal',
    'withdrawal',
  ]);
  if (kind === 'withdrawal' && earlier.length > 0)
    return intake.withdrawal(random.pick([earlier.at(-1), random.pick(earlier)]), OPERATOR);
  if (kind === 'warning' || kind === 'withdrawal')
    return intake.warning(
      { signal: 'extreme-conditions', action: random.pick(['on', 'off']) },
      OPERATOR,
    );
  const at = random.pick([
    undefined,
    undefined,
    undefined,
    now + random.between(0, 12_000),
    now - random.between(0, 60_000),
    focusAt,
    // At the very instant of the last input.
    Date.parse(earlier.at(-1)?.at) || undefined,
  ]);
  const products = random.pick([undefined, ['HSI'], [random.pick(PRODUCTS)]]);
  // An added session gives the turn of the day something to stop.
  const addsSession = kind === 'open' && (at ?? now) < focusAt - 3000 && random.chance(0.5);
  const until = addsSession ? formatInstant(focusAt) : undefined;
  return intake.override(
    { action: kind, reason: 'Simulated', products, until, at: at && formatInstant(Math.floor(at)) },
    OPERATOR,
  );
}

/** Enters a few inputs, each at whichever instance comes to hand, and tells the judge what was acknowledged. */
export function operate(deployment, judge, { from, until, focusAt, style }, history) {
  const { world } = deployment;
  const acknowledged = history.filter((input) => !isFiller(input)).slice(-3);
  async function enter(process) {
    try {
      const { intake, runtime } = process.instance;
      const draftedAt = world.now;
      const input = draft(world, intake, acknowledged, focusAt);
      const stored = await runtime.inputs.submit(input);
      acknowledged.push(stored);
      world.note(
        'operator',
        `${process.machine.name} acknowledges ${stored.id}: ${describeInput(stored)}, at ${stored.at.slice(11, -6)}`,
      );
      judge.acknowledge(stored, process, stored === input ? draftedAt : undefined);
    } catch (error) {
      world.note('operator', `${process.machine.name} refuses: ${error.message}`);
    }
  }
  for (let i = world.random.between(0, 8) + (style === 'calm' ? 4 : 0); i >= 1; i--) {
    world.at(world.random.between(from, until), () => {
      const { process } = world.random.pick(deployment.services);
      process.run(() => process.instance && enter(process));
    });
  }
}

/** A later release writes an entry that these cannot read, and the operator withdraws it as /readyz says. */
export function spoilLog(deployment, { from, until }) {
  const { world, services } = deployment;
  const id = 'from-a-later-release';
  const spoiltAt = world.random.between(from, until - 6000);
  function withdraw() {
    const { process } = world.random.pick(services);
    const cancelRetry = world.at(world.now + 300, withdraw);
    process.run(async () => {
      try {
        const { intake, runtime } = process.instance;
        await runtime.inputs.submit(intake.withdrawal({ id }, OPERATOR));
        cancelRetry();
      } catch {
        // The retry is on its way.
      }
    });
  }
  world.at(spoiltAt, () => {
    world.note('redis', 'FAULT it is given an entry that cannot be read');
    deployment.master.appendInput(id, JSON.stringify({ v: 1, id, kind: 'notice' }), '0');
  });
  world.at(spoiltAt + 2000, withdraw);
}
