import { EventEmitter, once } from 'node:events';
import { redisOptions } from '../../src/client/redis/url.js';
import { storeKeys } from '../../src/service/store/redis/keys.js';
import { RedisStore } from '../../src/service/store/redis/redis-store.js';

const OPTIONS = redisOptions('redis://simulated');
const COMMANDS = 'time get hget hmget hvals hdel xadd xlen xtrim xrange xrevrange'.split(' ');

/** A TCP connection: each direction keeps its order, and may be slow, stalled or dead. */
export class Socket {
  channels = [];
  lagMs = () => 0;
  isDead = { up: false, down: false };
  #lastArrival = { up: 0, down: 0 };

  constructor(connection, server) {
    Object.assign(this, { connection, server, process: connection.process });
    server.sockets.add(this);
  }

  send(way, arrive) {
    if (this.isDead[way]) return;
    const lagMs = Math.max(0, this.lagMs(this.process.world.now));
    this.#lastArrival[way] = Math.max(
      this.#lastArrival[way],
      this.process.machine[way].arrivalAt() + lagMs,
    );
    this.process.world.at(this.#lastArrival[way], arrive);
  }

  toClient(task) {
    this.send('down', () => this.process.run(() => this.connection.socket === this && task()));
  }

  offer(channel, text) {
    const match = this.channels.find(
      (name) => name === channel || (name.endsWith('*') && channel.startsWith(name.slice(0, -1))),
    );
    if (match)
      this.toClient(() =>
        match === channel
          ? this.connection.emit('message', channel, text)
          : this.connection.emit('pmessage', match, channel, text),
      );
  }

  closeFromServer() {
    this.server.sockets.delete(this);
    this.toClient(() => this.connection.drop());
  }
}

/** Stands in for ioredis, under the product's own options: no offline queue, and timeouts. */
export class RedisConnection extends EventEmitter {
  options = OPTIONS;
  status = 'connecting';
  stream = { destroy: () => this.drop() };
  socket;
  #pending = new Set();
  #attempts = 0;
  #cancelSocketTimeout;

  /** `master` gives the server that a new connection reaches, as Sentinel would. */
  constructor(process, master) {
    super();
    Object.assign(this, { process, master });
    process.connections.push(this);
    for (const name of COMMANDS)
      this[name] = (...args) => this.#call((server) => server[name](...args));
    this.#connect();
  }

  defineCommand(name, { numberOfKeys }) {
    this[name] = (...args) =>
      this.#call((server) => {
        const texts = args.slice(numberOfKeys + 1).map(String);
        const reply = server[name](...texts);
        server.onScript(name, texts, reply, this.process, server);
        return reply;
      });
  }

  subscribe = (...channels) => this.#call((_, socket) => socket.channels.push(...channels));
  psubscribe = this.subscribe;

  multi() {
    const commands = [];
    const chain = { exec: () => this.#call((server) => server.multi(commands)) };
    for (const name of ['hget', 'hgetall', 'xrevrange'])
      chain[name] = (...args) => commands.push([name, ...args]) && chain;
    return chain;
  }

  disconnect() {
    this.drop();
    this.status = 'end';
  }

  /** What was already sent may still be carried out. */
  drop() {
    const { socket } = this;
    if (this.status !== 'ready') return;
    [this.socket, this.status] = [undefined, 'connecting'];
    socket.server.sockets.delete(socket);
    this.#heard();
    for (const fail of this.#pending) fail(new Error('Connection is closed.'));
    this.#retry();
  }

  #retry() {
    this.process.after(OPTIONS.retryStrategy(++this.#attempts), () => this.#connect());
  }

  #connect() {
    const { process } = this;
    const { machine, world } = process;
    const server = this.master();
    if (this.status === 'end') return;
    if (!server.isUp || world.now < machine.refusedUntil) return this.#retry();
    const tookMs = machine.up.arrivalAt() + machine.down.arrivalAt() - 2 * world.now;
    if (world.now < machine.deadUntil || tookMs > OPTIONS.connectTimeout)
      return process.after(OPTIONS.connectTimeout, () => this.#retry());
    return process.after(tookMs, () => {
      if (this.status === 'end') return;
      if (!server.isUp) return this.#retry();
      [this.socket, this.status, this.#attempts] = [new Socket(this, server), 'ready', 0];
      this.emit('ready');
    });
  }

  #heard() {
    this.#cancelSocketTimeout?.();
    this.#cancelSocketTimeout = undefined;
  }

  #call(carryOut) {
    const { socket, process } = this;
    if (this.status !== 'ready') return Promise.reject(new Error("Stream isn't writeable"));
    this.#cancelSocketTimeout ??= process.after(OPTIONS.socketTimeout, () => this.drop());
    return new Promise((resolve, reject) => {
      const settle = (how) => (value) => {
        this.#pending.delete(fail);
        cancelTimeout();
        how(value);
      };
      const fail = settle(reject);
      const cancelTimeout = process.after(OPTIONS.commandTimeout, () =>
        fail(new Error('Command timed out')),
      );
      this.#pending.add(fail);
      socket.send('up', () => {
        if (!socket.server.isUp) return;
        let [finish, value] = [settle(resolve)];
        try {
          value = carryOut(socket.server, socket);
        } catch (error) {
          [finish, value] = [fail, error];
        }
        socket.toClient(() => {
          this.#heard();
          finish(value);
        });
      });
    });
  }
}

export async function openPair(process, master) {
  const pair = [0, 1].map(() => new RedisConnection(process, master));
  await Promise.all(pair.map((connection) => once(connection, 'ready')));
  return pair;
}

/** The product's own Redis store, on simulated connections. */
export async function openStore(process, master, warn = () => {}) {
  const store = new RedisStore(
    ...(await openPair(process, master)),
    storeKeys('hkfe'),
    process,
    warn,
  );
  await store.listen();
  return store;
}
