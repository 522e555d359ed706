import { isDeepStrictEqual } from 'node:util';
import { connect } from '../../src/client/index.js';
import { Engine } from '../../src/core/engine/engine.js';
import { Rulebook } from '../../src/core/rulebook/rulebook.js';

const rulebook = new Rulebook();

/** A client, with a watch kept on everything that it delivers and answers. */
export class Gateway {
  told = new Map();
  delivered = 0;
  replaced = 0;
  checks = 0;
  accepted = 0;
  epochs = new Set();

  constructor(market, violations, world) {
    this.world = world;
    this.cluster = world.cluster;
    this.market = market;
    this.violations = violations;
    for (const product of market.products) this.told.set(product, market.latest(product));
    market.changes$.subscribe((message) => this.checkOrder(message));
    market.heartbeat$.subscribe((heartbeat) => {
      if (heartbeat) this.heard = { atMs: performance.now() };
    });
  }

  static async open(options, violations, world) {
    return new Gateway(await connect(options), violations, world);
  }

  silentForMs() {
    return performance.now() - this.heard.atMs;
  }

  checkOrder(message) {
    const last = this.told.get(message.product);
    const isSameEpoch = last?.epoch === message.epoch;
    // If Redis loses a message and the next leader never saw it, that leader uses its number again.
    const replacesLostMessage =
      isSameEpoch &&
      this.world.losesData &&
      message.seq <= last.seq &&
      !isDeepStrictEqual(message, last);
    if (replacesLostMessage) this.replaced++;
    else if (isSameEpoch && message.seq !== last.seq + 1) {
      this.violations.push(
        `${message.product} went from seq ${last.seq} to ${message.seq} in epoch ${message.epoch}`,
      );
    }
    this.told.set(message.product, message);
    this.epochs.add(message.epoch);
    this.delivered++;
  }

  checkAnswers() {
    // Read before the client is asked, so that the client's time is never the earlier.
    const silentForMs = this.silentForMs();
    // Stops go by the true time, except while the news of a stepped clock is on its way.
    const isClockKnown = performance.now() - this.cluster.steppedAtMs > 5000;
    const now = isClockKnown ? this.cluster.now() : -Infinity;
    for (const [product, { acceptsOrders, next, phase }] of this.told) {
      this.checks++;
      if (!this.market.acceptsOrders(product)) continue;
      this.accepted++;
      const hasStopped =
        ['closed', 'lunch', 'suspended'].includes(next?.state) && now >= Date.parse(next.at);
      const phaseHasEnded =
        phase?.name === 'pre-open-allocation' && now >= Date.parse(phase.endsAt);
      if (!acceptsOrders || hasStopped || phaseHasEnded)
        this.violations.push(`${product} accepted an order past a stop`);
      if (silentForMs >= 5000)
        this.violations.push(`${product} accepted an order after 5 s of silence`);
    }
  }

  /** @throws with the first product on which it differs. */
  requireAgreement(states) {
    const news = ({ state, weather, next, expiring, phase }) => ({
      state,
      weather,
      next,
      expiring,
      phase,
    });
    for (const [product, message] of this.told) {
      const expected = news(states.get(product));
      const actual = { ...news(message), state: this.market.state(product) };
      if (isDeepStrictEqual(actual, expected)) continue;
      const silence = `${Math.round(this.silentForMs())} ms after a heartbeat`;
      throw new Error(
        `${product} is ${JSON.stringify(actual)} ${silence}, not ${JSON.stringify(expected)}`,
      );
    }
  }
}

/** The states that the log gives at an instant, with no service involved. */
export function offlineStates(inputs, startAt) {
  const products = rulebook.products();
  const engine = new Engine({
    products,
    weatherRules: 'suspend',
    epoch: '',
    drill: false,
    startAt,
    inputs,
  });
  return new Map(engine.step().messages.map((message) => [message.product, message]));
}
