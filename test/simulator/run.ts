import { hk } from '../support/storms.js';
import { Deployment } from './deployment.js';
import { EventJudge } from './event-judge.js';
import { FaultPlan } from './faults.js';
import { history } from './history.js';
import { Judge, RECOVERY_MS } from './judge.js';
import { decideOnClasses, operate, spoilLog } from './operator.js';
import { burst, relay } from './relay.js';
import { Weather } from './weather.js';
import { Random, World } from './world.js';

/** Stops, openings and phases, two instants at which nothing is planned, expiries, and turns of the day. */
const MOMENTS = [
  ...'08:40 08:43 08:45 09:10 09:13 09:15 10:00 10:00 12:00 12:00 12:30 12:58 13:45 16:30 16:30 17:00 23:59:59'
    .split(' ')
    .map((time) => `2026-12-21 ${time}`),
  '2026-12-22 03:00',
  '2026-12-22 05:00',
  '2026-12-30 13:45',
  '2026-12-30 16:00',
  '2026-12-30 16:00',
  '2026-12-31 05:00',
].map(hk);

/** Most runs have many faults. A calm one has a few, and more inputs. */
const STYLES = [...Array(13).fill('stormy'), ...Array(6).fill('calm'), 'lone clock'];

const CHECK_EVERY_MS = 100;
/** A message that is on its way at the moment of the last check is no failure to recover. */
const IN_FLIGHT_MS = 50;
const EVENTS_RECOVERY_MS = 6000;

function sendInputs(deployment, judge, window, earlier) {
  const { random } = deployment.world;
  operate(deployment, judge, window, earlier);
  if (deployment.hasClasses) decideOnClasses(deployment, judge, window);
  if (random.chance(0.5)) relay(deployment, judge, window);
  if (random.chance(0.1)) burst(deployment, window);
  if (window.style === 'calm' && !deployment.folder && random.chance(0.2))
    spoilLog(deployment, window);
}

/** Events promise no time, and a reader may be waiting on a dead connection, so they get longer. */
async function judgeEvents(eventJudge, judge, run) {
  for (let waitedMs = 0; !judge.violation; waitedMs += 1000) {
    const wrong = eventJudge.wrongAfterFaults();
    if (!wrong) return;
    if (waitedMs >= EVENTS_RECOVERY_MS) judge.fail(`After the last fault, ${wrong}`);
    await run(judge.world.now + 1000);
  }
}

/** One seed's run: half a minute of overlapping faults around one moment, and the recovery. */
export async function simulate(seed) {
  const focusAt = new Random(-seed).pick(MOMENTS);
  const world = new World(seed, focusAt - 22_000);
  const style = world.random.pick(STYLES);
  const window = { from: world.now + 4000, until: focusAt + 8000, focusAt, style };
  // An input that a lone wrong clock has stamped would wait for its time.
  const isAlone = style === 'lone clock';
  const weather = new Weather(world, isAlone ? world.now : window.until);
  const deployment = new Deployment(world, weather, {
    isEmbedded: isAlone || world.random.chance(0.08),
    hasClasses: seed % 4 === 3,
  });
  const [judge, eventJudge] = [new Judge(deployment), new EventJudge(deployment)];
  const earlier = world.random.chance(0.25) ? history(world) : [];
  deployment.startFrom(earlier);
  judge.startFrom(earlier);
  const startGateway = (machine) =>
    deployment.startGateway(machine, (process, message) => judge.checkOrder(process, message));

  for (const machine of deployment.services) deployment.startService(machine);
  for (const machine of deployment.gateways) startGateway(machine);
  const plan = new FaultPlan(deployment, window, startGateway);
  if (!isAlone) sendInputs(deployment, judge, window, earlier);
  // One fit instance must be enough.
  if (!plan.leavesOneUnfit && world.random.chance(0.3)) {
    world.at(window.until, () => {
      for (const { process } of deployment.services.slice(1)) process.kill();
      world.note('operator', 'kills every service but the first');
    });
  }
  const check = () => {
    eventJudge.watch();
    for (const { process } of deployment.gateways) judge.checkAnswers(process);
    for (const { process } of deployment.services) judge.checkReading(process);
    for (const { process } of [...deployment.gateways, ...deployment.services])
      judge.checkInvariants(process);
    world.at(world.now + CHECK_EVERY_MS, check);
  };
  check();

  const run = async (until) => {
    world.at(until, () => {});
    await world.runUntil(until, () => judge.violation);
  };
  await run(window.until + RECOVERY_MS - IN_FLIGHT_MS);
  if (!judge.violation && judge.wrongAfterFaults()) {
    await run(window.until + RECOVERY_MS);
    const wrong = judge.wrongAfterFaults();
    if (wrong) judge.fail(`Five seconds after the last fault, ${wrong}`);
  }
  await judgeEvents(eventJudge, judge, run);
  deployment.close();
  const { violation, answers, yeses } = judge;
  return {
    violation,
    answers,
    yeses,
    hasComparedEvents: eventJudge.hasCompared,
    faults: plan.faults.length,
    deepest: plan.deepest,
    story: () => world.story(),
  };
}
