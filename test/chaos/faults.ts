import { calendarDayOf, DAY_MS, instantAt, MINUTE_MS } from '../../src/core/base/time.js';
import { until } from '../support/processes.js';
import { hk } from '../support/storms.js';

export const STARTS_AT = hk('2026-09-09 09:14:50');

async function takeover({ cluster, takeoversMs, isPair }, from) {
  const began = performance.now();
  await until(() => cluster.leads(1 - from), 'the standby to take over');
  if (!isPair) takeoversMs.push(performance.now() - began);
}

const failover = (cluster, master) =>
  until(async () => (await cluster.roles())[0] !== master, 'a failover', 90_000);

/** Lands five seconds before a quarter hour, so that scheduled changes fall among the faults. */
function stepClock({ cluster, random }, direction) {
  const now = cluster.now();
  const sameDay = instantAt(calendarDayOf(now), 8 * 60 + 15 * random(38)) - 5000;
  const isFarEnough = (sameDay - now) * direction > 20 * MINUTE_MS;
  cluster.setClock(isFarEnough ? sameDay : sameDay + direction * 7 * DAY_MS);
}

const lasting = (ms) => {
  const endsAtMs = performance.now() + ms;
  return until(() => performance.now() >= endsAtMs);
};

/** Slows one user's links to Redis, and for gateways the one to the HTTP API too. */
async function slow({ cluster, httpLink, random }, user, delayMs) {
  const beganMs = performance.now();
  const ways = [['up'], ['down'], ['up', 'down']][random(3)];
  const delay = (way) => (ways.includes(way) ? delayMs(performance.now() - beganMs) : 0);
  const links = cluster.nodes.map(({ link }) => link);
  for (const link of links) link.delayMs = (way, _, name) => (name === user ? delay(way) : 0);
  if (user === 'gateway') httpLink.delayMs = delay;
  await lasting(1000 + random(3000));
  for (const link of [...links, httpLink]) link.mend();
}

const anyInstance = ({ random }) => `service${random(2)}`;

/**
 * Each fault lasts until the system has had to react to it, and then repairs what it broke. Two
 * from different groups can run at once.
 */
export const FAULTS = {
  service: {
    async 'SIGKILL the leader'(world) {
      const leader = await world.cluster.leader();
      world.killed.add(world.cluster.instances[leader]);
      await world.cluster.instances[leader].stop('SIGKILL');
      await takeover(world, leader);
      await world.cluster.startInstance(leader);
    },

    async 'SIGTERM the leader'(world) {
      const leader = await world.cluster.leader();
      world.killed.add(world.cluster.instances[leader]);
      await world.cluster.instances[leader].stop('SIGTERM');
      await world.cluster.startInstance(leader);
    },

    async 'SIGSTOP the leader'(world) {
      const leader = await world.cluster.leader();
      const { child } = world.cluster.instances[leader];
      child.kill('SIGSTOP');
      await takeover(world, leader);
      child.kill('SIGCONT');
    },

    async 'SIGSTOP both instances'({ cluster, gateways }) {
      for (const { child } of cluster.instances) child.kill('SIGSTOP');
      await until(
        () => gateways.every((gateway) => gateway.silentForMs() > 5200),
        'five seconds of silence',
      );
      for (const { child } of cluster.instances) child.kill('SIGCONT');
    },
  },

  redis: {
    async 'restart Redis with its data'({ cluster }) {
      const [master] = await cluster.roles();
      await master.process.stop();
      await cluster.startNode(master);
    },

    async 'restart Redis without its data'(world) {
      const { cluster } = world;
      const [master, replica] = await cluster.roles();
      world.losesData = true;
      await Promise.all([master.process.stop(), replica.process.stop()]);
      await cluster.startNode(master, undefined, { wipe: true });
      await cluster.startNode(replica, master, { wipe: true });
    },

    async 'kill the master'(world) {
      const { cluster, acknowledged } = world;
      const [master, replica] = await cluster.roles();
      world.losesData = true;
      // With the replica cut off first, the failover loses acknowledged writes.
      await master.redis.call('ACL', 'SETUSER', 'default', '-psync', '-sync');
      await master.redis.call('CLIENT', 'KILL', 'TYPE', 'replica');
      const count = acknowledged.size;
      await until(() => acknowledged.size > count + 1, 'writes that the replica lacks');
      await master.process.stop();
      await failover(cluster, master);
      await cluster.startNode(master, replica);
    },

    async 'pause the master'(world) {
      const { cluster } = world;
      const [master] = await cluster.roles();
      world.losesData = true;
      master.process.child.kill('SIGSTOP');
      await failover(cluster, master);
      master.process.child.kill('SIGCONT');
    },

    async 'restart the Sentinels, and fail over'(world) {
      world.losesData = true;
      await world.cluster.restartSentinels();
      await world.cluster.failOver();
    },

    async 'cut the subscribers'({ cluster, acknowledged }) {
      const [master] = await cluster.roles();
      await master.redis.call('ACL', 'SETUSER', 'gateway', 'off');
      await master.redis.call('CLIENT', 'KILL', 'USER', 'gateway');
      const count = acknowledged.size;
      await until(() => acknowledged.size > count + 4, 'changes that the gateways miss');
      await master.redis.call('ACL', 'SETUSER', 'gateway', 'on');
    },
  },

  link: {
    "slow the gateways' links more and more": (world) =>
      slow(world, 'gateway', (elapsedMs) => 0.75 * elapsedMs),
    "stall the gateways' links": (world) => slow(world, 'gateway', () => Number.POSITIVE_INFINITY),
    "slow an instance's link": (world) => slow(world, anyInstance(world), () => 600),
    "stall an instance's link": (world) =>
      slow(world, anyInstance(world), () => Number.POSITIVE_INFINITY),
  },

  clock: {
    'step the clock forward': async (world) => stepClock(world, 1),
    'step the clock back': async (world) => stepClock(world, -1),
  },
};

export const KINDS = Object.entries(FAULTS).flatMap(([group, faults]) =>
  Object.entries(faults).map(([name, inject]) => ({ group, name, inject })),
);
