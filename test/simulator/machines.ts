/** One direction of a machine's link to Redis. */
class Path {
  faults = [];

  constructor(world) {
    this.world = world;
    this.usualMs = world.random.scale(0.05, 2);
  }

  /** A slow or stalled link lets all through when its fault ends. */
  arrivalAt() {
    const { now } = this.world;
    let at = now;
    for (const { until, delayMs } of this.faults)
      if (now < until) at = Math.max(at, Math.min(until, now + delayMs(now)));
    return at + this.usualMs;
  }
}

export class Machine {
  wallErrorMs = 0;
  /** Until then a new connection is refused at once, or gets no answer. */
  refusedUntil = 0;
  deadUntil = 0;
  process;

  constructor(world, name) {
    Object.assign(this, {
      world,
      name,
      up: new Path(world),
      down: new Path(world),
      bootedAt: world.now - world.random.between(0, 1e7),
    });
    // A quartz clock is out by up to 200 parts in a million.
    this.rate = 1 + world.random.between(-2e-4, 2e-4);
  }

  wall() {
    return this.world.now + this.wallErrorMs;
  }

  spawn() {
    this.process = new Process(this);
    return this.process;
  }
}

/** What the product's code sees as its `Host`. It can be paused and killed. */
class Process {
  isAlive = true;
  connections = [];
  #pausedUntil = 0;
  #backlog = [];

  constructor(machine) {
    this.machine = machine;
    this.world = machine.world;
  }

  now = () => Math.floor(this.machine.wall());
  monotonicMs = () => (this.world.now - this.machine.bootedAt) * this.machine.rate;
  randomId = () =>
    Math.floor((1 + this.world.random.next()) * 2 ** 48)
      .toString(16)
      .slice(1);

  get isPaused() {
    return this.world.now < this.#pausedUntil;
  }

  after(ms, run) {
    let isCancelled = false;
    const cancel = this.world.at(this.world.now + Math.max(ms, 0.5) / this.machine.rate, () =>
      this.run(() => isCancelled || run(), true),
    );
    return () => {
      isCancelled = true;
      cancel();
    };
  }

  run(task, isTimer = false) {
    if (!this.isAlive) return;
    if (this.world.now < this.#pausedUntil || this.#backlog.length > 0)
      this.#backlog.push({ task, isTimer });
    else task();
  }

  pause(until) {
    this.#pausedUntil = Math.max(this.#pausedUntil, until);
    this.world.at(until, () => {
      // Overdue timers may come before or after what the sockets hold.
      if (this.world.random.chance(0.5)) this.#backlog.sort((a, b) => b.isTimer - a.isTimer);
      this.#drain();
    });
  }

  kill() {
    if (!this.isAlive) return;
    this.isAlive = false;
    for (const connection of [...this.connections]) connection.disconnect();
  }

  #drain() {
    if (!this.isAlive || this.world.now < this.#pausedUntil || this.#backlog.length === 0) return;
    this.#backlog.shift().task();
    this.world.at(this.world.now, () => this.#drain());
  }
}
