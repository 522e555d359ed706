import fc from 'fast-check';
import pino from 'pino';
import { expect, it } from 'vitest';
import { systemHost } from '../../src/core/base/host.js';
import { DAY_MS, formatInstant, HOUR_MS, MINUTE_MS } from '../../src/core/base/time.js';
import { SIGNALS, STATUSES } from '../../src/core/base/vocabulary.js';
import { Engine } from '../../src/core/engine/engine.js';
import { Rulebook } from '../../src/core/rulebook/rulebook.js';
import { Instance } from '../../src/service/instance.js';
import { EmbeddedStore } from '../../src/service/store/embedded/embedded-store.js';
import { readWholeLog } from '../../src/service/store/store.js';
import { inputAt } from '../support/logs.js';
import { SEED } from '../support/random-days.js';
import { hk } from '../support/storms.js';

const { facts } = new Rulebook();
const rulebook = new Rulebook({
  ...facts,
  products: facts.products.filter(({ id }) => ['HSI', 'HSI-OPT', 'MTW'].includes(id)),
});

const one = (...values) => fc.constantFrom(...values);
const scope = one(
  { products: ['HSI'] },
  { products: ['HSI'] },
  { products: ['HSI', 'HSI-OPT'] },
  { family: 'msci' },
  {},
);
const level = one({}, {}, { omdLevel: 1 }, { omdLevel: 2, omdInstrument: 22 });
const merged = (...parts) => fc.tuple(...parts).map((values) => Object.assign({}, ...values));

const content = fc.oneof(
  merged(
    fc.record({ kind: one('exchange-status'), status: one('halted', 'halted', ...STATUSES) }),
    scope,
    level,
  ),
  merged(
    fc.record({
      kind: one('override'),
      action: one('halt', 'halt', 'resume', 'resume', 'open', 'close'),
      reason: one('Notice'),
    }),
    scope,
  ),
  fc.record({ kind: one('warning'), signal: one(...SIGNALS), action: one('on', 'off') }),
);
const enter = fc.record({
  does: one('enter'),
  content,
  offsetMs: one(0, 0, 0, -MINUTE_MS, -3 * HOUR_MS, -40 * DAY_MS, HOUR_MS),
});

const move = fc.oneof(
  { arbitrary: enter, weight: 4 },
  fc.record({
    does: one('enter'),
    content: one({ kind: 'exchange-status', status: 'closed', omdLevel: 99 }),
    offsetMs: one(0),
  }),
  fc.record({ does: one('repeat'), content, count: one(6, 6, 260) }),
  {
    arbitrary: fc.record({
      does: one('withdraw'),
      back: one(0, 0, 1, 2, 7, 300),
      count: one(1, 1, 6),
    }),
    weight: 3,
  },
  fc.record({ does: one('reuseId'), content, back: fc.nat(12) }),
  {
    arbitrary: fc.record({
      does: one('stepClock'),
      byMs: one(
        20_000,
        10 * MINUTE_MS,
        7 * DAY_MS,
        35 * DAY_MS,
        35 * DAY_MS,
        -10 * MINUTE_MS,
        -35 * DAY_MS,
      ),
    }),
    weight: 3,
  },
  {
    arbitrary: fc.record({
      does: one('restart'),
      checkpointBy: one('today', 'today', 'first', 'second'),
    }),
    weight: 2,
  },
  fc.record({ does: one('reconnect') }),
);

/** What each release made of the log when it wrote a checkpoint. */
const AS_READ_BY = {
  first: (inputs) => inputs.filter(({ kind }) => kind !== 'exchange-status'),
  second: (inputs) => inputs.map(({ omdLevel, omdInstrument, ...known }) => known),
};

/** One instance on a store in memory. No timer runs: the test gives each round and heartbeat its turn. */
class Rig {
  now = hk('2026-09-09 10:00');
  store = new EmbeddedStore(null);
  written = [];
  host = { ...systemHost, after: (ms, run) => (ms > 0 ? () => {} : systemHost.after(0, run)) };

  constructor(rules) {
    this.rules = rules;
  }

  async start() {
    const options = { rulebook, logger: pino({ enabled: false }), clock: { now: () => this.now } };
    this.instance = new Instance(this.store, { ...options, ...this.rules }, this.host);
    this.inputs = this.instance.runtime.inputs;
    await this.instance.start();
  }

  /** Every other input is written by another instance. */
  async write(content, offsetMs = 0) {
    this.now += 1000;
    const input = {
      ...inputAt(this.now, `input-${this.written.length}`, content),
      at: formatInstant(this.now + offsetMs),
    };
    await (this.written.push(input) % 2 ? this.inputs.submit(input) : this.store.append(input));
  }

  enter = ({ content, offsetMs }) => this.write(content, offsetMs);

  async repeat({ content, count }) {
    for (let done = 0; done < count; done++) await this.write(content);
  }

  async withdraw({ back, count }) {
    const last = Math.max(0, this.written.length - 1 - back);
    for (const { id } of this.written.slice(Math.max(0, last + 1 - count), last + 1))
      await this.write({ kind: 'withdrawal', withdraws: id });
  }

  async reuseId({ content, back }) {
    const earlier = this.written.at(-1 - back) ?? this.written[0];
    if (earlier)
      expect(await this.inputs.submit(inputAt(this.now, earlier.id, content))).toEqual(earlier);
  }

  stepClock({ byMs }) {
    this.now += byMs;
  }

  reconnect = () => this.inputs.distrust();

  async restart({ checkpointBy }) {
    const { instance, inputs, store } = this;
    await instance.stop();
    // The old instance hears no more of the store.
    store.updates$ = new store.updates$.constructor();
    const common = {
      ...(await store.readCheckpoint()),
      ...inputs.place,
      takenAt: formatInstant(this.now),
    };
    const { edition, floors, ...released } = common;
    store.checkpoint =
      checkpointBy === 'today'
        ? { ...common, inputs: inputs.log.all(), floors: inputs.log.tracks.floors }
        : { ...released, inputs: AS_READ_BY[checkpointBy](this.written) };
    await this.start();
  }

  async published() {
    const { leadership } = this.instance;
    await this.inputs.refresh();
    await this.inputs.whenWhole();
    await leadership.contend();
    leadership.publisher?.beat();
    await leadership.publisher?.flushed();
    // A clock that is just behind the last input is an obstacle of its own.
    if (leadership.obstacle?.kind === 'log') return undefined;
    expect(leadership.is('leading')).toBe(true);
    return (await this.store.snapshot()).messages;
  }

  async byTheWholeLog() {
    const { inputs } = await readWholeLog(this.store);
    const options = { products: rulebook.products(), epoch: '', drill: false, startAt: this.now };
    return new Engine({ ...options, ...this.rules, inputs }).step().messages;
  }
}

const gist = (messages) =>
  messages.map(({ product, state, permits, weather, next, phase }) => ({
    product,
    state,
    permits,
    weather,
    next,
    phase,
  }));

it('publishes what the whole log says, whatever has been let go', async () => {
  let timesShort = 0;
  const moves = fc.array(move, { minLength: 12, maxLength: 25 });
  const property = fc.asyncProperty(fc.boolean(), moves, async (followsExchange, some) => {
    const rig = new Rig({ weatherRules: 'suspend', followsExchange });
    await rig.start();
    for (const next of some) {
      await rig[next.does](next);
      const published = await rig.published();
      if (published) expect(gist(published)).toEqual(gist(await rig.byTheWholeLog()));
    }
    if (rig.inputs.log.size < rig.written.length) timesShort++;
    await rig.instance.stop();
  });
  await fc.assert(property, {
    seed: SEED,
    numRuns: 60,
    endOnFailure: true,
  });
  // The property says nothing unless inputs are let go in a good share of the runs.
  expect(timesShort).toBeGreaterThan(10);
});
