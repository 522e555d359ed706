import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Redis } from 'ioredis';
import { freePort, until } from '../support/processes.js';
import { slowLink } from '../support/slow-link.js';

const NAME = 'hkfe';
// Gateways and instances are users of their own, so that a fault can hit one and no one else.
const USERS = ['gateway', 'service0', 'service1'].map(
  (name) => `user ${name} on >${name} ~* &* +@all\n`,
);
const SERVER = `appendonly yes\nappendfsync always\nrepl-diskless-sync-delay 0\n${USERS.join('')}`;

/** A master, a replica, three Sentinels and two instances of the service, all on loopback. */
export class Cluster {
  nodes = [];
  sentinels = [];
  instances = [];

  constructor(sandbox) {
    this.sandbox = sandbox;
    this.offsetFile = join(sandbox.folder(), 'offset');
  }

  async start(startAt) {
    this.setClock(startAt);
    for (let i = 0; i < 2; i++) {
      // Everyone but the test itself reaches a node through a link that can be slowed.
      const ownPort = await freePort();
      const link = await slowLink(this.sandbox, ownPort);
      this.nodes.push({ ownPort, link, port: link.port, dir: this.sandbox.folder() });
    }
    await this.startNode(this.nodes[0]);
    await this.startNode(this.nodes[1], this.nodes[0]);
    for (let i = 0; i < 3; i++) this.sentinels.push(await this.startSentinel());
    await this.redisIsWhole();
    for (let i = 0; i < 2; i++) await this.startInstance(i);
  }

  url(credentials = '') {
    return `redis+sentinel://${credentials}${this.sentinels.map(({ port }) => `127.0.0.1:${port}`).join(',')}/${NAME}`;
  }

  now() {
    return Date.now() + this.offsetMs;
  }

  setClock(at) {
    this.hasSteppedBack ||= at < this.now();
    this.offsetMs = at - Date.now();
    this.steppedAtMs = performance.now();
    writeFileSync(`${this.offsetFile}.new`, `${this.offsetMs}`);
    renameSync(`${this.offsetFile}.new`, this.offsetFile);
  }

  /** As a supervisor would: it is started again for as long as Redis is out of reach. */
  async startInstance(index) {
    this.instances[index] = await until(() =>
      this.sandbox.serve(
        ['--redis', this.url(`service${index}:service${index}@`), '--weather-rules', 'suspend'],
        {
          nodeArgs: ['--import', resolve('test/support/offset-clock.js')],
          env: { CLOCK_OFFSET_FILE: this.offsetFile },
        },
      ),
    );
  }

  async leads(index) {
    return (await this.instances[index].get('/readyz')).role === 'leader';
  }

  async leader() {
    return (
      await until(
        async () => ((await this.leads(0)) ? [0] : (await this.leads(1)) && [1]),
        'a leader',
      )
    )[0];
  }

  async startNode(node, master, { wipe = false } = {}) {
    if (wipe)
      for (const name of ['appendonlydir', 'dump.rdb'])
        rmSync(join(node.dir, name), { recursive: true, force: true });
    const config = join(node.dir, 'redis.conf');
    const replication = master ? `replicaof 127.0.0.1 ${master.port}\n` : '';
    writeFileSync(
      config,
      `port ${node.ownPort}\nreplica-announce-port ${node.port}\nbind 127.0.0.1\ndir ${node.dir}\n${SERVER}${replication}`,
    );
    node.process = await this.sandbox.start('redis-server', [config], /Ready to accept/);
    node.redis ??= this.connect(node.ownPort);
  }

  /** The master and then the replica, by the first Sentinel's account. */
  async roles() {
    const [, port] = await this.sentinels[0].redis.call(
      'SENTINEL',
      'get-master-addr-by-name',
      NAME,
    );
    return this.nodes.toSorted((a, b) => (b.port === Number(port)) - (a.port === Number(port)));
  }

  /** Waits until every Sentinel knows its peers, the master, and a replica that it could promote. */
  redisIsWhole() {
    const fields = (list) =>
      Object.fromEntries(list.flatMap((key, i) => (i % 2 ? [] : [[key, list[i + 1]]])));
    return until(
      async () => {
        const [master, replica] = await this.roles();
        for (const { redis } of this.sentinels) {
          const known = fields(await redis.call('SENTINEL', 'master', NAME));
          const replicas = (await redis.call('SENTINEL', 'replicas', NAME)).map(fields);
          const isSound = replicas.some(
            (entry) => entry.flags === 'slave' && entry['master-link-status'] === 'ok',
          );
          if (
            known.port !== `${master.port}` ||
            known.flags !== 'master' ||
            known['num-other-sentinels'] !== '2' ||
            !isSound
          )
            return false;
        }
        return (await replica.redis.info('replication')).includes('master_link_status:up');
      },
      'Redis and its Sentinels in order',
      90_000,
    );
  }

  async restartSentinels() {
    for (const [index, sentinel] of this.sentinels.entries()) {
      await sentinel.process.stop();
      sentinel.redis.disconnect();
      this.sentinels[index] = await this.runSentinel(sentinel);
    }
    await this.redisIsWhole();
  }

  /** As an operator does it: the old master stays up, and takes writes until it is told. */
  async failOver() {
    const [master] = await this.roles();
    await until(() => this.sentinels[0].redis.call('SENTINEL', 'FAILOVER', NAME));
    await until(async () => (await this.roles())[0] !== master, 'a failover');
  }

  async startSentinel() {
    const [port, dir] = [await freePort(), this.sandbox.folder()];
    const config = join(dir, 'sentinel.conf');
    const settings = [
      `monitor ${NAME} 127.0.0.1 ${this.nodes[0].port} 2`,
      `down-after-milliseconds ${NAME} 1500`,
      `failover-timeout ${NAME} 3000`,
    ];
    writeFileSync(
      config,
      `port ${port}\nbind 127.0.0.1\ndir ${dir}\n${settings.map((line) => `sentinel ${line}\n`).join('')}`,
    );
    return this.runSentinel({ port, config });
  }

  async runSentinel({ port, config }) {
    const process = await this.sandbox.start('redis-server', [config, '--sentinel'], /\+monitor/);
    const redis = this.connect(port);
    await until(() => redis.ping());
    // Shortens Sentinel's ten-second rounds where Redis 7 allows it. Only the run's length depends on it.
    await redis
      .call('SENTINEL', 'DEBUG', 'info-period', 500, 'publish-period', 500)
      .catch(() => {});
    return { port, config, process, redis };
  }

  connect(port) {
    const options = {
      host: '127.0.0.1',
      port,
      commandTimeout: 1000,
      enableReadyCheck: false,
      retryStrategy: () => 50,
    };
    const redis = new Redis(options).on('error', () => {});
    this.sandbox.defer(() => redis.disconnect());
    return redis;
  }
}
