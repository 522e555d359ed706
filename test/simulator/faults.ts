import { deafenAtNextInput, loseNextInput } from './ambushes.js';

const seconds = (ms) => (Number.isFinite(ms) ? `${(ms / 1000).toFixed(1)} s` : 'good');

/** How long the instances and the store take to notice each other again. */
const SETTLING_MS = 4000;

const overlaps = (span, from, until) => span.from < until && from < span.until;

/**
 * Draws a run's faults. They overlap freely, but for what the promises assume: one clock is wrong
 * at a time, and a service whose clock is far out has another in sight.
 */
export class FaultPlan {
  faults = [];
  #wrongClocks = [];
  #storeFaults = [];

  constructor(deployment, { from, until, focusAt, style }, restartGateway) {
    Object.assign(this, {
      deployment,
      world: deployment.world,
      random: deployment.world.random,
      from,
      until,
      focusAt,
      restartGateway,
    });
    const { random } = this;
    // A storm of faults ends terms all the time, and each new term mends what the last had wrong.
    const isStormy = style === 'stormy';
    if (style === 'lone clock') this.#loneClock();
    else if (isStormy) for (let i = 0; i < 2; i++) this.#clock();
    const storeFaults = isStormy && !deployment.folder ? random.between(0, 5) : 0;
    for (let i = storeFaults; i >= 1; i--) this.#store();
    if (style === 'calm') this.#ambush();
    for (
      let i = isStormy ? random.between(6, 50) : 2;
      i >= 1 || (isStormy && this.deepest < 3);
      i--
    )
      random
        .pick([this.#link, this.#link, this.#link, this.#process, this.#process, this.#feed])
        .call(this);
  }

  get leavesOneUnfit() {
    return this.#wrongClocks.some(({ until }) => until > this.until);
  }

  /** The most that are in force at once. */
  get deepest() {
    return Math.max(
      ...this.faults.map(
        ({ from }) =>
          this.faults.filter((fault) => fault.from <= from && from < fault.until).length,
      ),
    );
  }

  /** Half of them begin just before the stop, opening or phase that the run is about. */
  #span(shortestMs, longestMs) {
    const { random } = this;
    const from = Math.max(
      this.from,
      random.chance(0.5)
        ? this.focusAt - random.scale(10, 12_000)
        : random.between(this.from, this.until - 500),
    );
    return { from, until: Math.min(this.until, from + random.scale(shortestMs, longestMs)) };
  }

  #add(span, machine, text, begin, end = () => {}) {
    const { world } = this;
    this.faults.push(span);
    world.at(span.from, () => {
      world.note(machine.name, `FAULT ${text}, for ${seconds(span.until - span.from)}`);
      begin();
    });
    world.at(span.until, end);
  }

  #isWitness(machine, { from, until }) {
    return this.#wrongClocks.some(
      (clock) => clock.witness === machine && overlaps(clock, from - 1, until + SETTLING_MS),
    );
  }

  #clock() {
    const { random, deployment } = this;
    const span = this.#span(500, 15_000);
    const machine = random.pick([
      ...deployment.services,
      ...deployment.services,
      deployment.storeMachine,
      deployment.storeMachine,
      random.pick(deployment.gateways),
    ]);
    // With no Redis, an instance's clock has nothing to be compared with.
    if (deployment.folder && !deployment.gateways.includes(machine)) return;
    const errorMs =
      random.pick([-1, 1]) *
      random.pick([random.between(20, 2000), random.between(2000, 6000), random.scale(6000, 2e8)]);
    const needsWitness = deployment.services.includes(machine) && Math.abs(errorMs) > 1900;
    // An instance that stays unfit must not stand in the way of the one that is fit.
    if (needsWitness && random.chance(0.3)) span.until = Number.POSITIVE_INFINITY;
    if (this.#wrongClocks.some((other) => overlaps(other, span.from - 6000, span.until + 6000)))
      return;
    this.#wrongClocks.push({
      ...span,
      machine,
      witness:
        needsWitness && random.pick(deployment.services.filter((other) => other !== machine)),
    });
    const set = (ms) => () => {
      machine.wallErrorMs = ms;
    };
    this.#add(span, machine, `its clock is out by ${seconds(errorMs)}`, set(errorMs), set(0));
  }

  #ambush() {
    const { random, deployment } = this;
    const span = { from: random.between(this.from + 3000, this.until - 9000), until: this.until };
    this.faults.push(span);
    if (!deployment.folder && random.chance(0.4)) loseNextInput(deployment, span);
    else deafenAtNextInput(deployment, span, random.pick(deployment.gateways));
  }

  /** Nothing is promised while a clock with no witness is wrong, but all must be right once it is mended. */
  #loneClock() {
    const { random, deployment } = this;
    const [machine] = deployment.services;
    const span = { from: this.from, until: this.from + random.between(1000, 4000) };
    const errorMs = random.pick([-1, 1]) * random.scale(60_000, 2e8);
    const step = (ms) => () => {
      machine.wallErrorMs = ms;
      deployment.unpromisedUntil = span.until + 5000;
    };
    this.#add(span, machine, `its clock is out by ${seconds(errorMs)}`, step(errorMs), step(0));
  }

  #store() {
    const { random, deployment, world } = this;
    const span = this.#span(100, 16_000);
    if (this.#storeFaults.some((other) => overlaps(other, span.from, span.until))) return;
    this.#storeFaults.push(span);
    const add = (...args) => this.#add(span, deployment.storeMachine, ...args);
    const midway = random.between(span.from, span.until);
    let data;
    const keep = () => {
      data = deployment.master.copyOfData();
    };
    const stop = () => {
      world.note('redis', 'stops');
      deployment.master.stop();
    };
    const set = (setting) => () => Object.assign(deployment.master, setting);
    const lose = () => {
      deployment.hasLostMessages = true;
      deployment.replaceMaster(data);
    };
    random.pick([
      () =>
        add(
          'it restarts with its data',
          () => [keep(), stop()],
          () => deployment.replaceMaster(data),
        ),
      () => add('it restarts empty', stop, lose),
      () =>
        add(
          'it stops saving, and restarts without its tail',
          () => [keep(), world.at(midway, stop)],
          lose,
        ),
      () => {
        // The old master goes on serving those who have not heard of the new one.
        const failOver = () => {
          const old = deployment.master;
          world.note('redis', 'the replica is promoted');
          lose();
          world.at(Math.min(span.until, world.now + random.between(0, 1000)), () => old.stop());
        };
        add('its replica falls behind, and takes over', () => [keep(), world.at(midway, failOver)]);
      },
      () => {
        const fill = () => {
          deployment.hasLostMessages = true;
          deployment.master.roomForChanges = random.pick([0, 2]);
        };
        add('it is full', fill, set({ roomForChanges: Number.POSITIVE_INFINITY }));
      },
      () => add('it refuses inputs', set({ refusesInputs: true }), set({ refusesInputs: false })),
    ])();
  }

  #link() {
    const { random, deployment } = this;
    const machine = random.pick([
      ...(deployment.folder ? [] : deployment.services),
      ...deployment.gateways,
    ]);
    const span = this.#span(100, 14_000);
    if (this.#isWitness(machine, span)) return;
    const ways = random.pick([['up'], ['down'], ['down'], ['up', 'down']]);
    const sockets = () => machine.process.connections.flatMap(({ socket }) => socket ?? []);
    const slow = (text, delayMs) =>
      this.#add(span, machine, `its link ${text} (${ways})`, () => {
        for (const way of ways) machine[way].faults.push({ until: span.until, delayMs });
      });
    const [delayMs, growth] = [random.scale(20, 4000), random.between(0.1, 0.9)];
    random.pick([
      () => slow(`takes ${seconds(delayMs)}`, () => delayMs),
      () =>
        slow(
          `falls behind by ${growth.toFixed(2)} s a second`,
          (now) => (now - span.from) * growth,
        ),
      () => slow('stalls', () => Number.POSITIVE_INFINITY),
      () =>
        this.#add(
          span,
          machine,
          `its subscription alone falls behind by ${growth.toFixed(2)} s a second`,
          () => {
            const socket = sockets().at(deployment.onHttp.includes(machine) ? 0 : 1);
            if (socket)
              socket.lagMs = (now) => Math.min((now - span.from) * growth, span.until - now);
          },
        ),
      () =>
        this.#add(span, machine, 'its connections are reset and refused', () => {
          machine.refusedUntil = Math.max(machine.refusedUntil, span.until);
          for (const socket of sockets()) socket.closeFromServer();
        }),
      () =>
        this.#add(span, machine, `its connections die in silence (${ways})`, () => {
          machine.deadUntil = Math.max(machine.deadUntil, span.until);
          for (const socket of sockets()) for (const way of ways) socket.isDead[way] = true;
        }),
    ])();
  }

  #process() {
    const { random, deployment } = this;
    const isService = random.chance(0.8);
    const machine = random.pick(isService ? deployment.services : deployment.gateways);
    const span = this.#span(50, 8000);
    if (this.#isWitness(machine, span)) return;
    if (random.chance(0.4)) {
      this.#add(span, machine, 'it is paused', () => machine.process.pause(span.until));
      return;
    }
    // A new process with a wrong clock cannot know of its witness if the store has just forgotten it.
    const startsAlone = this.#wrongClocks.some(
      (clock) =>
        clock.witness &&
        clock.machine === machine &&
        span.from < clock.until &&
        this.#storeFaults.some((fault) => overlaps(fault, span.from - SETTLING_MS, clock.until)),
    );
    if (startsAlone) return;
    let stopped;
    const restart = () => {
      if (machine.process !== stopped) return;
      stopped.kill();
      if (isService) deployment.startService(machine);
      else this.restartGateway(machine);
    };
    const isGentle = isService && random.chance(0.5);
    const stop = () => {
      stopped = machine.process;
      const { instance } = stopped;
      stopped.instance = undefined;
      if (isGentle && instance) stopped.run(() => instance.stop().then(() => stopped.kill()));
      else stopped.kill();
    };
    this.#add(span, machine, isGentle ? 'it is stopped by SIGTERM' : 'it is killed', stop, restart);
  }

  #feed() {
    const { random, deployment } = this;
    const machine = random.pick([undefined, ...deployment.services]);
    const fault = {
      ...this.#span(500, 20_000),
      machine,
      kind: random.pick(['failing', 'stale', 'empty']),
      ageMs: random.between(0, 20_000),
    };
    this.#add(fault, machine ?? { name: 'feed' }, `the feed is ${fault.kind}`, () =>
      deployment.weather.faults.push(fault),
    );
  }
}
