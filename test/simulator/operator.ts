import { formatInstant, sessionDayOf } from '../../src/core/base/time.js';
import { STOCK_FUTURES } from '../../src/core/orders/stock-classes.js';
import { classesListedOn } from '../../src/core/rulebook/rulebook.js';
import { describeInput } from '../../src/core/text/phrases.js';
import { PRODUCTS, rulebook } from './deployment.js';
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

/** Enters an input at whichever instance comes to hand, and tells the judge if it was acknowledged. */
function enterAt(at, { world, services }, judge, draftWith, acknowledged = []) {
  async function enter(process) {
    try {
      const { intake, runtime } = process.instance;
      const draftedAt = world.now;
      const input = draftWith(intake);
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
  world.at(at, () => {
    const { process } = world.random.pick(services);
    process.run(() => process.instance && enter(process));
  });
}

export function operate(deployment, judge, { from, until, focusAt, style }, history) {
  const { world } = deployment;
  const acknowledged = history.filter((input) => !isFiller(input)).slice(-3);
  const draftWith = (intake) => draft(world, intake, acknowledged, focusAt);
  for (let i = world.random.between(0, 8) + (style === 'calm' ? 4 : 0); i >= 1; i--)
    enterAt(world.random.between(from, until), deployment, judge, draftWith, acknowledged);
}

/** Halts and resumes every class of stock futures, or most of them, now, ahead or back-dated. */
export function decideOnClasses(deployment, judge, { from, until }) {
  const { world } = deployment;
  const { random } = world;
  const codes = classesListedOn(rulebook.product(STOCK_FUTURES), sessionDayOf(from));
  for (const action of ['halt', 'resume', 'halt']) {
    enterAt(random.between(from, until), deployment, judge, (intake) => {
      const afterMs = random.pick([0, random.between(5000, 12_000), random.between(-60_000, 0)]);
      const at = formatInstant(Math.floor(world.now + afterMs));
      const products = random.pick([codes, codes.slice(-60)]);
      return intake.override({ action, reason: 'Simulated', products, at }, OPERATOR);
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
