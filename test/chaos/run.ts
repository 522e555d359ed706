import fc from 'fast-check';
import { DAY_MS } from '../../src/core/base/time.js';
import {
  faultInEvents,
  faultInJournal,
  newJournal,
  readAndCrash,
} from '../support/event-checks.js';
import { Sandbox, until } from '../support/processes.js';
import { slowLink } from '../support/slow-link.js';
import { Gateway, offlineStates } from './checkers.js';
import { Cluster } from './cluster.js';
import { KINDS, STARTS_AT } from './faults.js';

const WRITE_EVERY_MS = 200;
const CHECK_EVERY_MS = 5;
/** An instance can refill Redis only with this much of the past. */
const HELD_FOR_MS = 31 * DAY_MS;

/** Whole numbers below a limit, the same for the same seed. */
function randomFrom(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 50_000 });
  let index = 0;
  return (limit) => numbers[index++ % numbers.length] % limit;
}

/** Every kind of fault once in each round, in a seeded order. Two in three are paired with another. */
function faultOrder(count, random) {
  const turns = [];
  for (let [left, planned] = [[], 0]; planned < count; planned += turns.at(-1).length) {
    if (left.length === 0) left = [...KINDS];
    const [first] = left.splice(random(left.length), 1);
    const partner = left.findIndex(({ group }) => group !== first.group);
    const isPair = partner >= 0 && planned + 2 <= count && random(2) === 0;
    turns.push(isPair ? [first, ...left.splice(partner, 1)] : [first]);
  }
  return turns;
}

/** A storm that comes and goes, and an Exchange that keeps reopening, so that states keep changing. */
function randomWrite(random) {
  const signal = ['typhoon', 'extreme-conditions', 'black-rain'][random(3)];
  if (random(3) === 0) return ['/v1/signals', { signal, action: random(2) ? 'on' : 'off' }];
  const action = ['halt', 'resume', 'open', 'open', 'close'][random(5)];
  return ['/v1/overrides', { action, reason: 'Fault test', products: ['HSI', 'MTW', 'CUS'] }];
}

/** Runs the faults, one or two at a time. Returns what it saw, with every broken promise listed. */
export async function runChaos({ faults, seed, log = () => {} }) {
  const sandbox = new Sandbox();
  const cluster = new Cluster(sandbox);
  const [violations, acknowledged, gateways, takeoversMs] = [[], new Map(), [], []];
  const world = {
    cluster,
    gateways,
    acknowledged,
    takeoversMs,
    killed: new Set(),
    random: randomFrom(seed),
  };
  const writeRandom = randomFrom(seed + 1);
  const crashRandom = randomFrom(seed + 2);
  const readers = [];
  let eventsHandled = 0;
  let [isWriting, writes, missing] = [false, 0, 0];

  async function write() {
    const [path, body] = randomWrite(writeRandom);
    const id = `write-${++writes}`;
    const instance = cluster.instances[writeRandom(2)];
    const answer = await instance.post(path, { ...body, id }).catch(() => undefined);
    if (answer?.status < 300)
      acknowledged.set(id, { at: Date.parse(answer.body.at), instance, isOwed: true });
    else if (answer && answer.status !== 503)
      violations.push(`A write was answered ${answer.status}`);
  }

  async function storedInputs() {
    const [master] = await cluster.roles();
    return (await master.redis.xrange('hkfe:inputs', '-', '+')).map(([, [, json]]) =>
      JSON.parse(json),
    );
  }

  async function readersAreRight() {
    const [master] = await cluster.roles();
    const entries = await master.redis.xrange('hkfe:events', '-', '+');
    const stored = entries.map(([, [, json]]) => JSON.parse(json));
    // A clock that is stepped back lives the same instants again.
    const fault =
      faultInEvents(stored, { mayRepeatIds: cluster.hasSteppedBack }) ??
      readers
        .map(({ journal, products, timesGone }) =>
          faultInJournal({ ...journal, timesGone: journal.timesGone - timesGone }, stored, {
            products,
            mayBeGone: world.losesData,
          }),
        )
        .find(Boolean);
    if (fault) throw new Error(fault);
    for (const reader of readers) reader.timesGone = reader.journal.timesGone;
    return true;
  }

  async function settle() {
    await cluster.redisIsWhole();
    // One instance is enough for writes to succeed, so the other could be stuck unnoticed.
    for (const instance of cluster.instances) {
      await until(async () => (await instance.get('/readyz')).role, 'both instances to be ready');
    }
    const count = acknowledged.size;
    await until(() => acknowledged.size > count + 1, 'writes to succeed again');
    isWriting = false;
    const entries = [...acknowledged.values()];
    // This route reads the log to its end, so both instances then hold all that the log has.
    for (const instance of cluster.instances)
      await until(async () => (await instance.call('GET', '/v1/in-force')).status === 200);
    for (const entry of acknowledged.values()) {
      // Neither promise covers an input that Redis lost just as the one instance that held it died.
      const wasStranded = !entry.wasKept && world.losesData && world.killed.has(entry.instance);
      if (wasStranded || entry.at < cluster.now() - HELD_FOR_MS) entry.isOwed = false;
      entry.wasKept = entries.includes(entry);
    }
    await until(async () => {
      const stored = new Set((await storedInputs()).map(({ id }) => id));
      missing = [...acknowledged.keys()].filter((id) => !stored.has(id)).length;
      return [...acknowledged].every(([id, { isOwed }]) => !isOwed || stored.has(id));
    }, 'every acknowledged input to be in the log');
    await until(async () => {
      const states = offlineStates(await storedInputs(), cluster.now());
      for (const gateway of gateways) gateway.requireAgreement(states);
      return true;
    }, 'every gateway to agree with an offline replay');
    await until(readersAreRight, 'every reader to have each stored session event once');
  }

  try {
    await cluster.start(STARTS_AT);
    world.httpLink = await slowLink(sandbox, () => new URL(cluster.instances[0].url).port);
    const redis = cluster.url('gateway:gateway@');
    const url = `http://127.0.0.1:${world.httpLink.port}`;
    for (const options of [
      { redis },
      { redis, products: ['HSI'] },
      { url, products: ['MTW', 'CUS'] },
    ]) {
      const gateway = await Gateway.open(options, violations, world);
      gateways.push(gateway);
      sandbox.defer(() => gateway.market.close());
      const journal = newJournal();
      readers.push({ journal, products: options.products, timesGone: 0 });
      const crashes = () => {
        const doesCrash = crashRandom(20) === 0;
        if (!doesCrash) eventsHandled++;
        return doesCrash;
      };
      readAndCrash(gateway.market, journal, crashes).catch((error) =>
        violations.push(`A reader of events failed: ${error.message}`),
      );
    }
    const timers = [
      setInterval(() => isWriting && write(), WRITE_EVERY_MS),
      setInterval(() => gateways.map((gateway) => gateway.checkAnswers()), CHECK_EVERY_MS),
    ];
    sandbox.defer(() => timers.map(clearInterval));

    let begun = 0;
    for (const turn of faultOrder(faults, world.random)) {
      const name = turn.map((fault) => fault.name).join(' + ');
      begun += turn.length;
      log(`${begun}/${faults} ${name}`);
      Object.assign(world, { isPair: turn.length > 1, losesData: false });
      isWriting = true;
      try {
        await Promise.all(turn.map(({ inject }) => inject(world)));
        await settle();
      } catch (error) {
        violations.push(`After "${name}": ${error.message}. ${error.cause?.message ?? ''}`);
        for (const { output } of cluster.instances)
          log(
            output
              .split('\n')
              .filter((line) => !line.includes('"Input"'))
              .slice(-12)
              .join('\n'),
          );
      }
      if (violations.length > 0) break;
    }
  } finally {
    await sandbox.close();
  }

  const total = (name) => gateways.reduce((sum, gateway) => sum + gateway[name], 0);
  return {
    violations,
    acknowledged: acknowledged.size,
    missing,
    delivered: total('delivered'),
    replaced: total('replaced'),
    eventsHandled,
    cursorsGone: readers.reduce((sum, { journal }) => sum + journal.timesGone, 0),
    answersChecked: total('checks'),
    answersAccepting: total('accepted'),
    epochs: gateways[0].epochs.size,
    slowestTakeoverMs: Math.round(Math.max(0, ...takeoversMs)),
  };
}
