import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { httpTransport } from '../../src/client/http-transport.js';
import { Market } from '../../src/client/market.js';
import { redisTransport } from '../../src/client/redis-transport.js';
import { STOCK_FUTURES } from '../../src/core/orders/stock-classes.js';
import { Rulebook } from '../../src/core/rulebook/rulebook.js';
import { Observatory } from '../../src/service/adapters/observatory.js';
import { Instance } from '../../src/service/instance.js';
import { EmbeddedStore } from '../../src/service/store/embedded/embedded-store.js';
import { newJournal, readAndCrash } from '../support/event-checks.js';
import { fillFolder } from '../support/logs.js';
import { parseLines } from '../support/processes.js';
import { fetchFrom, HttpServer } from './http.js';
import { MirrorWatch } from './invariants.js';
import { Machine } from './machines.js';
import { openPair, openStore } from './redis-connection.js';
import { RedisServer } from './redis-server.js';

/** With and without a pre-open, and with and without a lunch break. */
export const PRODUCTS = ['HSI', 'HSI-OPT', 'MTW'];

/** The first and the last class of stock futures, which some runs halt along with all the others. */
export const CLASSES = ['A50', 'ZJM'];

const { facts } = new Rulebook();
const rulebookOf = (ids) =>
  new Rulebook({ ...facts, products: facts.products.filter(({ id }) => ids.includes(id)) });
export const rulebook = rulebookOf([...PRODUCTS, STOCK_FUTURES]);
const withoutClasses = rulebookOf(PRODUCTS);

const SUPERVISOR_WAITS_MS = 200;

function loggerFor(world, name) {
  const note = (...args) => world.note(name, args.at(-1));
  const logger = {
    debug() {},
    info: (...args) => args.at(-1) === 'Input' || note(...args),
    warn: note,
    error: note,
    child: () => logger,
  };
  return logger;
}

/** A Redis or a data folder, and the real service and client on several machines each. */
export class Deployment {
  /** Each is told of every input that a store takes. */
  storedInputListeners = [];
  /** The id of every input that any store has taken. */
  everStored = new Set();
  /** Until then a fault is in force under which no answer is promised. */
  unpromisedUntil = 0;

  constructor(world, weather, { isEmbedded, hasClasses }) {
    const { random } = world;
    const machines = (name, count) =>
      Array.from({ length: count }, (_, index) => new Machine(world, `${name} ${index + 1}`));
    Object.assign(this, {
      world,
      weather,
      hasClasses,
      rules: {
        weatherRules: random.pick(['suspend', 'auto']),
        followsExchange: random.chance(0.25),
      },
      folder: isEmbedded ? mkdtempSync(join(tmpdir(), 'hkfe-simulated-')) : undefined,
      services: machines('service', isEmbedded ? 1 : random.pick([2, 2, 3])),
      gateways: machines('gateway', 3),
    });
    this.onHttp = isEmbedded ? this.gateways : this.gateways.filter(() => random.chance(0.2));
    this.rulebook = hasClasses ? rulebook : withoutClasses;
    this.products = this.rulebook.products();
    this.storeMachine = new Machine(world, 'redis');
    this.master = new RedisServer(this.storeMachine);
  }

  startFrom(inputs) {
    for (const { id } of inputs) this.everStored.add(id);
    if (this.folder) fillFolder(this.folder, inputs);
    else for (const input of inputs) this.master.appendInput(input.id, JSON.stringify(input), '0');
  }

  noteStored(json) {
    this.everStored.add(JSON.parse(json).id);
    for (const listener of this.storedInputListeners) listener(JSON.parse(json));
  }

  storedInputs() {
    if (!this.folder)
      return this.master.data.inputs.map(([, [, json]]) => JSON.parse(json)).filter(({ at }) => at);
    const text = readFileSync(join(this.folder, 'inputs.ndjson'), 'utf8');
    return text ? parseLines(text) : [];
  }

  close() {
    if (!this.folder) return;
    this.services[0].process.kill();
    rmSync(this.folder, { recursive: true });
  }

  /** The old master is left as it is. */
  replaceMaster(data) {
    const { onScript } = this.master;
    this.hasReplacedMaster = true;
    this.master = Object.assign(new RedisServer(this.storeMachine, data), { onScript });
  }

  async startService(machine) {
    const process = machine.spawn();
    const logger = loggerFor(this.world, machine.name);
    try {
      const store = this.folder
        ? this.#openFolder(process)
        : await openStore(process, () => this.master, logger.warn);
      const readInputsBack = store.readInputsBack.bind(store);
      store.readInputsBack = (before) => {
        if (before === null) process.timesReadBack = (process.timesReadBack ?? 0) + 1;
        return readInputsBack(before);
      };
      const appendEvents = store.appendEvents.bind(store);
      store.appendEvents = (term, after, events, mark) => {
        // The write may be applied though its reply is lost, so the last try is the one that counts.
        if (after === undefined && !this.#hasMark()) this.firstMark = mark;
        return appendEvents(term, after, events, mark);
      };
      const observatory = new Observatory({
        intervalMs: 1000,
        host: process,
        ask: (dataType) => this.weather.ask(process, dataType),
      });
      const instance = new Instance(
        store,
        {
          rulebook: this.rulebook,
          logger,
          observatory,
          ...this.rules,
        },
        process,
      );
      process.mirrorWatch = new MirrorWatch(instance.runtime.inputs, store, this);
      await instance.runtime.inputs.refresh();
      process.runtime = instance.runtime;
      const http = new HttpServer(process, instance);
      await instance.start();
      Object.assign(process, { instance, http });
    } catch (error) {
      this.#restart(process, error, () => this.startService(machine));
    }
  }

  async startGateway(machine, onMessage) {
    const process = machine.spawn();
    const products = [undefined, ['HSI'], PRODUCTS][this.gateways.indexOf(machine)];
    try {
      const transport = this.onHttp.includes(machine)
        ? httpTransport('http://simulated', process, fetchFrom(process, this.services))
        : redisTransport(await openPair(process, () => this.master), 'hkfe', products);
      const market = new Market(transport, { products }, process);
      market.changes$.subscribe((message) => onMessage(process, message));
      await market.start();
      const all = this.hasClasses ? [...PRODUCTS, ...CLASSES] : PRODUCTS;
      Object.assign(process, { market, products: products ?? all });
      Object.assign(machine, { follows: products, journal: machine.journal ?? newJournal() });
      void readAndCrash(market, machine.journal, () => this.world.random.chance(0.2));
    } catch (error) {
      this.#restart(process, error, () => this.startGateway(machine, onMessage));
    }
  }

  #hasMark() {
    return !this.folder && 'event-cursor' in this.master.data.meta;
  }

  #openFolder(process) {
    const store = new EmbeddedStore(this.folder, process.randomId());
    const append = store.append.bind(store);
    store.append = (input) =>
      append(input).then((stored) => this.noteStored(JSON.stringify(stored)) ?? stored);
    process.connections.push({ disconnect: () => store.close() });
    return store;
  }

  #restart(process, error, start) {
    if (!process.isAlive) return;
    this.world.note(process.machine.name, `cannot start: ${error.message}`);
    process.kill();
    this.world.at(
      this.world.now + SUPERVISOR_WAITS_MS,
      () => process.machine.process === process && start(),
    );
  }
}
