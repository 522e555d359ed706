import { isMatching } from '../../src/core/base/vocabulary.js';
import { EventFiles } from '../../src/service/store/embedded/event-files.js';
import { replayEvents } from '../../src/toolkit/drill/replay.js';
import { faultInEvents, faultInJournal, gist } from '../support/event-checks.js';
import { PRODUCTS } from './deployment.js';
import { Truth, withoutReports } from './truth.js';

/** An input that takes longer than this to be stored may be overtaken by a deadline. */
const PROMPT_MS = 50;
/** The last moments are left out of a comparison, since their events may be on their way. */
const ON_THEIR_WAY_MS = 1000;

/** Holds the stored session events to a drill and the true states, and each reader to the store. */
export class EventJudge {
  /** Whether the events were compared with a drill's. */
  hasCompared = false;
  #hasHadWrongClock = false;
  #hasHadSlowInput = false;

  constructor(deployment) {
    Object.assign(this, { deployment, world: deployment.world });
    deployment.storedInputListeners.push(({ receivedAt }) => {
      this.#hasHadSlowInput ||= Math.abs(this.world.now - Date.parse(receivedAt)) > PROMPT_MS;
    });
  }

  /** Called throughout the run. */
  watch() {
    const { services, storeMachine } = this.deployment;
    this.#hasHadWrongClock ||= [...services, storeMachine].some(({ wallErrorMs }) => wallErrorMs);
  }

  wrongAfterFaults() {
    const { gateways, hasReplacedMaster, firstMark } = this.deployment;
    if (!firstMark) return 'no leader has begun the session events';
    const stored = this.#storedEvents();
    const fault = faultInEvents(stored, { mayRepeatIds: this.#hasHadWrongClock });
    if (fault) return `the event ${fault}`;
    for (const { name, journal, follows } of gateways) {
      const wrong = faultInJournal(journal, stored, {
        products: follows,
        mayBeGone: hasReplacedMaster,
      });
      if (wrong) return `the reader on ${name} ${wrong}`;
    }
    if (this.#hasHadWrongClock) return undefined;
    const isExact = !hasReplacedMaster && !this.#hasHadSlowInput;
    return this.#wrongState(stored) ?? (isExact ? this.#unlikeADrill(stored) : undefined);
  }

  #storedEvents() {
    const { folder, master, firstMark } = this.deployment;
    if (!folder) return master.data.events.map(([, [, json]]) => JSON.parse(json));
    const [files, events] = [new EventFiles(folder), []];
    for (let page = files.read(firstMark.cursor); page.events.length > 0; ) {
      events.push(...page.events);
      page = files.read(page.cursor);
    }
    return events;
  }

  /** Whatever was lost or late, the events must end by saying what is so. */
  #wrongState(stored) {
    const { rules } = this.deployment;
    const [truth, inputs] = [new Truth(rules), this.deployment.storedInputs()];
    for (const product of PRODUCTS) {
      const last = stored.findLast(
        (event) => event.product === product && event.type.startsWith('session-'),
      );
      const stateBy = (log) => truth.at(this.world.now, product, log).state;
      const isWrong =
        last?.type === 'session-closed'
          ? isMatching(stateBy(inputs))
          : last && stateBy(withoutReports(inputs)) === 'lunch' && last.session === 'morning';
      if (isWrong) return `the events of ${product} end with ${last.id}`;
    }
    return undefined;
  }

  #unlikeADrill(stored) {
    const { rules, firstMark, products } = this.deployment;
    const endAt = this.world.now - ON_THEIR_WAY_MS;
    const inputs = this.deployment.storedInputs();
    const drilled = [...replayEvents({ ...rules, products, inputs, startAt: firstMark.at, endAt })];
    const isKept = ({ id, closesAt }) =>
      !closesAt || Date.parse(closesAt) > this.world.now || stored.some((event) => event.id === id);
    const expected = drilled.filter(isKept).map((event) => JSON.stringify(gist(event)));
    const index = expected.findIndex((text, at) => text !== JSON.stringify(gist(stored[at] ?? {})));
    this.hasCompared = true;
    if (index >= 0) return `the store has ${JSON.stringify(stored[index])} for ${expected[index]}`;
    const extra = stored.slice(expected.length).find(({ at }) => Date.parse(at) < endAt - 5000);
    return extra && `the store has ${extra.id}, which a drill lacks`;
  }
}
