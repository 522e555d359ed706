import { acceptsOrders, isMatching } from '../../src/core/base/vocabulary.js';
import { storedNameOf } from '../../src/core/orders/stock-classes.js';
import { isFiller } from './history.js';
import { brokenInSequences } from './invariants.js';
import { answersOf } from './orders.js';
import { relayIsOutdated, Truth, withoutReports } from './truth.js';

/** As docs/operations.md states them. */
export const NEWS_ALLOWANCE_MS = 5000;
export const RECOVERY_MS = 5000;
const STAMP_ERROR_MS = 2100;
/** Time for a write to fail, and for a heartbeat that was made just before that to arrive. */
const WRITE_MS = 4000;
/** A gateway may hear of an opening this late, and by a wrong clock may stop this early. */
const SHUT_WITHIN_MS = NEWS_ALLOWANCE_MS + STAMP_ERROR_MS;
/** Of more inputs than this that are still news, the earlier ones are heeded all together or not at all. */
const MOST_CHOSEN = 10;
const MOST_READS_BACK = 20;

function* subsetsOf(items) {
  for (let size = items.length; size >= 0; size--) yield items.slice(0, size);
  const [earlier, chosen] = [items.slice(0, -MOST_CHOSEN), items.slice(-MOST_CHOSEN)];
  for (let bits = 0; bits < 2 ** chosen.length; bits++) {
    const some = chosen.filter((_, index) => bits & (1 << index));
    yield some;
    if (earlier.length > 0) yield [...earlier, ...some];
  }
}

const isWithin = ({ permitsFor }, { contract, sent, takesOrders }) =>
  sent.every((action) => permitsFor(contract).includes(action)) &&
  (!takesOrders || acceptsOrders(permitsFor(contract)));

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
    deployment.storedInputListeners.push((input) => this.#noteInput(input));
  }

  startFrom(inputs) {
    for (const input of inputs.filter((some) => !isFiller(some)))
      this.#inputs.set(JSON.stringify(input), { input, bindsFrom: 0 });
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

  /** Reading the whole log again is for rare cases, and must then settle them. */
  checkReading({ machine, timesReadBack }) {
    if (timesReadBack > MOST_READS_BACK)
      this.fail(`${machine.name} has read the whole log again ${timesReadBack} times`);
  }

  checkInvariants(process) {
    const { machine, isAlive, market, mirrorWatch } = process;
    const broken = isAlive && (market ? brokenInSequences(process) : mirrorWatch?.broken());
    if (broken) this.fail(`${machine.name} ${broken}`);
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
    if (!market || !process.isAlive || this.world.now < this.deployment.unpromisedUntil) return;
    const said = products.map((product) => {
      const [state, answers] = [market.state(product), answersOf(market, product)];
      this.answers += answers.length;
      const wrong =
        this.#wrongYes(product, state, answers) ??
        this.#wrongNo(product, state, answers, market.latest(product));
      if (wrong) this.fail(`${machine.name} ${wrong}`);
      return `${product} ${state} [${answers[0].sent}]`;
    });
    const text = said.join('  ');
    if (text !== process.said) this.world.note(machine.name, text);
    process.said = text;
  }

  /** What is still wrong once the faults have ended, if anything. */
  wrongAfterFaults() {
    const stored = this.deployment.storedInputs();
    const lost = this.#acknowledged.find(
      (entry) => this.#isOwed(entry) && !stored.some(({ id }) => id === entry.input.id),
    );
    if (lost) return `the acknowledged input ${lost.input.id} is not in the log`;
    for (const { name, process } of this.deployment.gateways) {
      if (!process.market) return `${name} has not connected`;
      const wrong = process.products
        .map((product) => this.#wrongAnswer(process.market, product, stored))
        .find(Boolean);
      if (wrong) return `${name} ${wrong}`;
    }
    return undefined;
  }

  /** An instance that took an input must give it back, but for a report that a burst has pushed out. */
  #isOwed({ input, process }) {
    const { services, hasHadBurst } = this.deployment;
    return (
      (process.isAlive && !(hasHadBurst && input.status)) ||
      services.some(({ process }) => process.isAlive && process.runtime?.inputs.log.get(input.id))
    );
  }

  #wrongYes(product, state, answers) {
    const yeses = answers.filter(({ sent, takesOrders }) => sent.length > 0 || takesOrders);
    this.yeses += yeses.length;
    if (yeses.length === 0 && !isMatching(state)) return undefined;
    const isAllowed = (truth) =>
      yeses.every((answer) => isWithin(truth, answer)) &&
      (!isMatching(state) || isMatching(truth.state));
    // Whatever the replay makes of reports, they must never permit what would be refused without them.
    const allows = (inputs) =>
      [inputs, withoutReports(inputs)].every((log) =>
        isAllowed(this.#truth.at(this.world.now, product, log)),
      );
    if (this.#couldBe(product, allows)) return undefined;
    const claims = yeses.map(({ label, sent }) => `${label} [${sent}]`).join(', ');
    return `has ${product} ${state} and permits ${claims || 'nothing'}, which a replay refuses`;
  }

  /** Doubt never blocks a cancel, so each refusal must be right, and certain but for a phase's end or an inferred rule. */
  #wrongNo(product, state, answers, message) {
    const isInferred = ({ code }) => code === 'closed' && message?.permitsBasis === 'inferred';
    const refusals = answers.filter(({ cancel }) => !cancel.ok);
    const isShut = (inputs, contract) =>
      this.#truth
        .around(this.world.now, SHUT_WITHIN_MS, product, inputs)
        .some(({ mayCancel }) => !mayCancel(contract));
    const wrong = refusals.find(
      ({ cancel, contract }) =>
        (!cancel.certain && cancel.code !== 'phase' && !isInferred(cancel)) ||
        state === 'unknown' ||
        !this.#couldBe(product, (inputs) => isShut(inputs, contract)),
    );
    return wrong && `refuses to cancel ${wrong.label}: ${wrong.cancel.reason}`;
  }

  #wrongAnswer(market, product, stored) {
    const { now } = this.world;
    const isUnheld =
      !this.deployment.rules.followsExchange && relayIsOutdated(now, product, stored);
    const truth = this.#truth.at(now, product, isUnheld ? withoutReports(stored) : stored);
    const newOrders = (actions) => `${actions.filter((action) => action !== 'cancel')}`;
    const wrong = answersOf(market, product).find(({ contract, sent, cancel }) => {
      const permits = truth.permitsFor(contract);
      return (
        market.state(product) !== truth.state ||
        newOrders(sent) !== newOrders(permits) ||
        (truth.mayCancel(contract) && !cancel.ok)
      );
    });
    return (
      wrong &&
      `has ${wrong.label} ${market.state(product)} [${wrong.sent}], and not ${truth.state} [${truth.permitsFor(wrong.contract)}]`
    );
  }

  /** Whether a test holds for the inputs that must be heeded, with any of those that are still news. */
  #couldBe(product, holds) {
    const all = [...this.#inputs.values()].filter(
      ({ input }) =>
        input.products?.some((name) => name === product || name === storedNameOf(product)) ?? true,
    );
    const holdsFor = (some) => holds(some.map(({ input }) => input));
    if (holdsFor(all)) return true;
    const news = all.filter(({ bindsFrom }) => this.world.now < bindsFrom);
    for (const heeded of subsetsOf(news))
      if (holdsFor(all.filter((entry) => !news.includes(entry) || heeded.includes(entry))))
        return true;
    return false;
  }

  #hearScript(name, _, reply, process, server) {
    const { now } = this.world;
    if (name === 'appendInput') this.deployment.noteStored(reply);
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

  #noteInput(input) {
    const json = JSON.stringify(input);
    this.deployment.hasHadBurst ||= isFiller(input);
    if (this.#inputs.has(json) || isFiller(input)) return;
    this.#inputs.set(json, { input, bindsFrom: this.world.now + NEWS_ALLOWANCE_MS });
    this.world.note(
      'store',
      `takes ${input.id}${input.withdraws ? '' : ` (${input.action ?? input.status} at ${input.at.slice(11, -6)})`}`,
    );
    const isAllClear = input.source === 'hko' && input.action === 'off';
    if (isAllClear && this.deployment.weather.isInForceAt(Date.parse(input.at)))
      this.fail(`${input.id} is a false all-clear`);
  }
}
