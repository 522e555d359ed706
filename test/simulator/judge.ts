import { ACTIONS } from '../../src/base/vocabulary.js';
import { relayIsOutdated, Truth, withoutReports } from './truth.js';

/** As docs/operations.md states them. */
export const NEWS_ALLOWANCE_MS = 5000;
export const RECOVERY_MS = 5000;
const STAMP_ERROR_MS = 2100;
/** Time for a write to fail, and for a heartbeat that was made just before that to arrive. */
const WRITE_MS = 4000;

/** The contract that some runs see expire. */
const CONTRACT = '2026-12';

function* subsetsOf(items) {
  for (let size = items.length; size >= 0; size--) yield items.slice(0, size);
  for (let bits = 0; bits < 2 ** items.length; bits++)
    yield items.filter((_, index) => bits & (1 << index));
}

/** Holds every gateway to the true time and the stored inputs, and not to what it was told. */
export class Judge {
  violation;
  answers = 0;
  yeses = 0;
  #truth;
  /** Each input that any store has taken, with the time from which every gateway must heed it. */
  #inputs = new Map();
  #acknowledged = [];

  constructor(deployment) {
    Object.assign(this, { deployment, world: deployment.world });
    this.#truth = new Truth(deployment.rules);
    deployment.master.onScript = (...args) => this.#hearScript(...args);
  }

  fail(text) {
    this.violation ??= text;
    this.world.note('JUDGE', text);
  }

  acknowledge(input, process, draftedAt) {
    this.#acknowledged.push({ input, process });
    const errorMs = Date.parse(input.receivedAt) - draftedAt;
    if (errorMs > STAMP_ERROR_MS)
      this.fail(
        `${input.id} was stamped ${Math.round(errorMs)} ms ahead, and had no effect until then`,
      );
  }

  checkOrder(process, message) {
    const last = process.delivered?.[message.product];
    process.delivered = { ...process.delivered, [message.product]: message };
    if (
      last?.epoch === message.epoch &&
      message.seq !== last.seq + 1 &&
      !this.deployment.hasLostMessages
    ) {
      this.fail(
        `${process.machine.name} went from seq ${last.seq} to ${message.seq} of ${message.product}`,
      );
    }
    this.checkAnswers(process);
  }

  checkAnswers(process) {
    const { market, products, machine } = process;
    if (!market || !process.isAlive) return;
    const said = products.map((product) => {
      // A cancel that is sent in doubt claims nothing.
      const sent = ACTIONS.filter((action) => {
        const { ok, certain } = market.check({ product, action });
        return ok && (certain || action !== 'cancel');
      });
      const takesContract = market.acceptsOrders(product, CONTRACT);
      const takesOrders = market.acceptsOrders(product);
      const isAllowed = ({ permits, hasExpired }) =>
        sent.every((action) => permits.includes(action)) &&
        !(takesContract && hasExpired(CONTRACT)) &&
        !(takesOrders && !permits.includes('limit') && !permits.includes('auction'));
      this.answers++;
      if (sent.length > 0 || takesOrders) {
        this.yeses++;
        if (!this.#couldBe(product, isAllowed))
          this.fail(
            `${machine.name} permits ${sent} in ${product}${takesContract ? ` and its ${CONTRACT}` : ''}, which a replay refuses`,
          );
      }
      return `${product} ${market.state(product)} [${sent}]`;
    });
    const text = said.join('  ');
    if (text !== process.said) this.world.note(machine.name, text);
    process.said = text;
  }

  /** What is still wrong once the faults have ended, if anything. */
  wrongAfterFaults() {
    const { master, gateways, services } = this.deployment;
    const stored = master.data.inputs.map(([, [, json]]) => JSON.parse(json));
    for (const { input, process } of this.#acknowledged) {
      const isHeld =
        process.isAlive ||
        services.some(
          (machine) => machine.process.isAlive && machine.process.runtime?.inputs.log.get(input.id),
        );
      if (isHeld && !master.data.ids[input.id])
        return `the acknowledged input ${input.id} is not in the log`;
    }
    for (const { name, process } of gateways) {
      if (!process.market) return `${name} has not connected`;
      for (const product of process.products) {
        const wrong = this.#wrongAnswer(process.market, product, stored);
        if (wrong) return `${name} ${wrong}`;
      }
    }
    return undefined;
  }

  #wrongAnswer(market, product, stored) {
    const { now } = this.world;
    const isUnheld =
      !this.deployment.rules.followsExchange && relayIsOutdated(now, product, stored);
    const { state, permits } = this.#truth.at(
      now,
      product,
      isUnheld ? withoutReports(stored) : stored,
    );
    const sent = ACTIONS.filter(
      (action) => action !== 'cancel' && market.check({ product, action }).ok,
    );
    const isRight =
      market.state(product) === state &&
      `${sent}` === `${permits.filter((action) => action !== 'cancel')}`;
    const blocksCancel =
      permits.includes('cancel') && !market.check({ product, action: 'cancel' }).ok;
    if (!isRight || blocksCancel)
      return `has ${product} ${market.state(product)} [${sent}], and not ${state} [${permits}]`;
    return undefined;
  }

  /** Whether the answer is right for the inputs that must be heeded, with any of those that are still news. */
  #couldBe(product, isAllowed) {
    const { now } = this.world;
    const all = [...this.#inputs.values()].filter(
      ({ input }) => input.products?.includes(product) ?? true,
    );
    // Whatever the replay makes of reports, they must never permit what would be refused without them.
    const allowedBy = (some) => {
      const inputs = some.map(({ input }) => input);
      return [inputs, withoutReports(inputs)].every((log) =>
        isAllowed(this.#truth.at(now, product, log)),
      );
    };
    if (allowedBy(all)) return true;
    const news = all.filter(({ bindsFrom }) => now < bindsFrom);
    for (const heeded of subsetsOf(news))
      if (allowedBy(all.filter((entry) => !news.includes(entry) || heeded.includes(entry))))
        return true;
    return false;
  }

  #hearScript(name, _, reply, process, server) {
    const { now } = this.world;
    if (name === 'appendInput' && !this.#inputs.has(reply)) this.#noteInput(reply);
    if (!(name === 'publishHeartbeat' || name === 'publishBatch') || reply !== 1) return;
    // An input that the store has lost is news again, for a leader that never saw it.
    for (const [json, entry] of this.#inputs) {
      const held = process.runtime.inputs.log.get(entry.input.id);
      if (server.data.ids[entry.input.id] !== json && held?.at !== entry.input.at)
        entry.bindsFrom = now + NEWS_ALLOWANCE_MS;
    }
    const hasWarning = [...this.#inputs.values()].some(({ input }) => input.source === 'hko');
    if (name === 'publishHeartbeat' && !hasWarning && now > process.toldOfWarningAt + WRITE_MS) {
      this.fail(`${process.machine.name} vouches while it holds a warning that is not stored`);
    }
  }

  #noteInput(json) {
    const input = JSON.parse(json);
    this.#inputs.set(json, { input, bindsFrom: this.world.now + NEWS_ALLOWANCE_MS });
    this.world.note(
      'redis',
      `stores ${input.id}${input.withdraws ? '' : ` (${input.action ?? input.status} at ${input.at.slice(11, -6)})`}`,
    );
    const isAllClear = input.source === 'hko' && input.action === 'off';
    if (isAllClear && this.deployment.weather.isInForceAt(Date.parse(input.at)))
      this.fail(`${input.id} is a false all-clear`);
  }
}
